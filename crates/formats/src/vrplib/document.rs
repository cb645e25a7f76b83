//! The syntax of a VRPLIB file: `KEYWORD : value` lines and sections of numbers, in any order.

use std::collections::BTreeMap;

use crate::number::count;
use model::error::{Fault, MOST_FAULTS, quoted};

const MOST_KEYWORDS: usize = 100;

struct Entry<'a> {
    line: usize,
    /// A keyword's value, or all the text of a section after its name.
    text: &'a str,
}

pub struct Document<'a>(BTreeMap<String, Entry<'a>>);

/// The keyword that a line opens with, and the rest of the line.
fn split_keyword(line: &str) -> Option<(String, &str)> {
    let line = line.trim_start();
    let end = line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len());
    let rest = line[end..].trim_start();
    line.starts_with(|c: char| c.is_ascii_alphabetic())
        .then(|| (line[..end].to_uppercase(), rest.strip_prefix(':').unwrap_or(rest)))
}

pub fn is_vrplib(text: &str) -> bool {
    let is_telling = |(keyword, rest): (String, &str)| match &keyword[..] {
        "DIMENSION" => count(rest.trim()).is_ok(),
        "NODE_COORD_SECTION" | "EDGE_WEIGHT_SECTION" | "DEMAND_SECTION" | "DEPOT_SECTION" => rest.is_empty(),
        _ => false,
    };
    text.lines().filter_map(split_keyword).take(MOST_KEYWORDS).any(is_telling)
}

/// A node's place from 0, given its number from 1.
pub fn node(word: &str, size: usize) -> Result<usize, String> {
    numbered("node", word, size)
}

fn numbered(noun: &str, word: &str, size: usize) -> Result<usize, String> {
    count(word)?
        .checked_sub(1)
        .filter(|&node| node < size)
        .ok_or_else(|| format!("{} is no {noun} from 1 to {size}", quoted(word)))
}

impl<'a> Document<'a> {
    pub fn read(text: &'a str) -> Result<Self, Fault> {
        let mut entries: BTreeMap<String, Entry> = BTreeMap::new();
        // The section that is being read, and where its text starts.
        let (mut section, mut end): (Option<(String, usize)>, usize) = (None, 0);
        for (line, raw) in (1..).zip(text.split_inclusive('\n')) {
            end += raw.len();
            match split_keyword(raw).filter(|(keyword, _)| !["NAN", "INF"].contains(&&keyword[..])) {
                Some((keyword, _)) if keyword == "EOF" => break,
                Some((keyword, rest)) => {
                    section = keyword
                        .ends_with("_SECTION")
                        .then(|| (keyword.clone(), end - raw.len() + raw.trim_end().len() - rest.trim_end().len()));
                    match entries.insert(keyword.clone(), Entry { line, text: rest }) {
                        Some(first) if keyword != "COMMENT" => {
                            return Err(Fault::in_cell(line, &keyword, format!("it is also on line {}", first.line)));
                        }
                        _ if entries.len() > MOST_KEYWORDS => {
                            return Err(Fault::on_line(line, "there are too many keywords"));
                        }
                        _ => {}
                    }
                }
                None => match section.as_ref().and_then(|(name, start)| Some((entries.get_mut(name)?, *start))) {
                    Some((entry, start)) => entry.text = &text[start..end],
                    None if raw.trim().is_empty() || raw.trim_start().starts_with('#') => {}
                    None => return Err(Fault::on_line(line, format!("{} is in no section", quoted(raw.trim())))),
                },
            }
        }
        Ok(Self(entries))
    }

    pub fn keywords(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn has(&self, keyword: &str) -> bool {
        self.0.contains_key(keyword)
    }

    /// A keyword's value in upper case.
    pub fn word(&self, keyword: &str) -> Option<String> {
        Some(self.0.get(keyword)?.text.trim().to_uppercase())
    }

    pub fn value<T>(&self, keyword: &str, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>, Fault> {
        self.0
            .get(keyword)
            .map(|entry| parse(entry.text.trim()).map_err(|cause| self.fault(keyword, cause)))
            .transpose()
    }

    pub fn fault(&self, keyword: &str, cause: impl Into<String>) -> Fault {
        Fault::in_cell(self.0.get(keyword).map_or(1, |entry| entry.line), keyword, cause)
    }

    /// The lines of a section that hold something, with their numbers.
    pub fn lines(&self, section: &str) -> impl Iterator<Item = (usize, &'a str)> {
        let lines = self.0.get(section).into_iter().flat_map(|entry| (entry.line..).zip(entry.text.lines()));
        lines
            .map(|(line, text)| (line, text.split('#').next().unwrap_or_default().trim()))
            .filter(|(_, text)| !text.is_empty())
    }

    /// How many words follow the number on a section's first row.
    pub fn row_width(&self, section: &str) -> Option<usize> {
        self.lines(section).next().map(|(_, text)| text.split_whitespace().count() - 1)
    }

    /// The words of a section, each with its line.
    pub fn words(&self, section: &str) -> impl Iterator<Item = (usize, &'a str)> {
        self.lines(section).flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)))
    }

    /// Visits the rows of a section that gives `N` values for each node, and returns their faults.
    pub fn each_node<const N: usize>(
        &self,
        section: &str,
        size: usize,
        parse: fn(&str) -> Result<f64, String>,
        mut visit: impl FnMut(usize, [f64; N]) -> Result<(), String>,
    ) -> Vec<Fault> {
        self.each_row(section, ("node", size), |node, words| {
            let values: Vec<f64> = words.iter().take(N + 1).map(|word| parse(word)).collect::<Result<_, _>>()?;
            visit(
                node,
                values.try_into().map_err(|_| format!("expected a node and {N} more, and found {}", words.len()))?,
            )
        })
    }

    /// Visits the words after the number on each row of a section that has one for each node or vehicle.
    pub fn each_row(
        &self,
        section: &str,
        (noun, size): (&str, usize),
        mut visit: impl FnMut(usize, &[&str]) -> Result<(), String>,
    ) -> Vec<Fault> {
        let mut lines = vec![None; size];
        let mut read = |line: usize, text: &str| {
            let words: Vec<&str> = text.split_whitespace().collect();
            let place = numbered(noun, words[0], size)?;
            if let Some(first) = lines[place].replace(line) {
                return Err(format!("{noun} {} is also on line {first}", place + 1));
            }
            visit(place, &words[1..])
        };
        let faults =
            self.lines(section).filter_map(|(line, text)| Some(Fault::in_cell(line, section, read(line, text).err()?)));
        let mut faults: Vec<Fault> = faults.take(MOST_FAULTS).collect();
        if let Some(place) = lines.iter().position(Option::is_none).filter(|_| faults.is_empty() && self.has(section)) {
            faults.push(self.fault(section, format!("it has no row for {noun} {} of {size}", place + 1)));
        }
        faults
    }
}
