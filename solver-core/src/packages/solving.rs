//! The settings of a run as JSON, and its end.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Files, given_fields, options_from, plan_in};
use crate::{Fault, InputError, Instance, Method, Options, Policy, Report, Weights, must_ask, question_about};

/// The most threads of one run.
const MOST_THREADS: u64 = 256;

/// The settings of a run. They are those of `colgen solve`.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct SolveOptions {
    /// How far to go; by default `full`.
    method: Option<Method>,
    /// Who picks the pruning of each iteration; by default `auto`.
    policy: Option<Policy>,
    /// Seconds for the whole run; by default 60.
    time_limit: Option<f64>,
    /// The seed of all random choices; by default 1.
    seed: Option<u64>,
    /// With `full`, all but the first search for plans. JavaScript has only one.
    threads: Option<u64>,
    /// Columns added in an iteration; by default one for the paper's method, and 100 otherwise.
    columns: Option<usize>,
    /// Megabytes for the pricing network, labels, pools and the tree; by default 600.
    memory_limit: Option<usize>,
    /// Whether to end soon after the root LP has converged.
    stop_at_root: bool,
    /// The routes or duties of the starting plan that stay as they are, counted from 1.
    lock: Vec<usize>,
    /// The same for pieces, each as its duty and its place in that.
    lock_pieces: Vec<(usize, usize)>,
}

impl SolveOptions {
    pub fn from_json(json: &str) -> Result<Self, InputError> {
        options_from(given_fields(json)?, &["start", "weights"])
    }

    /// `files` may have a plan as `start`, and `weights`.
    pub fn for_run(&self, instance: &Instance, files: &Files) -> Result<Options, InputError> {
        let refusals = [
            (self.time_limit.is_some_and(|seconds| seconds <= 0.0), "time_limit must be above 0".to_owned()),
            (self.columns == Some(0), "columns must be at least 1".to_owned()),
            (!(1..=MOST_THREADS).contains(&self.threads()), format!("threads must be from 1 to {MOST_THREADS}")),
        ];
        InputError::unless_empty(refusals.into_iter().filter(|it| it.0).map(|it| Fault::general(it.1)).collect())?;
        let mut options = Options::default();
        (options.method, options.policy) = (self.method.unwrap_or_default(), self.policy.unwrap_or_default());
        options.time_limit = self.time_limit.unwrap_or(options.time_limit);
        options.memory_limit = self.memory_limit.unwrap_or(options.memory_limit);
        (options.seed, options.columns) = (self.seed.unwrap_or(options.seed), self.columns);
        let weights = files.get("weights").map(|file| Weights::read(file));
        options.weights = weights.transpose().map_err(|error| error.within("the weights"))?;
        let whole = self.lock.iter().map(|&list| (list, None));
        let locks: Vec<_> = whole.chain(self.lock_pieces.iter().map(|&(duty, piece)| (duty, Some(piece)))).collect();
        match files.get("start") {
            Some(file) => plan_in(instance, file)
                .and_then(|plan| Ok(options.start_from(instance, plan, &locks)?))
                .map_err(|error| error.within("the starting plan"))?,
            None if locks.is_empty() => {}
            None => return Err(Fault::general("a lock needs a plan to start from").into()),
        }
        Ok(options)
    }

    pub fn threads(&self) -> u64 {
        self.threads.unwrap_or(1)
    }

    /// Whether a run has done what it is for, before its time is up.
    pub fn is_satisfied(&self, instance: &Instance, report: &Report) -> bool {
        (self.stop_at_root && report.root_seconds.is_some()) || must_ask(instance, report)
    }
}

/// The result of a run, unless its plan raises a question.
pub fn conclude(instance: &Instance, report: Report) -> Result<Report, InputError> {
    question_about(instance, &report).map_or(Ok(report), |question| Err(question.into()))
}
