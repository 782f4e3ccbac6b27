//! One square with one cell on each line, perhaps after its index.

use super::grid::Grid;
use crate::input::cell_count::is_square;
use crate::input::entry::number;
use crate::input::frame::Table;
use crate::input::lookahead::Lookahead;
use crate::input::row::Row;
use crate::input::titles::is_word;
use anyhow::Result;
use magic_common::terminal::words::counted;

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
    let source = ahead.source;
    let place = ahead.first(1)[0].text;
    let first_index = number(ahead.first(1)[0].field(0)).filter(|&index| index == 0).unwrap_or(1);
    let mut cells = Row::new(source, place, [])?;

    while let Some(row) =
        ahead.get(0).filter(|row| if is_indexed { row.len() == 2 } else { is_lone(row, blanks) })
    {
        if row.after_gap && cells.len() >= 9 && is_square(cells.len()) {
            break;
        } else if row.after_gap && blanks && cells.len() > 0 {
            return Err(
                source.error(row.text, "the empty line above may be a blank; write `.` for one")
            );
        } else if is_indexed && number(row.field(0)) != Some(first_index + cells.len() as i64) {
            let message =
                "these rows of two fields are neither a square nor all cells by their index";
            return Err(source.error(row.field(0), message));
        }
        let cell =
            if is_indexed { row.field(1) } else { row.filled().next().unwrap_or(row.field(0)) };
        cells.push(cell)?;
        ahead.skip(1);
    }
    let columns = if is_indexed { 0..cells.len() } else { without_order_and_end(&cells) };
    if !is_square(columns.len()) {
        ahead.check()?;
        let count = counted(cells.len(), "cell");
        return Err(source.error(place, format!("{count}, one on each line, do not make a square")));
    }
    Grid::of(source, &Table { rows: vec![cells], columns, sum: None }, blanks)
}

/// The range of the cells in a column. The order may stand before them, and −1 after them.
fn without_order_and_end(fields: &Row) -> std::ops::Range<usize> {
    let mut cells = 0..fields.len();
    if is_square(cells.len()) {
        return cells;
    }
    let order = number(fields.field(0)).and_then(|order| usize::try_from(order).ok());
    if let Some(count) = order.and_then(|order| order.checked_pow(2))
        && count > 1
        && (count + 1..=count + 2).contains(&fields.len())
    {
        cells.start = 1;
    }
    if !is_square(cells.len()) && cells.len() > 4 && fields.field(cells.end - 1) == "-1" {
        cells.end -= 1;
    }
    cells
}
