//! Measures a grid that has no labels and no margin of sums.

use super::grid::Grid;
use super::shape;
use crate::input::frame::Table;
use crate::input::lookahead::Lookahead;
use crate::input::row::Row;
use crate::input::source::Omission;
use crate::input::titles::{ends_the_file, is_title};
use anyhow::Result;
use magic_solver::Puzzle;

/// Takes a square without blanks. Its first row gives the order, and empty fields mean nothing.
pub fn full(ahead: &mut Lookahead, title: Option<&Row>) -> Result<Grid> {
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
        return Err(shape::misshapen(ahead, title, widest.min(Puzzle::MAX_ORDER), width));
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
}

/// Takes a square with blanks: the rest of the rows, or all but the empty ones that a spreadsheet
/// puts after them. An empty field is a blank, so only the size of the square can tell a row of
/// blanks from an empty row.
pub fn with_blanks(ahead: &mut Lookahead, title: Option<&Row>, several: bool) -> Result<Grid> {
    let source = ahead.source;
    let most = if several { height_among_several(ahead)? } else { usize::MAX };
    let height = count_rows(ahead, most);
    let all = ahead.first(height);
    let solid: Vec<&Row> = all.iter().filter(|row| !row.has_no_entry()).collect();
    let measured = if solid.is_empty() { all.iter().collect() } else { solid.clone() };
    let width = measured.iter().map(|row| row.len()).min().unwrap_or(0);
    let used = measured.iter().map(|row| row.used()).max().unwrap_or(0);
    let rows: Vec<&Row> = all.iter().filter(|row| row.len() >= width).collect();
    let order = width.min(rows.len());
    // Surplus columns are an empty margin: on the right, or else on the left.
    let indent = if used <= order { 0 } else { width - order };
    let is_clear = solid.iter().all(|row| row.leading_empties() >= indent);
    // Leaving out both a row and a column would be a guess at a smaller square.
    let is_ragged = order < all.len().min(solid.iter().map(|row| row.len()).max().unwrap_or(0));
    if is_ragged || !is_clear || used > indent + order || solid.len() > order {
        return Err(shape::misshapen(ahead, title, height, |row| row.len()));
    }
    if order < width {
        source.note(Omission::EmptyColumns, rows[0].text);
    }
    let without_entries: Vec<usize> =
        (0..rows.len()).filter(|&at| rows[at].has_no_entry()).collect();
    let (blank_rows, dropped) = without_entries.split_at(order - solid.len());
    if let (Some(&first), Some(&last)) = (blank_rows.first(), dropped.last())
        && last - first >= without_entries.len()
    {
        solid.iter().try_for_each(|row| shape::check_entries(source, row))?;
        let message = format!(
            "only {} of the {} rows without entries can belong to a square of order {order}, and \
             it is unclear which; write `.` for blanks",
            blank_rows.len(),
            without_entries.len()
        );
        return Err(source.error(rows[first].field(0), message));
    }
    let all = (0..height).filter_map(|_| ahead.pop()).filter(|row| row.len() >= width);
    let rows =
        all.enumerate().filter(|(at, _)| dropped.binary_search(at).is_err()).map(|(_, row)| row);
    Grid::of(
        source,
        &Table { rows: rows.collect(), columns: indent..indent + order, sum: None },
        true,
    )
}

/// The height of the next of several puzzles. A row without entries could belong to either of two
/// puzzles, unless an empty line or a title separates them.
fn height_among_several(ahead: &mut Lookahead) -> Result<usize> {
    let source = ahead.source;
    let side = ahead.first(1)[0].len();
    let rows = ahead.first(2 * side);
    let begins_another = |row: &Row| row.after_gap || row.len() == 1 || is_title(row, None);
    match rows.get(side) {
        Some(next) if !begins_another(next) && rows.iter().any(Row::has_no_entry) => Err(source
            .error(
                next.text,
                "it is unclear where the next puzzle begins; put an empty line before it",
            )),
        _ => Ok(side),
    }
}

/// The number of rows ahead that may belong to the square, up to `most`.
fn count_rows(ahead: &mut Lookahead, most: usize) -> usize {
    let mut height = 0;
    let mut empty_in_a_row = 0;
    let mut filled = 0;
    let mut widest = 0;
    while let Some(row) = ahead.get(height) {
        // One filled row too many is enough to show that the grid is not a square.
        let has_enough = height == most || filled > widest || empty_in_a_row > row.len().max(100);
        if has_enough || widest > 1 && ends_the_file(row) {
            break;
        }
        filled += usize::from(!row.has_no_entry());
        widest = widest.max(row.len());
        empty_in_a_row = if row.has_no_entry() { empty_in_a_row + 1 } else { 0 };
        height += 1;
    }
    height
}
