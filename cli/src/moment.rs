//! Planning the rest of a day that has begun.

use std::path::Path;

use anyhow::{Context, Result};
use solver_core::{Instance, Situation, rest_of_the_day, typed_moment};

use crate::reading::parse;

#[derive(clap::Args)]
#[command(next_help_heading = "A day under way")]
pub struct MomentOptions {
    /// Plan the rest of the day on which the starting plan is being driven; what is done by this time stays as it was
    #[arg(long, value_name = "HH:MM", requires = "start")]
    now: Option<String>,
    /// The routes of the starting plan whose vehicles can go no further
    #[arg(long, value_name = "1,2", value_delimiter = ',', requires = "now", value_parser = clap::value_parser!(u32).range(1..))]
    broken_down: Vec<u32>,
    /// What it costs to give a stop another vehicle, or another stop before it [default: a quarter of what a stop costs]
    #[arg(long, value_name = "COST", requires = "now")]
    change_cost: Option<f64>,
}

impl MomentOptions {
    pub fn is_given(&self) -> bool {
        self.now.is_some()
    }

    pub fn rest_of_the_day(&self, instance: Instance, plan: Option<&Path>) -> Result<Instance> {
        let Some((now, file)) = self.now.as_deref().zip(plan) else { return Ok(instance) };
        let has_clock = instance.routing().is_none_or(|routing| routing.notation.clock);
        let now = typed_moment(now, has_clock).context("--now takes a time such as 10:00")?;
        let broken_down = self.broken_down.iter().map(|&number| number as usize - 1).collect();
        let situation = Situation { now, broken_down, change_cost: self.change_cost, ..Situation::default() };
        parse(file, |plan| rest_of_the_day(&instance, plan, situation))
    }
}
