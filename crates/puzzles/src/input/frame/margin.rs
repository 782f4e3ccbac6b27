//! The sums beside and below a grid, and whether they agree with it.

use super::hints::Hints;
use crate::input::entry::{Entry, number};
use crate::input::row::Row;
use std::ops::Range;

/// What may stand between a row and its sum.
const EQUALS: [&str; 4] = ["=", "->", "→", "=>"];

/// How well a margin agrees with the rest.
#[derive(Clone, Copy, PartialEq)]
pub enum Agreement {
    /// The cells or the options confirm it.
    Confirmed,
    /// Nothing confirms it, and nothing contradicts it.
    Possible,
    /// It has the form of a margin, but the lines must have another sum.
    Contradicted,
}

pub struct Margin {
    /// Its one number, unless it holds the differing sums of a wrong square.
    pub sum: Option<i64>,
    pub agreement: Agreement,
}

/// A row or column that has a number in the margin.
struct Line {
    stated: i64,
    /// `None` if the line has a blank.
    actual: Option<i128>,
}

impl Line {
    fn is_right(&self) -> bool {
        self.actual == Some(self.stated.into())
    }
}

/// The last field of a row whose cells end at `end`.
pub fn row_sum(row: &Row, end: usize) -> Option<i64> {
    let at = end + usize::from(EQUALS.contains(&row.field(end)));
    number(row.field(at).trim_start_matches('=')).filter(|_| row.used() == at + 1)
}

impl Margin {
    /// The margin of `body`: on its right if `has_row_sums`, and `below` it.
    pub fn of(
        body: &[Row],
        columns: Range<usize>,
        has_row_sums: bool,
        below: Option<&Row>,
        hints: Hints,
    ) -> Option<Self> {
        // `None` for a line with a blank.
        let total = |fields: &mut dyn Iterator<Item = &str>| {
            let given = |field| number(field).filter(|&value| value != 0 || !hints.blanks);
            fields.map(|field| given(field).map(i128::from)).sum::<Option<i128>>()
        };
        let mut lines: Vec<Line> = Vec::new();
        // A margin states one sum for all lines, or the right sum of each. Nearly every grid
        // without a margin ends here, at its second line.
        let mut add = |stated: i64, actual: Option<i128>| {
            lines.push(Line { stated, actual });
            (stated == lines[0].stated || lines.iter().all(Line::is_right)).then_some(())
        };
        for row in body.iter().filter(|_| has_row_sums) {
            add(row_sum(row, columns.end)?, total(&mut row.range(columns.clone())))?;
        }
        if let Some(below) = below {
            let mut fields =
                below.filled().skip_while(|field| number(field).is_none() && !field.is_empty());
            for column in columns.clone() {
                add(number(fields.next()?)?, total(&mut body.iter().map(|row| row.field(column))))?;
            }
            let diagonal =
                total(&mut body.iter().zip(columns.clone()).map(|(row, at)| row.field(at)));
            let all = total(&mut body.iter().flat_map(|row| row.range(columns.clone())));
            let sum = i128::from(lines[0].stated);
            let corners = [diagonal, all, Some(sum), Some(sum * body.len() as i128)];
            let mut rest = fields
                .filter(|field| !EQUALS.contains(field) && Entry::of(field) != Ok(Entry::Blank));
            let is_a_corner =
                |field| number(field).is_some_and(|n| corners.contains(&Some(n.into())));
            if !rest.next().is_none_or(is_a_corner) || rest.next().is_some() {
                return None;
            }
        }
        Self::judge(&lines, body.len(), hints)
    }

    fn judge(lines: &[Line], order: usize, hints: Hints) -> Option<Self> {
        let full = lines.iter().filter(|line| line.actual.is_some()).count();
        let right = lines.iter().filter(|line| line.is_right()).count();
        let first = lines[0].stated;
        let sum = lines.iter().all(|line| line.stated == first).then_some(first);
        let is_mostly_right = 2 * right > full;
        let usual = (order * (order * order + 1) / 2) as i64;
        let is_a_margin = match sum {
            // Zeros are more likely blanks.
            Some(0) => hints.order == Some(order),
            Some(sum) => is_mostly_right || hints.blanks && (full < lines.len() || sum == usual),
            None => right == lines.len() && !hints.blanks,
        };
        let agreement = match hints.sum {
            Some(asked) if sum.is_some_and(|sum| asked != sum.into()) => Agreement::Contradicted,
            Some(_) => Agreement::Confirmed,
            None if is_mostly_right || hints.order == Some(order) => Agreement::Confirmed,
            None if !hints.has_free_values && sum == Some(usual) => Agreement::Confirmed,
            None if hints.has_free_values && full == 0 => Agreement::Possible,
            None => Agreement::Contradicted,
        };
        is_a_margin.then_some(Self { sum, agreement })
    }
}
