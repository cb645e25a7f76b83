//! Showing how far a run has come.

use indicatif::{ProgressBar, ProgressStyle};
use solver_core::{Progress, Report};

use crate::{messages, summary};

/// The number of steps in the bar.
const STEPS: f64 = 1000.0;

/// A bar on standard error, if that is a terminal. It is cleared when it is dropped.
pub struct Bar {
    bar: ProgressBar,
    time_limit: f64,
}

impl Bar {
    pub fn new(time_limit: f64) -> Self {
        let style = ProgressStyle::with_template("{bar:24} {elapsed:>3}  {wide_msg}").expect("the template is valid");
        Self { bar: ProgressBar::new(STEPS as u64).with_style(style), time_limit }
    }

    pub fn show(&self, report: &Report) {
        self.bar.set_position((STEPS * report.seconds / self.time_limit) as u64);
        self.bar.set_message(summary::one_line(report));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// A line of JSON on standard error for each better plan or bound.
#[derive(Default)]
pub(crate) struct Lines {
    /// The cost and the bound of the last line.
    latest: (Option<f64>, Option<f64>),
}

impl Lines {
    /// Several in one slice of work give one line.
    pub fn show(&mut self, report: &Report) {
        if std::mem::replace(&mut self.latest, (report.cost, report.lower_bound)) != self.latest {
            messages::report(&Progress::of(report));
        }
    }
}
