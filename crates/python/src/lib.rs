//! `magic_dr._native`: bindings only. The documented interface is in `python/magic_dr`.

mod arguments;
mod commands;
mod errors;
mod iterate;
mod own_method;
mod own_problem;
mod patience;
mod puzzles;
mod search;
mod sets;
mod wording;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::commands::{end_with, experiment, load, main, set_worker};
    #[pymodule_export]
    use crate::errors::{BadInput, Impossible, NotFound};
    #[pymodule_export]
    use crate::iterate::iterate;
    #[pymodule_export]
    use crate::puzzles::{count, find, sudoku, verify};
    #[pymodule_export]
    use crate::search::{Search, projections, usual_formulation};
    #[pymodule_export]
    use crate::sets::BuiltIn;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
