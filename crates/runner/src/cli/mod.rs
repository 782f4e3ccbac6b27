//! Arguments to typed settings; one file a command.

mod config;
mod experiment;
mod options;
mod values;

use anyhow::Result;
use clap::Parser;
use options::ExperimentOptions;

/// How a command ended, short of an error.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Done = 0,
    /// Not magic, not found, or impossible.
    No = 1,
    Interrupted = 130,
}

#[derive(Parser)]
#[command(name = "magic-dr", version, args_override_self = true)]
struct Cli {
    #[command(flatten)]
    experiment: ExperimentOptions,
}

pub fn run() -> Result<Exit> {
    experiment::run(&Cli::parse().experiment)
}
