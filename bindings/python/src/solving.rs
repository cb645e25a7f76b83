//! A run, during which other Python threads go on.

use std::time::Instant;

use colgen::Bar;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use solver_core::packages::{Files, SolveOptions, conclude};
use solver_core::{Progress, Report, solve_on_threads};

use crate::instance::Instance;
use crate::own_pricing::{self, Failure};
use crate::{refusal, to_json};

/// The user's functions, as `colgen.solving` wraps them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Functions {
    /// It gets the progress as JSON, and returns whether to go on.
    on_progress: Option<Py<PyAny>>,
    pruning: Option<Py<PyAny>>,
    pricer: Option<Py<PyAny>>,
}

/// Returns the result as JSON, and whether Ctrl-C has ended the run.
#[pyfunction]
pub fn solve(
    py: Python,
    instance: &Instance,
    request: (String, Files),
    functions: Functions,
    shows_bar: bool,
) -> PyResult<(String, bool)> {
    let (began, instance, failure) = (Instant::now(), &instance.0, Failure::default());
    let (options, files) = request;
    let given = SolveOptions::from_json(&options).map_err(refusal)?;
    let mut options = py.detach(|| given.for_run(instance, &files)).map_err(refusal)?;
    let pruning = functions.pruning.map(|function| own_pricing::pruning(function, failure.clone()));
    options.own_pricing = pruning.or(functions.pricer.map(|function| own_pricing::pricer(function, failure.clone())));

    let ask_python = |py: Python, report: &Report| {
        py.check_signals()?;
        let call = |function: &Py<PyAny>| function.call1(py, (to_json(&Progress::of(report)),))?.is_truthy(py);
        functions.on_progress.as_ref().map_or(Ok(true), call)
    };
    let outcome = py.detach(|| {
        let bar = shows_bar.then(|| Bar::new(options.time_limit));
        let watch = |report: &Report, _| {
            bar.iter().for_each(|bar| bar.show(report));
            failure.guard(|py| ask_python(py, report)) == Some(true) && !given.is_satisfied(instance, report)
        };
        solve_on_threads(instance, &options, given.threads(), began, watch)
            .and_then(|report| conclude(instance, report))
    });
    match failure.take() {
        Some(error) if !error.is_instance_of::<PyKeyboardInterrupt>(py) => Err(error),
        interruption => Ok((to_json(&outcome.map_err(refusal)?), interruption.is_some())),
    }
}
