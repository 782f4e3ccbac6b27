//! `magic_dr._native`: bindings only. The documented interface is in `python/magic_dr`.

mod arguments;
mod commands;
mod counted_sets;
mod errors;
mod generator;
mod iterate;
mod own_problem;
mod points;
mod puzzles;
mod search;
mod sets;
mod spelling;
mod waiting;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::commands::{experiment, load, main, set_nvrtc_folders, set_worker};
    #[pymodule_export]
    use crate::errors::{BadInput, Impossible, NotFinite, NotFound};
    #[pymodule_export]
    use crate::iterate::iterate;
    #[pymodule_export]
    use crate::puzzles::{count, find, sudoku, verify};
    #[pymodule_export]
    use crate::search::{Search, runs_in_python, usual_formulation};
    #[pymodule_export]
    use crate::sets::BuiltIn;
    #[pymodule_export]
    use crate::worker::{Pipes, Replay};

    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        runner::api::set_spelling(crate::spelling::in_python);
        Ok(())
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
