//! A table as its standard names alone tell it, without the vocabulary.

use std::collections::BTreeMap;

use model::Kind;

use super::columns::Column;
use super::header::{HEADER_ROWS, standard_merit};
use super::profile::Profile;
use super::recognition::Meanings;
use super::sheet::Sheet;
use crate::ReadOptions;

pub struct StandardTable {
    pub sheet: Option<String>,
    pub problem: Kind,
    pub headers: Vec<String>,
    pub places: BTreeMap<Column, usize>,
}

/// The first of the rows with the most standard names, taken as a header. `None` if no row has two.
pub fn by_standard_names(sheets: &[Sheet], options: &ReadOptions) -> Option<StandardTable> {
    let is_wanted = |sheet: &&Sheet| options.sheet.is_none() || sheet.name == options.sheet;
    let rows = sheets
        .iter()
        .filter(is_wanted)
        .flat_map(|sheet| (0..sheet.rows.len().min(HEADER_ROWS)).map(move |at| (sheet, at)));
    let merit = |&(sheet, at): &(&Sheet, usize)| standard_merit(&sheet.rows[at], options);
    let (sheet, at) = rows.rev().max_by_key(merit).filter(|best| merit(best) > 1)?;
    let (header, rows) = (&sheet.rows[at], &sheet.rows[at + 1..]);
    let profiles: Vec<Profile> =
        header.cells.iter().enumerate().map(|(place, title)| Profile::new(title, rows, place)).collect();
    let Meanings { problem, places, .. } = Meanings::by_standard_names(header, &profiles, options);
    Some(StandardTable { sheet: sheet.name.clone(), problem, headers: header.cells.clone(), places })
}
