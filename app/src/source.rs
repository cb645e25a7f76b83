//! A file, with the user's answers on how to read it.

use std::collections::BTreeMap;
use std::sync::Arc;

use solver_core::{Column, ReadOptions, TablePreview};

use crate::messages::{File, Request, Role};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub name: String,
    pub sample: Option<usize>,
    pub bytes: Arc<Vec<u8>>,
    pub reading: Arc<ReadOptions>,
    /// The names of the files with the distances and with the times.
    pub matrices: [Option<String>; 2],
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

    fn file_with(&self, reading: &ReadOptions) -> File {
        File { bytes: self.bytes.to_vec(), reading: Box::new(reading.clone()) }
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
