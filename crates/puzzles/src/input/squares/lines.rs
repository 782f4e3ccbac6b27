//! Files with one whole square on each line, perhaps beside an id.

use crate::input::cell_count::{cells_among, is_square};
use crate::input::entry::number;
use crate::input::frame::{Hints, are_labels};
use crate::input::lookahead::Lookahead;
use crate::input::read_as::ReadAs;
use crate::input::row::Row;
use crate::input::source::Omission;
use crate::input::titles::{is_title, is_word};
use magic_solver::Puzzle;

#[derive(Clone, Copy)]
pub struct Lines {
    /// The fields of each line.
    pub width: usize,
    pub ids: Ids,
}

/// The numbers of fields that stand before and after the cells of a line.
#[derive(Clone, Copy, Default)]
pub struct Ids {
    pub before: usize,
    pub after: usize,
}

const ID_FIRST: Ids = Ids { before: 1, after: 0 };
const ID_LAST: Ids = Ids { before: 0, after: 1 };

impl Lines {
    /// The form of the lines ahead, if each of them is a whole square.
    pub fn ahead(ahead: &mut Lookahead, hints: Hints) -> Option<Self> {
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
        let lines = Self { width, ids };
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
        let Self { width, ids } = self;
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
    pub fn skip_header(ahead: &mut Lookahead, hints: Hints) {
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
