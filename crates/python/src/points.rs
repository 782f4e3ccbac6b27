//! Points as the users' functions see them: NumPy arrays of one shape.

use crate::errors::NotFinite;
use numpy::ndarray::ArrayViewD;
use numpy::{PyArrayDyn, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods, ToPyArray};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::sync::Arc;

/// The shape of the arrays that stand for flat points.
#[derive(Clone)]
pub struct Form {
    shape: Arc<[usize]>,
}

impl Form {
    pub fn new(shape: Vec<usize>) -> Self {
        Self { shape: shape.into() }
    }

    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The entries of a flat point.
    pub fn dimension(&self) -> usize {
        self.shape.iter().product()
    }

    /// A new array, which the user may change.
    pub fn array<'py>(&self, py: Python<'py>, point: &[f64]) -> Bound<'py, PyAny> {
        let view = ArrayViewD::from_shape(self.shape(), point).expect("the point has this form");
        view.to_pyarray(py).into_any()
    }

    /// Takes anything that NumPy can turn into finite numbers of this shape. `name` is for a message.
    pub fn read(&self, value: &Bound<PyAny>, name: &str) -> PyResult<Vec<f64>> {
        let point = match self.read_plain_array(value) {
            Some(point) => point,
            None => {
                let py = value.py();
                let convert = py.import("magic_dr._sets")?.getattr("floats")?;
                let array = convert.call1((value, name, PyTuple::new(py, self.shape())?))?;
                array.cast::<PyArrayDyn<f64>>()?.to_vec()?
            }
        };
        // It has no early exit, so that the loop is vectorised.
        if point.iter().fold(true, |all, entry| all & entry.is_finite()) {
            Ok(point)
        } else {
            Err(NotFinite::new_err(format!("{name} holds NaN or an infinity")))
        }
    }

    /// The usual case, which needs no call into Python. A subclass may have masked entries.
    fn read_plain_array(&self, value: &Bound<PyAny>) -> Option<Vec<f64>> {
        let array = value.cast_exact::<PyUntypedArray>().ok()?;
        if array.shape() != self.shape() || !array.is_c_contiguous() || !array.is_aligned() {
            return None;
        }
        array.cast::<PyArrayDyn<f64>>().ok()?.to_vec().ok()
    }
}
