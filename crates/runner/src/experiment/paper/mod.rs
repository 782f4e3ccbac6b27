//! All that concerns the paper: its problem, its Table 1, its estimated work, and the comparison.

mod comparison;
mod reported;
mod tables;

pub use comparison::{Comparison, Observed};
pub use reported::estimated_iterations;

pub const CITATION: &str = "F. J. Aragón Artacho and P. Segura Martínez, Finding magic squares \
                            with the Douglas–Rachford algorithm, arXiv:1902.08478 (2019)";
pub const TITLE: &str = "Magic squares by the Douglas–Rachford algorithm";
pub const PROBLEM: &str = "magic";
pub const METHOD: &str = "dr";
/// In the order of the columns of its Table 1.
pub const FORMULATIONS: [&str; 2] = ["binary", "integer"];
