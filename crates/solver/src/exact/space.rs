//! All ways to meet the sums of a puzzle with free values.

use crate::elimination::{Contradiction, Equation, Formula, eliminate, too_large};
use crate::error::Error;
use crate::problems::squares::{Fraction, FreePuzzle, FreeSquare, Puzzle, listed, place};
use std::collections::BTreeMap;

/// The unknowns are the blank cells in row order, and then the line sum.
pub(crate) struct Space<'a> {
    pub(crate) puzzle: &'a FreePuzzle,
    pub(crate) blanks: Vec<usize>,
    pub(crate) equations: Vec<Equation>,
    pub(crate) formulas: BTreeMap<usize, Formula>,
}

impl<'a> Space<'a> {
    /// If the sums have no solution, the error names lines that contradict each other.
    pub(crate) fn of(puzzle: &'a FreePuzzle) -> Result<Self, Error> {
        let shape = &puzzle.shape;
        let order = shape.order();
        let limit = Puzzle::MAX_VALUE;
        let mut numbers = puzzle.given.values().copied().chain(puzzle.sum);
        if let Some(number) = numbers.find(|number| number.rounded_to_f64().abs() > limit as f64) {
            return Err(Error::TooLarge(format!(
                "the value {number} is past the limit of ±{limit}"
            )));
        }
        let denominator = puzzle.denominator().ok_or_else(too_large)?;
        let unit = i128::from(denominator);
        let scaled = |number: Fraction| number.in_units(denominator).unwrap_or(0);
        let blanks: Vec<usize> =
            (0..order * order).filter(|cell| !puzzle.given.contains_key(cell)).collect();
        // The equation: `times` · (the sum of the cells) = `sums` · (the line sum).
        let equation = |cells: Vec<usize>, times: i128, sums: i128| {
            let unknowns = cells
                .iter()
                .filter_map(|cell| Some((blanks.binary_search(cell).ok()?, times * unit)));
            let given: i128 = cells
                .iter()
                .filter_map(|cell| puzzle.given.get(cell))
                .map(|&value| scaled(value))
                .sum();
            Equation {
                terms: unknowns.chain([(blanks.len(), -sums * unit)]).collect(),
                total: -times * given,
            }
        };
        let mut names = Vec::new();
        let mut equations = Vec::new();
        if let Some(sum) = puzzle.sum {
            names.push(format!("the sum {sum}"));
            equations.push(Equation { terms: vec![(blanks.len(), unit)], total: scaled(sum) });
        }
        for line in shape.lines() {
            names.push(line.to_string());
            equations.push(equation(line.cells(order).collect(), 1, 1));
        }
        for pair in shape.pairs() {
            names.push(format!("the pair at {}", place(pair[0], order)));
            equations.push(equation(pair.into(), order as i128, 2));
        }
        let echelon = eliminate(&equations).map_err(|Contradiction(indices)| {
            let names = listed(indices.into_iter().map(|index| names[index].clone()).collect());
            Error::Impossible(format!(
                "the sums contradict each other: no numbers satisfy {names} together"
            ))
        })?;
        Ok(Self { puzzle, formulas: echelon.formulas()?, blanks, equations })
    }

    /// The unknowns that may be chosen. All are cells, since any line gives the sum.
    pub(crate) fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.blanks.len()).filter(|unknown| !self.formulas.contains_key(unknown))
    }

    /// The value of an unknown that no choice changes.
    pub(crate) fn constant(&self, unknown: usize) -> Option<Fraction> {
        let formula = self.formulas.get(&unknown).filter(|formula| formula.terms.is_empty())?;
        Some(Fraction::of(formula.constant, formula.divisor))
    }

    /// Writes the values of all blank cells, given those of the free ones in `choice`, which has an
    /// entry for each unknown. Returns `None` if a number grows too large.
    pub(crate) fn fill(&self, choice: &[i64], cells: &mut Vec<Fraction>) -> Option<()> {
        cells.clear();
        cells.extend(choice[..self.blanks.len()].iter().map(|&value| Fraction::from(value)));
        for (&unknown, formula) in self.formulas.range(..self.blanks.len()) {
            let mut sum = formula.constant;
            for &(free, factor) in &formula.terms {
                let factor = i128::from(i64::try_from(factor).ok()?);
                sum = sum.checked_add(factor * i128::from(choice[free]))?;
            }
            cells[unknown] = Fraction::of(sum, formula.divisor);
        }
        Some(())
    }

    /// The checked square with these values in its blanks.
    pub(crate) fn square(&self, filling: &[Fraction]) -> Result<FreeSquare, Error> {
        let mut cells = self.puzzle.given.clone();
        cells.extend(self.blanks.iter().copied().zip(filling.iter().copied()));
        let square = || {
            let denominator =
                cells.values().try_fold(1, |common, value| value.common_denominator(common))?;
            let numerators =
                cells.values().map(|value| value.in_units(denominator)?.try_into().ok());
            self.puzzle.verify(&numerators.collect::<Option<Vec<i64>>>()?, denominator)
        };
        square().ok_or_else(too_large)
    }
}
