//! The number of grids that a file may announce on its first line.

use super::entry::number;
use super::source::Source;
use anyhow::Result;
use magic_common::terminal::words::counted;

/// Compares the `announced` field with the grids that were `found`. `noun` says what they are.
pub fn check(source: Source, announced: &str, found: usize, noun: &str) -> Result<()> {
    if number(announced) == Some(found as i64) {
        return Ok(());
    }
    let message = format!(
        "this line gives the number of {noun}s as {announced}, but the file has {}",
        counted(found, noun)
    );
    Err(source.error(announced, message))
}
