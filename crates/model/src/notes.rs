//! What a reader says beside the problem itself. No result depends on the words of a note.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How much a note matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum NoteKind {
    /// Something was read as it stands, but is probably not meant.
    Warning,
    /// Something was assumed, estimated, rounded or not read.
    Remark,
}

/// One thing that the user should know about how an instance was made.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Note {
    pub kind: NoteKind,
    /// In whole sentences.
    pub text: String,
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", if self.kind == NoteKind::Warning { "Warning: " } else { "" }, self.text)
    }
}

/// Notes, with the warnings first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Notes(Vec<Note>);

impl Notes {
    pub fn add(&mut self, note: Note) {
        let place = if note.kind == NoteKind::Warning { self.of_kind(note.kind).count() } else { self.0.len() };
        self.0.insert(place, note);
    }

    /// Adds a remark.
    pub fn push(&mut self, text: impl Into<String>) {
        self.add(Note { kind: NoteKind::Remark, text: text.into() });
    }

    /// Adds a remark, unless it is there already.
    pub fn push_once(&mut self, text: impl Into<String>) {
        let text = text.into();
        if self.iter().all(|note| note.text != text) {
            self.push(text);
        }
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.add(Note { kind: NoteKind::Warning, text: text.into() });
    }

    pub fn iter(&self) -> impl Iterator<Item = &Note> {
        self.0.iter()
    }

    /// The texts of one kind.
    pub fn of_kind(&self, kind: NoteKind) -> impl Iterator<Item = &str> {
        self.iter().filter(move |note| note.kind == kind).map(|note| &note.text[..])
    }

    /// As the JSON result lists them.
    pub fn sentences(&self) -> Vec<String> {
        self.iter().map(Note::to_string).collect()
    }
}

impl Extend<String> for Notes {
    fn extend<I: IntoIterator<Item = String>>(&mut self, remarks: I) {
        remarks.into_iter().for_each(|text| self.push(text));
    }
}
