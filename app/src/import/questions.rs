//! What a table is asked about, and the answers that one click gives.

use std::collections::BTreeSet;

use solver_core::{Meaning, ReadOptions, TablePreview};

/// The names of the columns and sheets that are asked about, and have no meaning.
pub fn unexplained(table: &TablePreview) -> Vec<String> {
    let fleet = table.understood.fleet_columns.iter().filter(|it| it.is_doubtful).map(|it| &it.header);
    let columns = table.unexplained_places().filter_map(|place| table.headers.get(place));
    columns.chain(fleet).chain(&table.understood.doubtful_sheets).cloned().collect()
}

/// The lines that a status or a remark may take out of the plan, where that is asked.
pub fn held_lines(table: &TablePreview) -> BTreeSet<usize> {
    table.asked_places().filter_map(|place| table.understood.held.get(&place)).flatten().copied().collect()
}

/// Says that those rows are to be planned.
pub fn plan_held_lines(options: &mut ReadOptions, table: &TablePreview) {
    let places = table.asked_places().filter(|place| table.understood.held.contains_key(place));
    places.for_each(|place| options.set_meaning(table.problem, place, Meaning::Text));
}

pub fn correct_cell(options: &mut ReadOptions, (line, place): (usize, usize), text: String) {
    options.mended_cells.retain(|cell| (cell.0, cell.1) != (line, place));
    options.mended_cells.push((line, place, text));
}

#[cfg(test)]
mod tests {
    use solver_core::{Column, Kind, Preview};

    use super::*;

    #[test]
    fn a_meaning_moves_to_the_picked_column_and_displaces_the_one_there() {
        let (file, mut options) = (b"name,x,y,weight,size\nDepot,0,0,0,0\nA,1,2,3,4\n", ReadOptions::default());
        options.set_meaning(Kind::Routing, 0, Meaning::Read(Column::Demand));
        let columns = Preview::read(file, &options).0.table.unwrap().columns;
        assert_eq!(columns, [(Column::Demand, 0), (Column::X, 1), (Column::Y, 2)].into());
    }

    #[test]
    fn one_answer_leaves_the_other_questions_open() {
        let (file, mut options) =
            (b"name,x,y,crates,kg,visit\nDepot,0,0,0,0,\nA,1,2,3,4,9:00\nB,1,3,3,4,\n", ReadOptions::default());
        options.capacity = Some(5.0);
        let doubtful = |options: &ReadOptions| Preview::read(file, options).0.table.unwrap().understood.doubtful;
        assert_eq!(doubtful(&options), [5, 4, 3]);
        options.set_meaning(Kind::Routing, 5, Meaning::Ignored);
        assert_eq!(doubtful(&options), [4, 3]);
    }
}
