//! Giving cells in advance, and the plain reasons why that can leave no solution.

use super::{Kind, Line, Puzzle, Remainder, place};
use crate::elimination::{Contradiction, Equation, contradiction_modulo};
use crate::error::Error;
use std::collections::HashMap;

/// The test for lines that contradict each other takes memory that grows as the square of their
/// number. With broken diagonals it takes far more time too.
const MAX_ORDER_TESTED: usize = 1000;

impl Puzzle {
    /// Gives cells in advance, as (row, column, value), counting from 0. A clue may repeat.
    ///
    /// A plain impossibility is an [`Error::Impossible`] that names it. Success is no proof that a
    /// completion exists.
    pub fn with_clues(
        self,
        clues: impl IntoIterator<Item = (usize, usize, i64)>,
    ) -> Result<Self, Error> {
        let (order, mut given) = (self.order(), Vec::from_iter(self.given()));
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
        let flaw = puzzle.misused_value().or_else(|| puzzle.wrong_pair_of_clues()).or_else(|| {
            let filled = puzzle.with_opposites();
            let lead = if filled.blanks() < puzzle.blanks() {
                "once opposite cells are filled in, "
            } else {
                ""
            };
            let misused = if lead.is_empty() { None } else { filled.misused_value() };
            Some(format!("{lead}{}", misused.or_else(|| filled.flaw_of_lines())?))
        });
        flaw.map_or(Ok(puzzle), |reason| Err(Error::Impossible(reason)))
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
        let (order, lines) = (self.order(), self.open_sums());
        // With so many blanks every line can make up for any other, and the test would be slow.
        let roomy = order > 64 && lines.iter().all(|&(blanks, _)| blanks > order / 2 + 2);
        let limit =
            if lines.len() > 2 * order + 2 { MAX_ORDER_TESTED / 16 } else { MAX_ORDER_TESTED };
        let remainder = || (!roomy && order <= limit).then(|| Remainder::of(self));
        self.unreachable_line(&lines).or_else(|| contradicting_lines(self, &remainder()?))
    }

    fn misused_value(&self) -> Option<String> {
        let (values, mut uses) = (self.values(), HashMap::new());
        self.given().find_map(|(cell, value)| {
            let supply = values.partition_point(|&v| v <= value) - values.partition_point(|&v| v < value);
            let (first, count) = uses.entry(value).or_insert((cell, 0));
            *count += 1;
            (*count > supply).then(|| {
                let (first, here) = (place(*first, self.order()), place(cell, self.order()));
                let (least, most) = (values[0], values[values.len() - 1]);
                match supply {
                    0 if (least..most).contains(&value) => format!("{value} at {here} is not among the values"),
                    0 => format!("{value} at {here} is out of range: the values run from {least} to {most}"),
                    1 => format!("{value} is given twice, at {first} and at {here}"),
                    _ => format!("{value} is given {count} times by {here}, but the values hold only {supply}"),
                }
            })
        })
    }

    fn unreachable_line(&self, open_sums: &[(usize, i64)]) -> Option<String> {
        let (goal, values) = (self.line_sum(), self.unused_values());
        let mut lines: Vec<_> = self.lines().zip(open_sums).collect();
        // The fuller the line, the plainer the reason.
        lines.sort_by_key(|(_, (blanks, _))| blanks);
        lines.into_iter().find_map(|(line, &(blanks, ref missing))| {
            let given = goal - missing;
            let least = given + values[..blanks].iter().sum::<i64>();
            let most = given + values[values.len() - blanks..].iter().sum::<i64>();
            match blanks {
                0 if given != goal => Some(format!("{line} is full and sums to {given}, not {goal}")),
                _ if most < goal => Some(format!("{line} cannot reach {goal}: with the unused values it sums to at most {most}")),
                _ if least > goal => Some(format!("{line} cannot reach {goal}: with the unused values it sums to at least {least}")),
                1 if values.binary_search(missing).is_err() => {
                    Some(format!("{line} cannot reach {goal}: its last cell needs {missing}, which is not an unused value"))
                }
                _ => None,
            }
        })
    }
}

/// Looks for a combination of lines whose blank cells cancel while their targets do not. Whole
/// numbers that solved the sums would solve them modulo any prime, so a find is a proof.
fn contradicting_lines(puzzle: &Puzzle, remainder: &Remainder) -> Option<String> {
    let line = |&(_, total): &(_, i64)| Equation { terms: Vec::new(), total: total.into() };
    let mut equations = Vec::from_iter(remainder.lines.iter().map(line));
    for (cell, lines) in independent_columns(remainder).into_iter().enumerate() {
        lines.into_iter().for_each(|line| equations[line].terms.push((cell, 1)));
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
    names.extend((more > 0).then(|| format!("{more} more")));
    names.join(", ")
}

/// The lines of enough cells to span those of all: the diagonal cells, and a spanning forest of
/// the graph in which any other cell joins its row to its column.
fn independent_columns(remainder: &Remainder) -> Vec<Vec<usize>> {
    let mut component: Vec<usize> = (0..remainder.lines.len()).collect();
    let mut columns = remainder.lines_of_cells();
    columns.retain(|lines| {
        let [row, column] = lines[..] else { return true };
        let (kept, merged) = (component[row], component[column]);
        if kept != merged {
            component.iter_mut().filter(|label| **label == merged).for_each(|label| *label = kept);
        }
        kept != merged
    });
    columns
}
