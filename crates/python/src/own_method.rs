//! A method that a user wrote in Python, as a generator.

use crate::arguments::{copy_into, entries};
use crate::errors::{call_back, with_callbacks};
use magic_solver::methods::Iteration;
use magic_solver::sets::{Projection, Sets};
use magic_solver::{Error, Method, Problem};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, PoisonError};

/// A problem on which `begin` runs, whatever the method is called.
pub struct WithGenerator {
    pub problem: Arc<dyn Problem>,
    /// Takes the sets and a flat start. Gives a function that gives the next flat point.
    pub begin: Py<PyAny>,
}

/// One set of a start. It takes flat points of the problem's dimension.
#[pyclass(frozen)]
struct Set(Mutex<Box<dyn Projection>>);

#[pymethods]
impl Set {
    fn __call__<'py>(
        &self,
        point: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let mut projected = entries(&point)?;
        with_callbacks(|| {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).project(&mut projected)
        })?;
        Ok(PyArray1::from_vec(point.py(), projected))
    }
}

/// Nothing is known of its state but the point that it yields.
struct Generator {
    next: Py<PyAny>,
    point: Vec<f64>,
}

impl Iteration for Generator {
    fn step(&mut self) {
        call_back(|py| copy_into(&mut self.point, &self.next.bind(py).call0()?))
    }

    fn shadow(&self) -> &[f64] {
        &self.point
    }

    fn iterate(&self) -> &[f64] {
        &self.point
    }

    fn set_iterate(&mut self, _: &[f64]) {
        unreachable!("a generator is replayed, and never restored")
    }

    fn last_projection(&mut self) -> &[f64] {
        &self.point
    }
}

impl Problem for WithGenerator {
    fn dimension(&self) -> usize {
        self.problem.dimension()
    }

    fn cells(&self) -> usize {
        self.problem.cells()
    }

    fn sets(&self) -> Sets {
        self.problem.sets()
    }

    fn start(&self, seed: u64) -> Vec<f64> {
        self.problem.start(seed)
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        self.problem.decode(point, cells)
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        self.problem.is_solved_by(cells)
    }

    fn begin(&self, _: Method, start: &[f64]) -> Result<Box<dyn Iteration>, Error> {
        let sets = Vec::from_iter(self.sets().into_iter().map(|set| Set(set.into())));
        let next = call_back(|py| self.begin.call1(py, (sets, PyArray1::from_slice(py, start))));
        let mut generator = Generator { next, point: start.into() };
        generator.step();
        Ok(Box::new(generator))
    }
}
