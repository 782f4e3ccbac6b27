//! A method that a user wrote in Python, as a generator.

use crate::errors::{GeneratorEnded, call_back};
use crate::points::Form;
use magic_solver::methods::Iteration;
use pyo3::prelude::*;
use pyo3::types::PyIterator;

/// Nothing is known of its state but the point that it yields.
pub struct Generator {
    points: Py<PyIterator>,
    form: Form,
    point: Vec<f64>,
}

impl Generator {
    /// Runs `function(sets, start)` to its first yield.
    pub fn begin(
        function: &Bound<PyAny>,
        sets: Bound<PyAny>,
        start: &[f64],
        form: &Form,
    ) -> PyResult<Self> {
        let py = function.py();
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
