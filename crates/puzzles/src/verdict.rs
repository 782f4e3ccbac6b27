//! Whether a grid is a square of the kinds asked for, in words.

use super::question::{Question, Rules};
use crate::input::squares::Grid;
use anyhow::Result;
use magic_common::terminal::options::option_with;
use magic_common::terminal::words::joined;
use magic_solver::{Error, Flaw, Fraction, FreePuzzle, Kind, Puzzle};
use std::fmt;

/// A verdict lists at most this many wrong sums, and as many wrong values.
const FLAWS_SHOWN: usize = 10;

pub struct Judge {
    rules: Rules,
    /// The last order and its question, since a file may hold millions of squares of one order.
    last: Option<(usize, Question)>,
}

pub struct Verdict {
    pub order: usize,
    asked: Vec<Kind>,
    /// The kinds of the square, if its values are right.
    pub kinds: Vec<Kind>,
    /// The sum of every line, if the square is everything that was asked for.
    pub sum: Option<Fraction>,
    /// What is wrong, in one clause or else flaw by flaw.
    reason: Option<String>,
    flaws: Vec<String>,
}

impl Judge {
    pub fn new(rules: Rules) -> Self {
        Self { rules, last: None }
    }

    pub fn judge(&mut self, grid: &Grid) -> Result<Verdict> {
        let order = grid.order;
        let rules = self.rules.and_those_of(grid, true)?;
        let asked = if rules.kinds.is_empty() { vec![Kind::Magic] } else { rules.kinds.clone() };
        let verdict =
            Verdict { order, asked, kinds: Vec::new(), sum: None, reason: None, flaws: Vec::new() };
        let is_plain = grid.rules.is_none();
        let question = match self.last.take().filter(|&(last, _)| last == order && is_plain) {
            Some((_, question)) => question,
            None => match rules.empty(order) {
                Err(Error::Impossible(reason)) => {
                    return Ok(Verdict { reason: Some(reason), ..verdict });
                }
                question => question?,
            },
        };
        let verdict = match &question {
            Question::Free(puzzle) => verdict.on_free(puzzle, grid)?,
            Question::Fixed(_) if grid.denominator > 1 => {
                Verdict { reason: Some("it holds fractions".into()), ..verdict }
            }
            Question::Fixed(puzzle) => verdict.on_fixed(puzzle, grid)?,
        };
        self.last = is_plain.then_some((order, question));
        Ok(match (grid.sum, verdict.sum) {
            (Some(stated), Some(sum)) if sum != stated.into() => {
                let reason =
                    format!("the file states the sum {stated}, but every line sums to {sum}");
                Verdict { reason: Some(reason), sum: None, kinds: Vec::new(), ..verdict }
            }
            _ => verdict,
        })
    }
}

/// The first flaws, and how many more there are.
fn shortened(mut flaws: impl Iterator<Item = Flaw>, what: &str) -> Vec<String> {
    let mut lines: Vec<String> =
        flaws.by_ref().take(FLAWS_SHOWN).map(|flaw| flaw.to_string()).collect();
    let more = flaws.count();
    if more > 0 {
        lines.push(format!("and {more} more wrong {what}"));
    }
    lines
}

impl Verdict {
    fn on_free(self, puzzle: &FreePuzzle, grid: &Grid) -> Result<Self> {
        if let Some(square) = puzzle.verify(&grid.cells, grid.denominator) {
            return Ok(Self {
                kinds: square.kinds().collect(),
                sum: Some(square.line_sum()),
                ..self
            });
        }
        let flaws = shortened(puzzle.flaws(&grid.cells, grid.denominator), "sums");
        Ok(Self {
            kinds: if puzzle.line_sum().is_none() { kinds_of(grid)? } else { Vec::new() },
            flaws,
            ..self
        })
    }

    fn on_fixed(self, puzzle: &Puzzle, grid: &Grid) -> Result<Self> {
        if let Some(square) = puzzle.accept(&grid.cells) {
            return Ok(Self {
                kinds: square.kinds().collect(),
                sum: Some(puzzle.line_sum().into()),
                ..self
            });
        }
        let is_value = |flaw: &Flaw| matches!(flaw, Flaw::Count { .. });
        let values = shortened(puzzle.flaws(&grid.cells).filter(is_value), "values");
        let mut sums =
            shortened(puzzle.flaws(&grid.cells).take_while(|flaw| !is_value(flaw)), "sums");
        if values.is_empty() {
            return Ok(Self { kinds: kinds_of(grid)?, flaws: sums, ..self });
        }
        // If the values are others, the sum that most lines share may be another one too.
        let free = FreePuzzle::new(grid.order, puzzle.kinds(), None)?;
        if let Some(sum) = free.verify(&grid.cells, 1).map(|square| square.line_sum()) {
            let wanted = if puzzle.has_usual_values() {
                format!("1 to {}", grid.cells.len())
            } else {
                "those named".into()
            };
            let any = option_with("values", "any");
            let reason = format!(
                "its values are not {wanted}, but every line sums to {sum}, and `{any}` accepts it"
            );
            return Ok(Self {
                reason: Some(reason),
                flaws: if sums.is_empty() { values } else { Vec::new() },
                ..self
            });
        }
        let is_sum = |flaw: &Flaw| matches!(flaw, Flaw::FreeSum { .. });
        if free.flaws(&grid.cells, 1).filter(is_sum).count() <= grid.order {
            sums = shortened(free.flaws(&grid.cells, 1), "sums");
        }
        Ok(Self { flaws: [sums, values].concat(), ..self })
    }

    pub fn holds(&self) -> bool {
        self.sum.is_some()
    }

    /// What is wrong, a line each.
    pub fn flaws(&self) -> impl Iterator<Item = &String> {
        self.reason.iter().chain(&self.flaws)
    }
}

fn kinds_of(grid: &Grid) -> Result<Vec<Kind>> {
    let square = FreePuzzle::new(grid.order, &[Kind::SemiMagic], None)?
        .verify(&grid.cells, grid.denominator);
    Ok(square.map(|square| square.kinds().collect()).unwrap_or_default())
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_magic = self.kinds.contains(&Kind::Magic);
        // A square of one cell belongs to every kind, which is not worth a mention.
        let special = self
            .kinds
            .iter()
            .filter(|kind| ![Kind::Magic, Kind::SemiMagic].contains(kind) && self.order > 1);
        match self.sum {
            Some(sum) if is_magic => {
                write!(f, "magic: order {}, every line sums to {sum}", self.order)?;
                for (index, kind) in special.enumerate() {
                    write!(f, "{} {kind}", if index == 0 { "; also" } else { " and" })?;
                }
                Ok(())
            }
            Some(sum) => {
                write!(f, "semi-magic: order {}, every row and column sums to {sum}", self.order)
            }
            None => {
                let missing = self.asked.iter().filter(|kind| !self.kinds.contains(kind));
                write!(f, "not {}", joined(missing, " or "))?;
                match &self.reason {
                    Some(reason) => write!(f, ": {reason}")?,
                    None if is_magic => write!(
                        f,
                        ", only {}",
                        joined([&Kind::Magic].into_iter().chain(special), " and ")
                    )?,
                    None if !self.kinds.is_empty() => {
                        f.write_str(", only semi-magic: its rows, columns and values are right")?
                    }
                    None => {}
                }
                self.flaws.iter().try_for_each(|flaw| write!(f, "\n  {flaw}"))
            }
        }
    }
}
