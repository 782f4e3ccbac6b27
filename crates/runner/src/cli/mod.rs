//! Arguments to requests, and answers to text.

mod arguments;
mod exit;
mod flags;
mod puzzles;

use crate::api::{ExperimentRequest, Interrupt, Published, StatusRequest};
use anyhow::Result;
use arguments::{Cli, Command};
use clap::{CommandFactory, Parser};
use exit::Exit;
use magic_common::terminal::console::{print, remark};
use std::ffi::OsString;

/// Runs the program on `arguments`, of which the first is its name. Returns the exit status.
pub fn main(arguments: Vec<OsString>) -> u8 {
    match Cli::try_parse_from(arguments).map(run) {
        Ok(Ok(exit)) => exit as u8,
        Ok(Err(error)) => {
            remark!("error: {error:#}");
            2
        }
        Err(usage) => {
            let _ = usage.print();
            usage.exit_code() as u8
        }
    }
}

fn run(Cli { command, experiment }: Cli) -> Result<Exit> {
    let Some(command) = command else {
        let request = ExperimentRequest::with_config(&experiment.given)?;
        let interrupt = Interrupt::by_signals()?;
        let exit = show(request.run(&interrupt)?)?;
        return Ok(if interrupt.raised() { Exit::Interrupted } else { exit });
    };
    match command {
        Command::Report { inputs, report } => {
            report.request()?.run(&inputs)?.map_or(Ok(Exit::Done), show)
        }
        Command::Submit { submit, experiment, sbatch } => {
            let experiment = ExperimentRequest::with_config(&experiment.given)?;
            Ok(if submit.request()?.submit(&experiment, &sbatch)? { Exit::Done } else { Exit::No })
        }
        Command::Status { folder } => print(&StatusRequest(folder).run()?).map(|()| Exit::Done),
        Command::Solve { order, find } => find.run(puzzles::of_order(&order)?),
        Command::Complete { file, find } => find.run(file.subject()?),
        Command::Count { file, count, search } => {
            search.count(file.subject_or_order()?, &count.request()?)
        }
        Command::Verify { file, rules } => puzzles::verify(file.subject()?, &rules.request()?),
        Command::Sudoku { file, sudoku } => puzzles::sudoku(file.subject()?, &sudoku.request()?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "magic-dr", &mut script);
            print(&String::from_utf8(script)?).map(|()| Exit::Done)
        }
    }
}

/// The last lines are what the user came for: the winner, or else how to go on.
fn show(published: Published) -> Result<Exit> {
    if published.report.compares_methods() {
        remark!("{}\n", published.closing);
        print(&format!("{}{}\n", published.report.for_terminal(), published.page()))?;
    } else {
        print(&published.report.for_terminal())?;
        remark!("{}\n{}", published.page(), published.closing);
    }
    Ok(Exit::Done)
}
