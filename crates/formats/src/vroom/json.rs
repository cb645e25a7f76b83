//! JSON values that know their place, for faults such as `jobs[3].service: ...`.

use model::error::{Fault, quoted};
use serde_json::Value;

/// VROOM's integers have 32 bits, but for ids and amounts.
pub const LARGEST_INTEGER: u64 = u32::MAX as u64;

#[derive(Clone)]
pub struct Json<'a> {
    pub value: &'a Value,
    path: String,
}

impl<'a> Json<'a> {
    pub fn root(value: &'a Value) -> Self {
        Self { value, path: String::new() }
    }

    pub fn fault(&self, cause: impl AsRef<str>) -> Fault {
        Fault::general(format!("{}{}{}", self.path, if self.path.is_empty() { "" } else { ": " }, cause.as_ref()))
    }

    /// Null counts as absent.
    pub fn get(&self, key: &str) -> Option<Self> {
        let value = self.value.get(key).filter(|value| !value.is_null())?;
        Some(Self { value, path: format!("{}{}{key}", self.path, if self.path.is_empty() { "" } else { "." }) })
    }

    pub fn required(&self, key: &str) -> Result<Self, Fault> {
        self.get(key).ok_or_else(|| self.fault(format!("it has no {}", quoted(key))))
    }

    pub fn expect_object(&self) -> Result<(), Fault> {
        self.value.as_object().map(drop).ok_or_else(|| self.fault("expected an object"))
    }

    pub fn items(&self) -> Result<Vec<Self>, Fault> {
        let items = self.value.as_array().ok_or_else(|| self.fault("expected an array"))?.iter().enumerate();
        Ok(items.map(|(at, value)| Self { value, path: format!("{}[{at}]", self.path) }).collect())
    }

    /// Those of an array that may be absent.
    pub fn list(&self, key: &str) -> Result<Vec<Self>, Fault> {
        self.get(key).map_or(Ok(Vec::new()), |list| list.items())
    }

    pub fn integer(&self, most: u64) -> Result<u64, Fault> {
        let fault = || self.fault(format!("{} is no whole number from 0 to {most}", quoted(&self.value.to_string())));
        self.value.as_u64().filter(|&value| value <= most).ok_or_else(fault)
    }

    pub fn optional(&self, key: &str, most: u64) -> Result<Option<u64>, Fault> {
        self.get(key).map(|value| value.integer(most)).transpose()
    }

    pub fn integers(&self, key: &str, most: u64) -> Result<Vec<u64>, Fault> {
        self.list(key)?.iter().map(|item| item.integer(most)).collect()
    }

    pub fn id(&self) -> Result<u64, Fault> {
        self.required("id")?.integer(u64::MAX)
    }

    /// Empty if it is absent.
    pub fn text(&self, key: &str) -> Result<&'a str, Fault> {
        self.get(key).map_or(Ok(""), |text| text.value.as_str().ok_or_else(|| text.fault("expected a string")))
    }
}
