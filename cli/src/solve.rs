//! `colgen solve`.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};
use indicatif::{ProgressBar, ProgressStyle};
use solver_core::{Event, Fault, Instance, Method, Note, NoteKind, Options, PlanFile, Policy, Report, Weights};

use crate::export::ExportOptions;
use crate::input::InstanceOptions;
use crate::output::{all_of, write_table};
use crate::reading::{explained, parse, parse_text};
use crate::signals::Interruption;
use crate::{names, summary, threads};

/// Seconds that reading may take under any time limit, so that a very short one still gives a result.
const LEAST_READING: f64 = 2.0;
/// The bytes of stack that a main thread usually has.
const READER_STACK: usize = 8 << 20;
/// Seconds. A route that is still too long for a day after this ends the run with its question.
const EARLY_QUESTION: f64 = 2.0;

#[derive(clap::Args)]
pub struct Arguments {
    /// A table of stops or trips (CSV, TSV, XLSX, XLS, ODS), a GTFS feed, a benchmark file, or an instance's JSON
    file: PathBuf,
    /// Print one JSON object in place of the summary
    #[arg(long)]
    json: bool,
    /// Write the master's value, the bound and the best cost over time to this CSV file
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// A plan to improve, in any format that `colgen check` reads
    #[arg(long, value_name = "PLAN")]
    start: Option<PathBuf>,
    /// Keep these routes or duties of the starting plan as they are, or with 3.2 the second piece of a duty; the bound then holds for the rest alone
    #[arg(long, value_name = "1,2", value_delimiter = ',', requires = "start", value_parser = lock)]
    lock: Vec<(usize, Option<usize>)>,
    #[command(flatten)]
    exports: ExportOptions,
    #[command(flatten)]
    solver: SolverOptions,
    #[command(flatten)]
    instance: InstanceOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Solver")]
pub struct SolverOptions {
    /// How far to go
    #[arg(long, default_value = "full", value_parser = names::parser::<Method>(names::METHODS))]
    method: Method,
    /// Who picks the pruning of each iteration
    #[arg(long, default_value = "auto", value_parser = names::parser::<Policy>(names::POLICIES))]
    policy: Policy,
    #[arg(long, value_name = "SECONDS", value_parser = names::seconds)]
    #[arg(help = format!("The limit for the whole run [default: {} after the reading]", Options::default().time_limit))]
    time_limit: Option<f64>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = Options::default().seed)]
    seed: u64,
    /// Threads; with --method full, all but the first search for plans
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: u16,
    /// Columns added in an iteration [default: 1 with --method paper, otherwise 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    columns: Option<u16>,
    /// Memory for the pricing network, labels, pools and the tree; past it the search goes on without proof
    #[arg(long, value_name = "MB", default_value_t = Options::default().memory_limit)]
    memory_limit: usize,
    /// Weights from `colgen train`, in place of the built-in ones
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// End soon after the root LP has converged, when only its time is wanted
    #[arg(long)]
    stop_at_root: bool,
}

impl SolverOptions {
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        (options.method, options.policy, options.seed) = (self.method, self.policy, self.seed);
        (options.time_limit, options.memory_limit) = (self.time_limit.unwrap_or(options.time_limit), self.memory_limit);
        options.columns = self.columns.map(usize::from);
        options.weights =
            self.weights.as_deref().map(|file| parse_text(file, |text| Weights::read(text.as_bytes()))).transpose()?;
        Ok(options)
    }

    /// The time limit counts from `began`. `watch` sees the result after each slice, and says whether to go on.
    pub fn solve(
        &self,
        (instance, options): (&Instance, &Options),
        began: Instant,
        mut watch: impl FnMut(&Report) -> bool,
    ) -> Result<(Report, Vec<Event>)> {
        let watch = |report: &Report| watch(report) && !(self.stop_at_root && report.root_seconds.is_some());
        threads::solve(instance, options, self.threads.into(), began, watch)
    }
}

fn lock(text: &str) -> Result<(usize, Option<usize>), std::num::ParseIntError> {
    let (list, piece) = text.split_once('.').map_or((text, None), |(list, piece)| (list, Some(piece)));
    Ok((list.parse()?, piece.map(str::parse).transpose()?))
}

fn pieces(instance: &Instance, duty: &[String]) -> Vec<Vec<String>> {
    let paths = instance.known_paths(&[duty.to_vec()]).0;
    let pieces = instance.run_cut().into_iter().flat_map(|cut| cut.pieces(&paths[0]));
    pieces.map(|piece| piece.iter().map(|&node| instance.id(node).to_owned()).collect()).collect()
}

/// Puts the starting plan and its locks into `options`.
fn read_start(arguments: &Arguments, instance: &Instance, options: &mut Options) -> Result<()> {
    let Some(file) = &arguments.start else { return Ok(()) };
    let start = parse(file, PlanFile::read)?.plan_for(instance);
    let review = instance.review(&start);
    for &(number, piece) in &arguments.lock {
        let missing = || anyhow!("--lock {number}: {} has {} routes or duties", file.display(), start.lists.len());
        let ids = start.lists.get(number.wrapping_sub(1)).ok_or_else(missing)?;
        match piece {
            Some(piece) => {
                let ids = pieces(instance, ids).into_iter().nth(piece.wrapping_sub(1));
                options
                    .locked
                    .pieces
                    .push(ids.ok_or_else(|| anyhow!("--lock {number}.{piece}: there is no such piece"))?);
            }
            None => {
                options.locked.whole.lists.push(ids.clone());
                options.locked.whole.vehicles.push(start.vehicle(number - 1).to_owned());
            }
        }
    }
    options.start = start;
    if review.plan.lists.is_empty() {
        bail!("{}: the plan has no stop or trip of this instance", file.display());
    }
    if !review.is_legal() {
        eprintln!("The starting plan is not legal, so only its legal parts are used:");
        review.broken_rules().iter().for_each(|rule| eprintln!("- {}", rule.replace(char::is_control, " ")));
    }
    Ok(())
}

/// `None` if the time limit that the user has set passes first.
fn read_in_time(arguments: &Arguments) -> Result<Option<Instance>> {
    let (options, file, (sender, receiver)) = (arguments.instance.clone(), arguments.file.clone(), mpsc::channel());
    std::thread::Builder::new().stack_size(READER_STACK).spawn(move || sender.send(options.read(&file)))?;
    let limit =
        arguments.solver.time_limit.and_then(|limit| Duration::try_from_secs_f64(limit.max(LEAST_READING)).ok());
    match receiver.recv_timeout(limit.unwrap_or(Duration::MAX)) {
        Ok(instance) => instance.map(Some),
        Err(RecvTimeoutError::Timeout) => Ok(None),
        Err(RecvTimeoutError::Disconnected) => bail!("{}: the reader has failed", arguments.file.display()),
    }
}

/// What must be answered before the plan of `report` can be used.
fn question_about(instance: &Instance, report: &Report) -> Option<Fault> {
    let instance = Some(instance).filter(|it| it.may_ask_about_plans())?;
    instance.question_about(&instance.check(report.whole_plan()).ok()?, &report.unserved)
}

pub fn run(arguments: &Arguments) -> Result<bool> {
    let (started, mut options) = (Instant::now(), arguments.solver.options()?);
    let Some(instance) = read_in_time(arguments)? else {
        eprintln!(
            "The time limit passed while {} was being read. Allow more time (--time-limit).",
            arguments.file.display()
        );
        return Ok(false);
    };
    let began = if arguments.solver.time_limit.is_some() { started } else { Instant::now() };
    let inputs = [Some(&arguments.file), arguments.start.as_ref(), arguments.solver.weights.as_ref()];
    let files = &mut arguments.instance.files(inputs.into_iter().flatten().map(PathBuf::as_path));
    let exports = arguments.exports.prepare(&instance, files)?;
    arguments.trace.iter().try_for_each(|file| files.claim(file)).context("cannot write the trace")?;
    read_start(arguments, &instance, &mut options)?;
    let style = ProgressStyle::with_template("{bar:24} {elapsed:>3}  {wide_msg}")?;
    let (bar, interruption) = (ProgressBar::new(1000).with_style(style), Interruption::watch()?);
    let (report, events) = arguments.solver.solve((&instance, &options), began, |report| {
        bar.set_position((1000.0 * report.seconds / options.time_limit) as u64);
        bar.set_message(summary::one_line(report));
        let lacks_hours = || question_about(&instance, report).is_some_and(|question| question.option.is_some());
        let must_ask = report.seconds > EARLY_QUESTION && lacks_hours();
        !interruption.has_come() && !must_ask
    })?;
    bar.finish_and_clear();
    if let Some(question) = question_about(&instance, &report) {
        // A stop in the wrong place may be why a route is so long.
        let warnings = instance.remarks.notes.iter().filter(|note| note.kind == NoteKind::Warning);
        eprint!("{}", summary::as_text(warnings.map(Note::to_string)));
        return Err(explained(&arguments.file, question.into()));
    }
    if interruption.has_come() {
        eprintln!("Interrupted. This is the best that was found so far.");
    }
    let text = if arguments.json { serde_json::to_string(&report)? + "\n" } else { summary::full(&instance, &report) };
    let rows = events.iter().map(|event| (event.seconds, event.master, event.lower_bound, event.cost));
    all_of([
        crate::print(&text),
        arguments
            .trace
            .as_ref()
            .map_or(Ok(()), |file| write_table(file, &["seconds", "master", "lower_bound", "cost"], rows)),
        report.cost.map_or(Ok(()), |_| exports.write(&instance, &report.whole_plan())),
    ])?;
    Ok(report.cost.is_some())
}
