//! Finds where a grid begins, and names what is wrong with its shape, with or without blanks.

use super::grid::Grid;
use super::stated_sum::states_one_sum;
use super::{clue_list, column};
use crate::input::entry::{Entry, number};
use crate::input::frame::{self, Hints};
use crate::input::lookahead::Lookahead;
use crate::input::read_as::ReadAs;
use crate::input::row::Row;
use crate::input::source::{Omission, Source};
use crate::input::titles::{has_text, is_end_marker, is_title, is_word};
use crate::input::wrapped;
use anyhow::Result;
use magic_common::terminal::words::counted;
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
    let source = ahead.source;
    let mut title: Option<Row> = None;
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
        // A title may have a word above each column, and so look like a row of labels.
        if ahead.get(0).is_some_and(|row| is_title(row, None) && states_one_sum(row.text)) {
            title = ahead.pop().inspect(|title| ahead.set_aside(title.text));
            continue;
        }
        let table = match wrapped::take(ahead)? {
            None => frame::take(ahead, hints)?,
            table => table,
        };
        if let Some(table) = table {
            return Ok(Start::Read(Grid::of(source, &table, hints.blanks)?));
        }
        let has_a_count = ahead.announced.is_some();
        let rows = ahead.first(3);
        if rows.is_empty() || !is_first && rows.len() == 1 && is_end_marker(&rows[0]) {
            ahead.skip(1);
            ahead.check()?;
            for line in ahead.take_lines_of_words() {
                source.leave_out(Omission::Title, line);
            }
            if let Some(title) = title {
                check_entries(source, &title)?;
            }
            return Ok(Start::End);
        }
        let row = &rows[0];
        let next = rows.get(1);
        let may_be_unknowns = hints.blanks && next.is_none_or(|next| next.len() == row.len());
        let all_letters =
            || row.filled().all(|field| matches!(Entry::of(field), Ok(Entry::Letter(_))));
        let is_a_header = || row.width() + 1 >= row.len() && row.filled().all(is_word);
        let is_a_cell = stands && !is_a_header() || may_be_unknowns && column::is_lone(row, true);
        if !is_a_cell && (is_title(row, next) || !may_be_unknowns && all_letters()) {
            title = ahead.pop().inspect(|title| ahead.set_aside(title.text));
        } else if next.is_some_and(|next| is_its_order(row, next, hints)) {
            ahead.skip(1);
        } else if is_first && !has_a_count && is_a_count(rows, hints) {
            ahead.announced = ahead.pop().and_then(|row| row.filled().next());
        } else {
            return Ok(match without_rows(ahead, hints, is_first, stands)? {
                Some(grid) => Start::Read(grid),
                None => Start::Bare { title },
            });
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
    if empty == 0 {
        return;
    }
    let following = &ahead.first(empty + 2)[empty..];
    if !following.is_empty() && is_labelled(following) {
        ahead.skip(empty);
    }
}

/// Whether `row` holds only the order of the square that begins with `next`.
fn is_its_order(row: &Row, next: &Row, hints: Hints) -> bool {
    let order = row.filled().next().and_then(number).filter(|_| column::is_lone(row, hints.blanks));
    let widths = [next.len(), next.width()].map(|width| width as i64);
    order.is_some_and(|order| {
        order > 1 && (widths.contains(&order) || widths.contains(&order.saturating_mul(order)))
    })
}

/// Whether the first row holds only the number of squares, and does not begin a column of cells.
fn is_a_count(rows: &[Row], hints: Hints) -> bool {
    let is_lone = |row: &Row| column::is_lone(row, hints.blanks);
    let [first, next, later @ ..] = rows else { return false };
    let is_an_order = later.first().is_some_and(|row| !is_lone(row));
    // A 1 among empty fields is more likely a clue among blanks.
    let least = if first.len() == 1 { 1 } else { 2 };
    is_lone(first)
        && first.filled().all(|field| field.parse().is_ok_and(|count: u32| count >= least))
        && (!is_lone(next) || is_an_order)
}

fn table_of_clues(source: Source, row: &Row) -> anyhow::Error {
    let message = format!(
        "this looks like a table of clues, which does not say the order. Put a line `n k` (the \
         order, and the number of clues) before the lines of row, column and value. If it is a \
         square, use `{}`, with no header",
        ReadAs::Grid.option()
    );
    source.error(row.field(0), message)
}

/// Takes a square that is written as a column, or as a list of clues.
fn without_rows(
    ahead: &mut Lookahead,
    hints: Hints,
    is_first: bool,
    stands: bool,
) -> Result<Option<Grid>> {
    let source = ahead.source;
    let rows = ahead.first(3);
    let is_lone = |row: &Row| column::is_lone(row, hints.blanks);
    match hints.read_as {
        Some(ReadAs::Labelled) => {
            Err(source
                .error(rows[0].field(0), "no square is left without the first row and column"))
        }
        Some(ReadAs::Margin) => {
            Err(source.error(rows[0].field(0), "the last row and column are not a margin of sums"))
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
        // The title may be the missing first row, with a typing error.
        let missing = title.filter(|title| rows.len() + 1 == usual && title.used() >= 2);
        if let Some(title) = missing {
            check_entries(source, title)?;
        }
        for row in &rows {
            check_entries(source, row)?;
            if width(row) != usual {
                let indent = row.used().saturating_sub(width(row));
                let message = format!("this row has {}, not {usual}", counted(width(row), "field"));
                return Err(source.error(row.field(indent + usual), message));
            }
        }
        Ok(())
    };
    let shape = format!("{} of {}", counted(rows.len(), "row"), counted(usual, "field"));
    let place = rows[usual.min(rows.len() - 1)].field(0);
    match first_flaw().and_then(|()| ahead.check()) {
        Err(flaw) => flaw,
        Ok(()) => source.error(place, format!("the grid has {shape}, so it is not a square")),
    }
}
