//! The one reader of squares, with or without blanks.

use super::grid::Grid;
use super::lines::Lines;
use super::shape::{self, Start};
use super::{bare, closing, stated_sum};
use crate::input::count;
use crate::input::formats::Rows;
use crate::input::frame::Hints;
use crate::input::lookahead::Lookahead;
use crate::input::source::Source;
use crate::input::titles::ends_the_file;
use anyhow::Result;

/// Gives the squares in some rows, one after another.
pub struct Reader<'a> {
    ahead: Lookahead<'a>,
    hints: Hints,
    /// The form of the last square, if it stood on one line.
    lines: Option<Lines>,
    found: usize,
}

impl<'a> Reader<'a> {
    pub fn new(source: Source<'a>, rows: Rows<'a>, hints: Hints) -> Self {
        let rows = closing::mark(source, rows);
        let rows = if hints.blanks { rows } else { without_empty_rows(rows) };
        Self { ahead: Lookahead::new(source, rows), hints, lines: None, found: 0 }
    }

    /// Takes the first reading that fits. The more a form says about itself, the earlier it comes.
    fn take_grid(&mut self) -> Result<Option<Grid>> {
        let Self { ahead, hints, lines, found } = self;
        *lines = lines.filter(|lines| lines.go_on(ahead));
        if lines.is_none() {
            *lines = Lines::that_look_labelled(ahead, *hints);
        }
        if let Some(lines) = lines {
            return lines.take(ahead);
        }
        let title = match shape::start(ahead, *hints, *found == 0)? {
            Start::End => return Ok(None),
            Start::Read(grid) => return Ok(Some(grid)),
            Start::Bare { title } => title,
        };
        *lines = Lines::ahead(ahead, *hints);
        match lines {
            Some(lines) => lines.take(ahead),
            None if hints.blanks => {
                bare::with_blanks(ahead, title.as_ref(), hints.several).map(Some)
            }
            None => bare::full(ahead, title.as_ref()).map(Some),
        }
    }

    fn check_that_nothing_follows(&mut self) -> Result<()> {
        let source = self.ahead.source;
        while let Some(row) = self.ahead.pop() {
            if !row.has_no_entry() && !ends_the_file(&row) {
                shape::check_entries(source, &row)?;
                return Err(
                    source.error(row.field(0), "more follows the square; give one at a time")
                );
            }
        }
        self.ahead.check()
    }

    fn read(&mut self) -> Result<Option<Grid>> {
        let Some(grid) = self.take_grid()? else {
            if let Some(announced) = self.ahead.announced.take() {
                count::check(self.ahead.source, announced, self.found, "square")?;
            }
            return Ok(None);
        };
        self.found += 1;
        if self.hints.blanks && !self.hints.several {
            self.check_that_nothing_follows()?;
        }
        stated_sum::apply(&mut self.ahead, grid).map(Some)
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Grid>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}

/// Where there are no blanks, an empty row is only a gap.
fn without_empty_rows(rows: Rows<'_>) -> Rows<'_> {
    let mut after_gap = false;
    Box::new(rows.filter_map(move |mut row| {
        if row.as_ref().is_ok_and(|row| row.is_closing) {
            return Some(row);
        }
        if let Ok(row) = &mut row {
            row.after_gap |= std::mem::replace(&mut after_gap, row.has_no_entry());
        }
        (row.is_err() || !after_gap).then_some(row)
    }))
}
