//! Lines of words that close a square, such as `Magic constant: 15`.

use super::stated_sum::states_a_sum;
use crate::input::formats::Rows;
use crate::input::row::Row;
use crate::input::source::Source;
use crate::input::titles::{has_text, is_title};
use anyhow::Result;
use std::collections::VecDeque;

/// Marks the lines of words that end the file, and those that stand directly below a square and
/// above an empty line. Any other may be the title of the next square.
pub fn mark<'a>(source: Source<'a>, mut rows: Rows<'a>) -> Rows<'a> {
    let mut lines = source.text.trim().lines();
    let sums_stand_below =
        !lines.next().is_some_and(states_a_sum) && lines.next_back().is_some_and(states_a_sum);
    let mut ready = VecDeque::new();
    let mut above = RowsAbove::default();
    Box::new(std::iter::from_fn(move || {
        if let Some(row) = ready.pop_front() {
            return Some(row);
        }
        let first = match rows.next()? {
            Ok(row) if above.can_be_closed_by(&row) => row,
            row => return Some(row.inspect(|row| above.add(row))),
        };
        let mut run = vec![first];
        let next = loop {
            match rows.next() {
                Some(Ok(row)) if is_words(&row) || row.has_no_entry() => run.push(row),
                next => break next,
            }
        };
        let closing = count_closing(&run, next.as_ref(), sums_stand_below);
        for row in &mut run[..closing] {
            row.is_closing = is_words(row);
        }
        ready.extend(run.into_iter().map(Ok).chain(next));
        ready.iter().flatten().filter(|row| !row.is_closing).for_each(|row| above.add(row));
        ready.pop_front()
    }))
}

/// What has been passed on so far.
#[derive(Default)]
struct RowsAbove {
    has_cells: bool,
    /// The last `count` rows have this many fields each.
    fields: usize,
    count: usize,
}

impl RowsAbove {
    fn add(&mut self, row: &Row) {
        self.has_cells |= !row.has_no_entry() && !is_words(row);
        let goes_on = row.len() == self.fields && !row.after_gap;
        self.count = if goes_on { self.count + 1 } else { 1 };
        self.fields = row.len();
    }

    /// A row of blanks with a label, such as `second,,,`, looks like a line of words. It is a
    /// row if it has as many fields as those above, and they are too few for a square.
    fn can_be_closed_by(&self, row: &Row) -> bool {
        let is_a_missing_row =
            row.len() == self.fields && self.count < self.fields && !row.after_gap;
        self.has_cells && is_words(row) && !is_a_missing_row
    }
}

fn is_words(row: &Row) -> bool {
    has_text(row) && is_title(row, None)
}

/// How many rows of a run of words close the square above. `next` follows the run. Where no empty
/// line tells, a sum stands on the same side of its square as the first or last one of the file.
fn count_closing(run: &[Row], next: Option<&Result<Row>>, sums_stand_below: bool) -> usize {
    let Some(next) = next else { return run.len() };
    if let Some(first_gap) = run.iter().position(|row| row.after_gap) {
        return first_gap;
    }
    if next.as_ref().is_ok_and(|row| row.after_gap) {
        return run.len();
    }
    let sum = run.iter().position(|row| sums_stand_below && states_a_sum(row.text));
    sum.map_or(0, |index| index + 1)
}
