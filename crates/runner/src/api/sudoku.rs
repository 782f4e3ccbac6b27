//! `sudoku`.

use super::read;
use super::request::request;
use super::squares::EffortRequest;
use super::subject::{ReadRequest, Subject, UNNAMED};
use anyhow::{Context, Result};
use magic_common::terminal::Interrupt;
use magic_puzzles::input::sudoku::{Puzzles, Written};
use magic_puzzles::outcome::Outcome;
use magic_puzzles::sudoku::{Answer, SudokuRun};
use magic_solver::{Method, SudokuFormulation};

/// The length of a start when starts are counted.
const COUNTED_ITERATIONS: u32 = 10_000;

request! {
    SudokuRequest {
        /// Which puzzle to take from a line that has several, counted from 1
        /// [default: the one with blanks]
        field: Option<u32> = read::count::<1000>, "K";
        /// The formulation: binary (one-hot), integer, or rank (up to side 16)
        formulation: SudokuFormulation = read::parsed::<SudokuFormulation>, "FORMULATION", "binary";
        /// The method. The default is dr, and relaxed-0.75 for the rank formulation. Choose any
        /// projection method from:
        method: Option<Method> = read::parsed::<Method>, "METHOD";
        /// Run exactly this many starts for each puzzle, and report the share that succeeded
        starts: Option<u32> = read::count::<1_000_000>, "K";
        /// The most iterations for one start
        /// [default: 10000 with --starts; otherwise the limit grows from start to start]
        max_iterations: Option<u32> = read::count::<{ u32::MAX }>, "N";
        /// The most wall time for one puzzle [default: 1m; no limit with --starts]
        time_limit: Option<f64> = read::time_limit, "TIME";
        /// The seed from which the seed of every start is derived
        seed: u64 = read::seed, "SEED", "0";
        /// How many puzzles are solved at a time [default: the number of usable cores]
        threads: Option<usize> = read::threads, "THREADS";
    }
}

impl SudokuRequest {
    /// Calls `begin` with the remark on how the file was read, and then `take` with one answer for
    /// each puzzle.
    pub fn solve(
        &self,
        subject: Subject,
        reading: &ReadRequest,
        begin: impl FnOnce(Option<String>) -> Result<Interrupt>,
        take: &mut dyn FnMut(Answer) -> Result<()>,
    ) -> Result<Outcome> {
        let solve = |name: &str, puzzles: (&mut dyn Iterator<Item = Written>, usize), remark| {
            let effort = EffortRequest { threads: self.threads, time_limit: f64::INFINITY };
            let mut take = |answer| match answer {
                Answer::Impossible(reason) => take(Answer::Impossible(format!("{name}, {reason}"))),
                answer => take(answer),
            };
            self.run()?.solve_all(puzzles, &mut effort.start_threads(&begin(remark)?), &mut take)
        };
        if let Subject::Array(array) = subject {
            let puzzles = array.sudokus(reading.read_as).context(UNNAMED)?;
            let count = puzzles.len();
            return solve(UNNAMED, (&mut puzzles.into_iter(), count), None);
        }
        let document = subject.document()?;
        let puzzles = Puzzles::read(&document, reading.read_as, self.field.map(|at| at as usize))?;
        solve(&document.name, (&mut puzzles.iter(), puzzles.count), document.remark())
    }

    fn run(&self) -> Result<SudokuRun> {
        let Self { formulation, starts, seed, .. } = *self;
        let method = match self.method {
            None if formulation == SudokuFormulation::Rank => "relaxed-0.75".parse()?,
            method => method.unwrap_or_default(),
        };
        let seconds =
            if starts.is_some() { f64::INFINITY } else { EffortRequest::default().time_limit };
        let max_iterations = self.max_iterations.or(starts.map(|_| COUNTED_ITERATIONS));
        let seconds = self.time_limit.unwrap_or(seconds);
        Ok(SudokuRun { method, formulation, starts, max_iterations, seconds, seed })
    }
}
