//! The exceptions of the package, and the way back for those that users' functions raise.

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
    "The search ended before its goal, which proves nothing. `partial` holds what it had found."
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
    BadInput::new_err(format!("{message:#}"))
}

/// Like [`bad_input`], but an error of the operating system is an `OSError` too.
pub fn failed_request(error: anyhow::Error) -> PyErr {
    let os_error =
        error.chain().find_map(|cause| cause.downcast_ref::<std::io::Error>()?.raw_os_error());
    let Some(code) = os_error else { return bad_input(error) };
    let exception = Python::attach(|py| -> PyResult<PyErr> {
        let class = py.import("magic_dr._errors")?.getattr("FileError")?;
        let exception = class.call1((format!("{error:#}"),))?;
        // The codes of Windows are not those of the module `errno`.
        exception.setattr(if cfg!(windows) { "winerror" } else { "errno" }, code)?;
        Ok(PyErr::from_value(exception))
    });
    exception.unwrap_or_else(|failure| failure)
}

/// Calls Python from within the solver, whose functions cannot fail. So an exception unwinds to
/// [`with_callbacks`].
pub fn call_back<T>(call: impl FnOnce(Python) -> PyResult<T>) -> T {
    Python::attach(call).unwrap_or_else(|error| resume_unwind(Box::new(error)))
}

pub fn with_callbacks<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|panic| *panic.downcast().unwrap_or_else(|other| resume_unwind(other)))
}
