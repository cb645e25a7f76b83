//! Our own JSON files: each names its version, and is laid out for people to read and change.

use std::collections::BTreeMap;
use std::io;

use model::error::{Fault, InputError};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::ser::{Formatter, Serializer};
use serde_json::value::RawValue;

/// Whether a text is a JSON object with `key` in it.
pub fn has_key(text: &str, key: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains(&format!("\"{key}\""))
}

/// serde's message, without the names of Rust's types.
pub fn in_plain_words(message: &str) -> String {
    let words = [
        ("expected f64", "expected a number"),
        ("expected usize", "expected a whole number from 0"),
        ("expected u32", "expected a whole number from 0"),
        ("expected u64", "expected a whole number from 0"),
        ("expected i32", "expected a whole number"),
        ("unknown variant", "unknown value"),
        ("invalid type:", "found"),
        ("invalid value:", "found"),
        ("floating point", "the decimal"),
        ("a sequence", "a list"),
        ("a map", "an object"),
    ];
    let plain = words.into_iter().fold(message.to_owned(), |text, (own, plain)| text.replace(own, plain));
    plain.split_once("expected struct ").map_or(plain.clone(), |(found, _)| format!("{found}expected an object"))
}

/// A file of a later version is refused as such, whatever else it holds.
pub fn from_text<T: DeserializeOwned>(text: &str, key: &str, latest: u32) -> Result<T, InputError> {
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(text)?;
    let cause = match fields.get(key).and_then(|version| version.get().parse::<u32>().ok()) {
        Some(version) if (1..=latest).contains(&version) => {
            let mut reader = serde_json::Deserializer::from_str(text);
            return serde_path_to_error::deserialize(&mut reader).map_err(|error| {
                let path = error.path().to_string();
                let mut error = InputError::from(error.into_inner());
                for fault in &mut error.faults {
                    (fault.column, fault.cause) =
                        (Some(path.clone()).filter(|path| path != "."), in_plain_words(&fault.cause));
                }
                error
            });
        }
        Some(newer) if newer > latest => format!("the file has format version {newer}, and needs a newer Colgen Lab"),
        _ => format!("the file needs \"{key}\": {latest}"),
    };
    Err(Fault::general(cause).into())
}

/// What lies deeper than `indented_levels` is written on one line.
pub fn to_text(value: &impl Serialize, indented_levels: usize) -> String {
    let mut writer = Serializer::with_formatter(Vec::new(), Layout { indented_levels, depth: 0, is_empty: true });
    value.serialize(&mut writer).expect("our files have only texts as keys");
    String::from_utf8(writer.into_inner()).unwrap_or_default() + "\n"
}

struct Layout {
    indented_levels: usize,
    depth: usize,
    /// Whether the innermost list or object has had no entry yet.
    is_empty: bool,
}

impl Layout {
    fn open(&mut self, out: &mut (impl io::Write + ?Sized), bracket: &str) -> io::Result<()> {
        (self.depth, self.is_empty) = (self.depth + 1, true);
        out.write_all(bracket.as_bytes())
    }

    fn entry(&mut self, out: &mut (impl io::Write + ?Sized), is_first: bool) -> io::Result<()> {
        self.is_empty = false;
        out.write_all(if is_first { b"" } else { b"," })?;
        if self.depth <= self.indented_levels { write!(out, "\n{:1$}", "", 2 * self.depth) } else { Ok(()) }
    }

    fn close(&mut self, out: &mut (impl io::Write + ?Sized), bracket: &str) -> io::Result<()> {
        self.depth -= 1;
        if !std::mem::take(&mut self.is_empty) && self.depth < self.indented_levels {
            write!(out, "\n{:1$}", "", 2 * self.depth)?;
        }
        out.write_all(bracket.as_bytes())
    }
}

impl Formatter for Layout {
    fn begin_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "[")
    }

    fn begin_array_value<W: io::Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.entry(out, is_first)
    }

    fn end_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, "]")
    }

    fn begin_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "{")
    }

    fn begin_object_key<W: io::Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.entry(out, is_first)
    }

    fn begin_object_value<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(if self.depth <= self.indented_levels { b": " } else { b":" })
    }

    fn end_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, "}")
    }
}
