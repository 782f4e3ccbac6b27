//! Works out the error of each tested point, for a problem with a tolerance.

use crate::errors::{NotFinite, with_callbacks};
use crate::iterate::distance;
use crate::own_problem::OwnProblem;
use magic_solver::Problem;
use magic_solver::sets::Sets;
use pyo3::prelude::*;
use runner::api::worker::Errors;
use std::sync::Arc;

pub struct ErrorMeter {
    problem: Arc<OwnProblem>,
    pub tolerance: f64,
    /// They are not the method's own, so their calls are not counted.
    sets: Sets,
    pub errors: Errors,
}

impl ErrorMeter {
    /// `None` for a problem without a tolerance.
    pub fn of(problem: &Arc<OwnProblem>) -> PyResult<Option<Self>> {
        let Some(tolerance) = problem.tolerance() else { return Ok(None) };
        let sets = with_callbacks(|| problem.sets())?;
        Ok(Some(Self { problem: problem.clone(), tolerance, sets, errors: Errors::default() }))
    }

    pub fn is_within_tolerance(&self) -> bool {
        self.errors.last <= self.tolerance
    }

    /// Takes the tested point of every iteration in turn.
    pub fn measure(&mut self, py: Python, iteration: u64, point: &[f64]) -> PyResult<()> {
        if !point.iter().all(|entry| entry.is_finite()) {
            return Err(NotFinite::new_err("the tested point holds NaN or an infinity"));
        }
        let error = match self.problem.own_error(py, point) {
            Some(error) => error?,
            None => with_callbacks(|| self.largest_distance(point))?,
        };
        if !error.is_finite() {
            return Err(NotFinite::new_err("the error of the tested point is infinite"));
        }
        self.errors.add(iteration, error);
        Ok(())
    }

    /// This is maxᵢ ‖Pᵢ(x) − x‖.
    fn largest_distance(&mut self, point: &[f64]) -> f64 {
        let mut projected = point.to_vec();
        let mut largest = 0f64;
        for set in &mut self.sets {
            projected.copy_from_slice(point);
            set.project(&mut projected);
            let distance = distance(&projected, point);
            largest = if distance.is_nan() { f64::INFINITY } else { largest.max(distance) };
        }
        largest
    }

    /// The bytes that follow the search's snapshot: the last error, and then the samples.
    pub fn save(&self) -> Vec<u8> {
        let errors = std::iter::once(&self.errors.last).chain(&self.errors.samples);
        let count = self.errors.samples.len() as u64;
        errors.flat_map(|error| error.to_le_bytes()).chain(count.to_le_bytes()).collect()
    }

    /// Takes the bytes of `save` from the end of `snapshot`, and gives the rest.
    pub fn restore<'a>(&mut self, snapshot: &'a [u8]) -> Option<&'a [u8]> {
        let (rest, count) = snapshot.split_last_chunk()?;
        let length =
            usize::try_from(u64::from_le_bytes(*count)).ok()?.checked_add(1)?.checked_mul(8)?;
        let (rest, errors) = rest.split_at_checked(rest.len().checked_sub(length)?)?;
        let mut errors = errors.as_chunks().0.iter().copied().map(f64::from_le_bytes);
        self.errors = Errors { last: errors.next()?, samples: errors.collect() };
        Some(rest)
    }
}
