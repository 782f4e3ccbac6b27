//! The exchange search: a local search, and not a projection method. `docs/finding-squares.md`
//! describes it.
//!
//! From a random filling, it makes the diagonals right and holds them; then the rows; and then the
//! columns, by trades within rows.
//!
//! An iteration looks at one line and one list of possible trades, and seeks a subset of them that
//! removes exactly the line's error. It takes the large trades greedily. It searches the smallest
//! ones, up to 34, by meeting in the middle.
//!
//! If no subset fits, the two lines share a large error between them, or they make one random trade
//! so that other subsets arise. After n³ iterations without a new best (30 n³ with clues), the
//! search restarts from a new filling. Every fourth filling gets twice as long, every sixteenth
//! four times as long, and so on.

mod board;
mod snapshot;
mod subset;
mod trading;

use super::engine::Engine;
use crate::problems::squares::{Puzzle, Spacing};
use board::Board;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use subset::Chooser;

/// With clues, a good filling is rarer, and is given this many times as long.
const PATIENCE_WITH_CLUES: u64 = 30;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// The diagonals and the short lines.
    Holding,
    /// One family of lines, by trading any of their cells.
    First,
    /// The other, by trades that keep the first.
    Second,
}

pub(crate) struct Exchange {
    board: Board,
    chooser: Chooser,
    /// The values differ by multiples of `unit`, and by at most `spread`.
    unit: i64,
    spread: i64,
    /// Each iteration draws from a generator of its own, seeded with this counter.
    counter: u64,
    fillings: u64,
    stage: Stage,
    /// Whether the columns go first.
    transposed: bool,
    /// Iterations since a line was last made right.
    failures: u64,
    /// The most right lines in this stage, and the iterations since it had them first.
    record: u64,
    since_record: u64,
}

impl Exchange {
    pub(crate) fn new(puzzle: &Puzzle, seed: u64) -> Self {
        let Spacing { unit, spread } = puzzle.spacing();
        let mut search = Self {
            board: Board::new(puzzle),
            chooser: Chooser::default(),
            unit,
            spread,
            counter: SplitMix64::seed_from_u64(seed).next_u64(),
            fillings: 0,
            stage: Stage::Holding,
            transposed: false,
            failures: 0,
            record: 0,
            since_record: 0,
        };
        let mut random = search.next_generator();
        search.restart(&mut random);
        search
    }

    fn next_generator(&mut self) -> SplitMix64 {
        self.counter = self.counter.wrapping_add(1);
        SplitMix64::seed_from_u64(SplitMix64::seed_from_u64(self.counter).next_u64())
    }

    fn restart(&mut self, random: &mut SplitMix64) {
        self.board.fill(random);
        self.fillings += 1;
        self.transposed = random.random();
        self.enter(Stage::Holding);
    }

    fn enter(&mut self, stage: Stage) {
        self.stage = stage;
        self.failures = 0;
        self.record = 0;
        self.since_record = 0;
    }

    /// Returns whether all lines are right.
    fn step(&mut self) -> bool {
        let mut random = self.next_generator();
        self.failures += 1;
        if self.stage == Stage::Holding {
            match self.line_to_hold() {
                Some(line) => self.settle_and_hold(line, &mut random),
                None => self.enter(Stage::First),
            }
            return false;
        }
        let is_columns = (self.stage == Stage::Second) != self.transposed;
        let family = if is_columns { self.board.order() } else { 0 };
        match self.pair(family, &mut random) {
            Some((line, partner)) => {
                self.trade(line, partner, &mut random);
                self.restart_if_stalled(family, &mut random);
            }
            None if self.stage == Stage::First => self.enter(Stage::Second),
            None => return true,
        }
        false
    }

    /// The second stage cannot change which values a line of the first holds, and these may allow
    /// no square. Every fourth filling gets twice the time, every sixteenth four times, and so on.
    fn restart_if_stalled(&mut self, family: usize, random: &mut SplitMix64) {
        self.since_record += 1;
        if self.failures == 0 && self.board.right_lines(family) > self.record {
            self.record = self.board.right_lines(family);
            self.since_record = 0;
        }
        let usual = (self.board.order() as u64).pow(3)
            * if self.has_clues() { PATIENCE_WITH_CLUES } else { 1 };
        let patience = usual << (self.fillings.trailing_zeros() / 2).min(20);
        if self.since_record > patience {
            self.restart(random);
        }
    }

    fn has_clues(&self) -> bool {
        self.board.puzzle.given().next().is_some()
    }

    /// Of the lines that are to be held, the one with the fewest free cells. A line without a free
    /// cell counts only if its sum is wrong.
    fn line_to_hold(&self) -> Option<usize> {
        let n = self.board.order();
        let room = &self.board.room;
        // Clues may leave a line of the second family too few trades.
        let short = if self.has_clues() { (n / 6).clamp(3, 5) } else { 0 };
        let is_due = |&line: &usize| match room[line] {
            0 => self.board.error(line) != 0,
            1 => true,
            free => line >= 2 * n || free <= short && (line >= n) != self.transposed,
        };
        (0..room.len()).filter(is_due).min_by_key(|&line| room[line])
    }

    fn settle_and_hold(&mut self, line: usize, random: &mut SplitMix64) {
        let n = self.board.order();
        let board = &mut self.board;
        let ours: Vec<usize> = board.free_cells(line).collect();
        // The other cells are a random run of the free ones, so that none is listed twice.
        let first = random.random_range(0..n * n);
        let is_outside = |&cell: &usize| board.is_free(cell) && ours.binary_search(&cell).is_err();
        let theirs = (first..n * n).chain(0..first).filter(is_outside);
        self.chooser.candidates.clear();
        for (&ours, theirs) in ours.iter().zip(theirs) {
            self.chooser.candidates.push(board.trade_of(ours, theirs));
        }
        let error = board.error(line);
        let gain = self.chooser.choose(-error, self.unit);
        for &trade in &self.chooser.chosen {
            board.make(trade);
        }
        if gain == -error {
            for cell in ours {
                board.hold(cell);
            }
            self.failures = 0;
        } else if ours.is_empty() || self.failures > 4 * board.puzzle.blanks() as u64 {
            self.restart(random);
        }
    }
}

impl Engine for Exchange {
    fn run(&mut self, limit: u64) -> Option<u64> {
        (1..=limit).find(|_| self.step())
    }

    fn candidate(&self, cells: &mut [i64]) -> bool {
        let all_right = self.board.errors.iter().all(|&error| error == 0);
        if all_right {
            cells.copy_from_slice(&self.board.cells);
        }
        all_right
    }

    fn shadow(&self) -> Vec<f64> {
        self.board.cells.iter().map(|&value| value as f64).collect()
    }

    fn fingerprint(&mut self) -> Option<u64> {
        None
    }

    fn work(&self) -> u64 {
        let n = self.board.order() as u64;
        self.chooser.choices * (200 + 4 * n) + 4 * self.chooser.sums + 8 * n * n * self.fillings
    }

    fn save(&self) -> Vec<f64> {
        self.state()
    }

    fn load(&mut self, state: &[f64]) -> bool {
        self.set_state(state).is_some()
    }
}
