//! `colgen bench`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use solver_core::{Engine, Method, Policy, Status, as_text};

use crate::input::InstanceOptions;
use crate::solve::SolverOptions;
use crate::{names, summary};

#[derive(clap::Args)]
pub struct Arguments {
    /// The instances, which are solved one after the other
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Who picks the pruning of each iteration. Each file is solved with each
    #[arg(long = "policy", value_name = "A,B", default_value = "auto", value_delimiter = ',')]
    #[arg(value_parser = names::parser::<Policy>(names::POLICIES))]
    policies: Vec<Policy>,
    /// The seeds of the random choices. Each policy runs with each
    #[arg(long = "seed", value_name = "1,2", default_value = "1", value_delimiter = ',')]
    seeds: Vec<u64>,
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
    method: Method,
    policy: Policy,
    seed: u64,
}

pub fn run(arguments: &Arguments) -> Result<bool> {
    let entrants =
        arguments.policies.iter().flat_map(|&policy| arguments.seeds.iter().map(move |&seed| (policy, seed)));
    let entrants = entrants.map(|(policy, seed)| arguments.solver.options(policy, seed)).collect::<Result<Vec<_>>>()?;
    // A bad file, or a policy that does not suit it, should not turn up after an hour of solving.
    for file in &arguments.files {
        let kind = arguments.instance.read(file)?.kind();
        entrants.iter().try_for_each(|options| Engine::expect_suitable(options, kind))?;
    }
    let runs = arguments.files.iter().flat_map(|file| entrants.iter().map(move |options| (file, options)));
    let style = ProgressStyle::with_template("{bar:24} {pos}/{len}  {wide_msg}")?;
    let bar = ProgressBar::new((arguments.files.len() * entrants.len()) as u64).with_style(style);
    let mut all_planned = true;
    for (number, (file, options)) in runs.enumerate() {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        let watch = |report: &_, _| {
            bar.set_message(format!("{name}  {}", summary::one_line(report)));
            true
        };
        let began = Instant::now();
        let report = arguments.solver.solve((&arguments.instance.read(file)?, options), began, watch)?;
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
            method: report.method,
            policy: report.policy,
            seed: report.seed,
        })?;
        let text = String::from_utf8(table.into_inner()?)?;
        bar.suspend(|| crate::print(&text))?;
        bar.inc(1);
    }
    bar.finish_and_clear();
    Ok(all_planned)
}
