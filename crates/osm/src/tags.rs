//! The tags of a way, a node or a relation.

use streets::{Mode, Size};

pub struct Tags<'a>(pub Vec<(&'a str, &'a str)>);

/// The words for a vehicle in keys and in lists of exceptions, the most specific first.
pub fn modes(size: Size) -> &'static [&'static str] {
    match size.mode {
        Mode::Bus => &["bus", "psv", "motor_vehicle", "vehicle"],
        Mode::Bicycle => &["cargo_bike", "bicycle", "vehicle"],
        _ if size.is_lorry() => &["hgv", "goods", "motorcar", "motor_vehicle", "vehicle"],
        _ => &["goods", "motorcar", "motor_vehicle", "vehicle"],
    }
}

impl<'a> Tags<'a> {
    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    /// The value of the key that has these parts, with colons between them. Empty parts are left out.
    pub fn joined(&self, parts: &[&str]) -> Option<&'a str> {
        let is_key = |key: &str| {
            key.starts_with(parts[0]) && key.split(':').eq(parts.iter().copied().filter(|it| !it.is_empty()))
        };
        self.0.iter().find(|tag| is_key(tag.0)).map(|tag| tag.1)
    }

    /// The value of `key:mode:ending` for the vehicle, or else that of `key:ending`. The ending may be empty.
    pub fn for_vehicle(&self, [key, ending]: [&str; 2], size: Size) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0.starts_with(key))?;
        modes(size).iter().chain(&[""]).find_map(|mode| self.joined(&[key, mode, ending]))
    }

    pub fn is(&self, key: &str, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }
}

/// Each value of a conditional tag with its condition, as in `no @ (Mo-Fr 07:00-09:00); delivery @ (weight>7.5)`.
pub fn conditions(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut depth = 0;
    let parts = text.split(move |sign| {
        depth += i32::from(sign == '(') - i32::from(sign == ')');
        sign == ';' && depth == 0
    });
    parts
        .filter_map(|part| part.split_once('@'))
        .map(|(value, when)| (value.trim(), when.trim_matches([' ', '(', ')'])))
}
