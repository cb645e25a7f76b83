//! What the page and `colgen` take from the layers behind the public crate.

use formats::{Exported, Format};
use model::{Plan, Review};
use solver_core::{InputError, Instance};

pub fn export(instance: &Instance, plan: &[Vec<String>], format: Format) -> Result<Exported, InputError> {
    formats::export(instance, &Plan::new(plan, &[]), format)
}

pub fn review(instance: &Instance, plan: &[Vec<String>]) -> Review {
    instance.review(&Plan::new(plan, &[]))
}

pub fn moved(instance: &Instance, plan: &[Vec<String>], id: &str, target: usize) -> Vec<Vec<String>> {
    instance.moved(&Plan::new(plan, &[]), id, Some(target)).lists
}
