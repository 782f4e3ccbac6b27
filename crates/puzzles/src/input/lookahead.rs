//! The next few rows of a file.

use super::formats::Rows;
use super::row::{MAX_FIELDS, Row};
use super::source::Source;
use anyhow::Result;
use magic_solver::Puzzle;
use std::collections::{BTreeMap, VecDeque};

pub struct Lookahead<'a> {
    pub source: Source<'a>,
    rows: Rows<'a>,
    ahead: VecDeque<Row<'a>>,
    /// The memory that `ahead` takes, roughly, as a number of fields.
    held: usize,
    /// An error further on. It waits, so that one before it is named first.
    failure: Option<anyhow::Error>,
    /// The titles and closing lines that no square has taken yet, by their offsets.
    lines_of_words: BTreeMap<usize, &'a str>,
    /// The number of grids, if the file begins with it.
    pub announced: Option<&'a str>,
}

fn weight(row: &Row) -> usize {
    row.len().max(8) + 12
}

impl<'a> Lookahead<'a> {
    pub fn new(source: Source<'a>, rows: Rows<'a>) -> Self {
        Self {
            source,
            rows,
            ahead: VecDeque::new(),
            held: 0,
            failure: None,
            lines_of_words: BTreeMap::new(),
            announced: None,
        }
    }

    /// Reads on to row `index`. `None` at the end of the file, or at an error.
    pub fn get(&mut self, index: usize) -> Option<&Row<'a>> {
        while self.ahead.len() <= index && self.failure.is_none() {
            match self.rows.next()? {
                Ok(row) if self.held > 2 * MAX_FIELDS + 100_000 => {
                    let message =
                        format!("the grid is past the limit of order {}", Puzzle::MAX_ORDER);
                    self.failure = Some(self.source.error(row.text, message));
                }
                Ok(row) => self.hold(row),
                Err(error) => self.failure = Some(error),
            }
        }
        self.ahead.get(index)
    }

    fn hold(&mut self, row: Row<'a>) {
        row.titles.iter().for_each(|title| self.set_aside(title));
        if row.is_closing {
            self.set_aside(row.text);
        } else {
            self.held += weight(&row);
            self.ahead.push_back(row);
        }
    }

    /// Keeps a line of words for the square that is being read.
    pub fn set_aside(&mut self, line: &'a str) {
        self.lines_of_words.insert(self.source.offset(line), line);
    }

    /// The lines of words before the next row, apart from its own titles.
    pub fn take_lines_of_words(&mut self) -> Vec<&'a str> {
        let source = self.source;
        let beginning = |row: &Row| {
            let titles = row.titles.iter().map(|title| source.offset(title));
            titles.fold(source.offset(row.text), usize::min)
        };
        let end = self.get(0).map_or(usize::MAX, beginning);
        let later = self.lines_of_words.split_off(&end);
        std::mem::replace(&mut self.lines_of_words, later).into_values().collect()
    }

    /// Up to `count` rows.
    pub fn first(&mut self, count: usize) -> &[Row<'a>] {
        self.get(count.saturating_sub(1));
        let rows = self.ahead.make_contiguous();
        &rows[..count.min(rows.len())]
    }

    pub fn pop(&mut self) -> Option<Row<'a>> {
        self.get(0)?;
        self.ahead.pop_front().inspect(|row| self.held -= weight(row))
    }

    pub fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.pop();
        }
    }

    /// The error, if that is why the rows have ended.
    pub fn check(&mut self) -> Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }
}
