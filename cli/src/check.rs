//! `colgen check`.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;
use solver_core::routing::Rounding;
use solver_core::{Kind, Plan, PlanFile};

use crate::export::ExportOptions;
use crate::input::InstanceOptions;
use crate::moment::MomentOptions;
use crate::names::name_of;
use crate::output::all_of;
use crate::reading::parse;
use crate::summary::figure;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance
    file: PathBuf,
    /// A result, a .sol file, VROOM's output, TODS, or a table with the columns route (or duty) and id
    plan: PathBuf,
    /// Print one JSON object in place of the summary
    #[arg(long)]
    json: bool,
    /// With --now, the earlier plan from which this one was made
    #[arg(long, value_name = "PLAN", requires = "now")]
    start: Option<PathBuf>,
    #[command(flatten)]
    moment: MomentOptions,
    #[command(flatten)]
    exports: ExportOptions,
    #[command(flatten)]
    instance: InstanceOptions,
}

pub fn run(arguments: &Arguments) -> Result<bool> {
    let instance = arguments.instance.read(&arguments.file)?;
    let instance = arguments.moment.rest_of_the_day(instance, arguments.start.as_deref())?;
    let inputs = [&*arguments.file, &*arguments.plan].into_iter().chain(arguments.start.as_deref());
    let exports = arguments.exports.prepare(&instance, &mut arguments.instance.files(inputs))?;
    let stated = parse(&arguments.plan, PlanFile::read)?;
    let plan = stated.plan_for(&instance);
    let (cost, broken) = match instance.check(&plan) {
        Ok(checked) => (Some(checked.cost), Vec::new()),
        Err(broken) => (None, broken.messages),
    };
    let rounding = instance.routing().and_then(|routing| routing.travel.metric()).map(|metric| metric.rounding);
    let disputed = stated.cost.filter(|&stated| !cost.is_some_and(|cost| agrees(cost, stated, rounding)));
    let fitting = match disputed {
        Some(stated) if instance.kind() == Kind::Routing => fitting_rounding(arguments, &plan, stated)?,
        _ => None,
    };
    let mut text = match (cost, disputed) {
        _ if arguments.json => json!({
            "format_version": 1, "legal": cost.is_some(), "cost": cost, "stated_cost": stated.cost,
            "fitting_rounding": fitting, "broken_rules": broken,
        })
        .to_string(),
        (Some(cost), Some(stated)) => {
            format!("The plan is legal and costs {}, but its file states {}.", figure(cost), figure(stated))
        }
        (Some(cost), None) => format!("The plan is legal and costs {}.", figure(cost)),
        (None, _) => format!("The plan is not legal:\n- {}", broken.join("\n- ")),
    };
    if let Some(rounding) = fitting.filter(|_| !arguments.json) {
        text += &format!("\nWith --rounding {} it is legal and has the stated cost.", name_of(rounding));
    }
    let printed = crate::print(&(text.replace(|c: char| c.is_control() && c != '\n', " ") + "\n"));
    all_of([printed, exports.write(&instance, &plan)])?;
    Ok(cost.is_some())
}

/// Published files count tenths or thousandths, where the distances are rounded to those.
fn agrees(cost: f64, stated: f64, rounding: Option<Rounding>) -> bool {
    let steps = match rounding {
        Some(Rounding::Tenths) => 10.0,
        Some(Rounding::Thousandths) => 1000.0,
        _ => 1.0,
    };
    [cost, cost * steps].map(figure).contains(&figure(stated))
}

/// A rounding of the distances under which the plan is legal and costs what its file states.
fn fitting_rounding(arguments: &Arguments, plan: &Plan, stated: f64) -> Result<Option<Rounding>> {
    let mut options = arguments.instance.read_options(&arguments.file)?;
    parse(&arguments.file, |bytes| {
        Ok(Rounding::ALL.into_iter().find(|&rounding| {
            options.rounding = Some(rounding);
            let checked =
                solver_core::Instance::read(bytes, &options).ok().and_then(|instance| instance.check(plan).ok());
            checked.is_some_and(|checked| agrees(checked.cost, stated, Some(rounding)))
        }))
    })
}
