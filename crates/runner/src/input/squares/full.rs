//! Squares without blanks, one after another. Empty rows and empty margins mean nothing here.

use super::grid::Grid;
use super::shape::{self, Start, is_square};
use crate::input::entry::number;
use crate::input::formats::Rows;
use crate::input::frame::{Hints, ReadAs, Table};
use crate::input::lookahead::Lookahead;
use crate::input::row::Row;
use crate::input::source::{Omission, Source};
use crate::input::titles::is_title;
use anyhow::Result;
use magic_solver::Puzzle;

pub fn read<'a>(
    source: Source<'a>,
    rows: Rows<'a>,
    hints: Hints,
) -> impl Iterator<Item = Result<Grid>> {
    let mut after_gap = false;
    let rows = rows.filter_map(move |mut row| {
        if let Ok(row) = &mut row {
            row.after_gap |= std::mem::replace(&mut after_gap, row.has_no_entry());
        }
        (row.is_err() || !after_gap).then_some(row)
    });
    let mut ahead = Lookahead::new(source, Box::new(rows));
    let mut line_width = None;
    std::iter::from_fn(move || next(&mut ahead, hints, &mut line_width).transpose())
}

fn width(row: &Row) -> usize {
    row.used() - row.leading_empties()
}

/// `line_width` is set while each line is a whole square.
fn next(
    ahead: &mut Lookahead,
    hints: Hints,
    line_width: &mut Option<usize>,
) -> Result<Option<Grid>> {
    if line_width.is_some() && ahead.get(0).map(width) == *line_width {
        return shape::one_line(ahead, false);
    }
    let title = match shape::start(ahead, hints)? {
        Start::Read(grid) => return Ok(Some(grid)),
        Start::Bare { title } => title,
        Start::End => return Ok(None),
    };
    *line_width = is_one_per_line(ahead, hints).then(|| width(&ahead.first(1)[0]));
    if line_width.is_some() {
        return shape::one_line(ahead, false);
    }
    let top = ahead.first(2);
    let indent = top
        .iter()
        .filter(|row| row.used() == top[0].used())
        .map(Row::leading_empties)
        .min()
        .unwrap_or(0);
    let width = |row: &Row| row.used().saturating_sub(indent);
    let (order, widest) = (width(&top[0]), top.iter().map(width).max().unwrap_or(0));
    let mut fits = |at: usize| {
        ahead.get(at).is_some_and(|row| width(row) == order && row.leading_empties() >= indent)
    };
    if order > Puzzle::MAX_ORDER || !(0..order).all(&mut fits) {
        return Err(shape::misshapen(ahead, title.as_ref(), widest.min(Puzzle::MAX_ORDER), width));
    }
    // More rows follow at once, and too few for another square: the grid is too tall.
    let more = (order..2 * order)
        .take_while(|&at| ahead.get(at).is_some_and(|row| width(row) == order && !row.after_gap))
        .count();
    if (1..order).contains(&more) && ahead.get(order + more).is_none() {
        return Err(shape::misshapen(ahead, None, order + more, width));
    }
    let rows = (0..order).filter_map(|_| ahead.pop()).collect();
    Grid::of(ahead.source, &Table { rows, columns: indent..indent + order, sum: None }, false)
        .map(Some)
}

/// Lines of 16 numbers may be rows of one square, or squares of order 4. They are squares if most of
/// the first three hold the same values.
fn is_one_per_line(ahead: &mut Lookahead, hints: Hints) -> bool {
    let (source, top) = (ahead.source, &ahead.first(1)[0]);
    let (count, place) = (width(top), top.text);
    if let Some(read_as) = hints.read_as {
        return read_as == ReadAs::Lines;
    }
    if count < 9 || !is_square(count) {
        return false;
    }
    if count > Puzzle::MAX_ORDER
        || ahead
            .get(1)
            .is_none_or(|next| width(next) != count && next.after_gap || is_title(next, None))
    {
        return true;
    }
    let sorted = |row: &Row| {
        let mut values: Vec<_> = row.filled().map(number).collect();
        values.sort_unstable();
        values
    };
    let lines: Vec<_> =
        ahead.first(3).iter().filter(|row| width(row) == count).map(sorted).collect();
    let usual: Vec<_> = (1..=count as i64).map(Some).collect();
    let alike = |line| lines.iter().filter(|&other| other == line).count();
    let fills_a_square =
        ahead.first(count).iter().filter(|row| width(row) == count).count() == count;
    let one_per_line = match hints.order {
        Some(order) if order == count || order * order == count => order != count,
        _ => lines.iter().any(|line| alike(line) > 1 || *line == usual && !fills_a_square),
    };
    if one_per_line && fills_a_square {
        source.note(Omission::OnePerLine, place);
    }
    one_per_line
}
