//! Says which `--read-as` would read a file that is refused.

use super::document::Document;
use super::read_as::ReadAs;
use anyhow::{Error, anyhow};
use magic_common::terminal::options::option;

/// Adds the readings under which the document `is_readable`, unless one was `given` or is named.
pub fn advise(
    error: Error,
    document: &Document,
    given: Option<ReadAs>,
    is_readable: impl Fn(&Document, ReadAs) -> bool,
) -> Error {
    let mut message = format!("{error:#}");
    if given.is_some() || message.contains(&option("read_as").to_string()) {
        return error;
    }
    let copy = document.without_remarks();
    for &(_, reading) in ReadAs::NAMES.iter().filter(|(_, reading)| is_readable(&copy, *reading)) {
        message += &format!(". If {}, use `{}`", reading.meaning(), reading.option());
    }
    anyhow!(message)
}
