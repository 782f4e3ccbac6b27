//! A problem that a user wrote in Python.

use crate::arguments::copy_into;
use crate::errors::call_back;
use crate::sets::set_of;
use magic_solver::Problem;
use magic_solver::catalogue::random_point;
use magic_solver::sets::Sets;
use numpy::PyArray1;
use pyo3::prelude::*;
use std::sync::{Mutex, PoisonError};

/// As `Problem._flat` gives it. Its functions take and give flat arrays of the right lengths.
#[derive(FromPyObject)]
pub struct Parts {
    dimension: usize,
    cells: usize,
    sets: Vec<Py<PyAny>>,
    start: Option<Py<PyAny>>,
    decode: Option<Py<PyAny>>,
    verify: Py<PyAny>,
}

pub struct OwnProblem {
    parts: Parts,
    /// What `verify` was last asked, and its answer.
    verified: Mutex<(Vec<i64>, bool)>,
}

impl OwnProblem {
    pub fn new(parts: Parts) -> Self {
        Self { parts, verified: Mutex::default() }
    }
}

impl Problem for OwnProblem {
    fn dimension(&self) -> usize {
        self.parts.dimension
    }

    fn cells(&self) -> usize {
        self.parts.cells
    }

    fn sets(&self) -> Sets {
        call_back(|py| {
            self.parts.sets.iter().map(|set| set_of(set.bind(py), self.dimension())).collect()
        })
    }

    fn start(&self, seed: u64) -> Vec<f64> {
        let mut point = random_point(seed, self.dimension());
        if let Some(start) = &self.parts.start {
            call_back(|py| copy_into(&mut point, &start.bind(py).call1((seed,))?));
        }
        point
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        let Some(decode) = &self.parts.decode else {
            cells.iter_mut().zip(point).for_each(|(cell, x)| *cell = x.round_ties_even() as i64);
            return point.iter().all(|x| x.abs() < 9e18);
        };
        call_back(|py| {
            let decoded = decode.bind(py).call1((PyArray1::from_slice(py, point),))?;
            if decoded.is_none() { Ok(false) } else { copy_into(cells, &decoded).map(|()| true) }
        })
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        let (last, answer) = &mut *self.verified.lock().unwrap_or_else(PoisonError::into_inner);
        if last != cells {
            *answer = call_back(|py| {
                self.parts.verify.bind(py).call1((PyArray1::from_slice(py, cells),))?.is_truthy()
            });
            cells.clone_into(last);
        }
        *answer
    }
}
