//! `colgen._native`. Options and results cross as JSON, and matrices as buffers.

mod environment;
mod instance;
mod own_pricing;
mod solving;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use solver_core::InputError;

/// The exception of `colgen.errors` for these faults.
fn refusal(error: impl Into<InputError>) -> PyErr {
    let faults = to_json(&error.into().faults);
    let exception =
        |py: Python| Ok(PyErr::from_value(py.import("colgen.errors")?.call_method1("from_json", (faults,))?));
    Python::attach(|py| exception(py).unwrap_or_else(|failure| failure))
}

fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("our values have only texts as keys")
}

/// A value by its name in JSON, such as a method or a format.
fn named<T: serde::de::DeserializeOwned>(name: &str) -> PyResult<T> {
    let unknown =
        |error: serde_json::Error| solver_core::Fault::general(solver_core::in_plain_words(&error.to_string()));
    serde_json::from_value(name.into()).map_err(|error| refusal(unknown(error)))
}

/// Rows of `width` numbers, as `numpy.frombuffer` reads them.
fn buffer_of<R: IntoIterator<Item = f64>>(
    py: Python,
    width: usize,
    rows: impl ExactSizeIterator<Item = R>,
) -> PyResult<Py<PyByteArray>> {
    let (row_bytes, count) = (width * size_of::<f64>(), rows.len());
    let fill = |bytes: &mut [u8]| {
        for (bytes, row) in bytes.chunks_exact_mut(row_bytes.max(1)).zip(rows) {
            bytes.as_chunks_mut().0.iter_mut().zip(row).for_each(|(bytes, value)| *bytes = value.to_ne_bytes());
        }
        Ok(())
    };
    Ok(PyByteArray::new_with(py, count * row_bytes, fill)?.unbind())
}

/// The bytes of a file, or of the GTFS feed in a folder.
#[pyfunction]
fn content_of(py: Python, path: PathBuf) -> PyResult<Vec<u8>> {
    Ok(py.detach(|| colgen::content_of(&path))?)
}

/// Runs the `colgen` command, and returns its exit status.
#[pyfunction]
fn command(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| colgen::run(words))
}

#[pymodule(name = "_native")]
fn native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("RULE_SETS", solver_core::ReadOptions::rule_sets())?;
    module.add_class::<instance::Instance>()?;
    module.add_class::<environment::Environment>()?;
    module.add_function(wrap_pyfunction!(content_of, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(solving::solve, module)?)
}
