//! `colgen bench`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use solver_core::{Status, as_text};

use crate::input::InstanceOptions;
use crate::solve::SolverOptions;
use crate::summary;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instances, which are solved one after the other
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    solver: SolverOptions,
    #[command(flatten)]
    instance: InstanceOptions,
}

#[derive(Serialize)]
struct Row {
    instance: String,
    status: Status,
    cost: Option<f64>,
    lower_bound: Option<f64>,
    paths: usize,
    root_bound: Option<f64>,
    root_seconds: Option<f64>,
    iterations: u64,
    nodes: u64,
    seconds: f64,
}

pub fn run(arguments: &Arguments) -> Result<bool> {
    // A bad file should not turn up after an hour of solving.
    arguments.files.iter().try_for_each(|file| arguments.instance.read(file).map(drop))?;
    let style = ProgressStyle::with_template("{bar:24} {pos}/{len}  {wide_msg}")?;
    let bar = ProgressBar::new(arguments.files.len() as u64).with_style(style);
    let mut all_planned = true;
    for (number, file) in arguments.files.iter().enumerate() {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        let watch = |report: &_| {
            bar.set_message(format!("{name}  {}", summary::one_line(report)));
            true
        };
        let (began, options) = (Instant::now(), arguments.solver.options()?);
        let (report, _) = arguments.solver.solve((&arguments.instance.read(file)?, &options), began, watch)?;
        all_planned &= report.cost.is_some();
        let mut table = csv::WriterBuilder::new().has_headers(number == 0).from_writer(Vec::new());
        table.serialize(Row {
            instance: as_text(&name),
            status: report.status,
            cost: report.cost,
            lower_bound: report.lower_bound,
            paths: report.plan.len(),
            root_bound: report.root_bound,
            root_seconds: report.root_seconds,
            iterations: report.iterations,
            nodes: report.nodes,
            seconds: report.seconds,
        })?;
        let text = String::from_utf8(table.into_inner()?)?;
        bar.suspend(|| crate::print(&text))?;
        bar.inc(1);
    }
    bar.finish_and_clear();
    Ok(all_planned)
}
