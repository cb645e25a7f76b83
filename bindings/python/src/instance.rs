//! An instance, and what can be done with a plan for it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use solver_core::limits::MOST_IN_ONE_PIECE;
use solver_core::packages::{self, Files};
use solver_core::{Fault, Format, InstanceData, Plan, RoutingInput};

use crate::{buffer_of, named, refusal, to_json};

#[pyclass(frozen, module = "colgen._native")]
pub struct Instance(pub solver_core::Instance);

type Matrices = BTreeMap<&'static str, Py<PyByteArray>>;

impl Instance {
    fn plan(&self, file: &[u8]) -> PyResult<Plan> {
        packages::plan_in(&self.0, file).map_err(refusal)
    }
}

#[pymethods]
impl Instance {
    #[staticmethod]
    fn read(py: Python, content: &[u8], options: &str, files: Files) -> PyResult<Self> {
        py.detach(|| packages::read(content, options, files)).map(Self).map_err(refusal)
    }

    /// `data` is an instance's JSON without its `matrices`, each of which is a list of rows.
    #[staticmethod]
    fn build(py: Python, data: &str, mut matrices: BTreeMap<String, Vec<PyBuffer<f64>>>) -> PyResult<Self> {
        // The lines of this JSON are none that the user has written.
        let mut data = InstanceData::from_json(data).map_err(|mut error| {
            error.faults.iter_mut().for_each(|fault| fault.line = None);
            refusal(error)
        })?;
        for (name, rows) in data.matrices_mut() {
            if let Some(matrix) = matrices.remove(name) {
                *rows = Some(matrix.iter().map(|row| row.to_vec(py)).collect::<PyResult<_>>()?);
            }
        }
        if let Some(name) = matrices.keys().next() {
            return Err(refusal(Fault::general(format!("this kind of instance has no matrix {name:?}"))));
        }
        py.detach(move || data.build()).map(Self).map_err(refusal)
    }

    /// The inverse of `build`.
    fn parts(&self, py: Python) -> PyResult<(String, Matrices)> {
        let mut data = py.detach(|| InstanceData::of(&self.0));
        let taken = data.matrices_mut().into_iter().filter_map(|(name, rows)| Some((name, rows.take()?)));
        let matrices = taken
            .map(|(name, rows)| Ok((name, buffer_of(py, rows.len(), rows.into_iter())?)))
            .collect::<PyResult<_>>()?;
        Ok((to_json(&data), matrices))
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| InstanceData::of(&self.0).to_json())
    }

    /// `None` for duties.
    fn travel(&self, py: Python, wants_times: bool) -> PyResult<Option<Py<PyByteArray>>> {
        let Some(routing) = self.0.routing() else { return Ok(None) };
        if routing.is_large() {
            return Err(refusal(Fault::general(format!("a matrix is made for up to {MOST_IN_ONE_PIECE} stops"))));
        }
        let rows = RoutingInput::travel_of(routing, wants_times);
        buffer_of(py, rows.len(), rows).map(Some)
    }

    fn kind(&self) -> String {
        to_json(&self.0.kind()).replace('"', "")
    }

    /// Those of the stops or trips.
    fn ids(&self) -> Vec<&str> {
        (1..=self.0.size()).map(|node| self.0.id(node)).collect()
    }

    fn notes(&self) -> Vec<String> {
        self.0.remarks.notes.sentences()
    }

    fn rest_of_the_day(&self, py: Python, plan: &[u8], options: &str) -> PyResult<Self> {
        py.detach(|| packages::from_moment(&self.0, plan, options)).map(Self).map_err(refusal)
    }

    fn check(&self, plan: &[u8]) -> PyResult<String> {
        Ok(to_json(&packages::check(&self.0, &self.plan(plan)?)))
    }

    fn schedule(&self, plan: &[u8]) -> PyResult<String> {
        Ok(solver_core::schedule_as_json(&self.0, &self.plan(plan)?).to_string())
    }

    fn can_export(&self, format: &str) -> PyResult<bool> {
        Ok(named::<Format>(format)?.objection(&self.0.outline()).is_none())
    }

    fn export(&self, py: Python, plan: &[u8], format: &str) -> PyResult<Vec<u8>> {
        let (plan, format) = (self.plan(plan)?, named(format)?);
        py.detach(|| solver_core::export(&self.0, &plan, format)).map(|exported| exported.bytes).map_err(refusal)
    }

    /// Without a format, it is that of the file's ending.
    fn write(&self, py: Python, plan: &[u8], format: Option<&str>, file: PathBuf) -> PyResult<()> {
        let by_ending = || {
            let format = file.extension().and_then(|ending| Format::of_ending(ending.to_str()?, self.0.kind()));
            format.ok_or_else(|| refusal(Fault::general(format!("the ending of {} names no format", file.display()))))
        };
        let (plan, format) = (self.plan(plan)?, format.map_or_else(by_ending, named)?);
        py.detach(|| colgen::write_export(&self.0, &plan, format, &file)).map(drop).map_err(|error| {
            error
                .downcast_ref::<solver_core::InputError>()
                .cloned()
                .map_or_else(|| PyOSError::new_err(format!("{error:#}")), refusal)
        })
    }
}
