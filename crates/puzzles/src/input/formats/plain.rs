//! Lines of fields: CSV and its kin, Markdown, and boxed tables.

use super::part::first_line;
use crate::input::row::{BARS, Row};
use crate::input::source::Source;
use anyhow::Result;

pub fn row<'a>(source: Source<'a>, line: &'a str, framed: bool, later: &str) -> Result<Row<'a>> {
    // A single closing semicolon ends a row, as in MATLAB.
    let closed = line.trim_end().strip_suffix(';');
    let line = closed.filter(|row| !row.contains(';') && row.contains(' ')).unwrap_or(line);
    let mut row = Row::split(source, inside_frame(line).filter(|_| framed).unwrap_or(line))?;
    row.above_rule = later.starts_with(['|', '-', ':', ' ']) && {
        let next = first_line(later).0;
        // A padded table has no row of blanks like `|-|-|`.
        let is_short_rule =
            line.contains(' ') && next.contains('-') && next.chars().all(|c| "-|".contains(c));
        (is_rule(next) || is_short_rule) && next.contains('|')
    };
    Ok(row)
}

/// Whether every line with bars begins and ends with one. Otherwise an outer bar borders a blank.
pub fn is_framed(text: &str) -> bool {
    let has_bars = BARS.iter().any(|&bar| text.contains(bar));
    has_bars
        && text
            .lines()
            .filter(|line| line.contains(BARS) && !is_rule(line))
            .all(|line| inside_frame(line).is_some())
}

/// A tab is not padding: it separates empty fields.
pub fn is_empty(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() && c != '\t')
}

fn inside_frame(line: &str) -> Option<&str> {
    line.trim().strip_prefix(BARS)?.strip_suffix(BARS)
}

/// The border of a boxed table, the rule of a Markdown one, or a code fence.
pub fn is_rule(line: &str) -> bool {
    // A `+` alone is a blank.
    let drawn = |c| {
        "=:~`".contains(c)
            || c == '+' && line.contains('-')
            || ('─'..='╿').contains(&c) && !BARS.contains(&c)
    };
    !line.contains(char::is_alphanumeric)
        && (line.contains(drawn) || line.contains('|') && line.contains("---"))
}
