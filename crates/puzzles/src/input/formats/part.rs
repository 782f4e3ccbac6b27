use crate::input::row::Row;
use anyhow::Result;

pub type Rows<'a> = Box<dyn Iterator<Item = Result<Row<'a>>> + Send + 'a>;

/// What a reader makes of one part of a file.
pub struct Part<'a> {
    pub rows: Rows<'a>,
    /// The text after the part.
    pub rest: &'a str,
    /// Text beside its rows that may state their sum, such as a caption.
    pub titles: Vec<&'a str>,
}

impl<'a> Part<'a> {
    pub fn new(rows: impl Iterator<Item = Result<Row<'a>>> + Send + 'a, rest: &'a str) -> Self {
        Self { rows: Box::new(rows), rest, titles: Vec::new() }
    }

    pub fn with_titles(mut self, lines: impl IntoIterator<Item = &'a str>) -> Self {
        self.titles.extend(lines.into_iter().filter(|line| line.contains(char::is_numeric)));
        self
    }
}

/// The first line of a text, and what follows it.
pub fn first_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, &text[text.len()..]))
}
