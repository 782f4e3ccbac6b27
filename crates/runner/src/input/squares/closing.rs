//! Lines of words that close a square, such as `Magic constant: 15`.

use super::grid::Grid;
use crate::input::formats::Rows;
use crate::input::row::Row;
use crate::input::source::{Omission, Source};
use crate::input::titles::{has_text, is_title};
use crate::number;
use crate::terminal::options::option;
use anyhow::Result;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The words after which a number is the sum of the lines.
const WORDS_FOR_A_SUM: [&str; 6] = ["sum", "sums", "constant", "add", "adds", "number"];

/// The closing lines that were taken out, and not yet given to their square.
#[derive(Clone, Default)]
pub struct ClosingLines<'a>(Arc<Mutex<VecDeque<&'a str>>>);

impl<'a> ClosingLines<'a> {
    fn lines(&self) -> MutexGuard<'_, VecDeque<&'a str>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes out the lines of words that end the file, and those that stand directly below a
    /// square and above an empty line. Any other may be the title of the next square.
    pub fn take_from(&self, mut rows: Rows<'a>) -> Rows<'a> {
        let taken = self.clone();
        let mut ready = VecDeque::new();
        let mut above = RowsAbove::default();
        Box::new(std::iter::from_fn(move || {
            while ready.is_empty() {
                let first = match rows.next()? {
                    Ok(row) if above.can_be_closed_by(&row) => row,
                    row => return Some(row.inspect(|row| above.add(row))),
                };
                let mut run = vec![first];
                let next = loop {
                    match rows.next() {
                        Some(Ok(row)) if is_words(&row) || row.has_no_entry() => run.push(row),
                        next => break next,
                    }
                };
                let closing = count_closing(&run, next.as_ref());
                for (index, row) in run.into_iter().enumerate() {
                    if index < closing && is_words(&row) {
                        taken.lines().push_back(row.text);
                    } else {
                        ready.push_back(Ok(row));
                    }
                }
                ready.extend(next);
                ready.iter().flatten().for_each(|row| above.add(row));
            }
            ready.pop_front()
        }))
    }

    /// Gives `grid` the sum that its closing lines state. `next` is the row that follows them.
    pub fn apply(&self, source: Source, mut grid: Grid, next: Option<&Row>) -> Result<Grid> {
        let end = next.map_or(usize::MAX, |row| source.offset(row.text));
        let mut lines = self.lines();
        while let Some(&line) = lines.front().filter(|line| source.offset(line) < end) {
            lines.pop_front();
            match stated_sum(line).map_err(|message| source.error(line, message))? {
                None => source.leave_out(Omission::Title, line),
                Some(sum) if grid.sum.replace(sum).is_some_and(|other| other != sum) => {
                    return Err(source.error(line, "another sum is stated before this one"));
                }
                Some(_) => {}
            }
        }
        Ok(grid)
    }
}

/// What has been passed on so far.
#[derive(Default)]
struct RowsAbove {
    has_cells: bool,
    /// The last `count` rows have this many fields each.
    fields: usize,
    count: usize,
}

impl RowsAbove {
    fn add(&mut self, row: &Row) {
        self.has_cells |= !row.has_no_entry() && !is_words(row);
        let goes_on = row.len() == self.fields && !row.after_gap;
        self.count = if goes_on { self.count + 1 } else { 1 };
        self.fields = row.len();
    }

    /// A row of blanks with a label, such as `second,,,`, looks like a line of words. It is a
    /// row if it has as many fields as those above, and they are too few for a square.
    fn can_be_closed_by(&self, row: &Row) -> bool {
        let is_a_missing_row =
            row.len() == self.fields && self.count < self.fields && !row.after_gap;
        self.has_cells && is_words(row) && !is_a_missing_row
    }
}

fn is_words(row: &Row) -> bool {
    has_text(row) && is_title(row, None)
}

/// How many rows of a run of words close the square above. `next` follows the run.
fn count_closing(run: &[Row], next: Option<&Result<Row>>) -> usize {
    let Some(next) = next else { return run.len() };
    let is_after_a_gap = next.as_ref().is_ok_and(|row| row.after_gap);
    let first_gap = run.iter().position(|row| row.after_gap);
    first_gap.unwrap_or(if is_after_a_gap { run.len() } else { 0 })
}

fn stated_sum(line: &str) -> Result<Option<i64>, String> {
    let line = line.to_lowercase();
    let words = line.split(|c: char| c.is_whitespace() || ":=;()\"*".contains(c));
    let words = words.map(|word| word.trim_matches([',', '!']).trim_end_matches('.'));
    let words = words.flat_map(|word| {
        word.splitn(if word.starts_with(char::is_alphabetic) { 2 } else { 1 }, ',')
    });
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let names_a_sum = |index: &usize| match words[*index] {
        "number" => *index > 0 && words[index - 1] == "magic",
        "total" => words.len() == 2,
        word => WORDS_FOR_A_SUM.contains(&word),
    };
    let Some(keyword) = (0..words.len()).find(names_a_sum) else { return Ok(None) };
    let mut numbers =
        Vec::from_iter(words[keyword..].iter().filter(|word| word.contains(char::is_numeric)));
    numbers.dedup();
    match numbers[..] {
        [] => Ok(None),
        [text] => match number::whole(text).ok().and_then(|sum| sum.try_into().ok()) {
            Some(sum) => Ok(Some(sum)),
            None => Err(format!(
                "this sum is not a whole number; remove the line, and give the sum with {}",
                option("sum")
            )),
        },
        _ => Err("it is unclear which of these numbers is the sum; leave only that one".into()),
    }
}
