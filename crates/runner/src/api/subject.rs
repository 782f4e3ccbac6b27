//! What a request about puzzles is about.

use super::read;
use super::request::request;
use crate::input::{Array, Document, ReadAs};
use anyhow::{Result, bail};
use std::path::PathBuf;

pub enum Subject {
    /// An empty square.
    Order(usize),
    /// `-` is standard input.
    File(PathBuf),
    /// What a file could hold.
    Text(String),
    Array(Array),
}

request! {
    ReadRequest {
        /// How to read a file that allows two readings: grid (every line is a row), labelled (the first
        /// row and column are labels) or lines (every line is a whole grid) [default: decide, and say so]
        read_as: Option<ReadAs> = |value| read::choice(ReadAs::NAMES, value), "HOW";
    }
}

/// The name in messages of a subject that is no file.
pub(super) const UNNAMED: &str = "grid";

impl Subject {
    pub(super) fn open(self) -> Result<Document> {
        match self {
            Self::File(path) => Document::open(&path),
            Self::Text(text) => Ok(Document::new(UNNAMED.into(), text)),
            _ => bail!("expected a grid"),
        }
    }
}
