//! What the course calls a study's items and columns.

use solver_core::teaching::{Case, Column, Split};

use super::lesson_state::LessonState;

/// A name of at most this many letters fits a node.
const SHORT: usize = 3;
/// By their subproblems.
pub const VEHICLES: [&str; 2] = ["van", "truck"];

impl LessonState {
    /// The words for an item, a column, and the node where columns begin.
    pub fn nouns(&self) -> [&'static str; 3] {
        match self.study.case {
            Case::Rolls(_) => ["width", "pattern", "Roll"],
            Case::Routes(_) => ["customer", "route", "Depot"],
            Case::Duties(_) => ["trip", "duty", "Base"],
        }
    }

    pub fn full_name(&self, node: usize) -> String {
        match (&self.study.case, node) {
            (_, 0) => self.nouns()[2].to_owned(),
            (Case::Rolls(stock), _) => stock.orders[node - 1].width.to_string(),
            (Case::Routes(town), _) => town.stops[node].name.clone(),
            (Case::Duties(timetable), _) => timetable.trips[node - 1].id.clone(),
        }
    }

    /// Where some name is too long for a node, all go by letters.
    pub fn name(&self, node: usize) -> String {
        let is_short = |item: usize| self.full_name(item).chars().count() <= SHORT;
        if node == 0 || matches!(self.study.case, Case::Rolls(_)) || (1..=self.items()).all(is_short) {
            return self.full_name(node);
        }
        char::from(b'@' + node as u8).to_string()
    }

    pub fn path_name(&self, path: &[usize]) -> String {
        if matches!(self.study.case, Case::Rolls(_)) {
            let part = |same: &[usize]| if same.len() > 1 { format!("{}×", same.len()) } else { String::new() } + &self.name(same[0]);
            return path.chunk_by(|a, b| a == b).map(part).collect::<Vec<_>>().join(" + ");
        }
        path.iter().map(|&node| self.name(node)).collect::<Vec<_>>().join("→")
    }

    pub fn column_name(&self, column: &Column) -> String {
        self.path_name(&column.path) + &column.vehicle.map(|it| format!(" by {}", VEHICLES[it])).unwrap_or_default()
    }

    /// Such as “A, B and C”.
    pub fn list_name(&self, items: &[usize]) -> String {
        let names: Vec<String> = items.iter().map(|&item| self.name(item)).collect();
        match names.split_last() {
            Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
            _ => names.concat(),
        }
    }

    pub fn split_name(&self, split: &Split) -> String {
        match *split {
            Split::Arc(tail, head) => self.path_name(&[tail, head]),
            Split::Column(ref path) => self.path_name(path),
            Split::Pair(a, b) => format!("{} with {}", self.name(a), self.name(b)),
        }
    }

    /// By its name, or as `#2` for the second.
    pub fn item_named(&self, name: &str) -> Result<usize, String> {
        let item = (1..=self.items()).find(|&item| self.name(item) == name || format!("#{item}") == name);
        item.ok_or(format!("there is no {} {name}", self.nouns()[0]))
    }

    pub fn path_named(&self, names: &str) -> Result<Vec<usize>, String> {
        names.split_whitespace().map(|name| self.item_named(name)).collect()
    }
}
