//! What reading full and partial squares shares: finding a grid's start, and naming what is wrong.

use super::grid::Grid;
use super::{clue_list, column};
use crate::input::entry::{Entry, number};
use crate::input::frame::{self, Hints, ReadAs, Table};
use crate::input::lookahead::Lookahead;
use crate::input::row::Row;
use crate::input::source::{Omission, Source};
use crate::input::titles::{has_text, is_end_marker, is_title, is_word};
use crate::input::wrapped;
use crate::terminal::words::counted;
use anyhow::Result;
use magic_solver::Puzzle;

pub enum Start<'a> {
    /// A square that needed no more than its labels or its format to be read.
    Read(Grid),
    /// A bare grid is next, perhaps below a title.
    Bare {
        title: Option<Row<'a>>,
    },
    End,
}

/// Goes past titles to the next square. `is_first` is false once the file has given one.
pub fn start<'a>(ahead: &mut Lookahead<'a>, hints: Hints, is_first: bool) -> Result<Start<'a>> {
    let (source, mut title) = (ahead.source, None::<Row>);
    loop {
        // Rows of blanks must not be taken for titles or for empty rows.
        let stands = hints.blanks && frame::side_as_it_stands(ahead, false).is_some();
        if !stands {
            skip_empty_rows_before_text(ahead);
        }
        if let Some(header) =
            ahead.get(0).filter(|row| has_text(row) && clue_list::names_clues(row))
        {
            return Err(table_of_clues(source, header));
        }
        if let Some(table) = wrapped::take(ahead)?
            .map_or_else(|| frame::take(ahead, hints), |table| Ok(Some(table)))?
        {
            return Ok(Start::Read(Grid::of(source, &table, hints.blanks)?));
        }
        let rows = ahead.first(3);
        if rows.is_empty() || !is_first && rows.len() == 1 && is_end_marker(&rows[0]) {
            ahead.skip(1);
            ahead.check()?;
            return title
                .map_or(Ok(()), |title| check_entries(source, &title))
                .map(|()| Start::End);
        }
        let (row, next) = (&rows[0], rows.get(1));
        let may_be_unknowns = hints.blanks && next.is_none_or(|next| next.len() == row.len());
        let all_letters =
            || row.filled().all(|field| matches!(Entry::of(field), Ok(Entry::Letter(_))));
        let is_a_header = || row.width() + 1 >= row.len() && row.filled().all(is_word);
        let is_a_cell = stands && !is_a_header() || may_be_unknowns && column::is_lone(row, true);
        if !is_a_cell && (is_title(row, next) || !may_be_unknowns && all_letters()) {
            source.leave_out(Omission::Title, row.text);
            title = ahead.pop();
        } else if next.is_some_and(|next| is_its_order(row, next, hints)) {
            ahead.skip(1);
        } else {
            return bare(ahead, hints, is_first, stands)
                .map(|grid| grid.map_or(Start::Bare { title }, Start::Read));
        }
    }
}

fn skip_empty_rows_before_text(ahead: &mut Lookahead) {
    let is_empty = |row: &Row| row.has_no_entry() && !row.above_rule;
    let empty =
        (0..=Puzzle::MAX_ORDER).take_while(|&at| ahead.get(at).is_some_and(is_empty)).count();
    let is_labelled = |rows: &[Row]| {
        let counts = rows[0].filled().take(3).eq(["0", "1", "2"]);
        has_text(&rows[0])
            || rows[0].has_no_entry()
            || counts && rows[1..].iter().any(|row| row.filled().next() == Some("0"))
    };
    if empty > 0
        && ahead
            .first(empty + 2)
            .get(empty..)
            .is_some_and(|rows| !rows.is_empty() && is_labelled(rows))
    {
        ahead.skip(empty);
    }
}

/// Whether `row` is one number: the order of a grid, or of a square on one line, that begins with `next`.
fn is_its_order(row: &Row, next: &Row, hints: Hints) -> bool {
    let order = row.filled().next().and_then(number).filter(|_| column::is_lone(row, hints.blanks));
    let widths = [next.len(), next.width()].map(|width| width as i64);
    order.is_some_and(|order| {
        order > 1 && (widths.contains(&order) || widths.contains(&order.saturating_mul(order)))
    })
}

fn table_of_clues(source: Source, row: &Row) -> anyhow::Error {
    let message = "this looks like a table of clues, which does not say the order; put a line `n k` (the order, \
                   and the number of clues) before lines of row, column and value. Otherwise use `--read-as grid`, with no header";
    source.error(row.field(0), message)
}

/// Takes the forms that are no grid of rows: a column, or a list of clues.
fn bare(ahead: &mut Lookahead, hints: Hints, is_first: bool, stands: bool) -> Result<Option<Grid>> {
    let (source, rows) = (ahead.source, ahead.first(3));
    let is_lone = |row: &Row| column::is_lone(row, hints.blanks);
    match hints.read_as {
        Some(ReadAs::Labelled) => {
            Err(source
                .error(rows[0].field(0), "no square is left without the first row and column"))
        }
        Some(ReadAs::Margin) => {
            Err(source.error(rows[0].field(0), "the last row and column are no margin of sums"))
        }
        _ if is_lone(&rows[0]) && rows.get(1).map_or(!is_first, |next| !is_lone(next)) => {
            check_entries(source, &rows[0])?;
            Err(source.error(
                rows[0].text,
                "this line has one field, which is neither a square nor the order of the next",
            ))
        }
        _ if is_lone(&rows[0]) => column::read(ahead, false, hints.blanks).map(Some),
        None if column::is_indexed(rows) => column::read(ahead, true, hints.blanks).map(Some),
        None if clue_list::look_like_clues(rows, hints) => Err(table_of_clues(source, &rows[0])),
        _ if stands => Ok(None),
        _ => clue_list::csplib(ahead, hints),
    }
}

/// Takes the next row as a whole square, as in the `square` column of records.csv. `ids` are the
/// numbers of fields before and after its cells.
pub fn one_line(ahead: &mut Lookahead, ids: [usize; 2], blanks: bool) -> Result<Option<Grid>> {
    let Some(row) = ahead.pop() else { return Ok(None) };
    let columns =
        if blanks { 0..row.len() } else { row.leading_empties() + ids[0]..row.used() - ids[1] };
    if !is_square(columns.len()) {
        check_entries(ahead.source, &row)?;
        return Err(ahead
            .source
            .error(row.field(0), format!("{} are no square", counted(columns.len(), "field"))));
    }
    Grid::of(ahead.source, &Table { rows: vec![row], columns, sum: None }, blanks).map(Some)
}

pub fn is_square(count: usize) -> bool {
    count.isqrt().pow(2) == count
}

pub fn check_entries(source: Source, row: &Row) -> Result<()> {
    row.filled().try_for_each(|field| Entry::read(source, field).map(drop))
}

/// Names the first stray word or row that differs from most, or else the shape. `width` counts the
/// fields of a row, and `title` is the line above.
pub fn misshapen(
    ahead: &mut Lookahead,
    title: Option<&Row>,
    height: usize,
    width: impl Fn(&Row) -> usize,
) -> anyhow::Error {
    let source = ahead.source;
    let mut rows: Vec<&Row> = ahead.first(height).iter().collect();
    if rows.iter().any(|row| !row.has_no_entry()) {
        rows.retain(|row| !row.has_no_entry());
    }
    let mut widths: Vec<usize> = rows.iter().map(|row| width(row)).collect();
    widths.sort_unstable();
    let usual = if widths.contains(&rows.len()) { rows.len() } else { widths[rows.len() / 2] };
    let first_flaw = || {
        if usual > Puzzle::MAX_ORDER {
            let message = format!(
                "a row of {usual} entries is past the limit of order {}",
                Puzzle::MAX_ORDER
            );
            return Err(source.error(rows[0].field(Puzzle::MAX_ORDER), message));
        }
        // The title may be the missing first row, with a slip of the pen.
        let missing = title.filter(|title| rows.len() + 1 == usual && title.used() >= 2);
        missing.map_or(Ok(()), |title| check_entries(source, title))?;
        rows.iter().try_for_each(|row| {
            check_entries(source, row)?;
            let indent = row.used().saturating_sub(width(row));
            let complaint =
                || format!("this row has {}, not {usual}", counted(width(row), "field"));
            if width(row) == usual {
                Ok(())
            } else {
                Err(source.error(row.field(indent + usual), complaint()))
            }
        })
    };
    let shape = format!("{} of {}", counted(rows.len(), "row"), counted(usual, "field"));
    let (flaw, place) = (first_flaw(), rows[usual.min(rows.len() - 1)].field(0));
    let flaw = flaw.and_then(|()| ahead.check()).err();
    flaw.unwrap_or_else(|| source.error(place, format!("the grid has {shape}, so it is no square")))
}
