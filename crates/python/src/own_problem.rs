//! A problem that a user wrote in Python.

use crate::arguments::entries;
use crate::errors::call_back;
use crate::points::Form;
use crate::sets::sets_of;
use magic_solver::Problem;
use magic_solver::catalogue::random_point;
use magic_solver::sets::Sets;
use numpy::PyArray1;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// It is read from a `magic_dr._problem.Parts`.
#[derive(FromPyObject)]
pub struct Parts {
    shape: Vec<usize>,
    is_complex: bool,
    sets: Vec<Py<PyAny>>,
    /// The same sets as the user gave them. In `sets`, a compiled one is unwrapped.
    given_sets: Vec<Py<PyAny>>,
    /// It takes a seed.
    start: Option<Py<PyAny>>,
    /// It gives a flat array of whole numbers, or `None`.
    decode: Option<Py<PyAny>>,
    /// It takes a flat array of whole numbers, and gives a bool.
    verify: Option<Py<PyAny>>,
    /// A problem has either `verify` or this.
    tolerance: Option<f64>,
    /// It takes a point, and gives a float of 0 or more.
    error: Option<Py<PyAny>>,
    /// Any object, for the methods.
    data: Py<PyAny>,
}

pub struct OwnProblem {
    parts: Parts,
    pub form: Form,
    /// The length of a solution. With `decode`, it is known only once that has returned numbers.
    cells: AtomicUsize,
    /// The cells that `verify` was last given, and its answer.
    verified: Mutex<(Vec<i64>, bool)>,
}

impl OwnProblem {
    pub fn new(parts: Parts) -> Self {
        let form = Form::new(parts.shape.clone()).complex(parts.is_complex);
        Self { cells: form.dimension().into(), form, parts, verified: Mutex::default() }
    }

    pub fn given_set(&self, index: usize) -> &Py<PyAny> {
        &self.parts.given_sets[index]
    }

    pub fn data(&self) -> &Py<PyAny> {
        &self.parts.data
    }

    pub fn tolerance(&self) -> Option<f64> {
        self.parts.tolerance
    }

    /// The problem's own measure of the error, if it has one.
    pub fn own_error(&self, py: Python, point: &[f64]) -> Option<PyResult<f64>> {
        let error = self.parts.error.as_ref()?;
        Some(error.bind(py).call1((self.form.array(py, point),)).and_then(|error| error.extract()))
    }
}

impl Problem for OwnProblem {
    fn dimension(&self) -> usize {
        self.form.dimension()
    }

    fn cells(&self) -> usize {
        self.cells.load(Relaxed)
    }

    fn sets(&self) -> Sets {
        call_back(|py| sets_of(py, &self.parts.sets, &self.form))
    }

    fn start(&self, seed: u64) -> Vec<f64> {
        let Some(start) = &self.parts.start else { return random_point(seed, self.dimension()) };
        call_back(|py| self.form.read(&start.bind(py).call1((seed,))?, "what `start` returned"))
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        if self.parts.verify.is_none() {
            return false;
        }
        let Some(decode) = &self.parts.decode else {
            for (cell, entry) in cells.iter_mut().zip(point) {
                *cell = entry.round_ties_even() as i64;
            }
            return point.iter().all(|entry| entry.abs() < 9e18);
        };
        let decoded = call_back(|py| {
            let decoded = decode.bind(py).call1((self.form.array(py, point),))?;
            (!decoded.is_none()).then(|| entries::<i64>(&decoded.extract()?)).transpose()
        });
        let Some(decoded) = decoded else { return false };
        self.cells.store(decoded.len(), Relaxed);
        if decoded.len() != cells.len() {
            return false;
        }
        cells.copy_from_slice(&decoded);
        true
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        let Some(verify) = &self.parts.verify else { return false };
        // No lock is held while Python runs, since that may wait for the GIL.
        let verified = || self.verified.lock().unwrap_or_else(PoisonError::into_inner);
        if let (last, answer) = &*verified()
            && last == cells
        {
            return *answer;
        }
        let answer =
            call_back(|py| verify.bind(py).call1((PyArray1::from_slice(py, cells),))?.is_truthy());
        *verified() = (cells.to_vec(), answer);
        answer
    }
}
