//! Rows and columns that are not read. A column is dropped only if it is known to be harmless, or the user says so.

use super::columns::Column;
use super::findings::Findings;
use super::profile::{Content, Profile};
use super::recognition::{load_rank, rank, window_end};
use super::sheet::Row;
use super::table::{POSITIONS, Table};
use super::time_units::stated_unit;
use super::topics::{Topic, Topics, Unused};
use super::vocabulary::Concept::*;
use crate::ReadOptions;
use model::Kind;
use model::error::{Alternative, Fault, listed, quoted};

const TIMES: [Content; 2] = [Content::Clock, Content::ClockRange];
const MOST_LINES_LISTED: usize = 12;

impl Table {
    /// The places of the columns that have cells, no meaning, and no word from the user.
    pub fn unread(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.profiles.len()).filter(|&at| self.meanings.is_free(at) && !self.profiles[at].is_empty())
    }

    pub fn column_names(&self, places: &[usize]) -> String {
        listed(&places.iter().map(|&at| self.column_name(at)).collect::<Vec<_>>())
    }

    /// Such as "rows 4, 7".
    pub fn lines(&self, lines: &[usize]) -> String {
        let shown: Vec<String> = lines.iter().take(MOST_LINES_LISTED).map(usize::to_string).collect();
        let more =
            if lines.len() > shown.len() { format!(" and {} more", lines.len() - shown.len()) } else { String::new() };
        format!("{}{} {}{more}", self.row_word(), if lines.len() == 1 { "" } else { "s" }, shown.join(", "))
    }

    /// The columns that give the solver nothing, whether the user has said so or not.
    pub fn unused(&self) -> Vec<usize> {
        let holds_something =
            |at: usize| !self.header.cell(at).is_empty() || self.profiles.get(at).is_some_and(|it| !it.is_empty());
        let is_unread = |&at: &usize| {
            self.meanings.places.values().all(|&read| read != at)
                && self.kind_column != Some(at)
                && self.skill_columns.iter().all(|column| column.0 != at)
                && holds_something(at)
        };
        (0..self.header.cells.len()).filter(is_unread).collect()
    }

    pub fn unused_column(&self, place: usize) -> Unused<'_> {
        Unused::new(self.header.cell(place), &self.profiles[place], &self.rows, place)
    }

    /// Asks about each column that has no meaning, is not known to be harmless, and has not been asked about yet.
    pub fn ask_about_the_rest(&self, options: &ReadOptions, findings: &mut Findings) {
        let activity = self.activity_column();
        let is_doubtful = |&at: &usize| {
            let column = &self.profiles[at];
            let is_shared_position =
                !column.varies() && POSITIONS.iter().any(|&it| rank(it, Kind::Routing, column, true).is_some());
            let is_explained = is_shared_position
                || activity == Some(at)
                || self.days.as_ref().is_some_and(|days| days.place == at)
                || self.is_status_column(at)
                || self.is_block_column(at)
                || (column.is_day_of_service() && !column.varies());
            let may_matter = |column: Unused| !column.is_harmless() || column.doubt_about_a_row().is_some();
            !is_explained && may_matter(self.unused_column(at))
        };
        let places =
            self.unused().into_iter().filter(|&at| self.unread().any(|other| other == at) && !options.ignore_rest);
        for at in places.filter(is_doubtful) {
            if !findings.understood.doubtful.contains(&at) {
                let about_the_column =
                    || Fault::asking("columns", self.doubt_about(at)).or(Alternative::Ignore).at(self.header.line, "");
                let about_rows = findings.understood.held.get(&at).and_then(|lines| self.doubt_about_rows(at, lines));
                findings.ask(about_rows.unwrap_or_else(about_the_column));
                if !options.is_stored() {
                    findings.understood.doubtful.push(at);
                }
            }
        }
        // A wider table has no profiles for its last columns.
        if self.header.filled() > self.profiles.len() && !options.ignore_rest {
            let cause =
                format!("only the first {} columns are read; remove the others, or ignore them", self.profiles.len());
            findings.ask(Fault::asking("ignore_rest", cause).at(self.header.line, ""));
        }
    }

    fn doubt_about_rows(&self, place: usize, lines: &[usize]) -> Option<Fault> {
        let first = self.rows.iter().find(|row| lines.first() == Some(&row.line))?;
        let (name, example, lines) = (quoted(&self.column_name(place)), quoted(first.cell(place)), self.lines(lines));
        let cause = format!(
            "{name} (such as {example}) may say that a row is not to be planned; skip {lines}, or plan all the same"
        );
        Some(Fault::asking("skip_rows", cause).or(Alternative::IgnoreRest))
    }

    fn doubt_about(&self, place: usize) -> String {
        let (column, name) = (&self.profiles[place], quoted(&self.column_name(place)));
        let example =
            self.rows.iter().map(|row| row.cell(place)).find(|cell| !["", "0"].contains(cell)).unwrap_or_default();
        let is_position = POSITIONS.iter().any(|&it| rank(it, Kind::Routing, column, true).is_some());
        let is_load = self.problem() == Kind::Routing && load_rank(column).is_some();
        let (doubt, remedy) = match () {
            () if is_load && self.has(Column::Demand) && !column.says(&[Pickup]) => {
                ("may be a further load", "give a second capacity for it, pick it as the demand")
            }
            () if is_load => ("may be a load", "pick it as the demand or the pickup"),
            () if is_position && self.problem() == Kind::Routing => {
                ("is part of a second position, which no route would visit", "write each shipment as two rows")
            }
            () => ("has no meaning yet, so the plan would not keep it", "pick its meaning"),
        };
        format!("{name} (such as {}) {doubt}; {remedy}, or ignore it", quoted(example))
    }

    pub fn note_what_is_left_out(&self, options: &ReadOptions, findings: &mut Findings) {
        let is_named = |&at: &usize| options.is_stored() || self.is_carried(at, options);
        let (mut unread, left_out): (Vec<usize>, Vec<usize>) = self.unused().into_iter().partition(is_named);
        if !left_out.is_empty() {
            findings.note(format!("Ignored or hidden, and in no export: {}.", self.column_names(&left_out)));
        }
        // Only the first few are named, and times and numbers are likelier to be missed than texts.
        let order =
            |it: &Profile| (!it.holds(&TIMES), it.is_empty() || it.holds(&[Content::Text]) || it.says(&[Other, Id]));
        unread.sort_by_key(|&at| self.profiles.get(at).map_or((true, true), order));
        if !unread.is_empty() {
            findings.note(format!(
                "Columns not read: {}. They travel with their rows, as text.",
                self.column_names(&unread)
            ));
        }
        let is_code = |&at: &usize| rank(Column::Id, self.problem(), &self.profiles[at], true).is_some();
        let counts_rows =
            !self.has(Column::Id) && (!self.has(Column::Name) || self.meanings.by_words.contains(&Column::Name));
        if let Some(at) = (0..self.profiles.len()).find(is_code).filter(|_| counts_rows && self.meanings.is_standard) {
            findings.note(format!(
                "The plan's ids count the rows from 1. To have those of {}, pick that as the id.",
                quoted(&self.column_name(at))
            ));
        }
        let skipped =
            self.skipped.iter().map(|row| row.line).filter(|line| self.cancelled.binary_search(line).is_err());
        for (what, lines) in [("Skipped", &skipped.collect()), ("Cancelled, and so left out", &self.cancelled)] {
            if !lines.is_empty() {
                findings.note(format!("{what}: {}.", self.lines(lines)));
            }
        }
        if !options.mended_cells.is_empty() {
            findings.note(format!("Cells changed by hand: {}.", options.mended_cells.len()));
        }
        let hidden: Vec<usize> = self.rows.iter().filter(|row| row.is_hidden).map(|row| row.line).collect();
        if !hidden.is_empty() {
            findings.warn(format!(
                "Hidden in the workbook, and planned all the same: {}. Skip what is not to be served.",
                self.lines(&hidden)
            ));
        }
        if let Some(lines) = options.is_stored().then(|| self.cancelled_lines()).filter(|lines| !lines.is_empty()) {
            findings.warn(format!("Marked as cancelled, and planned all the same: {}.", self.lines(&lines)));
        }
    }

    /// Stops at the unread columns that may be a stop's window.
    pub fn ask_about_times(&self, options: &ReadOptions, findings: &mut Findings) {
        let is_chosen = |column: Column| options.columns.contains_key(&column);
        let has_window = self.has(Column::Window) || (self.has(Column::Opens) && self.has(Column::Closes));
        if is_chosen(Column::Opens) && is_chosen(Column::Closes)
            || is_chosen(Column::Window) && self.has(Column::Window)
        {
            return;
        }
        let collects = [Column::Opens, Column::Window].into_iter().any(|column| self.title(column).words.has(Pickup));
        let is_at_origin = |column: &Profile| column.says(&[Pickup, Origin]) && !collects;
        let may_be_window = |&at: &usize| {
            let column = &self.profiles[at];
            let has_times =
                column.holds(&[Content::Clock, Content::ClockRange, Content::Date]) && column.has_some(&TIMES);
            let is_end = window_end(column).is_some();
            let is_promise = column.says(&[Destination]) && column.holds(&[Content::Text, Content::HalfDay]);
            let is_named = column.says(&[Window])
                || ((is_end || is_promise) && column.says(&[Time]) && !column.holds(&[Content::Date]));
            let is_second = column.holds(&[Content::Number])
                && column.says(&[Start, End])
                && column.title.words.are_only(&[Start, End]);
            let is_one_of_two = !has_window
                && [at.wrapping_sub(1), at + 1].into_iter().any(|other| self.are_ends(at.min(other), at.max(other)));
            let is_of_order = column.says(&[Order]) && !is_end && !column.says(&[Window, Destination]);
            let is_aside = has_window
                && ((!is_end && !column.has_some(&[Content::ClockRange]))
                    || is_at_origin(column)
                    || column.says(&[Vehicle, Order]));
            let is_record = column.says(&[Record]) || (column.has_seconds && !is_named && !is_end);
            let is_other = is_record || is_of_order || is_aside || self.may_be_service(column);
            (has_times
                || (is_named && !column.says(&[Id, Type, Money, Duration, Depot, Other]))
                || is_second
                || is_one_of_two)
                && !is_other
        };
        let places: Vec<usize> = self.unread().filter(may_be_window).collect();
        let (names, them) = (self.column_names(&places), if places.len() == 1 { "it" } else { "them" });
        if places.is_empty() {
            return;
        }
        let is_closed = places.iter().all(|&at| self.profiles[at].says(&[Closed]));
        let cause = match has_window {
            _ if is_closed => format!(
                "{names} may say when a stop cannot be served, and only a window in which it can is supported; pick a column as opens or closes, or ignore {them}"
            ),
            true if places.iter().all(|&at| Topics::of(self.header.cell(at)).has(Topic::Remark)) => {
                format!("{names} may narrow a stop's window; write that into the window itself, or ignore {them}")
            }
            true if places.iter().all(|&at| self.profiles[at].says(&[Pickup, Destination, Customer])) => format!(
                "{names} may hold a second visit or a second window; give each visit a row, pick {them} as opens2, closes2 or window2, or ignore {them}"
            ),
            true => {
                format!("{names} may hold a second window; pick {them} as opens2, closes2 or window2, or ignore {them}")
            }
            false => format!(
                "{names} may say when a stop can be served; pick {them} as opens, closes or window, or ignore {them}"
            ),
        };
        findings.ask_about(self, &places, Fault::asking("columns", cause).at(self.header.line, ""));
    }

    /// Whether two unread columns are in one unit of time, and the second is always the larger.
    fn are_ends(&self, first: usize, second: usize) -> bool {
        let unit = |at: usize| {
            stated_unit(&self.profiles.get(at).filter(|_| self.meanings.is_free(at))?.title)
                .filter(|_| self.profiles[at].title.unit != "m")
        };
        let figure = |row: &Row, at: usize| self.decimals.plain(row.cell(at)).ok()?.parse::<f64>().ok();
        let mut pairs = self.rows.iter().filter_map(|row| figure(row, first).zip(figure(row, second))).peekable();
        unit(first).is_some()
            && unit(first) == unit(second)
            && pairs.peek().is_some()
            && pairs.all(|(opens, closes)| opens < closes)
    }

    fn may_be_service(&self, column: &Profile) -> bool {
        let is_named = column.says(&[Duration]) || (column.says(&[Service]) && !column.says(&[Id, Type, Money]));
        let is_other =
            column.says(&[Record, Other, Vehicle, Pickup, Origin, Trip, Total, Window]) || window_end(column).is_some();
        !self.has(Column::Service)
            && is_named
            && !is_other
            && column.holds(&[Content::Number, Content::Duration, Content::Clock])
    }

    pub fn ask_about_service(&self, options: &ReadOptions, findings: &mut Findings) {
        let mut places = self.unread().filter(|&at| self.may_be_service(&self.profiles[at]));
        let Some(at) = places.next().filter(|_| !options.columns.contains_key(&Column::Service)) else { return };
        let doubt = format!("{} may say how long a stop takes", quoted(&self.column_name(at)));
        if options.is_stored() && self.meanings.is_standard && self.profiles[at].holds(&[Content::Number]) {
            return findings.warn(format!("{doubt}, and is not read."));
        }
        let question = Fault::asking("columns", format!("{doubt}; pick it as service, or ignore it"));
        findings.ask_about(self, &[at], question.at(self.header.line, ""));
    }
}
