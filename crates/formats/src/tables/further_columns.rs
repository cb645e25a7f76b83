//! The columns of a table of stops that have a meaning only beside its main ones: further loads and windows,
//! releases, shipments, pins and dates.

use rustc_hash::FxHashMap;

use super::columns::{Column, DEMANDS, PICKUPS, WINDOWS};
use super::dates::{Dates, MOST_DAYS};
use super::fields::Field;
use super::findings::Findings;
use super::profile::{Content, LOAD_UNITS, Profile};
use super::recognition::{Meanings, load_rank};
use super::sheet::Row;
use super::table::Table;
use super::title::Title;
use super::vocabulary::Concept::*;
use super::vocabulary::Words;
use super::words::tokens;
use crate::ReadOptions;
use model::error::quoted;
use model::routing::Pin;

const RELEASES: [&str; 8] =
    ["release", "released", "releasetime", "releasedat", "goodsready", "readyatdepot", "readyforloading", "freigabe"];

pub fn pin_in(cell: &str) -> Option<Pin> {
    match tokens(cell).concat().trim_end_matches("stop") {
        "first" | "zuerst" | "erster" => Some(Pin::First),
        "last" | "zuletzt" | "letzter" => Some(Pin::Last),
        _ => None,
    }
}

/// What the two rows of a shipment have in common, however they are typed.
pub fn shipment_key(name: &str) -> String {
    name.to_lowercase().replace(char::is_whitespace, "")
}

/// The column that marks some rows as pickups and others as deliveries, or says yes to a pickup.
pub fn kind_column(profiles: &[Profile], rows: &[Row]) -> Option<usize> {
    let has = |at: usize, kind| rows.iter().any(|row| Words::of(row.cell(at)).are_only(&[kind]));
    let mut texts =
        (0..profiles.len()).filter(|&at| profiles[at].holds(&[Content::Text]) && profiles[at].has_few_values());
    texts.find(|&at| {
        (has(at, Pickup) && has(at, Destination)) || (profiles[at].title.words.are_only(&[Pickup]) && has(at, Yes))
    })
}

pub fn is_marked_as_pickup(row: &Row, kind_column: Option<usize>) -> bool {
    kind_column.is_some_and(|at| Words::of(row.cell(at)).are_only(&[Pickup, Yes]))
}

/// Whether a capacity is for a load: by the load's own name, as "Max trays" beside "Trays", or by the kind of unit.
pub fn is_capacity_for(capacity: &str, load: &str) -> bool {
    let [own, other] = [capacity, load].map(|header| Title::new(header).unit_among(&LOAD_UNITS));
    let is_named = !load.is_empty() && capacity.to_lowercase().contains(&load.to_lowercase());
    is_named || (own.is_some() && own == other)
}

/// The kind of load, from 0, that a header such as "Capacity 2" numbers.
pub fn numbered_kind(title: &Title, names: &[&str]) -> Option<usize> {
    (1..DEMANDS.len()).find(|kind| names.iter().any(|name| title.is(&format!("{name}{}", kind + 1))))
}

fn numbered_load(column: &Profile) -> Option<usize> {
    numbered_kind(&column.title, &["demand", "load"])
}

pub struct Search<'a> {
    pub meanings: &'a mut Meanings,
    pub header: &'a Row,
    pub rows: &'a [Row],
    pub profiles: &'a [Profile],
    pub options: &'a ReadOptions,
}

impl Search<'_> {
    /// `capacities` are the headers of the fleet's.
    pub fn run(mut self, capacities: &[&str]) {
        if !self.options.is_stored() {
            self.find_plain_delivery();
        }
        self.find_demands(capacities);
        self.find_pickups();
        self.find_second_window();
        self.find_release();
        self.find_shipments();
        let is_pin = |at: usize| {
            let cells = self.rows.iter().map(|row| row.cell(at)).filter(|cell| !cell.is_empty());
            let is_named = ["firstorlast", "firstlast"].iter().any(|name| self.profiles[at].title.is(name));
            let may_be = ["pin", "pinned", "position", "sequence", "reihenfolge"]
                .iter()
                .any(|name| self.profiles[at].title.is(name));
            is_named || (may_be && cells.map(pin_in).all(|pin| pin.is_some()))
        };
        let pins = self.free().find(|&at| is_pin(at));
        let is_day = |&at: &usize| {
            let column = &self.profiles[at];
            column.is_day_of_service()
                && column.varies()
                && (!self.options.is_stored()
                    || Dates::infer(self.rows.iter().map(|row| row.cell(at))).days < MOST_DAYS)
        };
        let dates = self.free().find(is_day);
        self.take(Column::Pin, pins);
        self.take(Column::Date, dates);
    }

    fn free(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.profiles.len()).filter(|&at| self.meanings.is_free(at) && !self.profiles[at].is_empty())
    }

    fn place(&self, column: Column) -> Option<usize> {
        self.meanings.places.get(&column).copied().filter(|&at| at < self.profiles.len())
    }

    /// Unless the user has said where that column is.
    fn take(&mut self, column: Column, place: Option<usize>) {
        if let Some(at) = place.filter(|_| !self.options.columns.contains_key(&column)) {
            self.meanings.places.entry(column).or_insert(at);
        }
    }

    fn free_loads(&self) -> Vec<usize> {
        self.free()
            .filter(|&at| load_rank(&self.profiles[at]).is_some() && !self.profiles[at].says(&[Pickup]))
            .collect()
    }

    /// Numbers under "Delivery" are the load where "Pickup" has numbers too.
    fn find_plain_delivery(&mut self) {
        let plain = |concept| {
            self.free().find(|&at| {
                self.profiles[at].title.words.are_only(&[concept]) && self.profiles[at].holds(&[Content::Number])
            })
        };
        self.take(Column::Demand, plain(Pickup).and(plain(Destination)));
    }

    /// A further load counts only where there is a capacity for it.
    fn find_demands(&mut self, capacities: &[&str]) {
        let Some(first) = self.place(Column::Demand) else { return };
        let numbered: Vec<Option<usize>> =
            capacities.iter().map(|it| numbered_kind(&Title::new(it), &["capacity"])).collect();
        let mut others: Vec<&str> =
            capacities.iter().zip(&numbered).filter(|it| it.1.is_none()).map(|it| *it.0).collect();
        let own = others.iter().position(|it| is_capacity_for(it, self.header.cell(first)));
        others.drain(own.map_or(0..others.len(), |at| at..at + 1));
        for (kind, &column) in DEMANDS.iter().enumerate().skip(1) {
            let loads = self.free_loads();
            let is_wanted = self.options.capacities()[kind].is_some() || numbered.contains(&Some(kind));
            let by_name = self.free().find(|&at| numbered_load(&self.profiles[at]) == Some(kind));
            let by_name = by_name.filter(|_| is_wanted || capacities.len() > kind);
            let only = |places: &[usize]| if let [only] = places { Some(*only) } else { None };
            let by_capacity = others.iter().enumerate().find_map(|(other, capacity)| {
                let fitting: Vec<usize> =
                    loads.iter().copied().filter(|&at| is_capacity_for(capacity, self.header.cell(at))).collect();
                let is_named = |&&at: &&usize| capacity.to_lowercase().contains(&self.header.cell(at).to_lowercase());
                Some((other, only(&fitting).or(fitting.iter().find(is_named).copied())?))
            });
            self.take(column, by_name.or(by_capacity.map(|it| it.1)).or(only(&loads).filter(|_| is_wanted)));
            others.drain(by_capacity.map_or(0..0, |(other, _)| other..other + 1));
        }
    }

    fn find_pickups(&mut self) {
        let unit =
            |at: usize| (self.profiles[at].title.unit_among(&LOAD_UNITS), self.profiles[at].title.unit.to_lowercase());
        for (kind, (demand, pickup)) in DEMANDS.into_iter().zip(PICKUPS).enumerate() {
            let Some((kind_of_unit, name)) = self.place(demand).map(unit) else { continue };
            let fits = |&at: &usize| {
                let (column, (own_kind, own_name)) = (&self.profiles[at], unit(at));
                let is_load = load_rank(column).is_some()
                    || (column.title.words.are_only(&[Pickup, Amount]) && column.holds(&[Content::Number]));
                let is_alike = own_kind.map_or(kind == 0, |own| kind_of_unit.is_none_or(|other| other == own))
                    && (own_name == name || own_name.is_empty() || name.is_empty());
                column.says(&[Pickup])
                    && is_load
                    && numbered_kind(&column.title, &["pickup"]).map_or(is_alike, |it| it == kind)
            };
            let found = self.free().find(fits);
            self.take(pickup, found);
        }
    }

    /// Its headers are those of the first, with a 2 or the word "second". "Pickup 2" may be a second visit, and is asked about.
    fn find_second_window(&mut self) {
        let stem = |at: usize| {
            let mut words = tokens(self.header.cell(at));
            let is_second = words.iter().any(|word| ["2", "second", "nd"].contains(&&word[..]));
            words.retain(|word| !["1", "2", "first", "second", "st", "nd"].contains(&&word[..]));
            (words, is_second)
        };
        let [opens, closes, both] = WINDOWS[0].map(|column| {
            let (words, _) = self.place(column).map(stem).filter(|it| !it.1)?;
            let names_a_visit = |at: usize| {
                let column = &self.profiles[at];
                column.says(&[Pickup, Destination, Customer]) && !column.says(&[Window]) && !self.options.is_stored()
            };
            self.free().find(|&at| stem(at) == (words.clone(), true) && !names_a_visit(at))
        });
        let places = [opens.filter(|_| closes.is_some()), closes.filter(|_| opens.is_some()), both];
        WINDOWS[1].into_iter().zip(places).for_each(|(column, place)| self.take(column, place));
    }

    /// Without another start of the window, a release is that start.
    fn find_release(&mut self) {
        let is_release = |&at: &usize| RELEASES.iter().any(|name| self.profiles[at].title.is(name));
        let is_guess = self.meanings.by_words.contains(&Column::Opens) && self.meanings.has(Column::Window);
        if is_guess && self.place(Column::Opens).as_ref().is_some_and(is_release) {
            self.meanings.forget(Column::Opens);
        }
        let has_times = |&at: &usize| self.profiles[at].holds(&[Content::Clock, Content::Number]);
        let found = self.free().filter(is_release).find(has_times);
        self.take(Column::Release, found);
    }

    /// Many lists number their orders. They are shipments only if each number is on one pickup and one other row.
    fn find_shipments(&mut self) {
        let (marks, pickups) = (kind_column(self.profiles, self.rows), self.place(Column::Pickup));
        let collects =
            |row: &Row| is_marked_as_pickup(row, marks) || pickups.is_some_and(|at| !["", "0"].contains(&row.cell(at)));
        let pairs_rows = |&at: &usize| {
            let mut ends = FxHashMap::<String, [usize; 2]>::default();
            let filled = self.rows.iter().filter(|row| !row.cell(at).is_empty());
            let key = |name: &str| if self.options.is_stored() { name.to_owned() } else { shipment_key(name) };
            filled.for_each(|row| ends.entry(key(row.cell(at))).or_default()[usize::from(collects(row))] += 1);
            // Under its own name, a slip is to be reported, and not to hide the whole column.
            let is_pair = |ends: &[usize; 2]| *ends == [1, 1];
            if self.profiles[at].title.is("shipment") {
                let is_on_some_rows =
                    ends.values().flatten().sum::<usize>() + 1 < self.rows.len() && !self.options.is_stored();
                ends.values().any(is_pair) || (is_on_some_rows && ends.values().any(|ends| ends[1] > 0))
            } else {
                !ends.is_empty() && ends.values().all(is_pair)
            }
        };
        let is_named = |&at: &usize| {
            !self.meanings.ignored.contains(&at)
                && !self.meanings.texts.contains(&at)
                && (self.profiles[at].says(&[Order]) || self.profiles[at].title.is("pair"))
        };
        self.take(Column::Shipment, (0..self.profiles.len()).filter(is_named).find(pairs_rows));
    }
}

/// Says which of these columns were read, since each changes the plan.
pub fn note(table: &Table, findings: &mut Findings) {
    let noted = Field::all(table.problem()).iter().filter(|field| !field.effect.is_empty());
    let read = noted.filter_map(|field| {
        Some(format!("{} as {}", quoted(&table.column_name(table.place(field.column)?)), field.effect))
    });
    if let Some(read) = read.reduce(|all, next| format!("{all}; {next}")) {
        findings.note(format!("Also read: {read}."));
    }
    let kinds: Vec<usize> = (0..table.profiles.len()).filter(|&at| table.profiles[at].says(&[Type])).collect();
    let is_exchange =
        |row: &&Row| kinds.iter().any(|&at| ["exchange", "swap", "tausch"].contains(&&row.cell(at).to_lowercase()[..]));
    let lines: Vec<usize> = table.rows.iter().filter(is_exchange).map(|row| row.line).collect();
    if !lines.is_empty() && !table.has(Column::Pickup) {
        findings.warn(format!(
            "Exchanges are planned as deliveries: {}. Put what comes back in a column \"Pickup\".",
            table.lines(&lines)
        ));
    }
}
