//! Sudoku of nine rows of nine characters, in which a space is a blank.

use crate::input::formats::Rows;
use crate::input::row::Row;
use crate::input::source::{Omission, Source};
use anyhow::Result;

const SIDE: usize = 9;
/// An empty line may stand between two bands of this many rows.
const BAND: usize = 3;

fn is_title(line: &str) -> bool {
    line.contains(char::is_alphabetic)
}

fn is_empty(line: &str) -> bool {
    line.trim().is_empty()
}

/// Whether its spaces can only be blanks, and not the separators of a smaller grid.
pub fn is_spaced(source: Source) -> bool {
    let rows = || source.text.lines().filter(|line| !is_title(line)).map(str::trim_end);
    let is_a_row =
        |row: &str| row.len() <= SIDE && row.bytes().all(|byte| matches!(byte, b' ' | b'1'..=b'9'));
    let has_neighbours = |row: &str| row.split(' ').any(|digits| digits.len() > 1);
    rows().all(is_a_row)
        && rows().any(|row| row.contains(' '))
        && rows().any(|row| row.contains(['5', '6', '7', '8', '9']))
        && rows().any(|row| has_neighbours(row) || row.trim_start().contains("  "))
}

pub fn rows(source: Source<'_>) -> Rows<'_> {
    let lines = Vec::from_iter(source.text.lines());
    for title in lines.iter().filter(|line| is_title(line)) {
        source.leave_out(Omission::Title, title);
    }
    let blocks = lines.split(|line| is_title(line)).map(|block| rows_of_a_block(source, block));
    match blocks.collect::<Result<Vec<_>>>() {
        Ok(blocks) => Box::new(blocks.into_iter().flatten().map(move |line| row(source, line))),
        Err(error) => Box::new(std::iter::once(Err(error))),
    }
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

fn row<'a>(source: Source<'a>, line: &'a str) -> Result<Row<'a>> {
    if line.len() < SIDE {
        source.note(Omission::ShortLines, line);
    }
    let digits = line.trim_end();
    let field =
        |column: usize| digits.get(column..=column).map_or(&digits[digits.len()..], str::trim);
    Row::new(source, line, (0..SIDE).map(field))
}
