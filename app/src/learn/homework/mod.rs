//! An assignment, the file that a student hands in for it, and the marks. All three are made without a server.

mod desk;
mod marks;

use std::collections::BTreeMap;

pub use desk::Desk;
pub use marks::{Marked, Marks};
use serde::{Deserialize, Serialize};

use super::seeds::assigned_sheet;
use super::setup::Screen;
use super::syllabus::Syllabus;

const VERSION: u32 = 1;
const MOST_EXERCISES: usize = 100;

/// Links and hand-ins carry it, so its JSON is a stored format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Assignment {
    pub title: String,
    /// Drawn at random, so that no two assignments have the same instances.
    pub code: u32,
    /// By their titles.
    pub exercises: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Student {
    pub number: String,
    pub name: String,
}

/// It holds what was typed and no verdicts, so the teacher's page works those out itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct HandIn {
    hand_in_version: u32,
    pub assignment: Assignment,
    pub student: Student,
    /// By the exercise's title.
    pub tries: BTreeMap<String, Vec<String>>,
}

impl Assignment {
    pub fn screens(&self, syllabus: &Syllabus) -> Result<Vec<Screen>, String> {
        if !(1..=MOST_EXERCISES).contains(&self.exercises.len()) {
            return Err(format!("an assignment has 1 to {MOST_EXERCISES} exercises"));
        }
        let find = |title: &String| {
            let screen = syllabus.exercises.screens.iter().find(|screen| screen.title == *title);
            screen.cloned().ok_or(format!("this site’s course has no exercise “{title}”"))
        };
        self.exercises.iter().map(find).collect()
    }

    pub fn sheet(&self, student: &Student) -> u64 {
        assigned_sheet(self.code, &student.number)
    }
}

impl HandIn {
    pub fn new(assignment: Assignment, student: Student, tries: BTreeMap<String, Vec<String>>) -> Self {
        Self { hand_in_version: VERSION, assignment, student, tries }
    }

    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        let json: serde_json::Value =
            serde_json::from_slice(bytes).map_err(|error| format!("it is no hand-in, or was cut off ({error})"))?;
        match json["hand_in_version"].as_u64() {
            Some(1) => serde_json::from_slice(bytes).map_err(|error| format!("it is damaged ({error})")),
            Some(2..) => Err("it was made by a newer Colgen Lab; reload the page to update it".to_owned()),
            _ => Err("it is no hand-in: it has no hand_in_version".to_owned()),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    pub fn file_name(&self) -> String {
        let plain = |text: &str| {
            text.trim().chars().map(|it| if it.is_alphanumeric() { it } else { '-' }).take(40).collect::<String>()
        };
        format!("{}-{}.json", plain(&self.assignment.title), plain(&self.student.number))
    }
}
