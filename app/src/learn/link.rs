//! Addresses within the course. One may end in a state or an assignment: `1.` and its JSON, compressed, in base 64.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use solver_core::teaching::{Case, Recipe};

use super::homework::Assignment;
use super::lesson_state::Selection;

const VERSION: u32 = 1;
const MOST_BYTES: usize = 1 << 20;
const DAMAGED: &str = "Part of it is missing or was changed, as happens when a long link is cut off. Ask for it again.";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Page {
    Contents,
    Steps,
    /// With its seed.
    Exercises(String),
    /// Where a teacher sets and marks it.
    Homework,
    Assignment(Assignment),
    /// A lesson's name, and a screen counted from 0.
    Lesson(String, usize),
}

/// Everything that makes the picture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    pub case: Case,
    pub recipe: Recipe,
    #[serde(rename = "gaze")]
    pub selection: Selection,
}

impl Page {
    pub fn address(&self) -> String {
        match self {
            Self::Contents => "#learn".to_owned(),
            Self::Steps => "#learn/steps".to_owned(),
            Self::Exercises(seed) => format!("#learn/exercises/{}", utf8_percent_encode(seed, NON_ALPHANUMERIC)),
            Self::Homework => "#learn/homework".to_owned(),
            Self::Assignment(assignment) => format!("#learn/assignment/{}", encode(assignment)),
            Self::Lesson(name, screen) => format!("#learn/{name}/{}", screen + 1),
        }
    }

    pub fn address_with(&self, state: &State) -> String {
        format!("{}/{}", self.address(), encode(state))
    }
}

fn encode(content: &impl Serialize) -> String {
    let json = serde_json::to_vec(content).unwrap_or_default();
    format!("{VERSION}.{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&json, 9)))
}

fn decode<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    let (version, data) = text.split_once('.').ok_or(DAMAGED)?;
    match version.parse() {
        Ok(VERSION) => {}
        Ok(VERSION..) => return Err("It was made by a newer Colgen Lab. Reload the page to update it.".to_owned()),
        _ => return Err(DAMAGED.to_owned()),
    }
    // zlib's checksum notices a changed letter.
    let json =
        URL_SAFE_NO_PAD.decode(data).ok().and_then(|bytes| decompress_to_vec_zlib_with_limit(&bytes, MOST_BYTES).ok());
    json.and_then(|json| serde_json::from_slice(&json).ok()).ok_or(DAMAGED.to_owned())
}

/// The page that an address comes closest to, and its state or what is wrong with it.
pub fn read(address: &str) -> (Page, Result<Option<State>, String>) {
    let parts: Vec<&str> = address.trim_end_matches('/').split('/').skip(1).collect();
    let screen = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
    let (page, rest) = match parts[..] {
        [] => (Some(Page::Contents), &[][..]),
        ["steps", ref rest @ ..] => (Some(Page::Steps), rest),
        ["exercises"] => (Some(Page::Exercises("1".to_owned())), &[][..]),
        ["exercises", seed] => {
            (percent_decode_str(seed).decode_utf8().ok().map(|seed| Page::Exercises(seed.into())), &[][..])
        }
        ["homework"] => (Some(Page::Homework), &[][..]),
        ["assignment", text] => match decode(text) {
            Ok(assignment) => (Some(Page::Assignment(assignment)), &[][..]),
            Err(cause) => return (Page::Contents, Err(cause)),
        },
        [name] => (Some(Page::Lesson(name.to_owned(), 0)), &[][..]),
        [name, number, ref rest @ ..] => (screen(number).map(|screen| Page::Lesson(name.to_owned(), screen)), rest),
    };
    match (page, rest) {
        (Some(page), []) => (page, Ok(None)),
        (Some(page), [state]) => (page, decode(state).map(Some)),
        (page, _) => (page.unwrap_or(Page::Contents), Err(DAMAGED.to_owned())),
    }
}
