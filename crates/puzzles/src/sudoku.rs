//! Solves a list of Sudoku on threads, and hands out the answers in the order of the list.

use super::outcome::Outcome;
use crate::input::sudoku::Written;
use anyhow::Result;
use magic_common::terminal::progress::ProgressLine;
use magic_common::terminal::words::{counted, duration, per_cent};
use magic_common::turns::{Deadline, Policy, Threads, Turn, in_batches};
use magic_solver::{Error, Method, Status, Sudoku, SudokuFormulation, SudokuSearch};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::collections::BTreeMap;

/// The answers that may wait in memory behind a slow puzzle.
const MAX_WAITING: usize = 20_000;

#[derive(Clone, Copy)]
pub struct SudokuRun {
    pub formulation: SudokuFormulation,
    pub method: Method,
    /// The starts for each puzzle. Without it, they go on until one succeeds.
    pub starts: Option<u32>,
    /// The limit of each start. Without it, the limit grows from start to start.
    pub max_iterations: Option<u32>,
    /// The time limit of each puzzle.
    pub seconds: f64,
    pub seed: u64,
}

/// The result of all starts on one puzzle.
#[derive(Default)]
struct Attempt {
    solution: Option<Vec<u8>>,
    finished: usize,
    succeeded: usize,
}

#[derive(Default)]
struct Totals {
    /// Puzzles: those that were answered, the contradictory ones, and the solved ones.
    answered: usize,
    impossible: usize,
    solved: usize,
    /// Starts: those that ran to their end, and those of them that succeeded.
    finished: usize,
    succeeded: usize,
}

pub enum Answer {
    /// The puzzle, with its blanks filled.
    Solved(Written),
    /// The number of puzzles in a row for which nothing was found.
    NotFound(usize),
    /// The place of the puzzle, and the reason.
    Impossible(String),
}

type Attempted = (Written, Result<Attempt, Error>);

/// One turn for each puzzle.
struct InOrder<'a> {
    run: SudokuRun,
    puzzles: &'a mut dyn Iterator<Item = Written>,
    count: usize,
    handed_out: usize,
    /// The answers that wait for an earlier puzzle, by their index.
    early: BTreeMap<usize, Attempted>,
    totals: Totals,
    take: &'a mut dyn FnMut(Answer) -> Result<()>,
}

impl Policy for InOrder<'_> {
    type Output = (usize, Attempted);
    const TURNS_PER_THREAD: usize = 64;

    fn next_turn(&mut self) -> Option<Turn<Self::Output>> {
        if self.early.len() >= MAX_WAITING {
            return None;
        }
        let written = self.puzzles.next()?;
        let run = self.run;
        let index = self.handed_out;
        self.handed_out += 1;
        Some(Box::new(move |deadline| {
            let attempt = Sudoku::new(written.cells.clone())
                .and_then(|sudoku| run.attempt(&sudoku, index, &deadline.after(run.seconds)));
            (index, (written, attempt))
        }))
    }

    fn take(
        &mut self,
        (index, attempted): Self::Output,
        progress: &mut ProgressLine,
    ) -> Result<()> {
        self.early.insert(index, attempted);
        while let Some(attempted) = self.early.remove(&self.totals.answered) {
            let answer = self.totals.add(attempted)?;
            progress.suspend(|| (self.take)(answer))?;
        }
        let done = self.totals.answered + self.early.len();
        let count = self.count;
        progress.set(done as f64 / count as f64, format!("{done} of {count} puzzles done"));
        Ok(())
    }
}

impl Totals {
    fn add(&mut self, (mut written, attempt): Attempted) -> Result<Answer, Error> {
        self.answered += 1;
        let Attempt { solution, finished, succeeded } = match attempt {
            Err(Error::Impossible(reason)) => {
                self.impossible += 1;
                return Ok(Answer::Impossible(format!("{}: {reason}.", written.place)));
            }
            attempt => attempt?,
        };
        self.finished += finished;
        self.succeeded += succeeded;
        let Some(cells) = solution else { return Ok(Answer::NotFound(1)) };
        written.cells = cells;
        self.solved += 1;
        Ok(Answer::Solved(written))
    }
}

impl SudokuRun {
    /// Gives `take` the answers to the `count` puzzles.
    pub fn solve_all(
        self,
        (puzzles, count): (&mut dyn Iterator<Item = Written>, usize),
        threads: &mut Threads,
        take: &mut dyn FnMut(Answer) -> Result<()>,
    ) -> Result<Outcome> {
        let mut policy = InOrder {
            run: self,
            puzzles,
            count,
            handed_out: 0,
            early: BTreeMap::new(),
            totals: Totals::default(),
            take,
        };
        threads.run(&mut policy)?;
        (policy.take)(Answer::NotFound(count - policy.totals.answered))?;
        let conclusion = self.conclusion(&policy.totals, count, threads.deadline.was_interrupted());
        if policy.totals.solved < count {
            return Ok(Outcome::short(conclusion));
        }
        Ok(Outcome::with_remark(conclusion))
    }

    fn attempt(
        &self,
        sudoku: &Sudoku,
        index: usize,
        deadline: &Deadline,
    ) -> Result<Attempt, Error> {
        let mut attempt = Attempt::default();
        let key = SplitMix64::seed_from_u64(self.seed).next_u64();
        let mut seeds = SplitMix64::seed_from_u64(key.wrapping_add(index as u64));
        // A start of the rank formulation is slow, and is rarely trapped.
        let factor = if self.formulation == SudokuFormulation::Rank { 100 } else { 4 };
        for start in 0..self.starts.unwrap_or(u32::MAX) {
            // Restarts free a trapped start; their growth gives a slow puzzle its time.
            let growing = (sudoku.side().pow(3) * factor) as f64 * (1.0 + f64::from(start)).sqrt();
            let limit = self.max_iterations.map_or(growing as u64, u64::from);
            let mut search =
                SudokuSearch::with_method(sudoku, self.formulation, self.method, seeds.next_u64())?;
            let mut has_ended = false;
            in_batches(1, self.seconds, |batch| {
                if deadline.has_passed() {
                    return false;
                }
                let status = search.advance(batch.min(limit - search.iterations()));
                has_ended = status != Status::Running || search.iterations() == limit;
                !has_ended
            });
            if !has_ended {
                break;
            }
            attempt.finished += 1;
            attempt.succeeded += usize::from(search.solution().is_some());
            attempt.solution = attempt.solution.or(search.solution().map(<[u8]>::to_vec));
            if attempt.solution.is_some() && self.starts.is_none() {
                break;
            }
        }
        Ok(attempt)
    }

    fn conclusion(&self, totals: &Totals, puzzles: usize, was_interrupted: bool) -> String {
        let Totals { impossible, solved, finished, succeeded, .. } = *totals;
        let searched = puzzles - impossible;
        let mut lines = vec![format!("Solved {solved} of {}.", counted(puzzles, "puzzle"))];
        if let Some((starts, iterations)) = self.starts.zip(self.max_iterations) {
            lines.push(format!(
                "{succeeded} of {} succeeded ({} %) within {iterations} iterations each.",
                counted(finished, "start"),
                per_cent(succeeded as f64 / finished.max(1) as f64, 1),
            ));
            let unfinished = searched * starts as usize - finished;
            if unfinished > 0 {
                lines.push(format!(
                    "Not run to the end, and not counted: {}.",
                    counted(unfinished, "start")
                ));
            }
        } else if solved < searched && !was_interrupted {
            let missed = counted(searched - solved, "puzzle");
            let limit = duration(self.seconds);
            lines.push(format!(
                "Nothing was found for {missed} in {limit} each. \
                 This does not prove that no solution exists."
            ));
        }
        lines.join("\n")
    }
}
