//! The paper's Table 1, and how our results compare with it.

mod comparison;
mod plain;
mod reported;
mod tables;

pub use comparison::{Comparison, Observed};
pub use magic_experiment::paper::METHOD;

pub const CITATION: &str = "F. J. Aragón Artacho and P. Segura Martínez, Finding magic squares \
                            with the Douglas–Rachford algorithm, arXiv:1902.08478 (2019)";
pub const TITLE: &str = "Magic squares by the Douglas–Rachford algorithm";
/// In the order of the columns of its Table 1.
pub const FORMULATIONS: [&str; 2] = ["binary", "integer"];
