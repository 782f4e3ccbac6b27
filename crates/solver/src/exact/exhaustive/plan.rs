//! The order in which the blanks are chosen, and the cells that each choice forces.
//!
//! Values are counted from the least, in units of their spacing.

use super::symmetry::{self, Symmetry};
use crate::elimination::{Equation, Formula, eliminate, too_large};
use crate::error::Error;
use crate::problems::squares::{OpenLine, Puzzle, Remainder, Spacing};
use std::cmp::Reverse;
use std::ops::Range;

/// A cell, as an index into the plan's `cells`.
#[derive(Clone, Copy)]
pub(super) struct Blank {
    pub(super) index: usize,
    /// To break a symmetry, it must exceed this earlier cell. One past the last cell stands for
    /// none.
    pub(super) above: usize,
}

pub(super) struct Level {
    pub(super) chosen: Blank,
    /// The cells that are known once it is chosen, as indices into the plan's `forced`.
    pub(super) forced: Range<usize>,
    /// The coefficient of the chosen cell in the formula of each cell that this level or a later
    /// one forces.
    pub(super) coefficients: Vec<i64>,
}

pub(super) struct Forced {
    pub(super) blank: Blank,
    pub(super) constant: i64,
    pub(super) divisor: i64,
}

pub(super) struct ChoicePlan {
    puzzle: Puzzle,
    /// The blank cells of the square.
    pub(super) cells: Vec<usize>,
    /// The unused values, ascending.
    pub(super) values: Vec<i64>,
    pub(super) levels: Vec<Level>,
    /// The forced cells, in the order in which they become known.
    pub(super) forced: Vec<Forced>,
    /// The least value plus the greatest, if a count uses the complement of a square. The first
    /// choice then goes up to half of that, and each filling below the half stands for two.
    pub(super) complement: Option<i64>,
}

impl ChoicePlan {
    /// The plan reaches one of the squares that `group` maps to each other. It is `None` if the
    /// sums allow no square.
    pub(super) fn new(
        puzzle: &Puzzle,
        group: Vec<Symmetry>,
        only_counts: bool,
    ) -> Result<Option<Self>, Error> {
        let remainder = Remainder::with_pairs(puzzle);
        let order = tightest_first(&remainder);
        let cells: Vec<usize> = order.iter().map(|&blank| remainder.cells[blank]).collect();
        let least = puzzle.least_value();
        let Spacing { unit, spread } = puzzle.spacing();
        let values: Vec<i64> =
            remainder.values.iter().map(|value| (value - least) / unit).collect();
        let greatest = spread / unit;

        let Ok(echelon) = eliminate(&equations(&remainder, &order, least, unit)) else {
            return Ok(None);
        };
        let formulas = echelon.formulas()?;
        if formulas.values().any(|formula| may_overflow(formula, greatest)) {
            return Err(too_large());
        }
        let free = Vec::from_iter((0..cells.len()).filter(|at| !formulas.contains_key(at)));

        // A forced cell is known as soon as the last free cell in its formula is chosen.
        let last_choice = |formula: &Formula| formula.terms.last().map(|&(free, _)| free);
        let mut formulas = Vec::from_iter(formulas);
        formulas.sort_by_key(|(_, formula)| last_choice(formula));
        let forced_by = |choice: Option<usize>| {
            let first = formulas.partition_point(|(_, formula)| last_choice(formula) < choice);
            first..formulas.partition_point(|(_, formula)| last_choice(formula) <= choice)
        };
        let known_after = |choice| formulas[forced_by(choice)].iter().map(|(forced, _)| *forced);
        let mut sequence = Vec::from_iter(known_after(None));
        for &at in &free {
            sequence.push(at);
            sequence.extend(known_after(Some(at)));
        }

        let is_fixed =
            |&at: &usize| group.iter().all(|symmetry| symmetry.image(cells[at]) == cells[at]);
        let is_symmetric = values.iter().zip(values.iter().rev()).all(|(a, b)| a + b == greatest);
        let has_complement = only_counts
            && puzzle.given().next().is_none()
            && is_symmetric
            && free.first().is_some_and(is_fixed);
        let above = symmetry::lower_bounds(group, &cells, sequence.into_iter());
        let blank = |index: usize| Blank { index, above: above[index] };

        let mut levels = Vec::new();
        for &at in &free {
            let forced = forced_by(Some(at));
            let later = formulas[forced.start..].iter();
            let coefficients = later.map(|(_, formula)| coefficient_of(at, formula)).collect();
            levels.push(Level { chosen: blank(at), forced, coefficients });
        }
        let forced = formulas.iter().map(|(at, formula)| Forced {
            blank: blank(*at),
            constant: formula.constant as i64,
            divisor: formula.divisor as i64,
        });
        Ok(Some(Self {
            puzzle: puzzle.clone(),
            levels,
            forced: forced.collect(),
            values,
            complement: has_complement.then_some(greatest),
            cells,
        }))
    }

    /// The fillings that one with these first values stands for.
    pub(super) fn weight(&self, filling: &[i64]) -> u64 {
        1 + u64::from(
            self.complement.is_some_and(|total| 2 * filling[self.levels[0].chosen.index] < total),
        )
    }

    /// The whole grid, with these values in the blanks.
    pub(super) fn grid(&self, filling: &[i64]) -> Vec<i64> {
        let least = self.puzzle.least_value();
        let unit = self.puzzle.spacing().unit;
        let mut grid: Vec<i64> = self.puzzle.clues().iter().map(|clue| clue.unwrap_or(0)).collect();
        for (&cell, value) in self.cells.iter().zip(filling) {
            grid[cell] = least + unit * value;
        }
        grid
    }
}

/// One equation for each line. The unknowns are numbered by their place in `order`.
fn equations(remainder: &Remainder, order: &[usize], least: i64, unit: i64) -> Vec<Equation> {
    let mut place = vec![0; order.len()];
    for (at, &blank) in order.iter().enumerate() {
        place[blank] = at;
    }
    let equation = |line: &OpenLine| Equation {
        terms: line.blanks.iter().map(|&blank| (place[blank], unit.into())).collect(),
        total: (line.target - least * line.blanks.len() as i64).into(),
    };
    remainder.lines.iter().map(equation).collect()
}

/// Whether a sum of the formula may leave the range of an `i64`, for values up to `greatest`.
fn may_overflow(formula: &Formula, greatest: i64) -> bool {
    let factors: f64 = formula.terms.iter().map(|(_, factor)| factor.abs() as f64).sum();
    formula.constant.abs() as f64 + factors * greatest as f64 > 1e18
}

fn coefficient_of(unknown: usize, formula: &Formula) -> i64 {
    formula.terms.iter().find(|(free, _)| *free == unknown).map_or(0, |&(_, factor)| factor as i64)
}

/// The blanks in an order that completes lines early. The next is always a cell of the shortest
/// open line that lies on as many lines as possible.
fn tightest_first(remainder: &Remainder) -> Vec<usize> {
    let lines_of = remainder.lines_of_cells();
    let mut open: Vec<usize> = remainder.lines.iter().map(|line| line.blanks.len()).collect();
    let mut order = Vec::from_iter(0..lines_of.len());
    for next in 0..order.len() {
        let key = |&at: &usize| {
            let lengths = lines_of[order[at]].iter().map(|&line| open[line]);
            (lengths.clone().min(), Reverse(lengths.len()), lengths.sum::<usize>(), order[at])
        };
        let best = (next..order.len()).min_by_key(key).unwrap_or(next);
        order.swap(next, best);
        for &line in &lines_of[order[next]] {
            open[line] -= 1;
        }
    }
    order
}
