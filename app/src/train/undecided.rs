//! The results of trainings that are yet to be kept or dropped. They wait in the browser, as a list of weights.

use serde_json::Value;
use solver_core::Weights;

use crate::browser::storage;

const KEY: &str = "trained";

/// As plain JSON, so that those of a newer release stay as they are.
fn stored() -> Vec<Value> {
    storage::load(KEY).and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
}

fn weights_in(stored: &Value) -> Option<Weights> {
    Weights::read(stored.to_string().as_bytes()).ok()
}

fn save(all: &[Value]) -> bool {
    storage::save(KEY, serde_json::to_string(all).ok().filter(|_| !all.is_empty()).as_deref())
}

pub fn latest() -> Option<Weights> {
    stored().iter().rev().find_map(weights_in)
}

/// False if the store is full or forbidden.
pub fn add(weights: &Weights) -> bool {
    let mut all = stored();
    all.retain(|other| weights_in(other).as_ref() != Some(weights));
    all.extend(serde_json::from_str(&weights.to_json()).ok());
    save(&all)
}

pub fn remove(weights: &Weights) {
    let mut all = stored();
    all.retain(|other| weights_in(other).as_ref() != Some(weights));
    save(&all);
}
