//! What a request about puzzles is about.

use super::read;
use super::request::request;
use anyhow::{Result, bail};
use magic_puzzles::input::{Array, Document, ReadAs};
use std::path::Path;

pub enum Subject {
    /// An empty square.
    Order(usize),
    Document(Document),
    Array(Array),
}

request! {
    ReadRequest {
        /// How to read a file that can be read in two ways: grid (every line is a row), labelled
        /// (the first row and column are labels), margin (the last row and column are sums) or
        /// lines (every line is a whole grid) [default: decide from the content, or refuse]
        read_as: Option<ReadAs> = |value| read::choice(ReadAs::NAMES, value), "HOW";
    }
}

/// The name in messages of a subject that is not a file.
pub(super) const UNNAMED: &str = "grid";

impl Subject {
    /// `-` is standard input.
    pub fn file(path: &Path) -> Result<Self> {
        Document::open(path).map(Self::Document)
    }

    /// A text that is read as a file would be.
    pub fn text(text: String) -> Self {
        Self::Document(Document::new(UNNAMED.into(), text))
    }

    pub(super) fn document(self) -> Result<Document> {
        if let Self::Document(document) = self { Ok(document) } else { bail!("expected a grid") }
    }
}
