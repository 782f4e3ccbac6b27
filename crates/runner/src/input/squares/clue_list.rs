//! Clues as row, column and value, counting from 1: in CSPLib's format, or in JSON.

use super::grid::{BLANK, Grid};
use crate::input::entry::{Entry, number, read_number};
use crate::input::formats::Rows;
use crate::input::lookahead::Lookahead;
use crate::input::row::Row;
use anyhow::Result;
use magic_solver::Puzzle;

/// The rows that decide whether a file is CSPLib's.
const SAMPLE: usize = 64;

/// At order 3, rows of three are the rows of grids, if their number allows it.
pub fn are_triples(mut rows: Rows, order: usize) -> bool {
    let count = rows.try_fold(0, |count, row| (row.ok()?.len() == 3).then_some(count + 1));
    count.is_some_and(|count: usize| order != 3 || !count.is_multiple_of(3))
}

/// Takes the rest of the file if it is `n k` and then k clues.
pub fn csplib(ahead: &mut Lookahead, blanks: bool) -> Result<Option<Grid>> {
    let count = |row: &Row, at| usize::try_from(number(row.field(at))?).ok();
    let head = ahead.get(0).filter(|head| head.used() == 2);
    let Some((order, announced)) = head.and_then(|head| count(head, 0).zip(count(head, 1))) else {
        return Ok(None);
    };
    let sample = ahead.first(SAMPLE);
    let rows: Vec<&Row> = sample.iter().filter(|row| !row.has_no_entry()).collect();
    let (head, rest) = (rows[0], &rows[1..]);
    let triples = rest.iter().filter(|row| row.used() == 3).count();
    // The first row of a grid may be short, or end in blanks.
    let is_square = rows.iter().all(|row| row.len() == rows.len());
    let is_short_grid = rest.len() == 2 && announced != 2;
    let ends_in_blanks = head.len() > 2 && sample.len() < SAMPLE && announced != triples;
    if is_square || is_short_grid || ends_in_blanks || 2 * triples < rest.len() {
        return Ok(None);
    }
    let [place, count_place] = [0, 1].map(|at| head.field(at));
    ahead.skip(1);
    match read(ahead, order, place, blanks) {
        Ok((_, count)) if count != announced => Err(ahead
            .source
            .error(count_place, format!("{announced} clues are announced, but {count} follow"))),
        read => Ok(Some(read?.0)),
    }
}

/// Takes the rest of the rows. Gives the grid, and the number of clues.
pub fn read(
    ahead: &mut Lookahead,
    order: usize,
    place: &str,
    blanks: bool,
) -> Result<(Grid, usize)> {
    let (source, limit) = (ahead.source, Puzzle::MAX_ORDER);
    if order > limit {
        return Err(source.error(place, format!("order {order} is past the limit of {limit}")));
    }
    let index = |field| match usize::try_from(read_number(source, field)?) {
        Ok(index) if (1..=order).contains(&index) => Ok(index - 1),
        _ => {
            Err(source.error(field, format!("rows and columns run from 1 to {order}, not {field}")))
        }
    };
    let (mut grid, mut count) = (Grid::new(order, vec![BLANK; order * order]), 0);
    for row in std::iter::from_fn(|| ahead.pop()).filter(|row| !row.has_no_entry()) {
        if row.used() != 3 {
            return Err(source.error(row.field(0), "expected a row, a column and a value"));
        }
        let cell = index(row.field(0))? * order + index(row.field(1))?;
        match grid.read(source, row.field(2))? {
            Entry::Number(value) if [BLANK, value].contains(&grid.cells[cell]) => {
                grid.cells[cell] = value
            }
            Entry::Number(value) => grid.clash = grid.clash.or(Some((cell, value))),
            _ => return Err(source.error(row.field(2), "expected a number, not a blank")),
        }
        count += 1;
    }
    ahead.check()?;
    if !blanks && (grid.clash.is_some() || grid.has_blanks()) {
        let message =
            "these clues do not give each cell one value; `magic-dr complete` fills blanks";
        return Err(source.error(place, message));
    }
    Ok((grid, count))
}
