//! `colgen solve`.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use solver_core::{
    Event, Instance, Method, Note, NoteKind, Options, PlanFile, Policy, Report, Weights, must_ask, question_about,
    solve_on_threads,
};

use crate::export::ExportOptions;
use crate::input::InstanceOptions;
use crate::messages::{make_remarks_json, remark};
use crate::moment::MomentOptions;
use crate::output::{all_of, write_table};
use crate::progress::{Bar, Lines};
use crate::reading::{explained, parse, parse_text};
use crate::signals::Interruption;
use crate::{names, summary};

/// Seconds that reading may take under any time limit, so that a very short one still gives a result.
const LEAST_READING: f64 = 2.0;
/// The bytes of stack that a main thread usually has.
const READER_STACK: usize = 8 << 20;
const TRACE_COLUMNS: [&str; 6] = ["seconds", "master", "lower_bound", "cost", "action", "reward"];

#[derive(clap::Args)]
pub struct Arguments {
    /// A table (CSV, XLSX, XLS, ODS), a GTFS feed, a benchmark file, JSON, or - for standard input
    file: PathBuf,
    /// Print one JSON object in place of the summary
    #[arg(long)]
    json: bool,
    /// How to show progress on standard error
    #[arg(long, default_value = "bar")]
    progress: Display,
    /// Write the master's value, the bound, the best cost, and each iteration's action and reward to this CSV file
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// A plan to improve, in any format that `colgen check` reads
    #[arg(long, value_name = "PLAN")]
    start: Option<PathBuf>,
    /// Keep these routes or duties of the starting plan as they are, or with 3.2 the second piece of a duty; the bound then holds for the rest alone
    #[arg(long, value_name = "1,2", value_delimiter = ',', requires = "start", value_parser = lock)]
    lock: Vec<(usize, Option<usize>)>,
    #[command(flatten)]
    moment: MomentOptions,
    #[command(flatten)]
    exports: ExportOptions,
    /// Who picks the pruning of each iteration
    #[arg(long, default_value = "auto", value_parser = names::parser::<Policy>(names::POLICIES), help_heading = "Solver")]
    policy: Policy,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = Options::default().seed, help_heading = "Solver")]
    seed: u64,
    #[command(flatten)]
    solver: SolverOptions,
    #[command(flatten)]
    instance: InstanceOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Display {
    /// A bar, on a terminal
    Bar,
    /// A line of JSON for each better plan or bound
    Json,
    /// Not at all
    None,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Solver")]
pub struct SolverOptions {
    /// How far to go
    #[arg(long, default_value = "full", value_parser = names::parser::<Method>(names::METHODS))]
    method: Method,
    #[arg(long, value_name = "SECONDS", value_parser = names::seconds)]
    #[arg(help = format!("The limit for the whole run [default: {} after the reading]", Options::default().time_limit))]
    time_limit: Option<f64>,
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
    pub fn options(&self, policy: Policy, seed: u64) -> Result<Options> {
        let mut options = Options::default();
        (options.method, options.policy, options.seed) = (self.method, policy, seed);
        (options.time_limit, options.memory_limit) = (self.time_limit.unwrap_or(options.time_limit), self.memory_limit);
        options.columns = self.columns.map(usize::from);
        options.weights =
            self.weights.as_deref().map(|file| parse_text(file, |text| Weights::read(text.as_bytes()))).transpose()?;
        Ok(options)
    }

    /// The time limit counts from `began`. `watch` sees the result and the events after each slice, and says whether to go on.
    pub fn solve(
        &self,
        (instance, options): (&Instance, &Options),
        began: Instant,
        mut watch: impl FnMut(&Report, Vec<Event>) -> bool,
    ) -> Result<Report> {
        let watch =
            |report: &Report, events| watch(report, events) && !(self.stop_at_root && report.root_seconds.is_some());
        Ok(solve_on_threads(instance, options, self.threads.into(), began, watch)?)
    }
}

fn lock(text: &str) -> Result<(usize, Option<usize>), std::num::ParseIntError> {
    let (list, piece) = text.split_once('.').map_or((text, None), |(list, piece)| (list, Some(piece)));
    Ok((list.parse()?, piece.map(str::parse).transpose()?))
}

/// Puts the starting plan and its locks into `options`.
fn read_start(arguments: &Arguments, instance: &Instance, options: &mut Options) -> Result<()> {
    let Some(file) = &arguments.start else { return Ok(()) };
    let start = parse(file, PlanFile::read)?.plan_for(instance);
    let review = instance.review(&start);
    options.start_from(instance, start, &arguments.lock).map_err(|fault| explained(file, fault.into()))?;
    if !review.is_legal() && !arguments.moment.is_given() {
        let rules = review.broken_rules().into_iter().map(|rule| format!("- {rule}"));
        remark(&format!(
            "The starting plan is not legal, so only its legal parts are used:\n{}",
            summary::as_text(rules)
        ));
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

fn write_trace(file: &std::path::Path, events: &[Event]) -> Result<()> {
    let row = |&Event { seconds, master, lower_bound, cost, iteration, .. }: &Event| {
        (seconds, master, lower_bound, cost, iteration.map(|it| it.action()), iteration.and_then(|it| it.reward))
    };
    write_table(file, &TRACE_COLUMNS, events.iter().map(row))
}

pub fn run(arguments: &Arguments) -> Result<bool> {
    if arguments.progress == Display::Json {
        make_remarks_json();
    }
    let (started, mut options) = (Instant::now(), arguments.solver.options(arguments.policy, arguments.seed)?);
    let Some(instance) = read_in_time(arguments)? else {
        let file = arguments.file.display();
        remark(&format!("The time limit passed while {file} was being read. Allow more time (--time-limit)."));
        return Ok(false);
    };
    let instance = arguments.moment.rest_of_the_day(instance, arguments.start.as_deref())?;
    let began = if arguments.solver.time_limit.is_some() { started } else { Instant::now() };
    let inputs = [Some(&arguments.file), arguments.start.as_ref(), arguments.solver.weights.as_ref()];
    let files = &mut arguments.instance.files(inputs.into_iter().flatten().map(PathBuf::as_path)).beside_result();
    let exports = arguments.exports.prepare(&instance, files)?;
    arguments.trace.iter().try_for_each(|file| files.claim(file)).context("cannot write the trace")?;
    read_start(arguments, &instance, &mut options)?;
    let bar = (arguments.progress == Display::Bar).then(|| Bar::new(options.time_limit));
    let mut lines = (arguments.progress == Display::Json).then(Lines::default);
    let (interruption, mut events) = (Interruption::watch()?, Vec::new());
    let report = arguments.solver.solve((&instance, &options), began, |report, latest| {
        events.extend(latest);
        bar.iter().for_each(|bar| bar.show(report));
        lines.iter_mut().for_each(|lines| lines.show(report));
        !interruption.has_come() && !must_ask(&instance, report)
    })?;
    drop(bar);
    if let Some(question) = question_about(&instance, &report) {
        // A stop in the wrong place may be why a route is so long.
        let warnings = instance.remarks.notes.iter().filter(|note| note.kind == NoteKind::Warning);
        remark(&summary::as_text(warnings.map(Note::to_string)));
        return Err(explained(&arguments.file, question.into()));
    }
    if interruption.has_come() {
        remark("Interrupted. This is the best that was found so far.");
    }
    let text = if arguments.json { serde_json::to_string(&report)? + "\n" } else { summary::full(&instance, &report) };
    all_of([
        crate::print(&text),
        arguments.trace.as_ref().map_or(Ok(()), |file| write_trace(file, &events)),
        report.cost.map_or(Ok(()), |_| exports.write(&instance, &report.whole_plan())),
    ])?;
    Ok(report.cost.is_some())
}
