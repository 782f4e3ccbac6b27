//! Printing, progress, signals, and the wording of numbers.

pub mod console;
mod interrupt;
pub mod options;
pub mod program;
pub mod progress;
pub mod shell;
pub mod words;

pub use interrupt::Interrupt;
