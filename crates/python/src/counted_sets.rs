//! The sets as a user's method gets them. They count their calls.

use crate::errors::with_callbacks;
use crate::own_problem::OwnProblem;
use crate::points::Form;
use magic_solver::sets::{Projection, Sets};
use pyo3::exceptions::PyAttributeError;
use pyo3::prelude::*;
use pyo3::sync::{MutexExt, PyOnceLock};
use pyo3::types::{PyDict, PyString, PyTuple, PyType};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// A `magic_dr.Sets`. Each call of a set, or of one of its methods, adds 1 to `calls`.
pub fn counted_sets<'py>(
    py: Python<'py>,
    sets: Sets,
    own: Option<&OwnProblem>,
    form: &Form,
    calls: &Arc<AtomicU64>,
) -> PyResult<Bound<'py, PyAny>> {
    static LIST: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let counted = |(index, set)| Set {
        set: Mutex::new(set),
        given: own.map(|problem| problem.given_set(index).clone_ref(py)),
        form: form.clone(),
        calls: calls.clone(),
    };
    let sets = Vec::from_iter(sets.into_iter().enumerate().map(counted));
    LIST.import(py, "magic_dr._problem", "Sets")?.call1((sets, own.map(OwnProblem::data)))
}

/// One set of a start, as a function from a point to its projection.
#[pyclass(frozen)]
struct Set {
    set: Mutex<Box<dyn Projection>>,
    /// The object that the user's problem gave. Its attributes are those of this set.
    given: Option<Py<PyAny>>,
    form: Form,
    calls: Arc<AtomicU64>,
}

impl Set {
    fn given<'py>(&self, name: &Bound<'py, PyString>) -> PyResult<&Bound<'py, PyAny>> {
        let message = || format!("a set of a built-in problem has no attribute '{name}'");
        let given = self.given.as_ref().ok_or_else(|| PyAttributeError::new_err(message()))?;
        Ok(given.bind(name.py()))
    }
}

/// Whether it is a function or a method. Other things that can be called, such as an operator or a
/// class, are data.
fn is_a_routine(object: &Bound<PyAny>) -> PyResult<bool> {
    static TEST: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let test = TEST.import(object.py(), "magic_dr._problem", "is_a_routine")?;
    Ok(object.is_callable() && test.call1((object,))?.is_truthy()?)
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

    fn __getattr__<'py>(&self, name: &Bound<'py, PyString>) -> PyResult<Bound<'py, PyAny>> {
        let attribute = self.given(name)?.getattr(name)?;
        if !is_a_routine(&attribute)? {
            return Ok(attribute);
        }
        let method = MethodOfASet { method: attribute.unbind(), calls: self.calls.clone() };
        Ok(Bound::new(name.py(), method)?.into_any())
    }

    fn __setattr__(&self, name: &Bound<PyString>, value: &Bound<PyAny>) -> PyResult<()> {
        self.given(name)?.setattr(name, value)
    }

    /// `isinstance` asks for this, so a method can tell the kinds of its sets apart.
    #[getter(__class__)]
    fn class<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyType>> {
        match self.given.as_ref().map(|given| given.bind(py)) {
            Some(given) if !is_a_routine(given)? => Ok(given.get_type()),
            _ => Ok(py.get_type::<Self>()),
        }
    }
}

#[pyclass(frozen)]
struct MethodOfASet {
    method: Py<PyAny>,
    calls: Arc<AtomicU64>,
}

#[pymethods]
impl MethodOfASet {
    #[pyo3(signature = (*arguments, **keywords))]
    fn __call__<'py>(
        &self,
        arguments: &Bound<'py, PyTuple>,
        keywords: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.calls.fetch_add(1, Relaxed);
        self.method.bind(arguments.py()).call(arguments, keywords)
    }
}
