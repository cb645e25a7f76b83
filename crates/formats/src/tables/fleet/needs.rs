//! Which vehicles a stop admits.

use model::error::{Fault, listed, quoted};

use super::super::columns::Column;
use super::super::findings::Findings;
use super::super::sheet::Row;
use super::super::spelling::{is_nothing, says_yes_or_no};
use super::super::table::Table;
use super::Vehicle;

const ANY: [&str; 4] = ["any", "all", "alle", "egal"];
const DENIALS: [&str; 4] = ["no ", "not ", "kein ", "nicht "];
/// A header with one of these lists the vehicles that may not come.
const EXCLUSIONS: [&str; 7] = ["exclu", "not ", "forbid", "banned", "barred", "ausgeschlossen", "verbot"];

/// A skill is needed or not. Its column may also have 1 and 0.
fn says_needed(cell: &str) -> Option<bool> {
    says_yes_or_no(cell).or(["0", "1"].contains(&cell).then_some(cell == "1"))
}

/// The entries of a cell that lists several.
pub(super) fn words(cell: &str) -> impl Iterator<Item = &str> {
    let parts = cell
        .split([',', ';', '/', '|', '+', '&', '\n'])
        .flat_map(|part| part.split(" or "))
        .flat_map(|part| part.split(" and "));
    parts.map(str::trim).filter(|word| !is_nothing(word))
}

/// Without case, spaces or punctuation, so that "Tail-lift" is "tail lift".
fn plain(text: &str) -> String {
    text.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "")
}

/// An entry without "only" or a denial, and whether it had the denial.
fn bare(entry: &str) -> (String, bool) {
    let lower = entry.to_lowercase();
    let denied = DENIALS.iter().find_map(|denial| lower.strip_prefix(denial));
    (denied.or(lower.strip_suffix(" only")).unwrap_or(&lower).to_owned(), denied.is_some())
}

/// The words that stops may use: each name or type, which is one choice among those in a cell, and each
/// skill, which a vehicle must have beside the others.
pub struct Needs {
    kinds: Vec<Vec<String>>,
    skills: Vec<Vec<String>>,
    known: String,
}

impl Needs {
    pub fn new(vehicles: &[Vehicle]) -> Self {
        let kinds =
            vehicles.iter().map(|it| it.kinds.iter().chain([&it.name]).map(|word| plain(word)).collect()).collect();
        let skills = vehicles.iter().map(|it| it.skills.iter().map(|word| plain(word)).collect()).collect();
        let mut known: Vec<&String> = Vec::new();
        for word in vehicles.iter().flat_map(|it| &it.skills).chain(vehicles.iter().flat_map(|it| &it.kinds)) {
            known.extend((!known.contains(&word)).then_some(word));
        }
        Self { kinds, skills, known: listed(&known) }
    }

    /// The places of the vehicles that a cell names, by their drivers, names or types.
    pub fn called(&self, cell: &str) -> Result<Vec<usize>, String> {
        let is_known = |word: &str| self.kinds.iter().any(|kinds| kinds.contains(&plain(word)));
        let written: Vec<&str> = if is_known(cell) { vec![cell] } else { words(cell).collect() };
        if let Some(word) = written.iter().find(|word| !is_known(word)) {
            return Err(format!(
                "{} is no driver or vehicle of the fleet; change it, or ignore the column",
                quoted(word)
            ));
        }
        Ok((0..self.kinds.len())
            .filter(|&at| written.iter().any(|word| self.kinds[at].contains(&plain(word))))
            .collect())
    }

    /// The unread columns of yes and no whose headers name a skill, each with that skill.
    pub fn flag_columns(&self, table: &Table) -> Vec<(usize, String)> {
        let is_flag = |&place: &usize| table.rows.iter().all(|row| says_needed(row.cell(place)).is_some());
        let skill = |place: usize| {
            let header = plain(table.header.cell(place));
            let rest =
                |skill: &&String| Some(header.replacen(&skill[..], "", 1)).filter(|rest| rest.len() < header.len());
            let asks =
                |rest: String| ["", "needs", "need", "needed", "requires", "required", "only"].contains(&&rest[..]);
            let mut words = self.skills.iter().chain(&self.kinds).flatten();
            Some((place, words.find(|skill| rest(skill).is_some_and(asks))?.clone()))
        };
        table.unread().filter(is_flag).filter_map(skill).collect()
    }

    /// Whether some stop asks for a skill.
    pub fn is_asked_for(skill: &str, table: &Table) -> bool {
        let mut listed = table.rows.iter().flat_map(|row| words(table.cell(row, Column::Vehicles)));
        table.skill_columns.iter().any(|column| column.1 == plain(skill))
            || listed.any(|word| plain(&bare(word).0) == plain(skill))
    }

    /// Asks about each unread column whose cells speak of the fleet's vehicles or skills.
    pub fn ask_about_others(&self, table: &Table, findings: &mut Findings) {
        let is_known = |word: &str| {
            let word = plain(&bare(word).0);
            word.contains(char::is_alphabetic) && self.kinds.iter().chain(&self.skills).any(|it| it.contains(&word))
        };
        let is_doubtful = |&place: &usize| {
            let mut cells = table.rows.iter().map(|row| row.cell(place)).filter(|cell| !is_nothing(cell));
            let (all, known) = (cells.clone().count(), cells.by_ref().filter(|cell| words(cell).any(is_known)).count());
            2 * known > all
        };
        for place in table.unread().filter(is_doubtful) {
            let name = quoted(&table.column_name(place));
            let cause = format!("{name} may say which vehicles can serve a stop; pick it as vehicles, or ignore it");
            findings.ask_about(table, &[place], Fault::asking("columns", cause).at(table.header.line, ""));
        }
    }

    /// The places of the vehicles that a row admits; `None` for all.
    pub fn of(&self, table: &Table, row: &Row) -> Result<Option<Vec<usize>>, Fault> {
        let (cell, has) = (table.cell(row, Column::Vehicles), |lists: &[Vec<String>], word: &String| {
            lists.iter().any(|it| it.contains(word))
        });
        let written: Vec<&str> = if has(&self.kinds, &plain(cell)) { vec![cell] } else { words(cell).collect() };
        let flagged = table.skill_columns.iter().filter(|(place, _)| says_needed(row.cell(*place)) == Some(true));
        let (mut choices, mut barred, mut needed) =
            (Vec::new(), Vec::new(), flagged.map(|(_, skill)| skill.clone()).collect::<Vec<_>>());
        let header = table.cell(&table.header, Column::Vehicles).to_lowercase();
        let excludes = EXCLUSIONS.iter().any(|stem| header.contains(stem));
        for word in written {
            let (bare, is_denied) = bare(word);
            let is_known = |word: &String| has(&self.kinds, word) || has(&self.skills, word);
            match (plain(word), plain(&bare)) {
                (_, word) if ANY.contains(&&word[..]) && !excludes => {}
                (whole, word) if (excludes || (is_denied && !is_known(&whole))) && is_known(&word) => barred.push(word),
                (whole, word) if is_known(&whole) || is_known(&word) => {
                    let word = if is_known(&whole) { whole } else { word };
                    if has(&self.kinds, &word) { choices.push(word) } else { needed.push(word) }
                }
                _ => {
                    let cause =
                        format!("{} is no vehicle or skill of the fleet, which has {}", quoted(word), self.known);
                    return Err(table.fault(row, Column::Vehicles, cause));
                }
            }
        }
        let admits = |&vehicle: &usize| {
            let is = |word: &String| self.kinds[vehicle].contains(word) || self.skills[vehicle].contains(word);
            (choices.is_empty() || choices.iter().any(is)) && needed.iter().all(is) && !barred.iter().any(is)
        };
        Ok(Some((0..self.kinds.len()).filter(admits).collect::<Vec<_>>())
            .filter(|admitted| admitted.len() < self.kinds.len()))
    }
}
