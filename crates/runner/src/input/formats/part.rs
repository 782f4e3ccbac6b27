use crate::input::row::Row;
use anyhow::Result;

pub type Rows<'a> = Box<dyn Iterator<Item = Result<Row<'a>>> + Send + 'a>;

/// What a reader makes of one part of a file.
pub struct Part<'a> {
    pub rows: Rows<'a>,
    /// The text after the part.
    pub rest: &'a str,
    /// Text that is left out before its rows.
    pub title: Option<&'a str>,
}

impl<'a> Part<'a> {
    pub fn new(rows: impl Iterator<Item = Result<Row<'a>>> + Send + 'a, rest: &'a str) -> Self {
        Self { rows: Box::new(rows), rest, title: None }
    }

    pub fn below(self, title: &'a str) -> Self {
        Self { title: Some(title).filter(|title| title.contains(char::is_numeric)), ..self }
    }
}

/// The first line of a text, and what follows it.
pub fn first_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, &text[text.len()..]))
}
