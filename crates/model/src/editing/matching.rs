//! Which row of a newer list is which of the earlier one.
//!
//! An order's number says so. But an id that the reader has made, such as "Mill (2)" for a customer's second order or
//! the number of a row, passes to another order when one is added or removed above it. Such rows go by their content.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use crate::outline::Outline;

/// A stop or a trip, as its fields.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Row {
    pub id: String,
    pub name: String,
    /// What tells it from a namesake.
    pub label: String,
    /// All but the id and the name.
    pub fields: Map<String, Value>,
    /// The table's other cells, by their titles.
    details: BTreeMap<String, String>,
    /// Its position, or a trip's start and end.
    pub mark: [u64; 2],
}

/// The fields of a stop's or a trip's row, but for its id and its name.
pub(super) fn fields_of(row: &impl serde::Serialize) -> Map<String, Value> {
    let Ok(Value::Object(mut fields)) = serde_json::to_value(row) else { return Map::new() };
    fields.retain(|key, _| !["id", "name"].contains(&&key[..]));
    fields
}

impl Row {
    /// The depots and stops, or the trips.
    pub fn all(outline: &Outline) -> Vec<Self> {
        let row = |[id, name]: [&String; 2], fields: Map<String, Value>, mark: [f64; 2]| Self {
            id: id.clone(),
            name: name.clone(),
            label: String::new(),
            fields,
            details: outline.details.of(id).map(|(title, cell)| (title.clone(), cell.clone())).collect(),
            mark: mark.map(f64::to_bits),
        };
        let stops = outline.places().map(|it| row([&it.id, &it.name], fields_of(it), [it.x, it.y]));
        let trips = outline.trips.iter().map(|it| row([&it.id, &it.id], fields_of(it), [it.start, it.end]));
        stops.chain(trips).zip(outline.labels()).map(|(row, label)| Self { label, ..row }).collect()
    }

    pub fn says_the_same(&self, other: &Self) -> bool {
        (&self.fields, &self.details) == (&other.fields, &other.details)
    }

    /// Its id without the number that tells a customer's orders apart.
    fn stem(&self) -> &str {
        let numbered = self.id.strip_suffix(')').and_then(|id| id.rsplit_once(" ("));
        numbered.filter(|(_, number)| number.parse::<usize>().is_ok()).map_or(&self.id, |(stem, _)| stem)
    }
}

/// Whether a file's own ids look as if they only counted its rows.
fn are_counted(rows: &[Row]) -> bool {
    let mut numbers: Vec<usize> = rows.iter().filter_map(|row| row.id.parse().ok()).collect();
    let is_in_order = numbers.iter().skip(1).is_sorted();
    numbers.sort_unstable();
    // A depot may be no row, and the first number is that of the first row or line.
    numbers.len() + 1 >= rows.len()
        && is_in_order
        && numbers.first().is_some_and(|&first| first <= 2 && numbers.iter().copied().eq(first..first + numbers.len()))
}

/// For each old row, the place of the new one with its id.
pub(super) fn by_id(old: &[Row], new: &[Row]) -> Vec<Option<usize>> {
    let places: BTreeMap<&String, usize> = new.iter().map(|row| &row.id).zip(0..).collect();
    old.iter().map(|row| places.get(&row.id).copied()).collect()
}

/// For each old row, the place of the new one that is the same order.
pub(super) fn by_order(old: &[Row], new: &[Row], ids_count_rows: bool) -> Vec<Option<usize>> {
    let is_counted = ids_count_rows || (are_counted(old) && are_counted(new));
    let mut groups: BTreeMap<(&str, [u64; 2]), [Vec<usize>; 2]> = BTreeMap::new();
    for (side, rows) in [old, new].into_iter().enumerate() {
        for (at, row) in rows.iter().enumerate() {
            let key = if is_counted { ("", row.mark) } else { (row.stem(), [0; 2]) };
            groups.entry(key).or_default()[side].push(at);
        }
    }
    let mut matches = vec![None; old.len()];
    for [mut olds, mut news] in groups.into_values() {
        let mut pair = |olds: &mut Vec<usize>, news: &mut Vec<usize>, are_one: &dyn Fn(&Row, &Row) -> bool| {
            olds.retain(|&at| {
                matches[at] = news.iter().position(|&it| are_one(&old[at], &new[it])).map(|it| news.remove(it));
                matches[at].is_none()
            });
        };
        let is_single = (olds.len(), news.len()) == (1, 1);
        pair(&mut olds, &mut news, &|old, new| is_single || (old.says_the_same(new) && old.id == new.id));
        pair(&mut olds, &mut news, &Row::says_the_same);
        // An order that was changed keeps its other cells, such as a reference, where those tell it from the rest.
        let is_alone = |rows: &[Row], places: &[usize], row: &Row| {
            places.iter().filter(|&&at| rows[at].details == row.details).count() == 1
        };
        let (old_rest, new_rest) = (olds.clone(), news.clone());
        pair(&mut olds, &mut news, &|one, other| {
            !one.details.is_empty()
                && one.details == other.details
                && is_alone(old, &old_rest, one)
                && is_alone(new, &new_rest, other)
        });
        // So does the only one that differs, if it stands where it stood.
        let is_last = (olds.len(), news.len()) == (1, 1);
        pair(&mut olds, &mut news, &|one, other| is_last && one.id == other.id && one.details == other.details);
    }
    // A counted row that has only moved on the map still has its number.
    let free: BTreeMap<&String, usize> =
        (0..new.len()).filter(|&at| is_counted && !matches.contains(&Some(at))).map(|at| (&new[at].id, at)).collect();
    for (row, found) in old.iter().zip(&mut matches).filter(|(_, found)| found.is_none()) {
        let is_same_but_place = |&at: &usize| {
            let mut others = row.fields.iter().filter(|(key, _)| !["x", "y"].contains(&&key[..]));
            row.name == new[at].name && others.all(|(key, value)| new[at].fields.get(key) == Some(value))
        };
        *found = free.get(&row.id).copied().filter(is_same_but_place);
    }
    matches
}
