//! Where the open instance comes from: a file, the answers on how to read it, and the changes by hand.

use std::sync::Arc;

use messages::File;
use solver_core::editing::Edits;
use solver_core::{Outline, ReadOptions};

/// A file's name and content.
pub type Attachment = Option<(String, Arc<Vec<u8>>)>;

/// An instance as JSON, without edits. Workers get this, and never see the file that it came from.
#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    /// The answers and settings that gave it.
    pub reading: Arc<ReadOptions>,
    pub json: Arc<Vec<u8>>,
}

impl Imported {
    /// `reading` has given this instance. So would one that states the duty rules which it came with, as settings do.
    /// Work rules that were only assumed leave a warning, and so must be stated anew.
    pub fn new(reading: &ReadOptions, outline: &Outline, json: Vec<u8>) -> Self {
        let mut reading = reading.clone();
        reading.rules = outline.rules.filter(|_| outline.blocks.is_none());
        Self { reading: Arc::new(reading), json: Arc::new(json) }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub name: String,
    pub sample: Option<usize>,
    pub bytes: Arc<Vec<u8>>,
    /// Without the matrices and streets, which are too large to copy for each change.
    pub reading: Arc<ReadOptions>,
    /// The distances and the times.
    pub matrices: [Attachment; 2],
    /// What was taken from an extract of that name.
    pub streets: Attachment,
    /// Whether the file can be read in other ways.
    pub has_choices: bool,
    pub is_timetable: bool,
    /// Those of a table, by which the next day's list is known.
    pub headers: Vec<String>,
    pub imported: Option<Imported>,
    pub edits: Arc<Edits>,
}

impl Source {
    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self { name, bytes: Arc::new(bytes), ..Self::default() }
    }

    pub fn reading_mut(&mut self) -> &mut ReadOptions {
        Arc::make_mut(&mut self.reading)
    }

    /// The JSON of the instance that `reading` gives, if that has been imported.
    pub fn instance(&self, reading: &ReadOptions) -> Option<&Arc<Vec<u8>>> {
        self.imported.as_ref().filter(|it| *it.reading == *reading).map(|it| &it.json)
    }

    /// What a worker imports.
    pub fn file(&self, reading: &ReadOptions) -> File {
        let mut reading = Box::new(reading.clone());
        [reading.distances, reading.times, reading.streets] =
            self.attachments().map(|attachment| attachment.as_ref().map(|(_, bytes)| bytes.to_vec()));
        File { bytes: self.bytes.to_vec(), reading, edits: Box::default() }
    }

    /// What a worker solves.
    pub fn problem(&self, reading: &ReadOptions) -> File {
        let imported = self.instance(reading).map(|json| File { bytes: json.to_vec(), ..File::default() });
        File { edits: Box::new((*self.edits).clone()), ..imported.unwrap_or_else(|| self.file(reading)) }
    }

    /// The same under its own answers.
    pub fn own_problem(&self) -> File {
        self.problem(&self.reading)
    }

    pub fn attachments(&self) -> [&Attachment; 3] {
        [&self.matrices[0], &self.matrices[1], &self.streets]
    }

    /// Whether both are one table or feed, perhaps read in different ways.
    pub fn is_same_work(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.bytes, &other.bytes) && self.reading.sheet == other.reading.sheet
    }

    /// The name without its ending, for the files that are made from it.
    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }
}
