//! Files with one whole square on each line, perhaps beside an id.

use super::grid::Grid;
use super::shape::check_entries;
use crate::input::cell_count::{cells_among, is_square};
use crate::input::entry::number;
use crate::input::frame::{Hints, Table, are_labels};
use crate::input::lookahead::Lookahead;
use crate::input::read_as::ReadAs;
use crate::input::row::Row;
use crate::input::source::Omission;
use crate::input::titles::{ends_the_file, is_title, is_word};
use anyhow::Result;
use magic_common::terminal::words::counted;
use magic_solver::Puzzle;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Lines {
    /// The fields of each line.
    width: usize,
    ids: Ids,
    /// Whether an empty field is a blank. If not, empty fields at the ends of a line mean nothing.
    blanks: bool,
}

/// The numbers of fields that stand before and after the cells of a line.
#[derive(Clone, Copy, Default, PartialEq)]
struct Ids {
    before: usize,
    after: usize,
}

const ID_FIRST: Ids = Ids { before: 1, after: 0 };
const ID_LAST: Ids = Ids { before: 0, after: 1 };

impl Lines {
    /// The form of the lines ahead, if each of them is a whole square.
    pub fn ahead(ahead: &mut Lookahead, hints: Hints) -> Option<Self> {
        if hints.blanks { Self::of_puzzles(ahead, hints) } else { Self::of_squares(ahead, hints) }
    }

    /// The same for lines that could pass for one labelled square, as nine lines of an id and nine
    /// cells do.
    pub fn that_look_labelled(ahead: &mut Lookahead, hints: Hints) -> Option<Self> {
        if hints.read_as.is_some() {
            return None;
        }
        if !hints.blanks {
            Self::skip_header(ahead, hints);
        }
        let top = ahead.get(0)?;
        let may_have_ids = if hints.blanks { name_of(top).is_some() } else { top.width() > 9 };
        if may_have_ids && !is_title(top, None) { Self::ahead(ahead, hints) } else { None }
    }

    /// Whether the next line has this form too.
    pub fn go_on(self, ahead: &mut Lookahead) -> bool {
        ahead.get(0).is_some_and(|row| self.fields(row).len() == self.width)
    }

    /// Takes the next row as a whole square, as in the `square` column of records.csv.
    pub fn take(self, ahead: &mut Lookahead) -> Result<Option<Grid>> {
        let Some(row) = ahead.pop() else { return Ok(None) };
        let columns = self.cells(&row);
        if !is_square(columns.len()) {
            check_entries(ahead.source, &row)?;
            let message = format!("{} do not make a square", counted(columns.len(), "field"));
            return Err(ahead.source.error(row.field(0), message));
        }
        let table = Table { rows: vec![row], columns, sum: None };
        Grid::of(ahead.source, &table, self.blanks).map(Some)
    }

    fn fields(self, row: &Row) -> Range<usize> {
        if self.blanks { 0..row.len() } else { row.leading_empties()..row.used() }
    }

    fn cells(self, row: &Row) -> Range<usize> {
        let fields = self.fields(row);
        fields.start + self.ids.before..fields.end - self.ids.after
    }

    /// Lines of n² cells are whole puzzles if they are too few for a grid, or if values repeat.
    fn of_puzzles(ahead: &mut Lookahead, hints: Hints) -> Option<Self> {
        let source = ahead.source;
        let top = ahead.get(0)?;
        let place = top.text;
        let name = name_of(top);
        let lines = Self { width: top.len(), ids: name.unwrap_or_default(), blanks: true };
        let cells = lines.cells(top).len();
        let are_puzzles = if hints.read_as.is_some() || cells < 9 || !is_square(cells) {
            hints.read_as == Some(ReadAs::Lines)
        } else if hints.several {
            let enough = cells.min(100);
            let is_alike = |row: &&Row| row.len() == lines.width;
            let rows = Vec::from_iter(ahead.first(enough).iter().take_while(is_alike));
            if rows.iter().any(|row| name_of(row) != name) {
                return None;
            }
            let numbers =
                rows.iter().flat_map(|row| row.range(lines.cells(row)).filter_map(number));
            let clues = Vec::from_iter(numbers.filter(|&clue| clue != 0));
            let repeat = BTreeSet::from_iter(&clues).len() < clues.len();
            clues.iter().all(|&clue| clue <= cells as i64) && (rows.len() < enough || repeat)
        } else {
            ahead.first(2)[1..].iter().all(ends_the_file)
        };
        if are_puzzles && name.is_some() {
            source.note(Omission::Labels, place);
        }
        are_puzzles.then_some(lines)
    }

    fn of_squares(ahead: &mut Lookahead, hints: Hints) -> Option<Self> {
        let source = ahead.source;
        let top = ahead.get(0)?;
        let width = top.width();
        let place = top.text;
        let cells = cells_among(width);
        let is_forced = hints.read_as.map(|read_as| read_as == ReadAs::Lines);
        if is_forced == Some(false) || is_forced.is_none() && (cells < 9 || width > cells + 1) {
            return None;
        }
        let ids = if width == cells + 1 { ids(ahead.first(2), cells)? } else { Ids::default() };
        let is_alone = ahead.get(1).is_none_or(|next| {
            next.width() != width && next.after_gap || is_title(next, None) || next.len() == 1
        });
        let lines = Self { width, ids, blanks: false };
        let is_certain = is_forced.is_some() || is_alone || width > Puzzle::MAX_ORDER;
        if !is_certain && !lines.look_like_squares(ahead, hints, place) {
            return None;
        }
        if width > cells {
            source.note(Omission::Labels, place);
        }
        Some(lines)
    }

    /// Lines of 16 numbers may be rows of one square, or squares of order 4. They are squares if
    /// they cannot fill a larger one, or if most of the first three hold the same values.
    fn look_like_squares(self, ahead: &mut Lookahead, hints: Hints, place: &str) -> bool {
        let Self { width, ids, .. } = self;
        let cells = cells_among(width);
        let alike = |row: &&Row| row.width() == width;
        let lines = Vec::from_iter(ahead.first(3).iter().filter(alike).map(|row| sorted(row, ids)));
        let fills_a_square = ahead.first(cells).iter().filter(alike).count() == cells;
        let is_repeated = |line| lines.iter().filter(|&other| other == line).count() > 1;
        let are_squares = match hints.order {
            Some(order) if order * order == cells => true,
            Some(order) if order == cells || order == width => false,
            _ => lines.iter().any(|line| is_repeated(line) || is_usual(line) && !fills_a_square),
        };
        if are_squares && fills_a_square {
            ahead.source.note(Omission::OnePerLine, place);
        }
        are_squares
    }

    /// Skips the header 0, 1, 2, … that pandas writes above such lines.
    fn skip_header(ahead: &mut Lookahead, hints: Hints) {
        let source = ahead.source;
        let [top, next] = ahead.first(2) else { return };
        let cells = cells_among(top.width());
        let names = top.width() - cells;
        if cells >= 9
            && (cells..=cells + 1).contains(&next.width())
            && hints.read_as != Some(ReadAs::Grid)
            && top.filled().take(names).all(is_word)
            && are_labels(top.filled().skip(names), 0)
            && (top.filled().nth(names) != Some("1") || next.width() > cells)
            && is_usual(&sorted(next, Ids { before: next.width() - cells, after: 0 }))
        {
            source.note(Omission::Labels, top.text);
            ahead.skip(1);
        }
    }
}

/// Where a word stands beside the n² cells of a puzzle. Among blanks, a number is never an id.
fn name_of(row: &Row) -> Option<Ids> {
    let cells = cells_among(row.len());
    if cells < 9 || row.len() != cells + 1 {
        None
    } else if is_word(row.field(0)) {
        Some(ID_FIRST)
    } else {
        is_word(row.field(cells)).then_some(ID_LAST)
    }
}

/// One field too many is an id only if it is a name, or if the next line has one too.
fn ids(rows: &[Row], cells: usize) -> Option<Ids> {
    let is_named = |at: usize| rows[0].filled().nth(at).is_some_and(is_word);
    let is_last = is_named(cells)
        || !is_usual(&sorted(&rows[0], ID_FIRST)) && is_usual(&sorted(&rows[0], ID_LAST));
    let is_a_column = rows.get(1).is_some_and(|next| next.width() == cells + 1);
    (is_named(0) || is_named(cells) || is_a_column).then_some(if is_last {
        ID_LAST
    } else {
        ID_FIRST
    })
}

fn sorted(row: &Row, Ids { before, after }: Ids) -> Vec<Option<i64>> {
    let mut values =
        Vec::from_iter(row.filled().take(row.width() - after).skip(before).map(number));
    values.sort_unstable();
    values
}

fn is_usual(sorted: &[Option<i64>]) -> bool {
    is_square(sorted.len()) && sorted.iter().zip(1..).all(|(&value, usual)| value == Some(usual))
}
