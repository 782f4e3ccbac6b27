//! A square with blanks. An empty field is a blank here, so only the size of the square can tell
//! a row of blanks from an empty row.

use super::grid::Grid;
use super::lines::Ids;
use super::shape::{self, Start};
use crate::input::cell_count::is_square;
use crate::input::entry::number;
use crate::input::frame::{Hints, Table};
use crate::input::lookahead::Lookahead;
use crate::input::read_as::ReadAs;
use crate::input::row::Row;
use crate::input::source::Omission;
use crate::input::titles::{is_end_marker, is_title};
use anyhow::Result;
use std::collections::BTreeSet;

/// What the file has given so far.
#[derive(Clone, Copy, PartialEq)]
pub enum Before {
    Nothing,
    Grid,
    /// A whole puzzle on a line of this many fields.
    Line(usize),
}

pub fn read(ahead: &mut Lookahead, hints: Hints, before: &mut Before) -> Result<Option<Grid>> {
    if ahead.get(0).is_some_and(|row| *before == Before::Line(row.len())) {
        return shape::one_line(ahead, Ids::default(), true);
    }
    let is_first = std::mem::replace(before, Before::Grid) == Before::Nothing;
    let grid = match shape::start(ahead, hints, is_first)? {
        Start::End => return Ok(None),
        Start::Read(grid) => Some(grid),
        Start::Bare { .. } if is_on_one_line(ahead, hints) => {
            *before = Before::Line(ahead.first(1)[0].len());
            shape::one_line(ahead, Ids::default(), true)?
        }
        Start::Bare { title } => Some(bare(ahead, title.as_ref(), hints.several)?),
    };
    if hints.several {
        return Ok(grid);
    }
    if let Some(row) =
        std::iter::from_fn(|| ahead.pop()).find(|row| !(row.has_no_entry() || ends_the_file(row)))
    {
        shape::check_entries(ahead.source, &row)?;
        return Err(ahead
            .source
            .error(row.field(0), "more follows the square; give one at a time"));
    }
    ahead.check().map(|()| grid)
}

/// Lines of n² fields are whole puzzles if they are too few for a grid, or if values repeat.
fn is_on_one_line(ahead: &mut Lookahead, hints: Hints) -> bool {
    let width = ahead.first(1)[0].len();
    if hints.read_as.is_some() || width < 9 || !is_square(width) {
        return hints.read_as == Some(ReadAs::Lines);
    } else if !hints.several {
        return ahead.first(2)[1..].iter().all(ends_the_file);
    }
    let rows =
        Vec::from_iter(ahead.first(width.min(100)).iter().take_while(|row| row.len() == width));
    let clues = Vec::from_iter(
        rows.iter().flat_map(|row| row.filled().filter_map(number)).filter(|&clue| clue != 0),
    );
    let repeat = BTreeSet::from_iter(&clues).len() < clues.len();
    clues.iter().all(|&clue| clue <= width as i64) && (rows.len() < width.min(100) || repeat)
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

/// Beside empty fields, such a number is a clue.
fn ends_the_file(row: &Row) -> bool {
    row.len() == 1 && is_end_marker(row)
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

/// Takes the rest of the rows, or all but the empty ones that a spreadsheet puts after them.
fn bare(ahead: &mut Lookahead, title: Option<&Row>, several: bool) -> Result<Grid> {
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
