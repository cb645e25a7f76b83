//! What is wrong with an input, and where.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Readers of large files stop collecting faults at this many, and an error displays no more.
pub const MOST_FAULTS: usize = 500;
const MOST_LISTED: usize = 8;

/// One thing that is wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Fault {
    /// The line, or a sheet's row, counted from 1.
    pub line: Option<usize>,
    /// The name of the column.
    pub column: Option<String>,
    /// What is wrong there.
    pub cause: String,
    /// The file within a feed, or the matrix, that the fault is in.
    #[serde(default)]
    pub part: Option<Box<str>>,
    /// The sheet of a workbook that the fault is on.
    #[serde(default)]
    pub sheet: Option<Box<str>>,
    /// The field of `ReadOptions` that can settle it.
    #[serde(default)]
    pub option: Option<Box<str>>,
    /// Another field that can.
    #[serde(default)]
    pub alternative: Option<Alternative>,
}

/// The fields of `ReadOptions` that are a second way to settle some questions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Alternative {
    DepotHours,
    Ignore,
    IgnoreRest,
    Reblock,
}

impl Alternative {
    pub fn option(self) -> &'static str {
        match self {
            Self::DepotHours => "depot_hours",
            Self::Ignore => "ignore",
            Self::IgnoreRest => "ignore_rest",
            Self::Reblock => "reblock",
        }
    }
}

impl Fault {
    pub fn general(cause: impl Into<String>) -> Self {
        Self { line: None, column: None, cause: cause.into(), part: None, sheet: None, option: None, alternative: None }
    }

    /// A question that the file leaves open, and that `option` answers.
    pub fn asking(option: &str, cause: impl Into<String>) -> Self {
        Self { option: Some(option.into()), ..Self::general(cause) }
    }

    /// The same question, which `alternative` answers too.
    pub fn or(self, alternative: Alternative) -> Self {
        Self { alternative: Some(alternative), ..self }
    }

    pub fn on_line(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::general(cause) }
    }

    pub fn in_cell(line: usize, column: &str, cause: impl Into<String>) -> Self {
        Self::general(cause).at(line, column)
    }

    pub fn at(self, line: usize, column: &str) -> Self {
        Self { line: Some(line), column: (!column.is_empty()).then(|| shortened(column)), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let line = self.line.map(|line| match &self.sheet {
            Some(sheet) => format!("sheet {}, row {line}", quoted(sheet)),
            None => format!("line {line}"),
        });
        let place: Vec<String> =
            [self.part.as_deref().map(str::to_owned), line, self.column.clone()].into_iter().flatten().collect();
        write!(out, "{}{}{}", place.join(", "), if place.is_empty() { "" } else { ": " }, self.cause)
    }
}

/// Everything that is wrong with an input. It displays one fault a line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InputError {
    /// At least one.
    pub faults: Vec<Fault>,
}

impl InputError {
    pub fn unless_empty(mut faults: Vec<Fault>) -> Result<(), Self> {
        faults.sort_by_key(|fault| fault.line);
        if faults.is_empty() { Ok(()) } else { Err(Self { faults }) }
    }

    pub fn within(mut self, part: &str) -> Self {
        self.faults.iter_mut().for_each(|fault| fault.part = Some(part.into()));
        self
    }

    /// Places on `sheet` the faults that are on a line of the main file.
    pub fn on_sheet(mut self, sheet: Option<&str>) -> Self {
        let placed = self.faults.iter_mut().filter(|fault| fault.line.is_some() && fault.part.is_none());
        placed.for_each(|fault| fault.sheet = sheet.map(Box::from));
        self
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut lines: Vec<String> = self.faults.iter().take(MOST_FAULTS).map(Fault::to_string).collect();
        if self.faults.len() > MOST_FAULTS {
            lines.push(format!("and {} more", self.faults.len() - MOST_FAULTS));
        }
        out.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for InputError {}

impl From<Fault> for InputError {
    fn from(fault: Fault) -> Self {
        Self { faults: vec![fault] }
    }
}

impl From<serde_json::Error> for InputError {
    fn from(error: serde_json::Error) -> Self {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause);
        Fault { line: Some(error.line()).filter(|&line| line > 0), ..Fault::general(cause) }.into()
    }
}

/// A user's text, quoted, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

pub fn shortened(text: &str) -> String {
    let shown: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    shown + if text.chars().nth(40).is_some() { "…" } else { "" }
}

/// The first few of some users' texts, and how many more there are.
pub fn listed(texts: &[impl AsRef<str>]) -> String {
    let shown: Vec<String> = texts.iter().take(MOST_LISTED).map(|text| quoted(text.as_ref())).collect();
    match texts.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
