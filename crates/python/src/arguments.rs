//! Turns keywords and grids, as `magic_dr._arguments` prepares them, into typed requests.

use crate::errors::{bad_input, failed_request};
use magic_solver::Fraction;
use numpy::{Element, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyRange, PyRangeMethods, PyString};
use runner::api::worker::Argument;
use runner::api::{self, Array, Request, Subject, Value};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// An array that is not aligned, or not in one piece, is refused and never read.
pub fn entries<T: Element + Copy>(array: &PyReadonlyArray1<T>) -> PyResult<Vec<T>> {
    Ok(array.as_slice()?.to_vec())
}

fn value(object: &Bound<PyAny>) -> PyResult<Value> {
    Ok(if object.is_instance_of::<PyBool>() {
        Value::Flag(object.extract()?)
    } else if object.is_instance_of::<PyInt>() {
        Value::Whole(object.extract()?)
    } else if object.is_instance_of::<PyFloat>() {
        Value::Real(object.extract()?)
    } else if object.is_instance_of::<PyString>() {
        Value::Text(object.extract()?)
    } else if let Ok(range) = object.cast::<PyRange>() {
        Value::Range(range.start()? as i64..=range.stop()? as i64 - 1)
    } else if let Ok(list) = object.cast::<PyList>() {
        Value::List(list.iter().map(|item| value(&item)).collect::<PyResult<_>>()?)
    } else {
        Value::Path(object.extract()?)
    })
}

/// The keywords that belong to one request.
pub fn given<R: Request>(keywords: &Bound<PyDict>) -> PyResult<Vec<(String, Value)>> {
    let mut given = Vec::new();
    for keyword in R::KEYWORDS {
        if let Some(object) = keywords.get_item(keyword.name)? {
            given.push((keyword.name.into(), value(&object)?));
        }
    }
    Ok(given)
}

pub fn request<R: Request>(keywords: &Bound<PyDict>) -> PyResult<R> {
    R::of(&given::<R>(keywords)?).map_err(bad_input)
}

#[derive(FromPyObject)]
pub enum Grid<'py> {
    Text(String),
    Path(PathBuf),
    Order((Bound<'py, PyAny>,)),
    /// The shape, the whole numbers, and by their index the fractions and the texts.
    Array(
        Vec<usize>,
        PyReadonlyArray1<'py, i64>,
        BTreeMap<usize, [i64; 2]>,
        BTreeMap<usize, String>,
    ),
}

impl Grid<'_> {
    pub fn subject(self, py: Python) -> PyResult<Subject> {
        Ok(match self {
            Self::Text(text) => Subject::text(text),
            // A file named `-` is still a file.
            Self::Path(path) => py
                .detach(|| Subject::file(&PathBuf::from(".").join(path)))
                .map_err(failed_request)?,
            Self::Order((order,)) => {
                Subject::Order(api::order(&value(&order)?).map_err(bad_input)?)
            }
            Self::Array(shape, cells, fractions, texts) => {
                let fractions = fractions.into_iter().filter_map(|(at, [above, below])| {
                    Some((at, api::Element::Fraction(Fraction::new(above, below)?)))
                });
                let texts = texts.into_iter().map(|(at, text)| (at, api::Element::Text(text)));
                Subject::Array(Array {
                    shape,
                    cells: entries(&cells)?,
                    others: fractions.chain(texts).collect(),
                })
            }
        })
    }
}

/// The value of a parameter in a name such as `mine[step=0.5]`.
pub fn in_python<'py>(py: Python<'py>, value: &Argument) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Argument::Flag(flag) => flag.into_bound_py_any(py),
        Argument::Whole(number) => number.into_bound_py_any(py),
        Argument::Real(number) => number.into_bound_py_any(py),
        Argument::Word(word) => word.into_bound_py_any(py),
        Argument::None => py.None().into_bound_py_any(py),
    }
}
