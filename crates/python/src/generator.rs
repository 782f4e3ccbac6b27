//! A method that a user wrote in Python, as a generator.

use crate::errors::{GeneratorEnded, call_back, with_callbacks};
use crate::points::Form;
use magic_solver::methods::Iteration;
use magic_solver::sets::{Projection, Sets};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::PyIterator;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// One set of a start, as a function from a point to its projection.
#[pyclass(frozen)]
struct Set {
    set: Mutex<Box<dyn Projection>>,
    form: Form,
    calls: Arc<AtomicU64>,
}

#[pymethods]
impl Set {
    fn __call__<'py>(&self, point: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.calls.fetch_add(1, Relaxed);
        let mut projected = self.form.read(point, "the point that a set was given")?;
        // The thread that holds the lock may need the GIL to finish its projection.
        let mut set = self.set.lock_py_attached(point.py()).unwrap_or_else(PoisonError::into_inner);
        with_callbacks(|| set.project(&mut projected))?;
        Ok(self.form.array(point.py(), &projected))
    }
}

/// Nothing is known of its state but the point that it yields.
pub struct Generator {
    points: Py<PyIterator>,
    form: Form,
    point: Vec<f64>,
}

impl Generator {
    /// Runs `function(sets, start)` to its first yield. Each call of a set adds 1 to `calls`.
    pub fn begin(
        function: &Bound<PyAny>,
        sets: Sets,
        start: &[f64],
        form: &Form,
        calls: &Arc<AtomicU64>,
    ) -> PyResult<Self> {
        let py = function.py();
        let counted = |set| Set { set: Mutex::new(set), form: form.clone(), calls: calls.clone() };
        let sets = Vec::from_iter(sets.into_iter().map(counted));
        let points = function.call1((sets, form.array(py, start)))?.try_iter()?.unbind();
        let mut generator = Self { points, form: form.clone(), point: Vec::new() };
        generator.take_next_point(py)?;
        Ok(generator)
    }

    fn take_next_point(&mut self, py: Python) -> PyResult<()> {
        let ended = || GeneratorEnded::new_err("the generator returned; it must yield for ever");
        let point = self.points.bind(py).clone().next().ok_or_else(ended)??;
        self.point = self.form.read(&point, "the point that it yielded")?;
        Ok(())
    }
}

impl Iteration for Generator {
    fn step(&mut self) {
        call_back(|py| self.take_next_point(py))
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
