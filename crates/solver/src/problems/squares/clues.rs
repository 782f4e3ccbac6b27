//! Giving cells in advance, and the plain reasons why that can leave no solution.

use super::{Kind, Line, OpenLine, Puzzle, Remainder, place};
use crate::elimination::{Contradiction, Equation, contradiction_modulo};
use crate::error::Error;
use std::collections::HashMap;

/// The test for lines that contradict each other takes memory that grows as the square of their
/// number. With broken diagonals it takes far more time too.
const MAX_ORDER_TESTED: usize = 1000;

impl Puzzle {
    /// Gives cells in advance, as (row, column, value), counting from 0. A clue may repeat.
    ///
    /// A plain impossibility is an [`Error::Impossible`] that names it. Success does not prove that
    /// a completion exists.
    pub fn with_clues(
        self,
        clues: impl IntoIterator<Item = (usize, usize, i64)>,
    ) -> Result<Self, Error> {
        let order = self.order();
        let mut given = Vec::from_iter(self.given());
        for (row, column, value) in clues {
            given.push((self.cell_at(row, column)?, value));
        }
        given.sort_by_key(|&(cell, _)| cell);
        given.dedup();
        if let Some(&[(cell, one), (_, other)]) =
            given.windows(2).find(|pair| pair[0].0 == pair[1].0)
        {
            let place = place(cell, order);
            return Err(Error::Impossible(format!(
                "{place} is given two values, {one} and {other}"
            )));
        }
        let puzzle = self.filled_with(given);
        if puzzle.kinds() != [Kind::Magic] {
            puzzle.check_kinds()?;
        }
        match puzzle.flaw_of_clues() {
            Some(reason) => Err(Error::Impossible(reason)),
            None => Ok(puzzle),
        }
    }

    fn flaw_of_clues(&self) -> Option<String> {
        if let Some(flaw) = self.misused_value().or_else(|| self.wrong_pair_of_clues()) {
            return Some(flaw);
        }
        let filled = self.with_opposites();
        if filled.blanks() == self.blanks() {
            return self.flaw_of_lines();
        }
        let flaw = filled.misused_value().or_else(|| filled.flaw_of_lines())?;
        Some(format!("once opposite cells are filled in, {flaw}"))
    }

    pub(super) fn cell_at(&self, row: usize, column: usize) -> Result<usize, Error> {
        let order = self.order();
        if row >= order || column >= order {
            let (row, column) = (row.saturating_add(1), column.saturating_add(1));
            return Err(Error::Invalid(format!(
                "row {row}, column {column} is outside a square of order {order}"
            )));
        }
        Ok(row * order + column)
    }

    fn flaw_of_lines(&self) -> Option<String> {
        let order = self.order();
        let lines = self.open_sums();
        // With so many blanks every line can make up for any other, and the test would be slow.
        let roomy = order > 64 && lines.iter().all(|&(blanks, _)| blanks > order / 2 + 2);
        let limit =
            if lines.len() > 2 * order + 2 { MAX_ORDER_TESTED / 16 } else { MAX_ORDER_TESTED };
        let flaw = self.unreachable_line(&lines);
        if flaw.is_some() || roomy || order > limit {
            return flaw;
        }
        contradicting_lines(self, &Remainder::of(self))
    }

    fn misused_value(&self) -> Option<String> {
        let values = self.values();
        let range = values[0]..=values[values.len() - 1];
        let mut uses = HashMap::new();
        for (cell, value) in self.given() {
            let supply =
                values.partition_point(|&v| v <= value) - values.partition_point(|&v| v < value);
            let (first, count) = uses.entry(value).or_insert((cell, 0));
            *count += 1;
            if *count <= supply {
                continue;
            }
            let first = place(*first, self.order());
            let here = place(cell, self.order());
            return Some(match supply {
                0 if range.contains(&value) => format!("{value} at {here} is not among the values"),
                0 => format!(
                    "{value} at {here} is out of range: the values run from {} to {}",
                    range.start(),
                    range.end()
                ),
                1 => format!("{value} is given twice, at {first} and at {here}"),
                _ => format!(
                    "{value} is given {count} times up to {here}, but the values hold only {supply}"
                ),
            });
        }
        None
    }

    fn unreachable_line(&self, open_sums: &[(usize, i64)]) -> Option<String> {
        let goal = self.line_sum();
        let values = self.unused_values();
        let mut lines: Vec<_> = self.lines().zip(open_sums).collect();
        // The fuller the line, the plainer the reason.
        lines.sort_by_key(|(_, (blanks, _))| blanks);
        for (line, &(blanks, missing)) in lines {
            let given = goal - missing;
            let least = given + values[..blanks].iter().sum::<i64>();
            let most = given + values[values.len() - blanks..].iter().sum::<i64>();
            if blanks == 0 && given != goal {
                return Some(format!("{line} is full and sums to {given}, not {goal}"));
            }
            let reason = if most < goal {
                format!("with the unused values it sums to at most {most}")
            } else if least > goal {
                format!("with the unused values it sums to at least {least}")
            } else if blanks == 1 && values.binary_search(&missing).is_err() {
                format!("its last cell needs {missing}, which is not an unused value")
            } else {
                continue;
            };
            return Some(format!("{line} cannot reach {goal}: {reason}"));
        }
        None
    }
}

/// Looks for a combination of lines whose blank cells cancel while their targets do not. Whole
/// numbers that solved the sums would solve them modulo any prime, so a find is a proof.
fn contradicting_lines(puzzle: &Puzzle, remainder: &Remainder) -> Option<String> {
    let line = |line: &OpenLine| Equation { terms: Vec::new(), total: line.target.into() };
    let mut equations = Vec::from_iter(remainder.lines.iter().map(line));
    for (cell, lines) in independent_columns(remainder).into_iter().enumerate() {
        for line in lines {
            equations[line].terms.push((cell, 1));
        }
    }
    let Contradiction(lines) = [2_147_483_647, 2, 3]
        .into_iter()
        .find_map(|prime| contradiction_modulo(&equations, prime))?;
    let all: Vec<Line> = puzzle.lines().collect();
    let names = listed(lines.into_iter().map(|line| all[line].to_string()).collect());
    Some(format!("the line sums contradict each other: no whole numbers satisfy {names} together"))
}

/// The first dozen of `names`, for a message.
pub(crate) fn listed(mut names: Vec<String>) -> String {
    let more = names.drain(names.len().min(12)..).count();
    if more > 0 {
        names.push(format!("{more} more"));
    }
    names.join(", ")
}

/// The lines of enough cells to span those of all: the diagonal cells, and a spanning forest of
/// the graph in which any other cell joins its row to its column.
fn independent_columns(remainder: &Remainder) -> Vec<Vec<usize>> {
    let mut component: Vec<usize> = (0..remainder.lines.len()).collect();
    let mut columns = remainder.lines_of_cells();
    columns.retain(|lines| {
        let [row, column] = lines[..] else { return true };
        let of_row = component[row];
        let of_column = component[column];
        if of_row == of_column {
            return false;
        }
        for label in component.iter_mut().filter(|label| **label == of_column) {
            *label = of_row;
        }
        true
    });
    columns
}
