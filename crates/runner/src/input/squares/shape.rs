//! What reading full and partial squares shares: finding a grid's start, and naming what is wrong.

use super::clue_list;
use super::grid::Grid;
use crate::input::entry::{Entry, fraction, number};
use crate::input::frame::{self, Hints, ReadAs, Table};
use crate::input::lookahead::Lookahead;
use crate::input::row::Row;
use crate::input::source::{Omission, Source};
use crate::input::titles::{has_text, is_title};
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

/// Goes past titles to the next square.
pub fn start<'a>(ahead: &mut Lookahead<'a>, hints: Hints) -> Result<Start<'a>> {
    let (source, mut title) = (ahead.source, None::<Row>);
    loop {
        // Empty rows may be rows of blanks, unless a title or a frame follows them.
        let empty = (0..=Puzzle::MAX_ORDER)
            .take_while(|&at| {
                ahead.get(at).is_some_and(|row| row.has_no_entry() && !row.above_rule)
            })
            .count();
        let next_is_labelled = empty > 0
            && ahead.get(empty).is_some_and(|row| {
                has_text(row) || row.has_no_entry() || row.filled().take(3).eq(["0", "1", "2"])
            });
        if next_is_labelled {
            ahead.skip(empty);
        }
        if let Some(table) = wrapped::take(ahead)?.or_else(|| frame::take(ahead, hints)) {
            return Ok(Start::Read(Grid::of(source, &table, hints.blanks)?));
        }
        let rows = ahead.first(2);
        let Some(row) = rows.first() else {
            ahead.check()?;
            return title
                .map_or(Ok(()), |title| check_entries(source, &title))
                .map(|()| Start::End);
        };
        let may_be_unknowns =
            hints.blanks && rows.get(1).is_none_or(|next| next.len() == row.len());
        let all_letters =
            || row.filled().all(|field| matches!(Entry::of(field), Some(Entry::Letter(_))));
        if is_title(row, rows.get(1)) || !may_be_unknowns && all_letters() {
            source.leave_out(Omission::Title, row.text);
            title = ahead.pop();
            continue;
        }
        if hints.read_as == Some(ReadAs::Labelled) {
            return Err(
                source.error(row.field(0), "no square is left without the first row and column")
            );
        }
        // Some files give the order on a line before the grid.
        if let [order, next] = rows
            && order.len() == 1
            && next.len() > 1
            && number(order.field(0)) == Some(next.len() as i64)
        {
            ahead.skip(1);
        }
        return Ok(
            clue_list::csplib(ahead, hints.blanks)?.map_or(Start::Bare { title }, Start::Read)
        );
    }
}

/// Takes the next row as a whole square, as in the `square` column of records.csv.
pub fn one_line(ahead: &mut Lookahead, blanks: bool) -> Result<Option<Grid>> {
    let Some(row) = ahead.pop() else { return Ok(None) };
    let columns = if blanks { 0..row.len() } else { row.leading_empties()..row.used() };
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
    let is_fraction = |field: &&str| source.fractions && fraction(field).is_some();
    row.filled()
        .filter(|field| !is_fraction(field))
        .try_for_each(|field| Entry::read(source, field).map(drop))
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
