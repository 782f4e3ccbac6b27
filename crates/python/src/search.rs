//! One start of the experiment.

use crate::errors::{bad_input, raised, with_callbacks};
use crate::own_method::WithGenerator;
use crate::own_problem::{OwnProblem, Parts};
use crate::patience::repeat;
use magic_solver::catalogue::{Instance, projections_per_iteration};
use magic_solver::{Method, Problem, ProblemSearch, Status};
use numpy::PyArray1;
use pyo3::prelude::*;
use runner::api::{FormulationName, ProblemName};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Coordinates that are updated between two looks at the clock.
const COORDINATES_PER_BATCH: usize = 1 << 18;

/// The lock is held for one batch at most, so that another thread can watch.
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

/// A name and a formulation with an order, values and clues; or a user's problem.
#[derive(FromPyObject)]
enum Posed {
    Ours(String, String, usize, Option<Vec<i64>>, Vec<(usize, i64)>),
    Own(Parts),
}

impl Posed {
    fn problem(self) -> PyResult<Arc<dyn Problem>> {
        match self {
            Self::Own(parts) => Ok(Arc::new(OwnProblem::new(parts))),
            Self::Ours(problem, formulation, order, values, clues) => {
                let problem: ProblemName = problem.parse().map_err(bad_input)?;
                let formulation: FormulationName = formulation.parse().map_err(bad_input)?;
                problem.pose(formulation, &Instance { order, values, clues }).map_err(raised)
            }
        }
    }
}

#[pymethods]
impl Search {
    /// The method is a name, or else begins a generator.
    #[new]
    fn new(
        problem: Posed,
        method: Bound<PyAny>,
        kernel: &str,
        detect_traps: bool,
        seed: u64,
        snapshot: Option<&[u8]>,
    ) -> PyResult<Self> {
        let (py, problem) = (method.py(), problem.problem()?);
        let (problem, method): (Arc<dyn Problem>, _) = match method.extract::<String>() {
            Ok(name) => (problem, name.parse().map_err(raised)?),
            Err(_) => (
                Arc::new(WithGenerator { problem, begin: method.unbind() }),
                Method::external("generator"),
            ),
        };
        let begin = || {
            let batch = (COORDINATES_PER_BATCH / problem.dimension()).max(1) as u64;
            let mut search = ProblemSearch::new(problem, method, kernel.parse()?, seed)?
                .detect_traps(detect_traps);
            if let Some(snapshot) = snapshot {
                search = search.restore(snapshot)?;
            }
            Ok(Self { batch, search: search.into() })
        };
        py.detach(|| with_callbacks(begin))?.map_err(raised)
    }

    fn advance(&self, py: Python, mut iterations: u64) -> PyResult<()> {
        repeat(py, || {
            let batch = self.batch.min(iterations);
            iterations -= batch;
            Ok(with_callbacks(|| self.locked().advance(batch))? != Status::Running
                || iterations == 0)
        })
    }

    /// Makes up to `iterations` more, and gives the distance by which each moved the shadow.
    fn advance_and_measure<'py>(
        &self,
        py: Python<'py>,
        iterations: usize,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let (mut sizes, mut before) = (Vec::new(), self.locked().shadow());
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
    Ok(problem.parse::<ProblemName>().map_err(bad_input)?.definition().formulations[0][0])
}

/// The calls of the sets in one iteration of a built-in method.
#[pyfunction]
pub fn projections(method: &str, sets: usize) -> PyResult<u32> {
    Ok(projections_per_iteration(method.parse().map_err(raised)?, sets).unwrap_or(0))
}
