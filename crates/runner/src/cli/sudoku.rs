//! `sudoku`.

use super::{Exit, values};
use crate::console::{print, remark};
use crate::input::{sudoku, text};
use crate::interrupt;
use crate::progress::Progress;
use crate::words::{counted, duration};
use anyhow::Result;
use magic_solver::{Error, Formulation, Status, Sudoku, SudokuSearch};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const DEFAULT_SECONDS: f64 = 60.0;
const DEFAULT_ITERATIONS: u32 = 10_000;
/// Iterations between looks at the clock.
const BATCH: u64 = 50;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  magic-dr sudoku puzzles.txt
  magic-dr sudoku puzzles.txt --starts 10 --max-iterations 10000 --formulation integer")]
pub struct Options {
    /// Puzzles of side 4, 9, 16 or 25, one a line or as grids; - for standard input
    file: PathBuf,

    /// binary (one-hot) or integer
    #[arg(long, default_value = "binary")]
    formulation: Formulation,

    /// Run exactly this many starts a puzzle, and report the share that succeeded
    #[arg(long, value_name = "K", value_parser = values::count::<1_000_000>, allow_hyphen_values = true)]
    starts: Option<u32>,

    /// Iterations a start [default: 10000 with --starts; otherwise they grow from start to start]
    #[arg(long, value_name = "N", value_parser = values::count::<{ u32::MAX }>, allow_hyphen_values = true)]
    max_iterations: Option<u32>,

    /// Wall time for each puzzle [default: 1m; none with --starts]
    #[arg(long, value_name = "TIME", value_parser = values::time_limit, allow_hyphen_values = true)]
    time_limit: Option<f64>,

    /// Every start derives from it
    #[arg(long, default_value = "0", allow_hyphen_values = true)]
    seed: u64,

    /// Puzzles solved at a time [default: the usable cores]
    #[arg(long, value_parser = values::threads, allow_hyphen_values = true)]
    threads: Option<usize>,
}

/// What the starts on one puzzle came to.
#[derive(Default)]
struct Attempt {
    solution: Option<Vec<u8>>,
    /// Starts that ran to their end, and those of them that succeeded.
    finished: usize,
    succeeded: usize,
}

pub fn run(options: &Options) -> Result<Exit> {
    let (written, name) = (sudoku::read(&options.file)?, text::name(&options.file));
    let mut puzzles = Vec::new();
    for puzzle in &written {
        puzzles.push(match Sudoku::new(puzzle.cells.clone()) {
            Err(Error::Impossible(reason)) => {
                remark!("{name}, line {}: {reason}.", puzzle.line);
                None
            }
            sudoku => Some(sudoku?),
        });
    }
    interrupt::catch()?;
    let threads = options.threads.unwrap_or_else(num_cpus::get);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let (sender, receiver) = std::sync::mpsc::channel();
    let mut attempts: Vec<Attempt> = Vec::new();
    pool.in_place_scope(|scope| -> Result<()> {
        scope.spawn(|_| {
            let queue = puzzles.iter().enumerate().par_bridge();
            let _ = queue.try_for_each_with(sender, |sender, (index, puzzle)| {
                let attempt = puzzle.as_ref().map(|sudoku| options.attempt(sudoku, index));
                sender.send((index, attempt.unwrap_or_default()))
            });
        });
        let (receiver, mut early) = (receiver, BTreeMap::new());
        let mut progress = Progress::new(written.len() as u64);
        while attempts.len() < written.len() {
            early.extend(receiver.recv_timeout(Duration::from_millis(100)));
            while let Some(attempt) = early.remove(&attempts.len()) {
                let solved =
                    attempt.solution.as_ref().map(|cells| written[attempts.len()].spell(cells));
                progress.suspend(|| print(&(solved.unwrap_or("unsolved".into()) + "\n")))?;
                attempts.push(attempt);
            }
            let done = attempts.len() + early.len();
            progress.show(done as u64, || format!("{done} of {} puzzles done", written.len()));
        }
        Ok(())
    })?;
    Ok(options.conclude(&attempts, puzzles.iter().flatten().count()))
}

impl Options {
    fn attempt(&self, sudoku: &Sudoku, index: usize) -> Attempt {
        let (began, mut attempt) = (Instant::now(), Attempt::default());
        let go_on = || began.elapsed().as_secs_f64() < self.seconds() && !interrupt::raised();
        let key = SplitMix64::seed_from_u64(self.seed).next_u64();
        let mut seeds = SplitMix64::seed_from_u64(key.wrapping_add(index as u64));
        for start in 0..self.starts.unwrap_or(u32::MAX) {
            let fixed = self.max_iterations.or(self.starts.map(|_| DEFAULT_ITERATIONS));
            // Restarts free a trapped start; their growth gives a slow puzzle its time.
            let growing = (sudoku.side().pow(3) * 4) as f64 * (1.0 + f64::from(start)).sqrt();
            let limit = fixed.map_or(growing as u64, u64::from);
            let mut search = SudokuSearch::new(sudoku, self.formulation, seeds.next_u64());
            let mut status = Status::Running;
            while status == Status::Running && search.iterations() < limit {
                if !go_on() {
                    return attempt;
                }
                status = search.advance(BATCH.min(limit - search.iterations()));
            }
            attempt.finished += 1;
            attempt.succeeded += usize::from(status == Status::Solved);
            attempt.solution = attempt.solution.or(search.solution().map(<[u8]>::to_vec));
            if attempt.solution.is_some() && self.starts.is_none() {
                break;
            }
        }
        attempt
    }

    fn seconds(&self) -> f64 {
        self.time_limit.unwrap_or(if self.starts.is_some() {
            f64::INFINITY
        } else {
            DEFAULT_SECONDS
        })
    }

    fn conclude(&self, attempts: &[Attempt], searched: usize) -> Exit {
        let total = |of: fn(&Attempt) -> usize| attempts.iter().map(of).sum::<usize>();
        let solved = total(|attempt| attempt.solution.iter().len());
        remark!("Solved {solved} of {}.", counted(attempts.len(), "puzzle"));
        if let Some(starts) = self.starts {
            let (finished, succeeded) = (total(|a| a.finished), total(|a| a.succeeded));
            remark!(
                "{succeeded} of {} succeeded ({:.1} %) within {} iterations each.",
                counted(finished, "start"),
                100.0 * succeeded as f64 / finished.max(1) as f64,
                self.max_iterations.unwrap_or(DEFAULT_ITERATIONS)
            );
            let unfinished = searched * starts as usize - finished;
            if unfinished > 0 {
                remark!("Not run to the end, and not counted: {}.", counted(unfinished, "start"));
            }
        } else if solved < searched && !interrupt::raised() {
            let (missed, limit) = (counted(searched - solved, "puzzle"), duration(self.seconds()));
            remark!(
                "Nothing was found for {missed} in {limit} each. This is no proof that no solution exists."
            );
        }
        match () {
            () if interrupt::raised() => Exit::Interrupted,
            () if solved < attempts.len() => Exit::No,
            () => Exit::Done,
        }
    }
}
