//! Squares without blanks, one after another. Empty rows and empty margins mean nothing here.

use super::grid::Grid;
use super::lines::Lines;
use super::shape::{self, Start};
use crate::input::formats::Rows;
use crate::input::frame::{Hints, Table};
use crate::input::lookahead::Lookahead;
use crate::input::row::Row;
use crate::input::titles::is_title;
use anyhow::Result;
use magic_solver::Puzzle;

pub fn without_empty_rows(rows: Rows<'_>) -> Rows<'_> {
    let mut after_gap = false;
    Box::new(rows.filter_map(move |mut row| {
        if row.as_ref().is_ok_and(|row| row.is_closing) {
            return Some(row);
        }
        if let Ok(row) = &mut row {
            row.after_gap |= std::mem::replace(&mut after_gap, row.has_no_entry());
        }
        (row.is_err() || !after_gap).then_some(row)
    }))
}

/// `lines` is set while each line is a whole square.
pub fn read(
    ahead: &mut Lookahead,
    hints: Hints,
    lines: &mut Option<Lines>,
    is_first: bool,
) -> Result<Option<Grid>> {
    *lines = lines.filter(|lines| ahead.get(0).map(Row::width) == Some(lines.width));
    // Nine lines of an id and nine cells must not be taken for one labelled square.
    if lines.is_none() && hints.read_as.is_none() {
        Lines::skip_header(ahead, hints);
        let is_data = ahead.get(0).is_some_and(|row| row.width() > 9 && !is_title(row, None));
        *lines = is_data.then(|| Lines::ahead(ahead, hints)).flatten();
    }
    let mut title = None;
    if lines.is_none() {
        title = match shape::start(ahead, hints, is_first)? {
            Start::Read(grid) => return Ok(Some(grid)),
            Start::Bare { title } => title,
            Start::End => return Ok(None),
        };
        *lines = Lines::ahead(ahead, hints);
    }
    if let Some(lines) = lines {
        return shape::one_line(ahead, lines.ids, false);
    }
    let top = ahead.first(2);
    let indent = top
        .iter()
        .filter(|row| row.used() == top[0].used())
        .map(Row::leading_empties)
        .min()
        .unwrap_or(0);
    let width = |row: &Row| row.used().saturating_sub(indent);
    let order = width(&top[0]);
    let widest = top.iter().map(width).max().unwrap_or(0);
    let mut fits = |at: usize| {
        ahead.get(at).is_some_and(|row| width(row) == order && row.leading_empties() >= indent)
    };
    if order > Puzzle::MAX_ORDER || !(0..order).all(&mut fits) {
        return Err(shape::misshapen(ahead, title.as_ref(), widest.min(Puzzle::MAX_ORDER), width));
    }
    // The grid is too tall if more rows follow at once, and they are too few for another square.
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
