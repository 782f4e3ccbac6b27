//! The three exceptions, and those of users' functions.

use crate::wording::with_keywords;
use magic_solver::Error;
use pyo3::create_exception;
use pyo3::exceptions::{PyException, PyValueError};
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

create_exception!(magic_dr, Impossible, PyException, "It is proved that there is no solution.");
create_exception!(
    magic_dr,
    NotFound,
    PyException,
    "The search ended short of its goal, which proves nothing. `partial` holds what it had by then."
);
create_exception!(
    magic_dr,
    BadInput,
    PyValueError,
    "An argument or a file is malformed, or past a limit."
);

create_exception!(magic_dr._native, NotFinite, BadInput, "A point holds NaN or an infinity.");
create_exception!(
    magic_dr._native,
    GeneratorEnded,
    BadInput,
    "A method has stopped yielding points."
);

pub fn raised(error: Error) -> PyErr {
    match error {
        Error::Impossible(reason) => Impossible::new_err(format!("Impossible: {reason}.")),
        error => bad_input(error),
    }
}

/// The cause, if this error ends one start as failed. Any other error is a fault of the code.
pub fn failure(py: Python, error: PyErr) -> PyResult<String> {
    if error.is_instance_of::<NotFinite>(py) || error.is_instance_of::<GeneratorEnded>(py) {
        Ok(error.value(py).to_string())
    } else {
        Err(error)
    }
}

pub fn bad_input(message: impl std::fmt::Display) -> PyErr {
    BadInput::new_err(with_keywords(&format!("{message:#}")))
}

/// Calls Python from within the solver, which knows no failure. An exception unwinds to [`with_callbacks`].
pub fn call_back<T>(call: impl FnOnce(Python) -> PyResult<T>) -> T {
    Python::attach(call).unwrap_or_else(|error| resume_unwind(Box::new(error)))
}

pub fn with_callbacks<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|panic| *panic.downcast().unwrap_or_else(|other| resume_unwind(other)))
}
