//! A plugin's row, run again in the caller's own process.

use super::plugins::UsersCode;
use super::start::PluginStart;
use crate::errors::{bad_input, failure};
use crate::points::Form;
use numpy::PyArray1;
use pyo3::prelude::*;
use runner::api::worker::{FileName, Outcome, ProblemRequest};

/// Iterations between two looks for Ctrl-C.
const BATCH: u64 = 64;

/// It is read from a `magic_dr._replay.RecordedStart`.
#[derive(FromPyObject)]
pub struct RecordedStart {
    problem: String,
    formulation: String,
    order: usize,
    values: Option<Vec<i64>>,
    clues: Vec<(usize, i64)>,
    instance: String,
    content: Option<Vec<u8>>,
    method: String,
    start_seed: u32,
    detect_traps: bool,
}

#[pyclass(unsendable, module = "magic_dr._native")]
pub struct Replay {
    /// It is `None` if the start failed before its first point.
    start: Option<PluginStart>,
    form: Form,
}

#[pymethods]
impl Replay {
    #[new]
    fn new(plugins: Bound<PyAny>, row: RecordedStart) -> PyResult<Self> {
        let py = plugins.py();
        let code = UsersCode(plugins);
        let RecordedStart { problem, formulation, order, values, clues, .. } = row;
        let file = row.content.as_ref().map(|_| FileName { name: row.instance, digest: 0 });
        let seed = Some(row.start_seed);
        let request = ProblemRequest { problem, formulation, order, values, clues, file, seed };
        let problem = code.build(&request, &row.content.unwrap_or_default())?;
        let method = row.method.parse().map_err(bad_input)?;
        let begun = PluginStart::begin(&code, &problem, &method, row.start_seed, row.detect_traps);
        let start = begun.map(Some).or_else(|error| failure(py, error).map(|_| None))?;
        Ok(Self { start, form: problem.form })
    }

    fn advance(&mut self, py: Python, mut iterations: u64) -> PyResult<()> {
        while let Some(start) =
            self.start.as_mut().filter(|start| iterations > 0 && start.is_running())
        {
            let batch = iterations.min(BATCH);
            start.advance(py, batch)?;
            iterations -= batch;
            py.check_signals()?;
        }
        Ok(())
    }

    fn status(&self) -> &'static str {
        match self.start.as_ref().map(|start| start.progress().outcome) {
            Some(Outcome::Running) => "running",
            Some(Outcome::Solved(_) | Outcome::WithinTolerance) => "solved",
            Some(Outcome::Trapped) => "trapped",
            Some(Outcome::Failed(_)) | None => "failed",
        }
    }

    fn iterations(&self) -> u64 {
        self.start.as_ref().map_or(0, |start| start.progress().iterations)
    }

    fn square<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray1<i64>>> {
        let Outcome::Solved(cells) = self.start.as_ref()?.progress().outcome else { return None };
        Some(PyArray1::from_vec(py, cells))
    }

    fn shadow<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let start = self
            .start
            .as_ref()
            .ok_or_else(|| bad_input("the start failed before its first point"))?;
        Ok(self.form.array(py, &start.tested_point()))
    }

    fn error(&self) -> Option<f64> {
        self.start.as_ref()?.progress().errors.map(|errors| errors.last)
    }
}
