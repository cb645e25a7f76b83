//! `colgen check`.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;
use solver_core::PlanFile;

use crate::input::{InstanceOptions, parse};
use crate::summary::figure;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance
    file: PathBuf,
    /// The output of `colgen solve --json`, or a .sol file
    plan: PathBuf,
    /// Print one JSON object in place of the summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    instance: InstanceOptions,
}

pub fn run(arguments: &Arguments) -> Result<bool> {
    let instance = arguments.instance.read(&arguments.file)?;
    let stated = parse(&arguments.plan, PlanFile::read)?;
    let outcome = instance.check(&stated.plan);
    let (cost, broken) = match outcome {
        Ok(checked) => (Some(checked.cost), Vec::new()),
        Err(broken) => (None, broken.messages),
    };
    let text = match (cost, stated.cost) {
        _ if arguments.json => {
            json!({ "format_version": 1, "legal": cost.is_some(), "cost": cost, "stated_cost": stated.cost, "broken_rules": broken })
                .to_string()
        }
        (Some(cost), Some(stated)) if figure(cost) != figure(stated) => {
            format!("The plan is legal and costs {}, but its file states {}.", figure(cost), figure(stated))
        }
        (Some(cost), _) => format!("The plan is legal and costs {}.", figure(cost)),
        (None, _) => format!("The plan is not legal:\n- {}", broken.join("\n- ")),
    };
    crate::print(&(text + "\n"))?;
    Ok(cost.is_some())
}
