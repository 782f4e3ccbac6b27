//! Points as the users' functions see them: NumPy arrays of one shape.

use crate::errors::NotFinite;
use numpy::ndarray::ArrayViewD;
use numpy::{
    Complex64, Element, PyArrayDyn, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods,
    ToPyArray,
};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::sync::Arc;

/// The shape of the arrays that stand for flat points.
#[derive(Clone)]
pub struct Form {
    shape: Arc<[usize]>,
    /// A complex entry is a pair of reals in the flat point.
    is_complex: bool,
}

impl Form {
    pub fn new(shape: Vec<usize>) -> Self {
        Self { shape: shape.into(), is_complex: false }
    }

    pub fn complex(self, is_complex: bool) -> Self {
        Self { is_complex, ..self }
    }

    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The entries of a flat point.
    pub fn dimension(&self) -> usize {
        self.shape.iter().product::<usize>() * if self.is_complex { 2 } else { 1 }
    }

    /// A new array, which the user may change.
    pub fn array<'py>(&self, py: Python<'py>, point: &[f64]) -> Bound<'py, PyAny> {
        if !self.is_complex {
            return self.shaped(py, point);
        }
        let (pairs, _) = point.as_chunks();
        self.shaped(py, &Vec::from_iter(pairs.iter().map(|&[re, im]| Complex64::new(re, im))))
    }

    fn shaped<'py, T: Element>(&self, py: Python<'py>, entries: &[T]) -> Bound<'py, PyAny> {
        let view = ArrayViewD::from_shape(self.shape(), entries).expect("the point has this form");
        view.to_pyarray(py).into_any()
    }

    /// Reads anything that NumPy turns into finite numbers of this shape. Messages call it `name`.
    pub fn read(&self, value: &Bound<PyAny>, name: &str) -> PyResult<Vec<f64>> {
        let point = match self.read_plain_array(value) {
            Some(point) => point,
            None => {
                let py = value.py();
                let convert = py.import("magic_dr._sets")?.getattr("flat_reals")?;
                let shape = PyTuple::new(py, self.shape())?;
                convert
                    .call1((value, name, shape, self.is_complex))?
                    .cast::<PyArrayDyn<f64>>()?
                    .to_vec()?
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
        if self.is_complex {
            let entries = array.cast::<PyArrayDyn<Complex64>>().ok()?.to_vec().ok()?;
            return Some(entries.iter().flat_map(|entry| [entry.re, entry.im]).collect());
        }
        array.cast::<PyArrayDyn<f64>>().ok()?.to_vec().ok()
    }
}
