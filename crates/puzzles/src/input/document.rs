//! A decoded file without its comments, and without the wrappers around its numbers.

use super::cell_count::is_square;
use super::source::{Omissions, Source};
use super::wrappers::without_wrappers;
use anyhow::Result;
use magic_common::text;
use std::path::Path;

const LIMIT_MEGABYTES: u64 = 100;
/// A spreadsheet writes these into a cell, so they do not begin a comment.
const FORMULA_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!"];

pub struct Document {
    pub name: String,
    text: String,
    omissions: Omissions,
}

impl Document {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        Ok(Self::new(text::name(path), text::read(path, LIMIT_MEGABYTES)?))
    }

    pub fn new(name: String, text: String) -> Self {
        Self {
            name,
            text: without_wrappers(without_comments(text)),
            omissions: Omissions::default(),
        }
    }

    /// A function from an offset to its line. It must be asked for rising offsets.
    pub fn lines(&self) -> impl FnMut(usize) -> usize {
        let mut counted = 0;
        let mut line = 1;
        move |offset| {
            let end = offset.max(counted);
            let passed = &self.text.as_bytes()[counted..end];
            line += passed.iter().filter(|&&byte| byte == b'\n').count();
            counted = end;
            line
        }
    }

    /// A copy for a trial reading.
    pub fn without_remarks(&self) -> Self {
        Self { name: self.name.clone(), text: self.text.clone(), omissions: Omissions::default() }
    }

    pub fn into_name(self) -> String {
        self.name
    }

    pub(super) fn source(&self) -> Source<'_> {
        Source { text: &self.text, omissions: &self.omissions, fractions: false }
    }

    /// What the reading so far has left out or had to choose, in one sentence.
    pub fn remark(&self) -> Option<String> {
        Some(format!("{}: {}.", self.name, self.source().describe_omissions()?))
    }
}

/// Overwrites `#`, `//` and `%` comments with spaces, so that all else keeps its place.
fn without_comments(text: String) -> String {
    let mut bytes = text.into_bytes();
    if b"#%/".iter().any(|mark| bytes.contains(mark)) {
        for line in bytes.split_mut(|&byte| byte == b'\n') {
            if let Some(at) = comment_in(line) {
                let kept = line[..at].trim_ascii_end().len();
                line[kept..].fill(b' ');
            }
        }
    }
    String::from_utf8(bytes).expect("only whole characters were overwritten")
}

fn comment_in(line: &[u8]) -> Option<usize> {
    let mut quoted = false;
    (0..line.len()).find(|&at| {
        quoted ^= line[at] == b'"';
        matches!(line[at..], [b'#' | b'%', ..] | [b'/', b'/', ..])
            && !quoted
            && line[..at].last().is_none_or(u8::is_ascii_whitespace)
            && !stands_for_a_cell(line, at)
            && !FORMULA_ERRORS.iter().any(|error| line[at..].starts_with(error.as_bytes()))
    })
}

/// Whether the `#` or `%` at this place is all that keeps the line from being a whole square.
fn stands_for_a_cell(line: &[u8], at: usize) -> bool {
    let is_a_number = |field: &&[u8]| !field.is_empty() && field.iter().all(u8::is_ascii_digit);
    let cells = || 1 + line.split(|byte| b" ,;\t".contains(byte)).filter(is_a_number).count();
    let only_numbers_follow = line[at + 1..].iter().all(|byte| b"0123456789 ,;\t".contains(byte));
    only_numbers_follow && cells() >= 9 && is_square(cells())
}
