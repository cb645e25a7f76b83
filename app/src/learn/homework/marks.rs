//! A class's marks as a table.

use serde::{Deserialize, Serialize};
use solver_core::as_text;

use super::HandIn;
use crate::learn::answers::Outcome;
use crate::learn::lesson_state::LessonState;
use crate::learn::setup::Screen;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Marked {
    file: String,
    hand_in: HandIn,
    /// One for each exercise of its assignment.
    outcomes: Vec<Outcome>,
}

impl Marked {
    /// `sheet` is the student's own.
    pub fn new(file: String, hand_in: HandIn, sheet: &[(Screen, LessonState)]) -> Result<Self, String> {
        let outcome = |(screen, state): &(Screen, LessonState)| {
            let question = screen.question().ok_or(format!("“{}” asks no question", screen.title))?;
            let tries = hand_in.tries.get(&screen.title).map_or(&[][..], Vec::as_slice);
            // Of two choices, the second try cannot miss.
            let counted = if question.choices.len() == 2 { &tries[..tries.len().min(1)] } else { tries };
            Ok(question.outcome(&question.answer(state)?.0, counted))
        };
        Ok(Self { outcomes: sheet.iter().map(outcome).collect::<Result<_, String>>()?, file, hand_in })
    }

    fn key(&self) -> (u32, u64) {
        (self.hand_in.assignment.code, self.hand_in.assignment.sheet(&self.hand_in.student))
    }
}

fn in_words(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Right => "right",
        Outcome::RightAtSecondTry => "second try",
        Outcome::Retry | Outcome::Wrong => "wrong",
        Outcome::Unanswered => "unanswered",
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Marks {
    pub rows: Vec<Marked>,
}

impl Marks {
    /// The columns that the page shows too.
    pub const SUMMARY: usize = 8;

    /// Whether each row has an outcome for each of its exercises.
    pub(super) fn is_whole(&self) -> bool {
        self.rows.iter().all(|row| row.outcomes.len() == row.hand_in.assignment.exercises.len())
    }

    /// A file that was dropped twice counts once. Two that differ both stay, with a note.
    pub fn add(&mut self, marked: Marked) {
        if self.rows.iter().all(|row| row.hand_in != marked.hand_in) {
            self.rows.push(marked);
            self.rows.sort_by_key(|row| {
                (row.hand_in.assignment.code, row.hand_in.student.number.len(), row.hand_in.student.number.clone())
            });
        }
    }

    fn note(&self, row: &Marked) -> &'static str {
        let alike =
            |other: &Marked| self.rows.iter().filter(|it| it.hand_in.assignment == other.hand_in.assignment).count();
        let namesakes = self.rows.iter().filter(|other| other.hand_in.assignment.title == row.hand_in.assignment.title);
        if self.rows.iter().filter(|other| other.key() == row.key()).count() > 1 {
            "this student has several files"
        } else if namesakes
            .into_iter()
            .any(|other| other.hand_in.assignment != row.hand_in.assignment && alike(other) >= alike(row))
        {
            "from another link of this title"
        } else {
            ""
        }
    }

    /// The titles, and then a row for each file.
    pub fn table(&self) -> Vec<Vec<String>> {
        let mut exercises: Vec<&String> = Vec::new();
        for title in self.rows.iter().flat_map(|row| &row.hand_in.assignment.exercises) {
            exercises.extend((!exercises.contains(&title)).then_some(title));
        }
        let titles =
            ["Student number", "Name", "Assignment", "Code", "Right", "At second try", "Out of", "Note", "File"];
        let row = |row: &Marked| {
            let (HandIn { assignment, student, .. }, outcomes) = (&row.hand_in, &row.outcomes);
            let count = |wanted: Outcome| outcomes.iter().filter(|&&outcome| outcome == wanted).count().to_string();
            let summary = [
                student.number.clone(),
                student.name.clone(),
                assignment.title.clone(),
                assignment.code.to_string(),
                count(Outcome::Right),
                count(Outcome::RightAtSecondTry),
                outcomes.len().to_string(),
                self.note(row).to_owned(),
                row.file.clone(),
            ];
            let outcome = |title: &&String| {
                assignment.exercises.iter().position(|own| own == *title).map_or("", |at| in_words(outcomes[at]))
            };
            summary.into_iter().chain(exercises.iter().map(outcome).map(str::to_owned)).collect()
        };
        let head = titles.into_iter().chain(exercises.iter().map(|title| title.as_str())).map(str::to_owned).collect();
        [head].into_iter().chain(self.rows.iter().map(row)).collect()
    }

    /// The byte order mark makes a spreadsheet read names as UTF-8.
    pub fn csv(&self) -> Option<Vec<u8>> {
        let mut file = csv::Writer::from_writer(Vec::from("\u{feff}"));
        self.table().iter().try_for_each(|row| file.write_record(row.iter().map(|cell| as_text(cell)))).ok()?;
        file.into_inner().ok()
    }
}
