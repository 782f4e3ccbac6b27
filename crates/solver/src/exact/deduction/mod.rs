//! Fills the cells that the clues force, alongside a search.
//!
//! A projection method sees distances, and misses that two blanks of a line have only one pair of
//! values that fits. Heavily filled puzzles are made of such facts. Nothing here is a guess: a
//! value is struck from a cell only when every way on from it ends in a contradiction, so a puzzle
//! keeps all its solutions.

mod candidates;
mod propagator;

use crate::error::Error;
use crate::problems::squares::{Puzzle, Remainder, place};
use candidates::Candidates;
use propagator::{Contradiction, Propagator, SHORT_LINE};

/// With more blanks than this, too little is forced to pay for the tables.
const MAX_BLANKS: usize = 1024;
/// The cells tried in one pass: those with the fewest candidates.
const CELLS_PER_PASS: usize = 6;
/// The effort allowed for refuting one value. It grows when a pass strikes nothing.
const FIRST_DEPTH: u64 = 30_000;
const LAST_DEPTH: u64 = 130_000_000;

pub(crate) struct Deduction {
    puzzle: Puzzle,
    propagator: Propagator,
    candidates: Candidates,
    /// The pairs of a cell and a value that this pass has yet to try.
    trials: Vec<(usize, usize)>,
    depth: u64,
    struck_in_pass: bool,
    /// The effort granted so far.
    granted: u64,
}

impl Deduction {
    /// Applies the rules once. Returns `None` for a puzzle on which they can have no effect.
    pub(crate) fn new(puzzle: &Puzzle) -> Result<Option<Self>, Error> {
        if puzzle.given().next().is_none() || puzzle.blanks() > MAX_BLANKS {
            return Ok(None);
        }
        let puzzle = &puzzle.with_opposites();
        let remainder = Remainder::with_pairs(puzzle);
        let blanks = remainder.cells.len();
        let short = remainder.lines[..puzzle.lines().count()]
            .iter()
            .any(|line| (1..=SHORT_LINE).contains(&line.blanks.len()));
        if !short {
            return Ok(None);
        }
        let propagator = Propagator::new(remainder);
        let mut deduction = Self {
            puzzle: puzzle.clone(),
            candidates: propagator.everything(),
            propagator,
            trials: Vec::new(),
            depth: FIRST_DEPTH,
            struck_in_pass: true,
            granted: 0,
        };
        deduction.propagate(0..blanks)?;
        Ok(Some(deduction))
    }

    /// Goes on for about `effort` elementary steps. Returns the puzzle with the forced cells given.
    pub(crate) fn advance(&mut self, effort: u64) -> Result<Puzzle, Error> {
        self.granted += effort;
        while self.propagator.effort < self.granted
            && let Some((cell, value)) = self.next_trial()
        {
            let open = self.candidates.count(cell) > 1 && self.candidates.has(cell, value);
            let limit = self.propagator.effort + self.depth;
            if open && self.propagator.refutes(&self.candidates, cell, value, limit) {
                self.candidates.keep(cell, |other| other != value);
                self.propagate([cell])?;
                self.struck_in_pass = true;
            }
        }
        let blanks = self.propagator.remainder.cells.iter().enumerate();
        let forced = blanks.filter_map(|(blank, &cell)| {
            Some((cell, self.propagator.value(self.candidates.only(blank)?)))
        });
        let mut given: Vec<_> = self.puzzle.given().chain(forced).collect();
        given.sort();
        Ok(self.puzzle.clone().filled_with(given))
    }

    /// The elementary steps so far.
    pub(crate) fn effort(&self) -> u64 {
        self.propagator.effort
    }

    fn next_trial(&mut self) -> Option<(usize, usize)> {
        if self.trials.is_empty() && self.depth <= LAST_DEPTH {
            if !std::mem::take(&mut self.struck_in_pass) {
                self.depth *= 4;
            }
            let mut cells: Vec<usize> = self.candidates.undecided().collect();
            cells.sort_by_key(|&cell| self.candidates.count(cell));
            for &cell in cells.iter().take(CELLS_PER_PASS).rev() {
                self.trials.extend(self.candidates.of(cell).map(|value| (cell, value)));
            }
        }
        self.trials.pop()
    }

    fn propagate(&mut self, changed: impl IntoIterator<Item = usize>) -> Result<(), Error> {
        self.propagator.propagate(&mut self.candidates, changed).map_err(|Contradiction(blank)| {
            let place = place(self.propagator.remainder.cells[blank], self.puzzle.order());
            Error::Impossible(format!(
                "the clues contradict each other: what they force leaves no value for {place}"
            ))
        })
    }
}

#[cfg(test)]
mod tests;
