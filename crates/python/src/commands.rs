//! The program, the experiment and its result folders.

use crate::arguments::{given, in_python, request};
use crate::errors::failed_request;
use crate::waiting::wait_for;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};
use runner::api::{self, Contents, ExperimentRequest, ReportRequest, View};
use std::ffi::OsString;
use std::path::PathBuf;

/// Runs the program as the only work of its process, and returns its exit status. The first
/// argument is the script that started the program.
#[pyfunction]
pub fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    if let Some(script) = arguments.first() {
        api::set_launcher(script.into());
    }
    api::set_spelling(api::on_the_command_line);
    py.detach(|| runner::main(arguments))
}

/// Runs the experiment. Returns its folder, where it stands, and what [`load`] gives.
#[pyfunction]
pub fn experiment<'py>(
    py: Python<'py>,
    keywords: &Bound<PyDict>,
) -> PyResult<(PathBuf, String, Bound<'py, PyDict>)> {
    api::set_launcher("magic-dr".into());
    let given = given::<ExperimentRequest>(keywords)?;
    let request = ExperimentRequest::with_config(&given).map_err(failed_request)?;
    let view = request.view();
    let outcome = wait_for(py, true, move |interrupt| request.run(interrupt))?;
    let outcome = outcome.map_err(failed_request)?;
    let closing = format!("{}\n{}", outcome.page(), outcome.closing);
    drop(outcome.report);
    Ok((outcome.folder.clone(), closing, contents(py, outcome.folder, view)?))
}

/// The records of a result folder, its instances, its settings, and its table as text and as HTML.
#[pyfunction]
pub fn load<'py>(folder: PathBuf, keywords: &Bound<'py, PyDict>) -> PyResult<Bound<'py, PyDict>> {
    contents(keywords.py(), folder, request::<ReportRequest>(keywords)?.view())
}

fn contents(py: Python<'_>, folder: PathBuf, view: View) -> PyResult<Bound<'_, PyDict>> {
    let Contents { records, settings, text, html, tables, of_methods, of_problems } =
        wait_for(py, false, move |_| Contents::read(&folder, &view))?.map_err(failed_request)?;
    let contents = PyDict::new(py);
    let instances = PyDict::new(py);
    for file in settings.iter().flat_map(|settings| &settings.files) {
        for named in &file.instances {
            instances.set_item(
                (file.problem.name(), &named.name),
                (&named.instance.values, &named.instance.clues, named.content.as_deref()),
            )?;
        }
    }
    let rows = records.into_iter().map(|record| {
        let row = PyDict::new(py);
        let device = (!record.has_no_work()).then(|| record.device.name());
        row.set_item("formulation", record.case.formulation.text)?;
        row.set_item("method", record.case.method.name())?;
        row.set_item("order", record.case.order)?;
        row.set_item("start", record.start)?;
        row.set_item("start_seed", record.start_seed)?;
        row.set_item("status", record.status.name())?;
        row.set_item("iterations", record.iterations)?;
        row.set_item("seconds", record.seconds)?;
        row.set_item(
            "square",
            record.solution.map(|square| PyArray1::from_slice(py, square.cells())),
        )?;
        row.set_item("problem", record.case.problem.name())?;
        row.set_item("instance", record.case.instance_name())?;
        row.set_item("error", record.errors.map(|errors| errors.last))?;
        row.set_item("device", device)?;
        row.set_item("projections", record.projections)?;
        py.check_signals().map(|()| row)
    });
    let origins = settings
        .iter()
        .flat_map(|settings| settings.plugins.methods.iter().chain(&settings.plugins.problems));
    let origins = origins.map(|(name, origin)| (name, (origin.file.is_some(), &origin.code)));
    contents.set_item("origins", origins.into_py_dict(py)?)?;
    contents.set_item("records", rows.collect::<PyResult<Vec<_>>>()?)?;
    contents.set_item("instances", instances)?;
    contents.set_item(
        "settings",
        settings.map(|settings| (settings.trap_detection, settings.reference_kernel)),
    )?;
    for (kind, names) in [("method", of_methods), ("problem", of_problems)] {
        let of_kind = PyDict::new(py);
        for (name, parameters) in names {
            let values = PyDict::new(py);
            for (key, value) in &parameters {
                values.set_item(key, in_python(py, value)?)?;
            }
            of_kind.set_item(name, values)?;
        }
        contents.set_item(format!("{kind}_parameters"), of_kind)?;
    }
    contents.set_item("tables", tables)?;
    contents.set_item("text", text)?;
    contents.set_item("html", html)?;
    Ok(contents)
}

/// Tells the program how to start a process for plugins.
#[pyfunction]
pub fn set_worker(command: Vec<OsString>) {
    api::set_python_worker(command);
}

/// Tells the program where to look for NVRTC first.
#[pyfunction]
pub fn set_nvrtc_folders(folders: Vec<PathBuf>) {
    api::set_nvrtc_folders(folders);
}
