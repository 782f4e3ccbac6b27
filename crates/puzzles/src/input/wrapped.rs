//! A wide table that was printed as several blocks of columns, one below the other.

use super::frame::{Table, are_labels};
use super::lookahead::Lookahead;
use super::row::Row;
use super::source::Omission;
use super::titles::has_text;
use anyhow::Result;
use magic_common::terminal::words::counted;
use magic_solver::Puzzle;

/// Takes the next square if it is wrapped.
pub fn take<'a>(ahead: &mut Lookahead<'a>) -> Result<Option<Table<'a>>> {
    let Some(top) = ahead.get(0) else { return Ok(None) };
    let place = top.text;
    let labelled = announced_columns(top, 0).is_none();
    let height = if labelled { labelled_height(ahead) } else { Some(announced_height(ahead)) };
    let Some(height) = height else { return Ok(None) };
    let source = ahead.source;
    let first = usize::from(labelled);
    let mut rows: Vec<Row> = Vec::new();
    let mut labels = Vec::new();
    // The number of columns in the blocks so far.
    let mut done = 0;
    while done < height.max(1) {
        let columns = |row: &Row| {
            if labelled { header_columns(row, done) } else { announced_columns(row, done) }
        };
        let Some(width) = ahead.get(0).and_then(columns) else { break };
        let header = ahead.pop().map_or(place, |row| row.text);
        for index in 0..height {
            let Some(row) = ahead.pop() else {
                ahead.check()?;
                return Err(source.error(
                    header,
                    format!("this block has {}, not {height}", counted(index, "row")),
                ));
            };
            if done == 0 {
                labels.push(row.field(0));
                rows.push(Row::new(source, row.text, [])?);
            }
            if row.len() != first + width || labelled && row.field(0) != labels[index] {
                let message = format!(
                    "expected row {} of this block, with {}",
                    index + 1,
                    counted(width, "column")
                );
                return Err(source.error(row.field(0), message));
            }
            row.range(first..row.len()).try_for_each(|field| rows[index].push(field))?;
        }
        done += width;
    }
    if done != height {
        ahead.check()?;
        return Err(source.error(
            place,
            format!(
                "the blocks have {} and {}, so they do not make a square",
                counted(height, "row"),
                counted(done, "column")
            ),
        ));
    }
    if labelled {
        source.note(Omission::Labels, place);
    }
    Ok(Some(Table { rows, columns: 0..height, sum: None }))
}

/// The height of the block below a line such as `Columns 1 through 8`.
fn announced_height(ahead: &mut Lookahead) -> usize {
    let is_in_the_block = |&at: &usize| {
        ahead.get(at).is_some_and(|row| !has_text(row) && (at == 1 || !row.after_gap))
    };
    (1..=Puzzle::MAX_ORDER + 1).take_while(is_in_the_block).count()
}

/// How many columns MATLAB's or Octave's `Columns 9 through 16` announces after `done` others.
fn announced_columns(row: &Row, done: usize) -> Option<usize> {
    let index = |at| row.field(at).trim_end_matches(':').parse::<usize>().ok();
    let last = match (row.field(0), row.field(2), row.len()) {
        ("Column", _, 2) => index(1),
        ("Columns", "through" | "and", 4) => index(3),
        _ => None,
    };
    last?.checked_sub(done).filter(|&width| width > 0 && index(1) == Some(done + 1))
}

/// How many columns a header of R or pandas names after `done` others.
fn header_columns(row: &Row, done: usize) -> Option<usize> {
    let width = row.len() - usize::from(row.field(row.len().checked_sub(1)?) == "\\");
    (width > 0 && are_labels(row.range(0..width), done)).then_some(width)
}

/// The height of a labelled block that has more rows than columns, and another block below it.
fn labelled_height(ahead: &mut Lookahead) -> Option<usize> {
    let width = header_columns(ahead.get(0)?, 0)?;
    let label = ahead.get(1).filter(|row| row.len() == width + 1)?.field(0);
    let height = (width + 1..=Puzzle::MAX_ORDER)
        .find(|&height| ahead.get(height + 2).is_none_or(|row| row.field(0) == label))?;
    let rows = ahead.first(height + 3);
    let is_block =
        rows.len() == height + 3 && are_labels(rows[1..=height].iter().map(|row| row.field(0)), 0);
    is_block.then_some(height)
}
