//! A file, with the user's answers on how to read it.

use std::collections::BTreeMap;
use std::sync::Arc;

use solver_core::{Column, ReadOptions, TablePreview};

use crate::messages::{File, Request, Role};

/// A matrix's file name and content.
pub type Attachment = Option<(String, Arc<Vec<u8>>)>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub name: String,
    pub sample: Option<usize>,
    pub bytes: Arc<Vec<u8>>,
    /// Without the matrices, which are too large to copy for each change.
    pub reading: Arc<ReadOptions>,
    /// The distances and the times.
    pub matrices: [Attachment; 2],
    /// Whether the file can be read in other ways.
    pub has_choices: bool,
    pub is_timetable: bool,
}

impl Source {
    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self { name, bytes: Arc::new(bytes), ..Self::default() }
    }

    pub fn reading_mut(&mut self) -> &mut ReadOptions {
        Arc::make_mut(&mut self.reading)
    }

    pub fn request(&self, reading: &ReadOptions, role: Role) -> Request {
        Request::Open(self.file_with(reading), role)
    }

    pub fn file(&self) -> File {
        self.file_with(&self.reading)
    }

    pub fn file_with(&self, reading: &ReadOptions) -> File {
        let mut reading = Box::new(reading.clone());
        [reading.distances, reading.times] =
            self.matrices.clone().map(|matrix| matrix.map(|(_, bytes)| bytes.to_vec()));
        File { bytes: self.bytes.to_vec(), reading }
    }

    /// The name without its ending, for the files that are made from it.
    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }
}

/// The choices that give the column at `place` a new meaning, or none, and keep the others.
pub fn remapped(table: &TablePreview, place: usize, meaning: Option<Column>) -> BTreeMap<Column, String> {
    let choice = |&column: &Column| {
        let at = if meaning == Some(column) {
            Some(place)
        } else {
            table.columns.get(&column).copied().filter(|&at| at != place)
        };
        (column, at.map(|at| format!("#{}", at + 1)).unwrap_or_default())
    };
    Column::of(table.problem).iter().map(choice).collect()
}

#[cfg(test)]
mod tests {
    use solver_core::Preview;

    use super::*;

    #[test]
    fn a_meaning_moves_to_the_picked_column_and_displaces_the_one_there() {
        let (file, mut options) = (b"name,x,y,weight,size\nDepot,0,0,0,0\nA,1,2,3,4\n", ReadOptions::default());
        options.columns = remapped(&Preview::read(file, &options).0.table.unwrap(), 0, Some(Column::Demand));
        let columns = Preview::read(file, &options).0.table.unwrap().columns;
        assert_eq!(columns, [(Column::Demand, 0), (Column::X, 1), (Column::Y, 2)].into());
    }
}
