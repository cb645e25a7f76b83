//! One row of a table of vehicles.

use std::collections::BTreeMap;

use model::error::{Fault, quoted};

use super::super::columns::{Column, FleetField, Site};
use super::super::fields::{Field, Holds};
use super::super::sheet::Row;
use super::super::spelling::{is_nothing, says_yes_or_no};
use super::super::table::Table;
use super::super::time_units::DAY;
use super::super::values::Value;
use super::capacities::KINDS;
use super::headers::is_in_use;
use super::sites::AT_LAST_STOP;
use super::terms::{Term, Terms};
use super::{Context, Vehicle};
use crate::fleet_row::FleetRow;
use crate::number::count;

const NO_LIMIT: [&str; 7] = ["any", "unlimited", "∞", "no limit", "as needed", "beliebig", "unbegrenzt"];

/// What a row says in figures. A blank cell has no entry.
pub type Values = BTreeMap<FleetField, Value>;

pub(super) struct Cells<'a> {
    pub table: &'a Table,
    pub row: &'a Row,
    pub context: &'a Context,
    /// The place of the capacity for each kind of load.
    pub capacities: [Option<usize>; KINDS],
    pub faults: Vec<Fault>,
}

fn sets_no_limit(cell: &str) -> bool {
    NO_LIMIT.contains(&&cell.to_lowercase()[..])
}

/// A cost such as "1500/month" or "200 per day", under a header that is for something else.
fn other_basis(field: FleetField, cell: &str) -> Option<Fault> {
    let (others, own): (&[Term], _) = match field {
        FleetField::FixedCost => (&[Term::Period, Term::Hour, Term::Minute], "each day of use"),
        FleetField::HourlyCost | FleetField::OvertimeCost => (&[Term::Period, Term::Day, Term::Minute], "an hour"),
        FleetField::DistanceCost => (&[Term::Period, Term::Day, Term::Hour], "a distance"),
        _ => return None,
    };
    let basis = cell.rsplit(['/', ' ']).next().filter(|basis| *basis != cell)?;
    Terms::of(basis).has_any(others).then(|| Fault::general(format!("{} must be a cost for {own}", quoted(cell))))
}

impl<'a> Cells<'a> {
    pub fn read(mut self) -> (Vehicle, FleetRow, Vec<Fault>) {
        let kinds: Vec<String> = self.all(FleetField::Name).map(str::to_owned).collect();
        // A column in which the rows differ names them better than their type does.
        let is_distinct = |&place: &usize| {
            let own = self.row.cell(place);
            !own.is_empty() && self.table.rows.iter().filter(|row| row.cell(place) == own).count() == 1
        };
        let name = self.table.places(FleetField::Name).find(is_distinct).map(|place| self.row.cell(place).to_owned());
        let name = name.or(kinds.first().cloned()).unwrap_or_default();
        let ((start, end), is_in_use) = (self.sites(&name), self.is_in_use());
        let count =
            if is_in_use { self.place(FleetField::Count).map_or(Some(1), |at| self.count(at)) } else { Some(0) };
        let mut values = self.values();
        self.join_hours(&mut values);
        self.join_working_day(&mut values);
        if is_in_use && self.faults.is_empty() {
            self.expect_capacities(&values);
        }
        let (skills, tip) = (self.skills(), self.site(Site::Tip));
        let vehicle = Vehicle { line: self.row.line, skills, count, start, end, tip, kinds, name, values };
        let shown = FleetRow(FleetRow::fields().map(|field| self.written(field, &vehicle)).collect());
        (vehicle, shown, self.faults)
    }

    fn values(&mut self) -> Values {
        let (mut values, is_stored) = (Values::new(), self.context.is_stored);
        for &Field { column, holds, .. } in Field::of_vehicles() {
            let value = match column {
                Column::Fleet(field @ FleetField::CapacityFor(kind)) => {
                    let (table, load) = (self.table, &self.context.loads[kind]);
                    let capacity = self.parsed(field, |cell, place| load.capacity_in(cell, table, place, is_stored));
                    capacity.map(|capacity| (field, Value::Figure(capacity)))
                }
                Column::Fleet(field) if ![Holds::Text, Holds::Load].contains(&holds) => {
                    let table = self.table;
                    let read = |cell: &str, _| match other_basis(field, cell).filter(|_| !is_stored) {
                        Some(fault) => Err(fault),
                        None => table.value(column, cell),
                    };
                    self.parsed(field, read).map(|value| (field, value))
                }
                _ => None,
            };
            values.extend(value);
        }
        values
    }

    /// A cell of the page's editor. What could not be read stays as it is written, for the user to repair.
    fn written(&self, field: &Field, vehicle: &Vehicle) -> String {
        let Column::Fleet(own) = field.column else { return String::new() };
        let understood = match own {
            FleetField::OwnName => Some(vehicle.name.clone()),
            FleetField::TypeName => vehicle.kinds.iter().find(|&kind| *kind != vehicle.name).cloned(),
            FleetField::Count => vehicle.count.map(|count| count.to_string()),
            FleetField::Place(Site::Start) => Some(vehicle.start.clone()),
            FleetField::Place(Site::End) => Some(vehicle.end.as_deref().unwrap_or(AT_LAST_STOP[0]).to_owned()),
            FleetField::Skills => Some(vehicle.skills.join(", ")),
            _ => vehicle.values.get(&own).map(|value| value.written(field.holds, self.context.has_clock)),
        };
        understood.or_else(|| Some(self.row.cell(self.place(own)?).to_owned())).unwrap_or_default()
    }

    pub(super) fn place(&self, field: FleetField) -> Option<usize> {
        if let FleetField::CapacityFor(kind) = field { self.capacities[kind] } else { self.table.place(field.into()) }
    }

    pub(super) fn all(&self, field: FleetField) -> impl Iterator<Item = &'a str> + use<'a> {
        let row = self.row;
        self.table.places(field).map(move |place| row.cell(place)).filter(|cell| !cell.is_empty())
    }

    pub(super) fn fail(&mut self, field: FleetField, fault: Fault) {
        self.faults.push(self.table.locate_at(fault, self.row.line, self.place(field)));
    }

    /// `None` for a cell that sets no limit, or has a fault. `parse` gets the cell and its place.
    fn parsed<T>(&mut self, field: FleetField, parse: impl Fn(&str, usize) -> Result<T, Fault>) -> Option<T> {
        let place = self.place(field)?;
        let cell = Some(self.row.cell(place)).filter(|cell| !is_nothing(cell) && !sets_no_limit(cell))?;
        parse(cell, place).map_err(|fault| self.fail(field, fault)).ok()
    }

    fn is_in_use(&mut self) -> bool {
        let known = self.parsed(FleetField::Status, |cell, _| {
            let cause =
                || format!("{} does not say whether it can be used; write available or unavailable", quoted(cell));
            is_in_use(cell).ok_or_else(|| Fault::general(cause()))
        });
        known != Some(false) && self.all(FleetField::Absent).all(|cell| says_yes_or_no(cell) != Some(true))
    }

    fn count(&mut self, place: usize) -> Option<usize> {
        let cell = Some(self.row.cell(place)).filter(|cell| !sets_no_limit(cell))?;
        let read = match says_yes_or_no(cell) {
            _ if cell.is_empty() => Err(Fault::general("say how many there are: a number, or \"any\"")),
            Some(is_there) => Ok(usize::from(is_there)),
            None => self.table.amount(cell).and_then(|number| count(&number.to_string()).map_err(Fault::general)),
        };
        read.map_err(|fault| self.fail(FleetField::Count, fault)).ok()
    }

    fn expect_capacities(&mut self, values: &Values) {
        for (kind, load) in self.context.loads.iter().enumerate() {
            let (field, place) = (FleetField::CapacityFor(kind), self.capacities[kind]);
            let is_unlimited = place.is_some_and(|place| sets_no_limit(self.row.cell(place)));
            if load.has_loads && !load.has_capacity && !is_unlimited && !values.contains_key(&field) {
                let what = if kind == 0 { String::new() } else { format!(" of {}", quoted(&load.header)) };
                let title = quoted(Column::from(field).field().title);
                let column = if place.is_none() { format!(", in a column {title}") } else { String::new() };
                let cause = format!("the stops have loads; say how much{what} this vehicle carries{column}");
                return self.fail(field, Fault::general(cause));
            }
        }
    }

    /// Leaves the hours as one window, whichever columns gave its ends.
    fn join_hours(&mut self, values: &mut Values) {
        let both = values.remove(&FleetField::Hours).and_then(Value::window).unwrap_or_default();
        let mut end = |field: FleetField| values.remove(&field).and_then(Value::figure);
        let (opens, closes) = (end(FleetField::Opens).or(both[0]), end(FleetField::Closes).or(both[1]));
        let hours = match opens.zip(closes) {
            // A night shift begins in the evening. 8-5 is likelier to be a day.
            Some((opens, closes)) if closes < opens && self.context.has_clock && opens > DAY / 2.0 => {
                [Some(opens), Some(closes + DAY)]
            }
            Some((opens, closes)) if closes < opens => {
                let field = self.place(FleetField::Hours).map_or(FleetField::Closes, |_| FleetField::Hours);
                let cause = "the hours end before they begin; for the afternoon, write 17:00 or 5 pm";
                return self.fail(field, Fault::general(cause));
            }
            _ => [opens, closes],
        };
        values.extend((hours != [None; 2]).then_some((FleetField::Hours, Value::Window(hours))));
    }

    fn skills(&self) -> Vec<String> {
        let listed = self.all(FleetField::Skills).flat_map(super::needs::words);
        let is_set = |&place: &usize| self.row.cell(place) == "1" || says_yes_or_no(self.row.cell(place)) == Some(true);
        let flagged = self.table.places(FleetField::HasSkill).filter(is_set);
        listed
            .chain(flagged.map(|place| self.table.header.cell(place).trim_end_matches('?')))
            .map(str::to_owned)
            .collect()
    }
}
