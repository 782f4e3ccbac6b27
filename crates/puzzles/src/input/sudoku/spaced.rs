//! Sudoku of side 9 in which a space is a blank, so that only its column places a digit.

use crate::input::formats::{Rows, is_rule};
use crate::input::row::{BARS, Row};
use crate::input::source::{Omission, Source};
use anyhow::Result;

const SIDE: usize = 9;
/// The side of a box. An empty line may stand between two bands of this many rows.
const BAND: usize = 3;
/// No puzzle has fewer clues, so a line with more digits is no title.
const FEWEST_CLUES: usize = 17;

#[derive(Clone, Copy)]
pub enum Spaced {
    /// Nine rows of nine characters.
    Bare,
    /// Bars stand between the boxes.
    Framed,
    /// Each line has the 81 characters of a puzzle.
    OneLine,
}

fn is_title(line: &str) -> bool {
    line.contains(char::is_alphabetic)
        && !line.contains(BARS)
        && line.matches(char::is_numeric).count() < FEWEST_CLUES
}

fn is_empty(line: &str) -> bool {
    line.trim().is_empty()
}

fn is_a_border(line: &str) -> bool {
    is_rule(line) || line.contains("---") && !line.contains(char::is_alphanumeric)
}

fn has_only_cells(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' ' | b'1'..=b'9'))
}

/// The first line that is not a title, if it is a lone number. It may be the number of puzzles.
fn possible_count(source: Source<'_>) -> Option<&str> {
    let first = source.text.lines().find(|line| !is_title(line) && !is_empty(line))?;
    (first.len() < SIDE && first.trim_end().parse::<u32>().is_ok()).then_some(first)
}

impl Spaced {
    /// The form of a file whose spaces can only be blanks, and not the separators of another grid.
    pub fn of(source: Source) -> Option<Self> {
        let lines = source.text.lines().filter(|line| !is_title(line) && !is_empty(line));
        let lines = lines.skip(possible_count(source).is_some().into()).map(str::trim_end);
        let has_neighbours = |line: &str| line.split(' ').any(|digits| digits.len() > 1);
        let is_framed = |line: &str| {
            is_a_border(line) || line.contains(BARS) && line.split(BARS).all(has_only_cells)
        };
        let fits = |length| lines.clone().all(|line| line.len() <= length && has_only_cells(line));
        let has = |test: &dyn Fn(&str) -> bool| lines.clone().any(test);
        let form = if lines.clone().all(is_framed) {
            Self::Framed
        } else if fits(SIDE) {
            let has_blanks = has(&|line| line.contains(' '))
                && has(&|line| has_neighbours(line) || line.trim_start().contains("  "));
            has_blanks.then_some(Self::Bare)?
        } else {
            let has_blanks = fits(SIDE * SIDE)
                && has(&|line| has_neighbours(line) && line.trim_start().contains("  "))
                && source.text.lines().any(|line| line.len() >= SIDE * SIDE && !is_title(line))
                && has(&|line| {
                    line.split(' ').any(|digits| digits.len() > 2 || is_past_25(digits))
                });
            has_blanks.then_some(Self::OneLine)?
        };
        has(&|line| line.contains(['5', '6', '7', '8', '9'])).then_some(form)
    }

    /// The number of puzzles, if the file has one, comes first as a row of one field.
    pub fn rows(self, source: Source<'_>) -> Rows<'_> {
        for title in source.text.lines().filter(|line| is_title(line)) {
            source.leave_out(Omission::Title, title);
        }
        let (count, lines) = match self.lines(source) {
            Ok(found) => found,
            Err(error) => return Box::new(std::iter::once(Err(error))),
        };
        let count = count.map(|line| Row::split(source, line));
        Box::new(count.into_iter().chain(lines.into_iter().map(move |line| match self {
            Self::Bare => bare_row(source, line),
            Self::Framed => framed_row(source, line),
            Self::OneLine => whole_puzzle(source, line),
        })))
    }

    /// The line with the number of puzzles, and the lines with cells.
    fn lines(self, source: Source<'_>) -> Result<(Option<&str>, Vec<&str>)> {
        let count = possible_count(source);
        let rest = count.map_or(source.text, |line| &source.starting_at(line)[line.len()..]);
        if !matches!(self, Self::Bare) {
            let has_cells = |line: &&str| !is_title(line) && !is_empty(line) && !is_a_border(line);
            return Ok((count, rest.lines().filter(has_cells).collect()));
        }
        let without_a_count = bare_rows(source, source.text);
        let Some(line) = count else { return Ok((None, without_a_count?)) };
        // A short first row looks like a count.
        let is_right = |rows: &[&str]| line.trim_end().parse() == Ok(rows.len() / SIDE);
        match (bare_rows(source, rest), without_a_count) {
            (Ok(rows), Ok(_)) if is_right(&rows) => Err(source.error(
                line,
                "this may be the number of puzzles, or the first row; write `.` for each blank",
            )),
            (Ok(rows), Err(_)) => Ok((count, rows)),
            (_, rows) => Ok((None, rows?)),
        }
    }
}

/// Whether these digits cannot be one cell of a large Sudoku.
fn is_past_25(digits: &str) -> bool {
    digits.parse().is_ok_and(|number: u8| number > 25)
}

fn bare_rows<'a>(source: Source, text: &'a str) -> Result<Vec<&'a str>> {
    let lines = Vec::from_iter(text.lines());
    let blocks = lines.split(|line| is_title(line)).map(|block| rows_of_a_block(source, block));
    Ok(blocks.collect::<Result<Vec<_>>>()?.concat())
}

/// A line without a digit is a row of blanks only if the grids need it.
fn rows_of_a_block<'a>(source: Source, block: &[&'a str]) -> Result<Vec<&'a str>> {
    let Some(first) = block.iter().position(|line| !is_empty(line)) else { return Ok(Vec::new()) };
    let last = block.iter().rposition(|line| !is_empty(line)).unwrap_or(first);
    let inner = &block[first..=last];
    whole_grids(block, |line| !is_empty(line))
        .or_else(|| whole_grids(block, |line| !is_empty(line) || line.len() == SIDE))
        .or_else(|| (inner.len() == SIDE).then(|| inner.to_vec()))
        .ok_or_else(|| {
            let message = "spaces seem to stand for blanks here, but it is unclear which lines are \
                           the nine rows. An editor may have cut a row of spaces; write `.` for \
                           each blank";
            source.error(inner[0], message)
        })
}

/// The rows among `lines`, if they make whole grids, and no other line stands within a band.
fn whole_grids<'a>(lines: &[&'a str], is_a_row: fn(&str) -> bool) -> Option<Vec<&'a str>> {
    let mut rows = Vec::new();
    for &line in lines {
        if is_a_row(line) {
            rows.push(line);
        } else if !rows.len().is_multiple_of(BAND) {
            return None;
        }
    }
    rows.len().is_multiple_of(SIDE).then_some(rows)
}

/// The cell in one column of `text`. Past its end, that is a blank.
fn cell(text: &str, column: usize) -> &str {
    text.get(column..=column).map_or(&text[text.len()..], str::trim)
}

fn bare_row<'a>(source: Source<'a>, line: &'a str) -> Result<Row<'a>> {
    if line.len() < SIDE {
        source.note(Omission::ShortLines, line);
    }
    Row::new(source, line, (0..SIDE).map(|column| cell(line, column)))
}

fn whole_puzzle<'a>(source: Source<'a>, line: &'a str) -> Result<Row<'a>> {
    if line.len() < SIDE * SIDE {
        let message = format!(
            "spaces seem to stand for blanks here, but this line has {} characters, and not 81. \
             An editor may have cut its spaces; write `.` for each blank",
            line.len()
        );
        return Err(source.error(line, message));
    }
    Row::new(source, line, (0..SIDE * SIDE).map(|column| cell(line, column)))
}

/// The middle box has a bar on each side, so its width shows where the cells of a box stand.
fn framed_row<'a>(source: Source<'a>, line: &'a str) -> Result<Row<'a>> {
    let unclear = || {
        let message = "spaces seem to stand for blanks here, but it is unclear in which columns \
                       these digits stand; write `.` for each blank";
        source.error(line, message)
    };
    let parts = Vec::from_iter(line.split(BARS));
    let boxes = match parts[..] {
        [left, middle, right] => [left, middle, right],
        [before, left, middle, right, after] if is_empty(before) && is_empty(after) => {
            [left, middle, right]
        }
        _ => return Err(unclear()),
    };
    let width = boxes[1].len();
    let columns = match width {
        3 => [0, 1, 2],
        5 => [0, 2, 4],
        7 => [1, 3, 5],
        9 => [1, 4, 7],
        _ => return Err(unclear()),
    };
    // Without an outer bar, the first box may lack the space before its first cell.
    let lacking = width.checked_sub(boxes[0].len()).filter(|&lacking| lacking <= columns[0]);
    let shifts = [lacking.ok_or_else(unclear)?, 0, 0];
    let mut row = Row::new(source, line, [])?;
    for (text, shift) in boxes.into_iter().zip(shifts) {
        for column in columns {
            row.push(cell(text, column - shift))?;
        }
    }
    let digits = line.matches(char::is_numeric).count();
    if row.filled().filter(|cell| !cell.is_empty()).count() != digits {
        return Err(unclear());
    }
    Ok(row)
}
