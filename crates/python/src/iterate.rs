//! Any method on any sets.

use crate::arguments::entries;
use crate::errors::{raised, with_callbacks};
use crate::points::Form;
use crate::sets::sets_of;
use crate::waiting::repeat;
use magic_solver::Method;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// `start` is flat, and the users' functions see it in `shape`. Returns the shadow, the number of
/// iterations, and whether `stop` or `tolerance` ended them.
#[pyfunction]
pub fn iterate<'py>(
    sets: Vec<Py<PyAny>>,
    shape: Vec<usize>,
    start: PyReadonlyArray1<'py, f64>,
    method: &str,
    stop: Option<Py<PyAny>>,
    tolerance: Option<f64>,
    limit: u64,
) -> PyResult<(Bound<'py, PyArray1<f64>>, u64, bool)> {
    let py = start.py();
    let start = entries(&start)?;
    let sets = sets_of(py, &sets, &Form::new(shape))?;
    let mut method =
        with_callbacks(|| method.parse::<Method>()?.on_sets(sets, &start))?.map_err(raised)?;
    let mut iterations = 0;
    let mut has_ended = false;
    let mut before = Vec::new();
    repeat(py, || {
        has_ended = tolerance.is_some_and(|tolerance| {
            iterations > 0 && distance(&before, method.iterate()) <= tolerance
        });
        if let Some(stop) = stop.as_ref().filter(|_| !has_ended) {
            has_ended = Python::attach(|py| {
                stop.bind(py).call1((PyArray1::from_slice(py, method.shadow()),))?.is_truthy()
            })?;
        }
        if has_ended || iterations == limit {
            return Ok(true);
        }
        method.iterate().clone_into(&mut before);
        with_callbacks(|| method.step())?;
        iterations += 1;
        Ok(false)
    })?;
    Ok((PyArray1::from_slice(py, method.shadow()), iterations, has_ended))
}
