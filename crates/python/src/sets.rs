//! Sets that are built in, and sets that are Python functions.

use crate::arguments::entries;
use crate::errors::bad_input;
use magic_solver::sets::{Fixed, Permutations, Projection, Sums};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

#[pyclass(frozen, module = "magic_dr._native")]
pub struct BuiltIn {
    copy: Box<dyn Fn() -> Box<dyn Projection> + Send + Sync>,
    largest_index: Option<usize>,
}

impl BuiltIn {
    fn new(
        set: impl Projection + Clone + Sync + 'static,
        indices: &[usize],
        numbers: &[f64],
    ) -> PyResult<Self> {
        let mut seen = HashSet::new();
        if let Some(index) = indices.iter().find(|&index| !seen.insert(index)) {
            return Err(bad_input(format!(
                "the index {index} stands twice; the groups of one set may not overlap"
            )));
        } else if let Some(number) = numbers.iter().find(|number| !number.is_finite()) {
            return Err(bad_input(format!("{number} is not a finite number")));
        }
        Ok(Self {
            copy: Box::new(move || Box::new(set.clone())),
            largest_index: indices.iter().copied().max(),
        })
    }

    pub fn for_size(&self, size: usize) -> PyResult<Box<dyn Projection>> {
        match self.largest_index.filter(|&index| index >= size) {
            Some(index) => Err(bad_input(format!(
                "a set has the index {index}, but the point has only {size} entries"
            ))),
            None => Ok((self.copy)()),
        }
    }
}

#[pymethods]
impl BuiltIn {
    #[staticmethod]
    fn sums(groups: Vec<Vec<usize>>, target: f64) -> PyResult<Self> {
        if groups.iter().any(Vec::is_empty) {
            return Err(bad_input("a group is empty"));
        }
        Self::new(Sums::new(groups.clone(), target), &groups.concat(), &[target])
    }

    #[staticmethod]
    fn fixed(indices: Vec<usize>, values: Vec<f64>) -> PyResult<Self> {
        Self::new(
            Fixed::new(indices.iter().copied().zip(values.iter().copied())),
            &indices,
            &values,
        )
    }

    #[staticmethod]
    fn permutations(groups: Vec<Vec<usize>>, values: Vec<f64>) -> PyResult<Self> {
        if let Some(group) = groups.iter().find(|group| group.len() != values.len()) {
            return Err(bad_input(format!(
                "a group has {} indices for {} values",
                group.len(),
                values.len()
            )));
        }
        Self::new(Permutations::new(groups.clone(), values.clone()), &groups.concat(), &values)
    }

    fn project<'py>(
        &self,
        py: Python<'py>,
        point: PyReadonlyArray1<f64>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let mut point = entries(&point)?;
        self.for_size(point.len())?.project(&mut point);
        Ok(PyArray1::from_vec(py, point))
    }
}

/// The first exception of a run's functions. A projection cannot fail, so it waits here.
pub type Failure = Arc<OnceLock<PyErr>>;

/// It takes and gives a flat array of floats, of one length.
pub struct Function(pub Py<PyAny>, pub Failure);

impl Projection for Function {
    fn project(&mut self, point: &mut [f64]) {
        let Self(function, failure) = self;
        let call = |py: Python| {
            let projected = function.bind(py).call1((PyArray1::from_slice(py, point),))?;
            let projected: PyReadonlyArray1<f64> = projected.extract()?;
            point.iter_mut().zip(projected.as_slice()?).for_each(|(to, from)| *to = *from);
            Ok(())
        };
        if failure.get().is_none()
            && let Err(error) = Python::attach(call)
        {
            let _ = failure.set(error);
        }
    }
}
