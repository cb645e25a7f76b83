//! Vehicles as the page's editor has them, and as a file that reads back the same.

use serde::{Deserialize, Serialize};

use crate::tables::{Field, FleetField, Offer};

/// A vehicle's cells under [`FleetRow::fields`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FleetRow(pub Vec<String>);

impl Default for FleetRow {
    fn default() -> Self {
        Self(Self::fields().map(|_| String::new()).collect())
    }
}

impl FleetRow {
    /// The usual ones come first.
    pub fn fields() -> impl Iterator<Item = &'static Field> {
        Field::of_vehicles().iter().filter(|field| field.is_edited())
    }

    pub fn titles() -> Vec<&'static str> {
        Self::fields().map(|field| field.title).collect()
    }

    /// The number of fields that every fleet's editor shows.
    pub fn usual_width() -> usize {
        Self::fields().filter(|field| field.offer == Offer::Usual).count()
    }

    fn cell_mut(&mut self, field: FleetField) -> Option<&mut String> {
        self.0.iter_mut().zip(Self::fields()).find(|(_, own)| own.column == field.into()).map(|(cell, _)| cell)
    }

    fn set(mut self, field: FleetField, text: String) -> Self {
        self.cell_mut(field).into_iter().for_each(|cell| cell.clone_from(&text));
        self
    }

    /// A row to add to `rows`: one like the last, under a name of its own.
    pub fn another(rows: &[Self], capacity: Option<f64>) -> Self {
        let first = || {
            let capacity = capacity.map(|it| it.to_string()).unwrap_or_default();
            Self::default().set(FleetField::Count, "1".to_owned()).set(FleetField::CapacityFor(0), capacity)
        };
        let mut names = (rows.len() + 1..).map(|number| format!("Van {number}"));
        let name = names.find(|name| rows.iter().all(|other| !other.0.contains(name))).unwrap_or_default();
        rows.last().cloned().unwrap_or_else(first).set(FleetField::OwnName, name)
    }

    /// For each field, whether it is a usual one, or belongs to a rule that some row has.
    pub fn written_fields(rows: &[Self]) -> Vec<bool> {
        let is_filled = |&(at, _): &(usize, &Field)| rows.iter().any(|row| !row.0[at].is_empty());
        let filled: Vec<&Field> = Self::fields().enumerate().filter(is_filled).map(|(_, field)| field).collect();
        let is_used =
            |field: &Field| filled.iter().any(|&it| it == field || (!it.rule.is_empty() && it.rule == field.rule));
        Self::fields().map(|field| field.offer == Offer::Usual || is_used(field)).collect()
    }

    /// A table of vehicles that reads as these rows.
    pub fn file(rows: &[Self]) -> Vec<u8> {
        let titles: Vec<String> = Self::titles().into_iter().map(str::to_owned).collect();
        let is_written = Self::written_fields(rows);
        let line = |cells: &Vec<String>| {
            let kept = cells.iter().zip(&is_written).filter(|(_, is_written)| **is_written);
            kept.map(|(cell, _)| format!("\"{}\"", cell.replace('"', "\"\""))).collect::<Vec<_>>().join(",") + "\n"
        };
        [&titles].into_iter().chain(rows.iter().map(|row| &row.0)).map(line).collect::<String>().into()
    }
}
