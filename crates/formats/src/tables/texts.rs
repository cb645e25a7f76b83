//! The columns that travel with their rows as text, and which of those drivers see.

use model::Details;

use super::findings::Findings;
use super::recognition::find;
use super::sheet::UNEVALUATED;
use super::table::Table;
use crate::ReadOptions;

impl Table {
    fn is_picked_for_drivers(&self, place: usize, options: &ReadOptions) -> Option<bool> {
        Some(options.for_drivers.as_ref()?.iter().any(|choice| find(&self.header, choice) == Some(place)))
    }

    /// What is hidden or ignored stays out of every export, unless the user picks it for the drivers.
    pub fn is_carried(&self, place: usize, options: &ReadOptions) -> bool {
        let is_withheld = self.hidden_columns.contains(&place) || self.meanings.ignored.contains(&place);
        !is_withheld || self.is_picked_for_drivers(place, options) == Some(true)
    }

    /// Tells the preview which columns are text, and what some others say.
    pub fn show_texts(&self, options: &ReadOptions, findings: &mut Findings) {
        let is_filled = |at: usize| self.profiles.get(at).is_some_and(|column| !column.is_empty());
        let places = self.unused().into_iter().filter(|&at| is_filled(at) && self.is_carried(at, options));
        let is_seen = |at: usize| {
            self.is_picked_for_drivers(at, options).unwrap_or_else(|| self.unused_column(at).is_for_drivers())
        };
        findings.understood.texts = places.map(|at| (at, is_seen(at))).collect();
        let roles = (self.skill_columns.iter().map(|column| (column.0, "Skill needed")))
            .chain(self.kind_column.map(|at| (at, "Pickup or delivery")))
            .chain(self.days.as_ref().map(|days| (days.place, "Days")))
            .chain(self.activity_column().map(|at| (at, "Trip or empty run")))
            .chain(self.unread().filter(|&at| self.is_status_column(at)).map(|at| (at, "Cancelled or not")));
        findings.understood.roles = roles.map(|(at, role)| (at, role.to_owned())).collect();
    }

    /// Lets those columns travel with the stops or trips, of which each has its id and its place among the rows.
    pub fn keep_details<'a>(&self, items: impl Iterator<Item = (&'a String, usize)>, findings: &mut Findings) {
        let texts = &findings.understood.texts;
        let cells = |at: usize| texts.keys().map(|&place| self.rows[at].cell(place).replace(UNEVALUATED, "")).collect();
        let mut titles: Vec<String> = Vec::new();
        for &place in texts.keys() {
            // A schedule that is read back takes some titles for its own. And drivers are shown a column by its title.
            let title = self.column_name(place);
            titles.push(match ["type", "vehicle", "start", "activity"].contains(&&title.to_lowercase()[..]) {
                _ if titles.contains(&title) => format!("{title} (#{})", place + 1),
                true => format!("{title} (file)"),
                false => title,
            });
        }
        *findings.details = Details {
            date: None,
            clock_change: None,
            ids_count_rows: self.rows.iter().all(|row| self.given_id(row).is_none()),
            for_drivers: titles.iter().zip(texts.values()).filter(|it| *it.1).map(|it| it.0.clone()).collect(),
            titles,
            cells: items.filter(|_| !texts.is_empty()).map(|(id, at)| (id.clone(), cells(at))).collect(),
        };
    }
}
