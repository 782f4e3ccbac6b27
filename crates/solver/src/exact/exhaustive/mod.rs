//! The exhaustive search.
//!
//! 1. The blanks are put in an order that completes lines early.
//! 2. Gaussian elimination, in whole numbers, writes as many blanks as it can as formulas of
//!    earlier ones. Only the others are chosen: 7 of the 16 cells at order 4, and 14 of the 25 at
//!    order 5.
//! 3. A depth-first search chooses those. A cell is checked as soon as its formula is known. With
//!    up to 64 evenly spaced values, one shift of a word finds the choices that leave such a cell
//!    an unused value.
//!
//! A count also uses two kinds of symmetry:
//!
//! - The permutations of rows and columns that keep the puzzle form a group, and only one square of
//!   each orbit is visited. The group has 32 members for a magic square of order 4 or 5. Above
//!   order 5, only rotations and reflections are tried.
//! - If there are no clues, and the values are symmetric about their middle, then replacing each
//!   value v by least + greatest − v turns solutions into solutions. This is used if the group
//!   keeps the first chosen cell in place, as it keeps the centre of order 5. That cell then gets
//!   only the lower half of the values, and each square counts twice unless the cell has the middle
//!   value.
//!
//! The search is split into 128 parts that advance in a fixed order of turns, so the order of
//! `--all` does not depend on the threads. The parts differ too much in size to tell what share of
//! the work is done.

mod plan;
mod pool;
mod symmetry;
mod tail;
mod walk;

use crate::error::Error;
use crate::problems::squares::{Puzzle, Square};
use plan::ChoicePlan;
use pool::{Dense, Listed};
use walk::{Walk, Walker};

const MAX_BLANKS: usize = 256;

/// Goes through all solutions of a small or nearly full puzzle, with at most 256 blanks.
///
/// ```
/// use magic_solver::{ExactSearch, Puzzle};
///
/// let mut search = ExactSearch::counting(&Puzzle::new(4)?, true)?;
/// search.advance(u64::MAX, 0);
/// assert!(search.is_finished() && search.count() == 880);
/// # Ok::<(), magic_solver::Error>(())
/// ```
pub struct ExactSearch {
    puzzle: Puzzle,
    /// `None` if the line sums alone allow no solution.
    walk: Option<Box<dyn Walker>>,
    lists: bool,
    /// Whether each solution is compared with its rotations and reflections.
    compares: bool,
    /// The solutions that one filling stands for.
    weight: u64,
    count: u64,
    choices: usize,
}

impl ExactSearch {
    /// Counts the solutions, which symmetries make faster than listing them. With `up_to_symmetry`,
    /// solutions that are rotations or reflections of each other count once.
    pub fn counting(puzzle: &Puzzle, up_to_symmetry: bool) -> Result<Self, Error> {
        Self::new(puzzle, false, up_to_symmetry)
    }

    /// Lists the solutions. With `up_to_symmetry`, it lists the first in row order of those that
    /// are rotations or reflections of each other.
    pub fn listing(puzzle: &Puzzle, up_to_symmetry: bool) -> Result<Self, Error> {
        Self::new(puzzle, true, up_to_symmetry)
    }

    fn new(puzzle: &Puzzle, lists: bool, up_to_symmetry: bool) -> Result<Self, Error> {
        puzzle.check_kinds()?;
        let blanks = puzzle.blanks();
        if blanks > MAX_BLANKS {
            return Err(Error::TooLarge(format!(
                "{blanks} blank cells are past the exact search's limit of {MAX_BLANKS}"
            )));
        }
        // With a repeated value, a square may be its own image.
        let breaks_symmetry = !lists && puzzle.values().is_sorted_by(|a, b| a < b);
        let group = if breaks_symmetry { symmetry::of_the_puzzle(puzzle) } else { Vec::new() };
        let mut weight = group.len().max(1) as u64;
        if breaks_symmetry && up_to_symmetry {
            weight /= symmetry::that_keep_the_clues(puzzle).len() as u64;
        }
        let compares = up_to_symmetry && !breaks_symmetry;
        let only_counts = !lists && !compares;
        let plan = ChoicePlan::new(&puzzle.with_opposites(), group, only_counts)?;
        let choices = plan.as_ref().map_or(0, |plan| plan.levels.len());
        let walk = plan.map(|plan| -> Box<dyn Walker> {
            if Dense::holds(&plan) {
                Box::new(Walk::<Dense>::new(plan, only_counts))
            } else {
                Box::new(Walk::<Listed>::new(plan, only_counts))
            }
        });
        Ok(Self { puzzle: puzzle.clone(), walk, lists, compares, weight, count: 0, choices })
    }

    /// Tries up to `steps` more values. A count may finish a short branch past that. A listing
    /// returns the squares that it finds, and stops early at `most` of them, or at one if that is
    /// 0.
    pub fn advance(&mut self, mut steps: u64, most: usize) -> Vec<Square> {
        let mut squares = Vec::new();
        let Some(walk) = &mut self.walk else { return squares };
        if !self.lists && !self.compares {
            self.count += self.weight * walk.advance(&mut steps, u64::MAX);
            return squares;
        }
        while squares.len() < most.max(1) && walk.advance(&mut steps, 1) == 1 {
            let grid = walk.grid();
            // A large grid takes as long as many steps.
            steps = steps.saturating_sub(grid.len() as u64);
            if !self.compares || is_first_of_its_images(&self.puzzle, &grid) {
                self.count += 1;
                if self.lists {
                    squares.push(self.puzzle.accept(&grid).expect("a plan keeps every rule"));
                }
            }
        }
        squares
    }

    /// The solutions that it has passed so far.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whether it has passed all solutions, except those of the parts that were split off.
    pub fn is_finished(&self) -> bool {
        self.walk.as_ref().is_none_or(|walk| walk.is_finished())
    }

    /// Splits off a part of the remaining work for another thread. The count of the part begins
    /// at 0. No part can be split off before the first steps, or near the end.
    pub fn split(&mut self) -> Option<Self> {
        let walk = Some(self.walk.as_mut()?.split()?);
        Some(Self { puzzle: self.puzzle.clone(), walk, count: 0, ..*self })
    }

    /// A rough estimate of the share of the whole search that this part has left.
    pub fn share_left(&self) -> f64 {
        self.walk.as_ref().map_or(0.0, |walk| walk.share_left())
    }

    /// The cells that the line sums leave to be chosen.
    pub(crate) fn choices(&self) -> usize {
        self.choices
    }
}

fn is_first_of_its_images(puzzle: &Puzzle, grid: &[i64]) -> bool {
    symmetry::of_the_square(puzzle.order()).iter().all(|symmetry| {
        let image = |cell| grid[symmetry.image(cell)];
        (0..grid.len()).map(image).ge(grid.iter().copied())
            || puzzle.given().any(|(cell, value)| image(cell) != value)
    })
}
