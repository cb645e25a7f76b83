//! The depots of a table of stops: some of its rows, or positions beside them.

use super::columns::Column;
use super::coordinates::pair;
use super::entry::Entry;
use super::findings::Findings;
use super::positions::{Layout, Spot};
use super::table::Table;
use super::vocabulary::{Concept, Words};
use crate::ReadOptions;
use model::error::{Fault, listed, quoted, shortened};
use model::limits::MOST_DEPOTS;
use model::notation::Positions;

const KINDS: [Concept; 2] = [Concept::Depot, Concept::Hub];
const WAYS: &str = "say which row it is, or give its position";

#[derive(Clone, Debug, Default)]
pub struct Depot {
    /// The rows that stand for it. A list may have it at its start and again at its end.
    pub rows: Vec<usize>,
    /// Set if the user, or columns of its own, give its position.
    pub spot: Option<Spot>,
    /// What the user calls one that is no row.
    pub name: Option<String>,
}

impl Depot {
    fn of(rows: Vec<usize>, spot: Option<Spot>) -> Self {
        Self { rows, spot, name: None }
    }
}

/// Whether two positions differ only as their roundings might.
fn is_at(one: Spot, other: Spot) -> bool {
    (one.0 - other.0).abs().max((one.1 - other.1).abs()) < 1e-3
}

pub struct Search<'a> {
    pub table: &'a Table,
    pub layout: Layout,
    pub entries: &'a [Entry],
    /// A position that all rows have beside their own.
    pub origin: Option<Spot>,
}

/// The user's choice; a marked row; one named as a depot; the origin that all rows share; or a row without demand.
fn find(search: &Search, options: &ReadOptions, findings: &mut Findings) -> Result<Depot, Fault> {
    let &Search { table, entries, origin, .. } = search;
    if let Some(wanted) = &options.depot {
        return search.chosen(wanted, options, findings);
    }
    let marked = search.marked();
    if !marked.is_empty() {
        let cause =
            format!("these are marked as depots, and some have a demand: {}; say which one is", search.labels(&marked));
        let several = || table.locate(Fault::asking("depot", cause), &table.rows[marked[1]], Column::Depot);
        return search.alone(&marked).ok_or_else(several);
    }

    let (named, idle) = (search.named(), search.rows_where(|at| search.is_idle(at)));
    if let Some(spot) = origin.filter(|_| named.is_empty()) {
        findings.note("The depot is the position that all rows share.");
        return Ok(Depot::of(search.rows_where(|at| entries[at].spot == Some(spot) && search.is_idle(at)), Some(spot)));
    }
    let (rows, reason, is_evident) = match (&named[..], &idle[..]) {
        (&[at, ..], _) => {
            (&named[..], "by its name", search.is_plainly_named(at) || table.has(Column::Demand) || at == 0)
        }
        // A blank may be a quantity that is still to come. A zero was written down.
        (_, &[only]) => (
            &idle[..],
            "as the only row without demand",
            (entries[only].demands[0].is_some() && search.stands_apart(only)) || (only == 0 && search.may_lead(0)),
        ),
        (_, [0, ..]) => (&idle[..1], "as the first row", search.may_lead(idle.len() - 1)),
        _ => return Err(Fault::asking("depot", format!("no row is marked or named as the depot; {WAYS}"))),
    };
    let depot = search.alone(rows).ok_or_else(|| {
        Fault::asking(
            "depot",
            format!("several rows are named as depots, and only one can be: {}; say which", search.labels(rows)),
        )
    })?;
    let name = quoted(&table.id(rows[0]));
    if !is_evident {
        findings.ask(Fault::asking(
            "depot",
            format!("{} may be the depot, {reason}, or a customer; {WAYS}", quoted(&table.label(rows[0]))),
        ));
    }
    findings.note(format!("{name} is taken to be the depot, {reason}."));
    Ok(depot)
}

impl Search<'_> {
    fn rows_where(&self, holds: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.entries.len()).filter(|&at| holds(at)).collect()
    }

    fn labels(&self, rows: &[usize]) -> String {
        listed(&rows.iter().map(|&at| self.table.label(at)).collect::<Vec<_>>())
    }

    fn words(&self, at: usize, column: Column) -> Words {
        Words::of(self.table.cell(&self.table.rows[at], column))
    }

    fn is_idle(&self, at: usize) -> bool {
        self.entries[at].is_idle
    }

    /// `None` unless the rows are all at one position.
    fn alone(&self, rows: &[usize]) -> Option<Depot> {
        let is_copy =
            |&at: &usize| self.entries[at].spot.is_some() && self.entries[at].spot == self.entries[rows[0]].spot;
        rows[1..].iter().all(is_copy).then(|| Depot::of(rows.to_vec(), None))
    }

    /// The row with this id, name or code.
    fn row_called(&self, wanted: &str) -> Option<usize> {
        let by_id = self.rows_where(|at| self.table.id(at) == wanted);
        let by_name = self.rows_where(|at| self.table.label(at).to_lowercase() == wanted.to_lowercase());
        // A code may stand in a column that is not read. A number is one only under a header that says so.
        let holds_codes =
            |&place: &usize| wanted.contains(char::is_alphabetic) || self.table.profiles[place].says(&[Concept::Id]);
        let places: Vec<usize> = (0..self.table.profiles.len()).filter(holds_codes).collect();
        let by_cell = self.rows_where(|at| places.iter().any(|&place| self.table.rows[at].cell(place) == wanted));
        by_id.first().or(by_name.first()).or(by_cell.first().filter(|_| by_cell.len() == 1)).copied()
    }

    /// The one depot of a table.
    pub fn one(&self, options: &ReadOptions, findings: &mut Findings) -> Result<Depot, Fault> {
        find(self, options, findings)
    }

    /// Without a fleet: every marked row, or else the one depot.
    pub fn all(&self, options: &ReadOptions, findings: &mut Findings) -> Result<Vec<Depot>, Fault> {
        let marked = self.grouped(self.marked());
        let are_several =
            (2..=MOST_DEPOTS).contains(&marked.len()) && marked.iter().all(|depot| self.is_idle(depot.rows[0]));
        if are_several && options.depot.is_none() { Ok(marked) } else { Ok(vec![self.one(options, findings)?]) }
    }

    /// The rows without a demand that are marked, or are called nothing but a depot.
    pub fn evident(&self) -> Vec<Depot> {
        let marked = self.marked();
        self.grouped(self.rows_where(|at| self.is_idle(at) && (marked.contains(&at) || self.is_plainly_named(at))))
    }

    /// One depot for each position.
    fn grouped(&self, rows: Vec<usize>) -> Vec<Depot> {
        let mut depots: Vec<Depot> = Vec::new();
        for at in rows {
            match depots.iter_mut().find(|depot| self.alone(&[depot.rows[0], at]).is_some()) {
                Some(depot) => depot.rows.push(at),
                None => depots.push(Depot::of(vec![at], None)),
            }
        }
        depots
    }

    /// A depot as a fleet gives it: a row, a position, or `Name @ position`.
    pub fn given(&self, text: &str) -> Result<Depot, String> {
        if let Some(at) = self.row_called(text) {
            // A vehicle may be kept at a customer's, who still wants its order.
            let is_customer = !self.is_idle(at) && !self.is_plainly_named(at) && !self.marked().contains(&at);
            let name = Some(format!("At {}", self.table.label(at)));
            let beside = self.entries[at]
                .spot
                .filter(|_| is_customer)
                .map(|it| Depot { name, ..Depot::of(Vec::new(), Some(it)) });
            return Ok(beside.unwrap_or_else(|| Depot::of(vec![at], None)));
        }
        let (name, position) =
            text.rsplit_once('@').map_or(("", text), |(name, position)| (name.trim(), position.trim()));
        let row = Some(name).filter(|name| !name.is_empty()).and_then(|name| self.row_called(name));
        if pair(position).is_none() || self.layout.positions == Positions::Sketch {
            let example = if self.layout.positions == Positions::Globe { "48.14, 11.58" } else { "40, 50" };
            let idle = self.rows_where(|at| self.is_idle(at));
            let likely = (1..self.entries.len())
                .contains(&idle.len())
                .then(|| format!("name one such as {}, ", self.labels(&idle)));
            return Err(format!(
                "no stop is called {}; {}add a row for it, or give its position, as in \"{text} @ {example}\"",
                quoted(text),
                likely.unwrap_or_default(),
                text = shortened(text)
            ));
        }
        let spot = self.layout.given(position)?;
        if row.and_then(|at| self.entries[at].spot).is_some_and(|own| !is_at(own, spot)) {
            return Err(format!("{} is at another position among the stops; mend one, or use two names", quoted(name)));
        }
        let name = (row.is_none() && !name.is_empty()).then(|| name.to_owned());
        Ok(Depot { rows: row.into_iter().collect(), spot: Some(spot), name })
    }

    fn chosen(&self, wanted: &str, options: &ReadOptions, findings: &mut Findings) -> Result<Depot, Fault> {
        if let Some(at) = self.row_called(wanted) {
            return Ok(Depot::of(vec![at], None));
        }
        if wanted.contains('@') {
            return self.given(wanted).map_err(|cause| Fault::asking("depot", format!("the depot: {cause}")));
        }
        let layout = self.layout;
        if pair(wanted).is_none() || layout.positions == Positions::Sketch {
            return Err(Fault::asking("depot", format!("no stop is called {}", quoted(wanted))));
        }
        let spot = layout.given(wanted).map_err(|cause| Fault::asking("depot", format!("the depot: {cause}")))?;
        // The table's own depot would otherwise be served as a customer.
        let (marked, is_ours) = (self.marked(), |at: usize| {
            self.is_plainly_named(at)
                || (self.entries[at].spot == Some(spot) && (at == 0 || self.table.has(Column::Demand)))
        });
        let rows = self.rows_where(|at| self.is_idle(at) && (marked.contains(&at) || is_ours(at)));
        // Without loads, nothing tells a customer at that position from the depot.
        let may_be_customer =
            |&&at: &&usize| !marked.contains(&at) && !self.is_plainly_named(at) && !self.table.has(Column::Demand);
        if let Some(&at) = rows.iter().find(may_be_customer).filter(|_| !options.is_stored()) {
            let name = quoted(&self.table.label(at));
            let cause = format!(
                "{name} lies at the depot's position; if it is the depot, give its name, and otherwise \"Depot @ {wanted}\""
            );
            return Err(Fault::asking("depot", cause));
        }
        if !rows.is_empty() {
            findings.note(format!("The depot that was given takes the place of {}.", self.labels(&rows)));
        }
        Ok(Depot::of(rows, Some(spot)))
    }

    fn marked(&self) -> Vec<usize> {
        // Under a header such as "type", a 1 says nothing about depots.
        let takes_yes = !self.table.title(Column::Depot).words.has_any(&[Concept::Type, Concept::Id, Concept::Name]);
        let marks = self.rows_where(|at| {
            let mark = self.words(at, Column::Depot);
            mark.are_only(&KINDS) || (takes_yes && mark.has(Concept::Yes))
        });
        // A column that gives every order's depot marks none.
        if marks.len() > 1 && marks.len() == self.entries.len() && takes_yes { Vec::new() } else { marks }
    }

    fn is_plainly_named(&self, at: usize) -> bool {
        [Column::Name, Column::Id].into_iter().any(|column| self.words(at, column).are_only(&KINDS))
    }

    /// A customer may be called "Home Depot", but then it has a demand.
    fn named(&self) -> Vec<usize> {
        let has_word =
            |at: usize| [Column::Name, Column::Id].into_iter().any(|column| self.words(at, column).has_any(&KINDS));
        let has_idle_row = self.entries.iter().any(|entry| entry.is_idle);
        let is_bare = |at: usize| self.is_plainly_named(at) && !self.words(at, Column::Name).has(Concept::Qualifier);
        let is_sure = |at: usize| {
            [Column::Name, Column::Id].into_iter().any(|column| self.words(at, column).are_only(&[Concept::Depot]))
        };
        let tests: [&dyn Fn(usize) -> bool; 4] = [
            &|at| self.is_idle(at) && is_sure(at),
            &|at| self.is_idle(at) && self.is_plainly_named(at),
            &|at| self.is_idle(at) && has_word(at),
            &|at| !has_idle_row && (is_bare(at) || (has_word(at) && self.table.id(at) == "0")),
        ];
        tests.into_iter().map(|test| self.rows_where(test)).find(|rows| !rows.is_empty()).unwrap_or_default()
    }

    /// In the middle of a list of orders, a row that is like the others but for its zero may be a customer who ordered nothing.
    fn stands_apart(&self, at: usize) -> bool {
        let own = &self.entries[at];
        let closing = |entry: &Entry| entry.window[1].map_or(f64::MAX, |closes| closes.minutes);
        let others = || self.entries.iter().enumerate().filter(|&(other, _)| other != at).map(|(_, entry)| entry);
        [0, self.entries.len() - 1].contains(&at)
            || self.table.title(Column::Demand).words.has(Concept::Demand)
            || self.table.id(at) == "0"
            || others().all(|entry| entry.service > own.service)
            || others().all(|entry| closing(entry) < closing(own))
    }

    /// Whether the first row, which has no demand, stands out as a depot would. `others` counts the rest without one.
    fn may_lead(&self, others: usize) -> bool {
        let (first, rest) = (&self.entries[0], &self.entries[1..]);
        let end = |entry: &Entry, side: usize| entry.window[side].map(|moment| moment.minutes);
        let outlasts = |entry: &Entry| end(entry, 1).zip(end(first, 1)).is_some_and(|(own, depots)| own > depots);
        let is_like_a_customer = 2 * rest.iter().filter(|entry| outlasts(entry)).count() > rest.len()
            || (first.service > 0.0
                && rest.iter().any(|entry| entry.service == first.service)
                && first.demands[0].is_none());
        let has_sign = match self.table.has(Column::Demand) {
            true => first.demands[0].is_some() || 5 * others < rest.len().max(1),
            // Numbering from 0, and a plain list of points, are the custom where the first is the depot.
            false => self.table.id(0) == "0" || (self.table.meanings.is_standard && !self.lists_orders()),
        };
        has_sign && !is_like_a_customer
    }

    fn lists_orders(&self) -> bool {
        self.table
            .profiles
            .iter()
            .any(|column| column.says(&[Concept::Order]) && !column.is_empty() && !column.title.is("order"))
    }
}
