//! Duty rules from a JSON file.

use serde_json::{Map, Value};

use super::Rules;
use crate::error::{Fault, InputError, quoted};

type Fields = Map<String, Value>;

fn papers_fields() -> Fields {
    serde_json::to_value(Rules::PAPER).and_then(serde_json::from_value).unwrap_or_default()
}

impl Rules {
    /// Reads rules from a JSON object with the fields of this type.
    pub fn from_json(text: &str) -> Result<Self, InputError> {
        let usual = papers_fields();
        let mut fields: Fields = serde_json::from_str(text)?;
        let faults = fields.iter_mut().filter_map(|(name, value)| {
            let line = text.find(&format!("\"{name}\"")).map(|at| text[..at].matches('\n').count() + 1);
            // Some programs write every number with a point.
            let whole = value.as_f64().filter(|it| it.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(it));
            *value = whole.map_or_else(|| value.take(), |whole| Value::from(whole as u32));
            let expected = match usual.get(name) {
                None => {
                    let names: Vec<&str> = usual.keys().map(String::as_str).collect();
                    return Some(Fault {
                        line,
                        ..Fault::general(format!("unknown field `{name}`; the fields are {}", names.join(", ")))
                    });
                }
                Some(Value::Bool(_)) => Some("true or false").filter(|_| !value.is_boolean()),
                Some(_) => Some("a whole number from 0")
                    .filter(|_| whole.is_none() && !(value.is_null() && name == "max_trips")),
            }?;
            let found = quoted(value.to_string().trim_matches('"'));
            Some(Fault { line, ..Fault::general(format!("`{name}` is {found}, and must be {expected}")) })
        });
        InputError::unless_empty(faults.collect())?;
        // A field that is given twice has two values, of which the map above has kept only the last.
        if let Some(error) =
            serde_json::from_str::<Self>(text).err().filter(|error| error.to_string().starts_with("duplicate"))
        {
            return Err(error.into());
        }
        let rules: Self = serde_json::from_value(fields.into())?;
        rules.check()?;
        Ok(rules)
    }

    /// A note on the values that a rules file leaves to the paper's.
    pub fn fallbacks(text: &str) -> Option<String> {
        let given: Fields = serde_json::from_str(text).ok()?;
        let left_out =
            papers_fields().into_iter().filter(|(name, _)| !given.contains_key(name) && name != "rules_version");
        let values: Vec<String> = left_out.map(|(name, value)| format!("{name} {value}")).collect();
        (!values.is_empty())
            .then(|| format!("The rules file leaves these out, so they are the paper's: {}.", values.join(", ")))
    }

    pub fn check(&self) -> Result<(), InputError> {
        InputError::unless_empty(self.faults().into_iter().map(Fault::general).collect())
    }
}
