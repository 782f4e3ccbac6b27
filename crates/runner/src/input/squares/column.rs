//! One square with one cell on each line, perhaps after its index.

use super::grid::Grid;
use crate::input::entry::number;
use crate::input::frame::Table;
use crate::input::lookahead::Lookahead;
use crate::input::row::Row;
use crate::input::titles::is_word;
use crate::terminal::words::counted;
use anyhow::Result;

/// Whether `row` has just one field, which is meant as a cell.
pub fn is_lone(row: &Row, blanks: bool) -> bool {
    let fields = if blanks { row.len() } else { row.width() };
    fields == 1 && !row.above_rule && !row.filled().any(is_word)
}

/// Whether three rows of two fields follow each other at once, which no square of order 2 does.
pub fn is_indexed(rows: &[Row]) -> bool {
    let is_a_pair = |row: &Row| row.len() == 2 && !row.above_rule && !row.has_no_entry();
    rows.len() == 3 && rows.iter().all(is_a_pair) && !rows[2].after_gap
}

/// Takes the rows of one field, or of an index and a field.
pub fn read(ahead: &mut Lookahead, is_indexed: bool, blanks: bool) -> Result<Grid> {
    let (source, place) = (ahead.source, ahead.first(1)[0].text);
    let first_index = number(ahead.first(1)[0].field(0)).filter(|&index| index == 0).unwrap_or(1);
    let mut cells = Row::new(source, place, [])?;
    let is_a_square = |count: usize| count.isqrt().pow(2) == count;
    while let Some(row) =
        ahead.get(0).filter(|row| if is_indexed { row.len() == 2 } else { is_lone(row, blanks) })
    {
        if row.after_gap && cells.len() >= 9 && is_a_square(cells.len()) {
            break;
        } else if row.after_gap && blanks && cells.len() > 0 {
            return Err(
                source.error(row.text, "the empty line above may be a blank; write `.` for one")
            );
        } else if is_indexed && number(row.field(0)) != Some(first_index + cells.len() as i64) {
            let message =
                "these rows of two fields are no square, and no list of all cells by their index";
            return Err(source.error(row.field(0), message));
        }
        cells.push(if is_indexed {
            row.field(1)
        } else {
            row.filled().next().unwrap_or(row.field(0))
        })?;
        ahead.skip(1);
    }
    // The order may stand before the cells, and −1 after them.
    let mut columns = 0..cells.len();
    if !is_indexed && !is_a_square(columns.len()) {
        let announced =
            number(cells.field(0)).and_then(|order| usize::try_from(order).ok()?.checked_pow(2));
        columns.start = usize::from(
            announced
                .is_some_and(|count| count > 1 && (count + 1..=count + 2).contains(&cells.len())),
        );
        columns.end -= usize::from(
            !is_a_square(columns.len())
                && columns.len() > 4
                && cells.field(columns.end - 1) == "-1",
        );
    }
    if !is_a_square(columns.len()) {
        ahead.check()?;
        return Err(source.error(
            place,
            format!("{}, one on each line, are no square", counted(cells.len(), "cell")),
        ));
    }
    Grid::of(source, &Table { rows: vec![cells], columns, sum: None }, blanks)
}
