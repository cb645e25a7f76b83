//! A pruning or a pricer that is a Python function.

use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use solver_core::{OwnPricing, PricingNetwork};

use crate::buffer_of;

/// The first exception of any of a run's functions. It ends the run after the slice of work in which it came.
#[derive(Clone, Default)]
pub struct Failure(Arc<Mutex<Option<PyErr>>>);

impl Failure {
    /// What `call` returns. `None` if it fails, or if an earlier call has.
    pub fn guard<T>(&self, call: impl FnOnce(Python) -> PyResult<T>) -> Option<T> {
        let mut failure = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if failure.is_some() {
            return None;
        }
        Python::attach(call).map_err(|error| *failure = Some(error)).ok()
    }

    pub fn take(&self) -> Option<PyErr> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// Calls `function` with the subproblem, the duals, and seven rows with a figure for each arc.
fn ask<'py>(py: Python<'py>, function: &Py<PyAny>, network: &PricingNetwork) -> PyResult<Bound<'py, PyAny>> {
    let nodes = |nodes: &[u32]| nodes.iter().map(|&node| f64::from(node)).collect();
    let resource = |at: usize| network.resources.iter().map(|resources| resources[at]).collect();
    let (tails, heads, costs) = (nodes(&network.tails), nodes(&network.heads), network.costs.clone());
    let rows: [Vec<f64>; 7] =
        [tails, heads, costs, network.reduced_costs.clone(), resource(0), resource(1), resource(2)];
    let duals = buffer_of(py, network.duals.len(), [network.duals.iter().copied()].into_iter())?;
    function.bind(py).call1((network.subproblem, duals, buffer_of(py, network.tails.len(), rows.into_iter())?))
}

/// `function` returns a byte for each arc.
pub fn pruning(function: Py<PyAny>, failure: Failure) -> OwnPricing {
    OwnPricing::pruning(move |network| {
        let mask = failure.guard(|py| ask(py, &function, network)?.extract::<Vec<u8>>());
        mask.into_iter().flatten().map(|byte| byte != 0).collect()
    })
}

/// `function` returns lists of nodes.
pub fn pricer(function: Py<PyAny>, failure: Failure) -> OwnPricing {
    OwnPricing::pricer(move |network| failure.guard(|py| ask(py, &function, network)?.extract()).unwrap_or_default())
}
