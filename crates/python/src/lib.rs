//! `magic_dr._native`: bindings only. The documented interface is in `python/magic_dr`.

mod arguments;
mod commands;
mod errors;
mod iterate;
mod patience;
mod puzzles;
mod search;
mod sets;
mod wording;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::commands::{experiment, load, main};
    #[pymodule_export]
    use crate::errors::{BadInput, Impossible, NotFound};
    #[pymodule_export]
    use crate::iterate::iterate;
    #[pymodule_export]
    use crate::puzzles::{count, find, sudoku, verify};
    #[pymodule_export]
    use crate::search::{Search, usual_formulation};
    #[pymodule_export]
    use crate::sets::BuiltIn;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
