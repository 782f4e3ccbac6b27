//! One start of the experiment.

use crate::errors::{bad_input, raised};
use crate::waiting::repeat;
use magic_solver::catalogue::Instance;
use magic_solver::{ProblemSearch, Status};
use numpy::PyArray1;
use pyo3::prelude::*;
use runner::api::BuiltInProblem;
use runner::api::worker::{MethodName, ProblemName};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Coordinates that are updated between two looks at the clock.
const COORDINATES_PER_BATCH: usize = 1 << 18;

/// The lock is held for one batch at most, so that another thread can watch. Its holder never waits
/// for the GIL.
#[pyclass(frozen, module = "magic_dr._native")]
pub struct Search {
    search: Mutex<ProblemSearch>,
    batch: u64,
}

impl Search {
    fn locked(&self) -> MutexGuard<'_, ProblemSearch> {
        self.search.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The name of a problem, its formulation, its order, its values and its clues.
type ProblemFields = (String, String, usize, Option<Vec<i64>>, Vec<(usize, i64)>);

#[pymethods]
impl Search {
    #[new]
    fn new(
        py: Python,
        problem: ProblemFields,
        method: &str,
        kernel: &str,
        detect_traps: bool,
        seed: u64,
        snapshot: Option<&[u8]>,
    ) -> PyResult<Self> {
        let (name, formulation, order, values, clues) = problem;
        let name: BuiltInProblem = name.parse().map_err(bad_input)?;
        let formulation = formulation.parse().map_err(bad_input)?;
        let problem =
            name.build(formulation, &Instance { order, values, clues }).map_err(raised)?;
        let begin = || {
            let batch = (COORDINATES_PER_BATCH / problem.dimension()).max(1) as u64;
            let mut search =
                ProblemSearch::begin(&problem, method.parse()?, kernel.parse()?, seed)?
                    .detect_traps(detect_traps);
            if let Some(snapshot) = snapshot {
                search = search.restore(snapshot)?;
            }
            Ok(Self { batch, search: search.into() })
        };
        py.detach(begin).map_err(raised)
    }

    fn advance(&self, py: Python, mut iterations: u64) -> PyResult<()> {
        repeat(py, || {
            let batch = self.batch.min(iterations);
            iterations -= batch;
            Ok(self.locked().advance(batch) != Status::Running || iterations == 0)
        })
    }

    /// Makes up to `iterations` more, and gives the distance by which each moved the shadow.
    fn advance_and_measure<'py>(
        &self,
        py: Python<'py>,
        iterations: usize,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let mut sizes = Vec::new();
        let mut before = self.locked().shadow();
        repeat(py, || {
            let mut search = self.locked();
            if sizes.len() == iterations || search.status() != Status::Running {
                return Ok(true);
            }
            search.advance(1);
            let after = search.shadow();
            sizes.push(crate::iterate::distance(&before, &after));
            before = after;
            Ok(false)
        })?;
        Ok(PyArray1::from_vec(py, sizes))
    }

    fn status(&self) -> &'static str {
        match self.locked().status() {
            Status::Solved => "solved",
            Status::Trapped => "trapped",
            _ => "running",
        }
    }

    fn iterations(&self) -> u64 {
        self.locked().iterations()
    }

    fn square<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray1<i64>>> {
        let square = self.locked().solution().cloned();
        square.map(|square| PyArray1::from_slice(py, square.cells()))
    }

    fn shadow<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        let shadow = self.locked().shadow();
        PyArray1::from_vec(py, shadow)
    }

    fn snapshot(&self) -> Vec<u8> {
        self.locked().snapshot()
    }
}

/// The formulation that a problem runs in if none is named.
#[pyfunction]
pub fn usual_formulation(problem: &str) -> PyResult<&'static str> {
    Ok(problem.parse::<BuiltInProblem>().map_err(bad_input)?.definition().usual_formulations[0])
}

/// Whether the method or the problem is not built in.
#[pyfunction]
pub fn runs_in_python(method: &str, problem: &str) -> PyResult<bool> {
    let method: MethodName = method.parse().map_err(bad_input)?;
    let problem: ProblemName = problem.parse().map_err(bad_input)?;
    Ok(method.plugin().is_some() || problem.plugin().is_some())
}
