//! Which row of a table of stops is the depot.

use super::columns::Column;
use super::table::Table;
use crate::formats::error::{Fault, listed, quoted};
use crate::formats::number::number;
use crate::formats::{Notes, ReadOptions};

const DEPOT_WORDS: [&str; 6] = ["depot", "dépôt", "warehouse", "hub", "base", "garage"];
const YES: [&str; 5] = ["yes", "y", "true", "1", "x"];

/// The user's choice; a marked row; one named as a depot; or one without demand.
pub fn find(table: &Table, options: &ReadOptions, notes: &mut Notes) -> Result<usize, Fault> {
    let lower = |at: usize, column: Column| table.cell(&table.rows[at], column).to_lowercase();
    let rows_where = |holds: &dyn Fn(usize) -> bool| (0..table.rows.len()).filter(|&at| holds(at)).collect::<Vec<_>>();
    let ids = |rows: &[usize]| listed(&rows.iter().map(|&at| table.id(at)).collect::<Vec<_>>());
    if let Some(wanted) = &options.depot {
        let found = [
            rows_where(&|at| table.id(at) == *wanted),
            rows_where(&|at| lower(at, Column::Name) == wanted.to_lowercase()),
        ]
        .concat();
        return found
            .first()
            .copied()
            .ok_or_else(|| Fault::asking("depot", format!("no stop is called {}", quoted(wanted))));
    }

    // Under a header such as "type", a 1 says nothing about depots.
    let takes_yes = table.cell(&table.header, Column::Depot).to_lowercase().contains("depot")
        || options.columns.contains_key(&Column::Depot);
    let marked = rows_where(&|at| {
        let mark = lower(at, Column::Depot);
        DEPOT_WORDS.contains(&&mark[..]) || (takes_yes && YES.contains(&&mark[..]))
    });
    match marked[..] {
        [] => {}
        [only] => return Ok(only),
        [_, second, ..] => {
            return Err(table.fault(
                &table.rows[second],
                Column::Depot,
                format!("several depots are not supported, and these are marked: {}", ids(&marked)),
            ));
        }
    }

    // A customer may be called "Home Depot", but then it has a demand.
    let is_idle = |at: usize| {
        lower(at, Column::Demand).is_empty() || table.parse(&table.rows[at], Column::Demand, number) == Ok(0.0)
    };
    let has_word = |text: String| text.split(|c: char| !c.is_alphabetic()).any(|word| DEPOT_WORDS.contains(&word));
    let named = rows_where(&|at| is_idle(at) && (has_word(lower(at, Column::Name)) || has_word(lower(at, Column::Id))));
    let (at, reason) = match (&named[..], &rows_where(&is_idle)[..]) {
        (&[only], _) => (only, "by its name"),
        ([_, _, ..], _) => {
            return Err(Fault::asking(
                "depot",
                format!("several rows are named as depots, and only one can be: {}; say which", ids(&named)),
            ));
        }
        (_, &[only]) => (only, "as the only row without demand"),
        (_, [0, ..]) => (0, "as the first row"),
        _ => return Err(Fault::asking("depot", "no row is marked or named as the depot; say which it is")),
    };
    notes.push(format!("{} is taken to be the depot, {reason}.", quoted(&table.id(at))));
    Ok(at)
}
