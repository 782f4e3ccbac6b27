//! Sets that are built in, and sets that are Python functions.

use crate::arguments::entries;
use crate::errors::{bad_input, call_back};
use crate::points::Form;
use magic_solver::sets::{
    Affine, Fixed, Floors, OneHot, Pairs, Permutations, Pillars, Projection, Sets, Sums,
};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use std::collections::HashSet;

#[pyclass(frozen, module = "magic_dr._native")]
pub struct BuiltIn {
    copy: Box<dyn Fn() -> Box<dyn Projection> + Send + Sync>,
    largest_index: Option<usize>,
    /// The size of the points, if the set takes only one size.
    size: Option<usize>,
    /// The equations of an affine set that it has left out.
    #[pyo3(get)]
    rows_of_noise: Vec<usize>,
}

impl BuiltIn {
    /// The set is made when the size of its points is known to fit.
    fn new<P: Projection + 'static>(
        set: impl Fn() -> P + Send + Sync + 'static,
        indices: &[usize],
        numbers: &[f64],
    ) -> PyResult<Self> {
        let mut seen = HashSet::new();
        if let Some(index) = indices.iter().find(|&index| !seen.insert(index)) {
            return Err(bad_input(format!(
                "the index {index} occurs twice; the groups of one set may not overlap"
            )));
        } else if let Some(number) = numbers.iter().find(|number| !number.is_finite()) {
            return Err(bad_input(format!("{number} is not a finite number")));
        }
        Ok(Self {
            copy: Box::new(move || Box::new(set())),
            size: None,
            rows_of_noise: Vec::new(),
            largest_index: indices.iter().copied().max(),
        })
    }

    fn of_size<P: Projection + 'static>(
        size: usize,
        set: impl Fn() -> P + Send + Sync + 'static,
    ) -> PyResult<Self> {
        Ok(Self { size: Some(size), ..Self::new(set, &[], &[])? })
    }

    fn for_size(&self, size: usize) -> PyResult<Box<dyn Projection>> {
        if let Some(index) = self.largest_index
            && index >= size
        {
            let message =
                format!("a set has the index {index}, but the point has only {size} entries");
            return Err(bad_input(message));
        }
        if let Some(own) = self.size
            && own != size
        {
            return Err(bad_input(format!("a set is for {own} entries, but the point has {size}")));
        }
        Ok((self.copy)())
    }
}

fn indices_of(groups: &[Vec<usize>]) -> PyResult<Vec<usize>> {
    if groups.iter().any(Vec::is_empty) {
        Err(bad_input("a group is empty"))
    } else {
        Ok(groups.concat())
    }
}

#[pymethods]
impl BuiltIn {
    #[staticmethod]
    fn sums(groups: Vec<Vec<usize>>, target: f64) -> PyResult<Self> {
        let indices = indices_of(&groups)?;
        Self::new(move || Sums::new(groups.clone(), target), &indices, &[target])
    }

    #[staticmethod]
    fn one_hot(groups: Vec<Vec<usize>>, may_be_empty: bool) -> PyResult<Self> {
        let indices = indices_of(&groups)?;
        let new = if may_be_empty { OneHot::at_most } else { OneHot::new };
        Self::new(move || new(groups.clone()), &indices, &[])
    }

    #[staticmethod]
    fn affine(rows: Vec<Vec<f64>>, totals: Vec<f64>) -> PyResult<Self> {
        let set = Affine::new(&rows, &totals).map_err(bad_input)?;
        let rows_of_noise = set.rows_of_noise().into();
        Ok(Self { rows_of_noise, ..Self::of_size(rows[0].len(), move || set.clone())? })
    }

    /// The Python side has checked the shapes for the next three.
    #[staticmethod]
    fn floors(cells: usize, ones: Vec<usize>) -> PyResult<Self> {
        Self::of_size(cells.saturating_mul(ones.len()), move || Floors::new(cells, ones.clone()))
    }

    #[staticmethod]
    fn pillars(cells: usize, depth: usize) -> PyResult<Self> {
        Self::of_size(cells.saturating_mul(depth), move || Pillars::new(cells, depth))
    }

    #[staticmethod]
    fn pairs(ascending_values: Vec<i64>) -> PyResult<Self> {
        Self::of_size(ascending_values.len(), move || Pairs::new(&ascending_values))
    }

    #[staticmethod]
    fn fixed(indices: Vec<usize>, values: Vec<f64>) -> PyResult<Self> {
        let set = Fixed::new(indices.iter().copied().zip(values.iter().copied()));
        Self::new(move || set.clone(), &indices, &values)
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
        let set = Permutations::new(groups.clone(), values.clone());
        Self::new(move || set.clone(), &groups.concat(), &values)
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

/// Each set is built in, or else a function that takes and gives a point of this form.
pub fn sets_of(py: Python, sets: &[Py<PyAny>], form: &Form) -> PyResult<Sets> {
    let set_of = |(index, set): (usize, &Py<PyAny>)| match set.bind(py).cast::<BuiltIn>() {
        Ok(built_in) => built_in.get().for_size(form.dimension()),
        Err(_) => Ok(Box::new(Function {
            function: set.clone_ref(py),
            form: form.clone(),
            name: format!("what sets[{index}] returned"),
        }) as _),
    };
    sets.iter().enumerate().map(set_of).collect()
}

struct Function {
    function: Py<PyAny>,
    form: Form,
    /// What a message calls its result.
    name: String,
}

impl Projection for Function {
    fn project(&mut self, point: &mut [f64]) {
        let projected = call_back(|py| {
            let returned = self.function.bind(py).call1((self.form.array(py, point),))?;
            self.form.read(&returned, &self.name)
        });
        point.copy_from_slice(&projected);
    }
}
