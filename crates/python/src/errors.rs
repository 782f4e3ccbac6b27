//! The three exceptions.

use crate::wording::with_keywords;
use magic_solver::Error;
use pyo3::exceptions::{PyException, PyValueError};
use pyo3::{PyErr, create_exception};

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

pub fn raised(error: Error) -> PyErr {
    match error {
        Error::Impossible(reason) => Impossible::new_err(format!("Impossible: {reason}.")),
        error => bad_input(error),
    }
}

pub fn bad_input(message: impl std::fmt::Display) -> PyErr {
    BadInput::new_err(with_keywords(&format!("{message:#}")))
}
