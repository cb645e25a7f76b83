//! What is wrong with an input, and where.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Faults beyond this many are only counted when an error is displayed.
const MOST_SHOWN: usize = 20;

/// One thing that is wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fault {
    /// The line, counted from 1.
    pub line: Option<usize>,
    /// The name of the column.
    pub column: Option<String>,
    /// What is wrong there.
    pub cause: String,
}

impl Fault {
    pub(crate) fn general(cause: impl Into<String>) -> Self {
        Self { line: None, column: None, cause: cause.into() }
    }

    pub(crate) fn on_line(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::general(cause) }
    }

    pub(crate) fn in_cell(line: usize, column: &str, cause: impl Into<String>) -> Self {
        Self { column: Some(column.to_owned()), ..Self::on_line(line, cause) }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self.line, &self.column) {
            (Some(line), Some(column)) => write!(out, "line {line}, {column}: {}", self.cause),
            (Some(line), None) => write!(out, "line {line}: {}", self.cause),
            (None, _) => write!(out, "{}", self.cause),
        }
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
    pub(crate) fn unless_empty(faults: Vec<Fault>) -> Result<(), Self> {
        if faults.is_empty() { Ok(()) } else { Err(Self { faults }) }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut lines: Vec<String> = self.faults.iter().take(MOST_SHOWN).map(Fault::to_string).collect();
        if self.faults.len() > MOST_SHOWN {
            lines.push(format!("and {} more", self.faults.len() - MOST_SHOWN));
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
    let shown: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(40).is_some() { "…" } else { "" })
}
