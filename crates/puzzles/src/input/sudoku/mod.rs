//! Sudoku puzzles, one per line or as grids.

mod line;
mod spaced;
mod symbols;

pub use line::SIDES;
pub use symbols::{Place, Written, decode};

use super::advice::advise;
use super::count;
use super::document::Document;
use super::formats::json::{self, Content, Object};
use super::formats::{self, Rows};
use super::frame::{self, Hints};
use super::lookahead::Lookahead;
use super::read_as::ReadAs;
use super::row::Row;
use super::source::{Omission, Source};
use anyhow::{Context, Result, ensure};
use line::{is_length, symbols};
use spaced::Spaced;
use std::collections::VecDeque;

/// The puzzles of a file that has been read through once without an error. They are not kept,
/// since there may be millions.
pub struct Puzzles<'a> {
    source: Source<'a>,
    read_as: Option<ReadAs>,
    field: Option<usize>,
    empty_rows: EmptyRows,
    /// It is set if spaces are blanks.
    spaced: Option<Spaced>,
    pub count: usize,
}

/// What the rows without entries of a file mean.
#[derive(Clone, Copy)]
enum EmptyRows {
    Nothing,
    Blanks,
    /// They are rows of blanks if they have this many cells.
    BlanksOfWidth(usize),
}

impl EmptyRows {
    /// Rows without entries count only if the grids need them.
    fn of(source: Source) -> Self {
        let filled = rows(source).map_while(Result::ok).filter(|row| !row.has_no_entry());
        let cells = filled.map(|row| symbols(&row)).filter(|cells| !line::is_title(cells, None));
        let mut widths = cells.map(|cells| cells.len());
        let Some(width) = widths.next() else { return Self::Blanks };
        if SIDES.contains(&width) && !(1 + widths.count()).is_multiple_of(width) {
            return Self::BlanksOfWidth(width);
        }
        Self::Nothing
    }

    fn leave_out(self, row: &Row) -> bool {
        match self {
            Self::Nothing => row.has_no_entry(),
            Self::Blanks => false,
            Self::BlanksOfWidth(width) => row.has_no_entry() && symbols(row).len() != width,
        }
    }
}

impl<'a> Puzzles<'a> {
    /// `field` chooses among several puzzles on a line, from 1.
    pub fn read(
        document: &'a Document,
        read_as: Option<ReadAs>,
        field: Option<usize>,
    ) -> Result<Self> {
        let is_readable =
            |copy: &Document, read_as| Puzzles::of(copy.source(), Some(read_as), field).is_ok();
        let puzzles = Self::of(document.source(), read_as, field);
        let puzzles = puzzles.with_context(|| document.name.clone());
        puzzles.map_err(|error| advise(error, document, read_as, is_readable))
    }

    fn of(source: Source<'a>, read_as: Option<ReadAs>, field: Option<usize>) -> Result<Self> {
        let empty_rows = EmptyRows::of(source);
        let usual = Self { source, read_as, field, empty_rows, spaced: None, count: 0 };
        let spaced = Self { read_as: Some(ReadAs::Grid), spaced: Spaced::of(source), ..usual };
        match spaced.spaced {
            None => usual.counted(),
            // Without their spaces, such lines could pass for the rows of a large grid.
            Some(Spaced::OneLine) => spaced.counted(),
            Some(_) => usual.counted().or_else(|_| spaced.counted()),
        }
    }

    fn counted(self) -> Result<Self> {
        Ok(Self { count: self.reader().count()?, ..self })
    }

    pub fn iter(&self) -> impl Iterator<Item = Written> + Send + use<'a> {
        let mut reader = self.reader();
        std::iter::from_fn(move || reader.next().ok()?)
    }

    fn reader(&self) -> Reader<'a> {
        let Self { source, empty_rows, .. } = *self;
        let is_kept =
            move |row: &Result<Row>| !row.as_ref().is_ok_and(|row| empty_rows.leave_out(row));
        let rows: Rows = match self.spaced {
            Some(form) => form.rows(source),
            None => Box::new(rows(source).filter(is_kept)),
        };
        Reader {
            ahead: Lookahead::new(source, rows),
            hints: Hints { read_as: self.read_as, blanks: true, ..Hints::default() },
            field: self.field,
            pending: VecDeque::new(),
            last_offset: 0,
            last_line: 1,
        }
    }
}

fn rows(source: Source<'_>) -> Rows<'_> {
    let rows: Rows = match json::objects(source) {
        Some(objects) => Box::new(objects.flat_map(move |object| {
            match object.and_then(|object| without_rules(source, object)) {
                Ok((Content::Text(text), _)) => formats::rows(source, text),
                Ok((Content::Grid(rows), _)) => rows,
                Ok((Content::Clues(_), text)) => Box::new(std::iter::once(Err(
                    source.error(text, "expected a grid or a line of digits")
                ))),
                Err(error) => Box::new(std::iter::once(Err(error))),
            }
        })),
        None => formats::rows(source, source.text),
    };
    Box::new(rows.filter(|row| !row.as_ref().is_ok_and(line::is_border)))
}

/// Only plain Sudoku are solved, so a further rule is refused.
fn without_rules<'a>(source: Source<'a>, object: Object<'a>) -> Result<(Content<'a>, &'a str)> {
    for (key, value) in object.others {
        let is_among =
            |text: &str, names: &str| names.split(' ').any(|name| name.eq_ignore_ascii_case(text));
        let is_plain =
            is_among(json::unquoted(value), "null false [] sudoku classic standard normal");
        if is_among(key, "kind kinds variant line_sum values diagonal diagonals cages regions")
            && !is_plain
        {
            return Err(
                source.error(value, format!("`{key}` is a rule that a plain Sudoku does not have"))
            );
        }
        source.leave_out(Omission::OtherFields, value);
    }
    Ok((object.content, object.text))
}

struct Reader<'a> {
    ahead: Lookahead<'a>,
    hints: Hints,
    field: Option<usize>,
    /// Whole puzzles of the last line.
    pending: VecDeque<&'a str>,
    /// Where the last puzzle began. The lines are counted on from there.
    last_offset: usize,
    last_line: usize,
}

impl<'a> Reader<'a> {
    /// Reads the whole file, and compares the number of puzzles with the one that it announces.
    fn count(mut self) -> Result<usize> {
        let mut count = 0;
        while self.next()?.is_some() {
            count += 1;
        }
        ensure!(count > 0, "it holds no puzzle");
        if let Some(announced) = self.ahead.announced {
            count::check(self.ahead.source, announced, count, "puzzle")?;
        }
        Ok(count)
    }

    fn next(&mut self) -> Result<Option<Written>> {
        let Some(cells) = self.next_cells()? else { return Ok(None) };
        let source = self.ahead.source;
        for title in self.ahead.take_lines_of_words() {
            source.leave_out(Omission::Title, title);
        }
        let offset = source.offset(cells[0]).max(self.last_offset);
        self.last_line += source.text[self.last_offset..offset].matches('\n').count();
        self.last_offset = offset;
        let written = decode(&cells, Place::Line(self.last_line));
        written.map(Some).map_err(|(at, cause)| source.error(cells[at], cause))
    }

    fn next_cells(&mut self) -> Result<Option<Vec<&'a str>>> {
        let source = self.ahead.source;
        loop {
            if let Some(whole) = self.pending.pop_front() {
                return Ok(Some(line::cells(line::characters(whole).collect())));
            }
            let Some(row) = self.ahead.get(0) else { return self.ahead.check().map(|()| None) };
            self.pending = line::puzzles(source, row, self.field)?.into();
            if !self.pending.is_empty() {
                self.ahead.skip(1);
                continue;
            }
            if line::has_candidates(row) {
                let message =
                    "this is a grid of candidates, which is not read; write `.` for each open cell";
                return Err(source.error(row.field(0), message));
            }
            if let Some(cells) = self.labelled()? {
                return Ok(Some(cells));
            }
            let may_be_a_count = self.last_offset == 0 && self.ahead.announced.is_none();
            let rows = self.ahead.first(2);
            let top = symbols(&rows[0]);
            let next_width = rows.get(1).map(|row| symbols(row).len());
            let is_count =
                may_be_a_count && rows[0].len() == 1 && rows[0].field(0).parse::<u32>().is_ok();
            if is_count && (!is_length(top.len()) || next_width > Some(25)) {
                self.ahead.announced = Some(rows[0].field(0));
            } else if line::is_title(&top, next_width) || line::introduces_a_list(source, rows) {
                source.leave_out(Omission::Title, rows[0].text);
            } else {
                return self.grid(top).map(Some);
            }
            self.ahead.skip(1);
        }
    }

    fn labelled(&mut self) -> Result<Option<Vec<&'a str>>> {
        // The header of a table of puzzles is not that of a grid, however few rows follow it.
        let source = self.ahead.source;
        let holds_puzzles =
            |row: &Row| !line::puzzles(source, row, None).is_ok_and(|it| it.is_empty());
        if self.ahead.get(1).is_some_and(holds_puzzles) {
            return Ok(None);
        }
        if self.ahead.get(0).is_none_or(|row| row.len() < SIDES[0]) {
            return Ok(None);
        }
        let Some(table) = frame::take(&mut self.ahead, self.hints)? else { return Ok(None) };
        let side = table.rows.len();
        ensure!(
            SIDES.contains(&side),
            self.ahead.source.error(table.rows[0].text, format!("this grid has side {side}"))
        );
        Ok(Some(table.fields().collect()))
    }

    /// Takes the rows of the next puzzle, whose first is `top`.
    fn grid(&mut self, top: Vec<&'a str>) -> Result<Vec<&'a str>> {
        let source = self.ahead.source;
        let width = top.len();
        if !is_length(width) {
            let count = if width > 625 { "more than 625".into() } else { width.to_string() };
            let message = format!(
                "this line has {count} cells; a row has 4, 9, 16 or 25, \
                 and a whole puzzle 16, 81, 256 or 625"
            );
            return Err(source.error(top.first().unwrap_or(&self.ahead.first(1)[0].text), message));
        }
        let mut rows: Vec<_> =
            self.ahead.first(if width > 25 { 1 } else { width }).iter().map(symbols).collect();
        let height = rows.iter().take_while(|row| row.len() == width).count();
        // Sixteen cells are a whole 4×4 puzzle, unless a digit above 4 shows them to be a row.
        let are_small = || rows[..height].iter().flatten().all(|symbol| line::is_small(symbol));
        let is_whole = match self.hints.read_as {
            _ if width != 16 => width > 25,
            Some(read_as) => read_as == ReadAs::Lines,
            None => height == 1 || are_small(),
        };
        if is_whole {
            if height == 16 && self.hints.read_as.is_none() {
                source.note(Omission::OnePerLine, top[0]);
            }
            rows.truncate(1);
        } else if let Some(row) = rows.get(height) {
            let place = self.ahead.first(height + 1)[height].text;
            return Err(source.error(
                row.first().unwrap_or(&place),
                format!("this row has {} cells, not {width}", row.len()),
            ));
        } else if height < width {
            self.ahead.check()?;
            return Err(source.error(top[0], format!("this grid has {height} rows, not {width}")));
        }
        self.ahead.skip(rows.len());
        Ok(rows.concat())
    }
}

#[cfg(test)]
pub(super) mod tests;
