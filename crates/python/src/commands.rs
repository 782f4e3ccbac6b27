//! The program, the experiment and its result folders.

use crate::arguments::given;
use crate::errors::bad_input;
use crate::patience::wait_for;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};
use runner::api::{self, Contents, ExperimentRequest};
use std::ffi::OsString;
use std::path::PathBuf;

/// Runs the program, and returns its exit status. The first argument is the script that started it.
#[pyfunction]
pub fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    arguments.first().inspect(|script| api::set_launcher(script.into()));
    py.detach(|| runner::main(arguments))
}

/// Runs the experiment. Returns its folder, and where it stands.
#[pyfunction]
pub fn experiment(py: Python, keywords: &Bound<PyDict>) -> PyResult<(PathBuf, String)> {
    api::set_launcher("magic-dr".into());
    let given = given::<ExperimentRequest>(keywords)?;
    let request = ExperimentRequest::with_config(&given).map_err(bad_input)?;
    let out = request.out.clone();
    let outcome = wait_for(py, true, move |interrupt| request.run(interrupt))?;
    let outcome = outcome.map_err(bad_input)?;
    Ok((out, format!("{}\n{}", outcome.page(), outcome.closing)))
}

/// The records of a result folder, its instances, its settings, and its table as text and as HTML.
#[pyfunction]
pub fn load(py: Python<'_>, folder: PathBuf) -> PyResult<Bound<'_, PyDict>> {
    let Contents { records, settings, text, html, tables } =
        wait_for(py, false, move |_| Contents::read(&folder))?.map_err(bad_input)?;
    let (contents, instances) = (PyDict::new(py), PyDict::new(py));
    for file in settings.iter().flat_map(|settings| &settings.files) {
        for one in &file.instances {
            instances.set_item(
                (file.problem.name(), &one.name),
                (&one.instance.values, &one.instance.clues, one.content.as_deref()),
            )?;
        }
    }
    let rows = records.into_iter().map(|record| {
        let row = PyDict::new(py);
        row.set_item("formulation", record.cell.formulation.text)?;
        row.set_item("method", record.cell.method.name())?;
        row.set_item("order", record.cell.order)?;
        row.set_item("start", record.start)?;
        row.set_item("start_seed", record.start_seed)?;
        row.set_item("status", record.status.name())?;
        row.set_item("iterations", record.iterations)?;
        row.set_item("seconds", record.seconds)?;
        row.set_item(
            "square",
            record.solution.map(|square| PyArray1::from_slice(py, square.cells())),
        )?;
        row.set_item("problem", record.cell.problem.name())?;
        row.set_item("instance", record.cell.instance_name())?;
        row.set_item("error", record.errors.map(|errors| errors.last))?;
        py.check_signals().map(|()| row)
    });
    let origins =
        settings.iter().flat_map(|it| it.plugins.methods.iter().chain(&it.plugins.problems));
    let origins = origins.map(|(name, origin)| (name, (origin.file.is_some(), &origin.code)));
    contents.set_item("origins", origins.into_py_dict(py)?)?;
    contents.set_item("records", rows.collect::<PyResult<Vec<_>>>()?)?;
    contents.set_item("instances", instances)?;
    contents
        .set_item("settings", settings.map(|one| (one.trap_detection, one.reference_kernel)))?;
    contents.set_item("tables", tables)?;
    contents.set_item("text", text)?;
    contents.set_item("html", html).map(|()| contents)
}

/// Tells the program how to start a process for plugins.
#[pyfunction]
pub fn set_worker(command: Vec<OsString>) {
    api::set_python_worker(command);
}
