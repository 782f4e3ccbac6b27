//! Clues as row, column and value, counting from 1: in CSPLib's format, or in JSON.

use super::grid::{BLANK, Grid};
use crate::input::entry::{Entry, advice_on_blanks, number, read_number};
use crate::input::formats::Rows;
use crate::input::frame::Hints;
use crate::input::lookahead::Lookahead;
use crate::input::row::Row;
use anyhow::Result;
use magic_solver::Puzzle;

/// The rows that decide whether a file is CSPLib's.
const SAMPLE: usize = 64;

/// At order 3, rows of three may also be the rows of grids.
pub fn are_triples(rows: Rows, order: usize, hints: Hints) -> bool {
    let mut first = Vec::new();
    let mut count = 0usize;
    for row in rows {
        let Some(row) = row.ok().filter(|row| row.len() == 3) else { return false };
        count += 1;
        if count <= 3 {
            first.push(row);
        }
    }
    let may_be_grids = if hints.blanks { count == 3 } else { count.is_multiple_of(3) };
    order != 3 || !may_be_grids || look_like_clues(&first, hints)
}

/// Whether three rows of three each begin with a row and a column, and cannot be a usual square.
pub fn look_like_clues(rows: &[Row], hints: Hints) -> bool {
    let index = |row: &Row, at| number(row.field(at)).filter(|index| (0..=6).contains(index));
    let place = |row: &Row| index(row, 0).zip(index(row, 1)).filter(|_| row.used() == 3);
    let [Some(a), Some(b), Some(c)] = Vec::from_iter(rows.iter().map(place))[..] else {
        return false;
    };
    let indices = [a.0, a.1, b.0, b.1, c.0, c.1];
    let repeats = (0..6).any(|at| indices[at] > 0 && indices[..at].contains(&indices[at]));
    let runs_through_the_cells = a.0 == a.1
        && a.0 <= 1
        && [b, c].map(|(x, y)| (x.min(y), x.max(y))) == [(a.0, a.0 + 1), (a.0, a.0 + 2)];
    let has_usual_values = !hints.has_free_values && hints.order.is_none();
    if hints.blanks {
        repeats && a != b && b != c && a != c && has_usual_values
    } else {
        runs_through_the_cells && (a.0 == c.0) == (a.0 == b.0)
    }
}

/// Whether a header is that of a table of clues, such as `row,col,value` or `cell,value`.
pub fn names_clues(header: &Row) -> bool {
    let has = |names: &str| {
        header.filled().any(|field| names.split(' ').any(|name| name.eq_ignore_ascii_case(field)))
    };
    (2..=4).contains(&header.width())
        && has("row r i x y line index idx cell position pos")
        && has("value val v clue number num digit entry")
}

/// Takes `n k` and then k clues.
pub fn csplib(ahead: &mut Lookahead, hints: Hints) -> Result<Option<Grid>> {
    let count = |row: &Row, at| usize::try_from(number(row.field(at))?).ok();
    let head = ahead.get(0).filter(|head| head.used() == 2);
    let Some((order, announced)) = head.and_then(|head| count(head, 0).zip(count(head, 1))) else {
        return Ok(None);
    };
    let sample = ahead.first(SAMPLE);
    let most = if hints.several { announced } else { usize::MAX };
    let rows: Vec<&Row> =
        sample.iter().filter(|row| !row.has_no_entry()).take(most.saturating_add(1)).collect();
    let head = rows[0];
    let rest = &rows[1..];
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
    let (grid, count) = read(ahead, order, place, most, hints.blanks)?;
    if count != announced {
        let message = format!("{announced} clues are announced, but {count} follow");
        return Err(ahead.source.error(count_place, message));
    }
    Ok(Some(grid))
}

/// Takes the rest of the rows, up to `most`. Gives the grid, and the number of clues.
pub fn read(
    ahead: &mut Lookahead,
    order: usize,
    place: &str,
    most: usize,
    blanks: bool,
) -> Result<(Grid, usize)> {
    let source = ahead.source;
    let limit = Puzzle::MAX_ORDER;
    if order > limit {
        return Err(source.error(place, format!("order {order} is past the limit of {limit}")));
    }
    let index = |field| match usize::try_from(read_number(source, field)?) {
        Ok(index) if (1..=order).contains(&index) => Ok(index - 1),
        _ => {
            Err(source.error(field, format!("rows and columns run from 1 to {order}, not {field}")))
        }
    };
    let mut grid = Grid::new(order, vec![BLANK; order * order]);
    let mut count = 0;
    for row in std::iter::from_fn(|| ahead.pop()).filter(|row| !row.has_no_entry()).take(most) {
        if row.used() != 3 {
            return Err(source.error(row.field(0), "expected a row, a column and a value"));
        }
        let cell = index(row.field(0))? * order + index(row.field(1))?;
        let Entry::Number(number) = Entry::read(source, row.field(2))? else {
            return Err(source.error(row.field(2), "expected a number, not a blank"));
        };
        match grid.in_units(source, row.field(2), number)? {
            value if [BLANK, value].contains(&grid.cells[cell]) => grid.cells[cell] = value,
            value => grid.clash = grid.clash.or(Some((cell, value))),
        }
        count += 1;
    }
    ahead.check()?;
    if !blanks && (grid.clash.is_some() || grid.has_blanks()) {
        let message =
            format!("these clues do not give each cell one value; {}", advice_on_blanks());
        return Err(source.error(place, message));
    }
    Ok((Grid { offset: source.offset(place), ..grid }, count))
}
