//! Which capacity is for which of the stops' loads, and in which unit.

use model::error::Fault;

use super::super::columns::{DEMANDS, FleetField};
use super::super::further_columns::{is_capacity_for, numbered_kind};
use super::super::profile::LOAD_UNITS;
use super::super::spelling::split_unit;
use super::super::table::Table;
use super::super::title::Title;
use super::super::units::{kilograms_in, litres_in};
use super::{Context, FleetTable};

pub const KINDS: usize = DEMANDS.len();

/// One kind of the stops' loads.
#[derive(Clone, Debug, Default)]
pub struct LoadColumn {
    pub has_loads: bool,
    /// Whether the user has given a capacity for the rows that have none.
    pub has_capacity: bool,
    pub header: String,
    pub title: Title,
    pub unit: String,
}

impl LoadColumn {
    /// Whether a capacity under this title is of the kind of these loads.
    fn suits(&self, title: &Title) -> bool {
        let own = self.title.unit_among(&LOAD_UNITS).or_else(|| Title::new(&self.unit).unit_among(&LOAD_UNITS));
        own.is_some() && title.unit_among(&LOAD_UNITS) == own
    }

    /// A cell at `place` of the `fleet`, in the unit of these loads.
    pub(super) fn capacity_in(&self, cell: &str, fleet: &Table, place: usize, is_stored: bool) -> Result<f64, Fault> {
        let title = Title::new(fleet.header.cell(place));
        // A list of one, as programs write it.
        let cell =
            cell.strip_prefix('[').and_then(|it| it.strip_suffix(']')).filter(|it| !it.contains(',')).unwrap_or(cell);
        let (figure, unit) =
            split_unit(cell, &LOAD_UNITS).map_or((cell, &title.unit[..]), |(figure, unit, _)| (figure, unit));
        let kind = |title: &Title| title.unit_among(&LOAD_UNITS);
        let (stated, of_stops) =
            (kind(&Title::new(unit)).or(kind(&title)), kind(&Title::new(&self.unit)).or(kind(&self.title)));
        let volumes = litres_in(unit).zip(litres_in(&self.unit)).filter(|_| !is_stored);
        // Version 2 knew no quintals.
        let weights = kilograms_in(unit).zip(kilograms_in(&self.unit));
        match weights.filter(|&(own, stops)| !is_stored || ![own, stops].contains(&100.0)).or(volumes) {
            Some((own, stops)) => Ok(fleet.amount(figure)? * own / stops),
            None if self.has_loads && stated.zip(of_stops).is_some_and(|(own, stops)| own != stops) => {
                Err(Fault::general("this capacity is of another kind than the stops' loads; give it in their unit"))
            }
            None => fleet.amount(figure),
        }
    }
}

impl FleetTable {
    /// Those of the capacities that some row has.
    pub fn capacity_headers(&self) -> Vec<&str> {
        let is_filled = |&place: &usize| self.table.rows.iter().any(|row| !row.cell(place).is_empty());
        self.table.places(FleetField::Capacity).filter(is_filled).map(|place| self.table.header.cell(place)).collect()
    }

    /// The further kinds of load for which there is a column such as "Capacity 2".
    pub(super) fn numbered_capacities(&self) -> impl Iterator<Item = usize> {
        self.capacity_headers().into_iter().filter_map(|header| numbered_kind(&Title::new(header), &["capacity"]))
    }

    /// For each kind of load, the capacity that has its number, or is in its terms.
    pub(super) fn capacity_columns(&self, context: &Context) -> Result<[Option<usize>; KINDS], Fault> {
        let (title, mut places) = (
            |place: usize| Title::new(self.table.header.cell(place)),
            Vec::from_iter(self.table.places(FleetField::Capacity)),
        );
        let mut found = [None; KINDS];
        for (kind, load) in context.loads.iter().enumerate().skip(1) {
            let numbered = places.iter().position(|&place| numbered_kind(&title(place), &["capacity"]) == Some(kind));
            let is_for = |load: &LoadColumn, place: usize| {
                is_capacity_for(self.table.header.cell(place), &load.header) || load.suits(&title(place))
            };
            let named = places.iter().rposition(|&place| is_for(load, place)).filter(|_| places.len() > 1);
            found[kind] = numbered.or(named).map(|at| places.remove(at));
        }
        let load = &context.loads[0];
        let fitting: Vec<usize> = places.iter().copied().filter(|&place| load.suits(&title(place))).collect();
        // As "Max trays" beside the stops' "Trays".
        let names_the_load = |&place: &usize| {
            !load.header.is_empty()
                && self.table.header.cell(place).to_lowercase().contains(&load.header.to_lowercase())
        };
        found[0] = match (&places[..], &fitting[..]) {
            ([], _) => self.unread.iter().filter(|it| it.1).map(|it| it.0).find(names_the_load),
            (&[place], _) | (_, &[place]) => Some(place),
            _ if !load.has_loads => None,
            _ => {
                let cause = "are all capacities; ignore those that are not for the stops' loads";
                return Err(self.fault(self.table.header.line, format!("{} {cause}", self.table.column_names(&places))));
            }
        };
        Ok(found)
    }
}
