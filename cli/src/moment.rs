//! Planning the rest of a day that has begun.

use std::path::Path;

use anyhow::{Context, Result};
use solver_core::{Instance, PlanFile, PlannedRoute, Situation};

use crate::reading::{explained, parse};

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

/// A result's own times.
#[derive(serde::Deserialize)]
struct Timed {
    routes: Vec<PlannedRoute>,
}

impl MomentOptions {
    pub fn is_given(&self) -> bool {
        self.now.is_some()
    }

    /// A result in JSON says when each stop was served. Any other plan is timed anew on `instance`.
    pub fn rest_of_the_day(&self, instance: Instance, plan: Option<&Path>) -> Result<Instance> {
        let Some((now, file)) = self.now.as_deref().zip(plan) else { return Ok(instance) };
        let outline = instance.outline();
        let now = moment(now, outline.notation.clock).context("--now takes a time such as 10:00")?;
        let routes = parse(file, |bytes| match serde_json::from_slice(bytes) {
            Ok(Timed { routes }) if !routes.is_empty() => Ok(routes),
            _ => Ok(instance.review(&PlanFile::read(bytes)?.plan_for(&instance)).planned_routes(&outline)),
        })?;
        let broken_down = self.broken_down.iter().map(|&number| number as usize - 1).collect();
        let situation = Situation { now, broken_down, change_cost: self.change_cost };
        instance.from_moment(&routes, &situation).map_err(|fault| explained(file, fault.into()))
    }
}

/// Among clock times, a bare number would more likely be an hour than a minute, and is refused.
fn moment(text: &str, has_clock: bool) -> Option<f64> {
    let Some((hours, minutes)) = text.split_once(':') else { return text.parse().ok().filter(|_| !has_clock) };
    Some(60.0 * f64::from(hours.parse::<u16>().ok()?) + f64::from(minutes.parse::<u8>().ok().filter(|&it| it < 60)?))
}
