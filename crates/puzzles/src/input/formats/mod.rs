//! Recognises the parts of a file, and turns each into rows. A line that begins no other format is
//! a line of a plain table.

pub mod json;
mod latex;
mod lists;
mod maple;
mod part;
mod plain;
mod printed;
mod refused;

pub use part::Rows;
pub use plain::is_rule;

use super::source::Source;
use anyhow::Result;
use part::Part;

/// Reads the part that begins on `line`, or gives `None` if that is not of its format.
type Reader = for<'a> fn(Source<'a>, &'a str) -> Option<Result<Part<'a>>>;

/// The first that recognises a line reads it.
const READERS: &[Reader] = &[refused::read, printed::read, maple::read, latex::read, lists::read];

/// The rows of `text`, a slice of the source.
pub fn rows<'a>(source: Source<'a>, text: &'a str) -> Rows<'a> {
    let end = source.offset(text) + text.len();
    let framed = plain::is_framed(text);
    let source = Source { text: &source.text[..end], ..source };
    let mut rest = text;
    let mut part: Option<Rows> = None;
    let mut after_gap = false;
    let mut titles = Vec::new();
    Box::new(std::iter::from_fn(move || {
        let row = loop {
            if let Some(row) = part.as_mut().and_then(Iterator::next) {
                break row;
            }
            if rest.is_empty() {
                return None;
            }
            let (line, later) = part::first_line(rest);
            rest = later;
            part = None;
            if plain::is_empty(line) {
                after_gap = true;
                continue;
            }
            let only_numbers = line.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b','));
            match READERS.iter().filter(|_| !only_numbers).find_map(|read| read(source, line)) {
                Some(Ok(found)) => {
                    part = Some(found.rows);
                    rest = found.rest;
                    titles.extend(found.titles);
                }
                Some(Err(error)) => break Err(error),
                None if plain::is_rule(line) => {}
                None => {
                    let row = plain::row(source, line, framed, later);
                    if row.as_ref().is_ok_and(|row| row.above_rule) {
                        rest = part::first_line(later).1;
                    }
                    break row;
                }
            }
        };
        Some(row.map(|mut row| {
            row.after_gap |= std::mem::take(&mut after_gap);
            row.titles.append(&mut titles);
            row
        }))
    }))
}
