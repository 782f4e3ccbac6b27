//! The order in which the blanks are chosen, and the cells that each choice forces.
//!
//! Values are counted from the least, in units of their spacing.

use super::symmetry::{self, Symmetry};
use crate::elimination::{Equation, Formula, eliminate, too_large};
use crate::error::Error;
use crate::problems::squares::{Puzzle, Remainder};
use std::cmp::Reverse;
use std::ops::Range;

/// A cell, as an index into the plan's `cells`.
#[derive(Clone, Copy)]
pub(super) struct Blank {
    pub(super) index: usize,
    /// To break a symmetry, it must exceed this earlier cell. One past the last cell stands for none.
    pub(super) above: usize,
}

pub(super) struct Level {
    pub(super) chosen: Blank,
    /// The cells that are known once it is chosen, as indices into the plan's `forced`.
    pub(super) forced: Range<usize>,
    /// Its coefficient in those, and in all that are forced later.
    pub(super) coefficients: Vec<i64>,
}

pub(super) struct Forced {
    pub(super) blank: Blank,
    pub(super) constant: i64,
    pub(super) divisor: i64,
}

pub(super) struct Plan {
    puzzle: Puzzle,
    /// The blank cells of the square.
    pub(super) cells: Vec<usize>,
    /// The unused values, ascending.
    pub(super) values: Vec<i64>,
    pub(super) levels: Vec<Level>,
    /// Those that need no choice come first.
    pub(super) forced: Vec<Forced>,
    /// The least value plus the greatest, if a count uses the complement. The first choice then goes up to
    /// half of that, and below it each filling stands for two.
    pub(super) complement: Option<i64>,
}

impl Plan {
    /// Of the squares that `group` maps to each other, it reaches one. `None` if the sums allow none.
    pub(super) fn new(
        puzzle: &Puzzle,
        group: Vec<Symmetry>,
        only_counts: bool,
    ) -> Result<Option<Self>, Error> {
        let (remainder, least, (unit, spread)) =
            (Remainder::with_pairs(puzzle), puzzle.least_value(), puzzle.spacing());
        let (blanks, order) = (remainder.cells.len(), tightest_first(&remainder));
        let mut rank = vec![0; blanks];
        order.iter().enumerate().for_each(|(at, &blank)| rank[blank] = at);
        let equations = remainder.lines.iter().map(|(cells, total)| Equation {
            terms: cells.iter().map(|&blank| (rank[blank], unit.into())).collect(),
            total: (total - least * cells.len() as i64).into(),
        });
        let Ok(echelon) = eliminate(&Vec::from_iter(equations)) else { return Ok(None) };
        let mut formulas = Vec::from_iter(echelon.formulas()?);
        let last_choice =
            |(_, formula): &(usize, Formula)| formula.terms.last().map(|&(free, _)| free);
        formulas.sort_by_key(last_choice);
        let ends: Vec<_> = formulas.iter().map(last_choice).collect();
        let size = |terms: &[(usize, i128)]| {
            terms.iter().map(|(_, factor)| factor.abs() as f64).sum::<f64>()
                * (spread / unit) as f64
        };
        if formulas
            .iter()
            .any(|(_, formula)| formula.constant.abs() as f64 + size(&formula.terms) > 1e18)
        {
            return Err(too_large());
        }

        let cells: Vec<usize> = order.iter().map(|&blank| remainder.cells[blank]).collect();
        let free: Vec<usize> =
            (0..blanks).filter(|&at| formulas.iter().all(|(forced, _)| *forced != at)).collect();
        let forced_by = |choice| {
            ends.partition_point(|&end| end < choice)..ends.partition_point(|&end| end <= choice)
        };
        let known_after = |choice| formulas[forced_by(choice)].iter().map(|(forced, _)| *forced);
        let sequence = known_after(None)
            .chain(free.iter().flat_map(|&at| [at].into_iter().chain(known_after(Some(at)))));
        let values: Vec<i64> =
            remainder.values.iter().map(|value| (value - least) / unit).collect();
        let is_fixed = |&at: &usize| group.iter().all(|one| one.image(cells[at]) == cells[at]);
        let is_symmetric =
            values.iter().zip(values.iter().rev()).all(|(a, b)| a + b == spread / unit);
        let has_complement = only_counts
            && puzzle.given().next().is_none()
            && is_symmetric
            && free.first().is_some_and(is_fixed);
        let above = symmetry::lower_bounds(group, &cells, sequence);
        let blank = |index: usize| Blank { index, above: above[index] };
        let levels = free.iter().map(|&at| {
            let forced = forced_by(Some(at));
            let factor = |terms: &[(usize, i128)]| {
                terms.iter().find(|(free, _)| *free == at).map_or(0, |&(_, factor)| factor as i64)
            };
            let coefficients = formulas[forced.start..]
                .iter()
                .map(|(_, formula)| factor(&formula.terms))
                .collect();
            Level { chosen: blank(at), forced, coefficients }
        });
        let forced = formulas.iter().map(|(at, formula)| Forced {
            blank: blank(*at),
            constant: formula.constant as i64,
            divisor: formula.divisor as i64,
        });
        Ok(Some(Self {
            puzzle: puzzle.clone(),
            levels: levels.collect(),
            forced: forced.collect(),
            values,
            complement: has_complement.then_some(spread / unit),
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
        let (least, unit) = (self.puzzle.least_value(), self.puzzle.spacing().0);
        let mut grid: Vec<i64> = self.puzzle.clues().iter().map(|clue| clue.unwrap_or(0)).collect();
        self.cells.iter().zip(filling).for_each(|(&cell, value)| grid[cell] = least + unit * value);
        grid
    }
}

/// The blanks in an order that completes lines early: next is a cell of the shortest open line, on as
/// many lines as possible.
fn tightest_first(remainder: &Remainder) -> Vec<usize> {
    let lines_of = remainder.lines_of_cells();
    let mut open: Vec<usize> = remainder.lines.iter().map(|(cells, _)| cells.len()).collect();
    let mut order = Vec::from_iter(0..lines_of.len());
    for next in 0..order.len() {
        let key = |&at: &usize| {
            let lengths = lines_of[order[at]].iter().map(|&line| open[line]);
            (lengths.clone().min(), Reverse(lengths.len()), lengths.sum::<usize>(), order[at])
        };
        let best = (next..order.len()).min_by_key(key).unwrap_or(next);
        order.swap(next, best);
        lines_of[order[next]].iter().for_each(|&line| open[line] -= 1);
    }
    order
}
