//! The engine's episodes, for `colgen.envs`.

use pyo3::prelude::*;

use crate::instance::Instance;
use crate::{named, refusal};

/// It belongs to the thread that made it.
#[pyclass(unsendable, module = "colgen._native")]
pub struct Environment(solver_core::Environment);

/// The features, which actions are open, the master's value, the best plan's cost, and the rule's action.
type State = (Vec<f32>, Vec<bool>, Option<f64>, Option<f64>, Option<usize>);

#[pymethods]
impl Environment {
    #[new]
    fn new(instance: &Instance, method: &str) -> PyResult<Self> {
        solver_core::Environment::new(&instance.0, named(method)?).map(Self).map_err(refusal)
    }

    /// Those of the actions, and those of the features.
    #[staticmethod]
    fn names(instance: &Instance, method: &str) -> PyResult<[Vec<String>; 2]> {
        Ok(solver_core::Environment::names(named(method)?, instance.0.kind()))
    }

    fn reset(&mut self, seed: u64) {
        self.0.reset(seed);
    }

    /// The reward, whether column generation is over, and whether the episode was cut off.
    fn step(&mut self, action: usize) -> PyResult<(f32, bool, bool)> {
        let outcome = self.0.step(action).map_err(refusal)?;
        Ok((outcome.reward, outcome.is_finished, outcome.is_cut_off))
    }

    fn state(&self) -> State {
        let own = &self.0;
        (own.features().to_vec(), own.allowed().to_vec(), own.master_value(), own.cost(), own.action_of_rule())
    }
}
