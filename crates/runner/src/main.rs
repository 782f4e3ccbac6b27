//! magic-dr: the Douglas–Rachford experiment on magic squares, and tools for single squares.
//!
//! Data flows one way: `cli` → `campaign` → `store` → `report`.

mod campaign;
mod cli;
mod command_line;
mod console;
mod finder;
mod input;
mod interrupt;
mod paper;
mod progress;
mod report;
mod seeds;
mod slurm;
mod store;
mod words;

use std::process::ExitCode;

fn main() -> ExitCode {
    match cli::run() {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(error) => {
            console::remark!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
