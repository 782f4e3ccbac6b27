//! Nested lists, as JSON, Python, NumPy and Mathematica print them: each innermost list is a row.
//! Also the matrices of MATLAB, Julia and MiniZinc, whose rows end in `;` or `|`.

use super::part::{Part, first_line};
use crate::input::entry::{Entry, is_blank_mark};
use crate::input::row::Row;
use crate::input::source::Source;
use anyhow::Result;
use magic_common::text::excerpt;

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];
const MAX_DEPTH: usize = 16;

fn is_bracket(c: char) -> bool {
    OPENERS.contains(&c) || CLOSERS.contains(&c)
}

fn is_separator(c: char) -> bool {
    c == ',' || c == ';' || c.is_whitespace()
}

pub fn read<'a>(source: Source<'a>, line: &'a str) -> Option<Result<Part<'a>>> {
    let (lead, list) = source.starting_at(line).split_at(line.find(OPENERS)?);
    let inner = list[1..].trim_start();
    let first =
        inner.split(|c| is_separator(c) || CLOSERS.contains(&c)).next()?.trim_matches(['"', '\'']);
    let is_data = match Entry::of(first) {
        Ok(Entry::Letter(_)) => inner.chars().nth(1) == Some(','),
        entry => {
            entry.is_ok()
                || first.chars().all(|c| c.is_numeric() || is_blank_mark(c) || "|/".contains(c))
        }
    };
    // Brackets in a title are not a list, and neither is the `(1)` that numbers a square.
    let announced = lead.trim().is_empty() || lead.trim_end().ends_with('=');
    let numbering = list.starts_with('(')
        && inner.strip_prefix(first).is_some_and(|rest| rest.starts_with(')'));
    let is_a_list = inner.starts_with(OPENERS) || is_data && announced && !numbering;
    if !is_a_list {
        return None;
    }
    Some(read_list(source, list).map(|part| part.with_titles([lead])))
}

/// `text` begins with the opening bracket.
fn read_list<'a>(source: Source<'a>, text: &'a str) -> Result<Part<'a>> {
    let (list, rest) = text.split_at(length(source, text)?);
    let (tail, later) = first_line(rest);
    let tail = tail.trim_matches(is_separator);
    if !tail.is_empty() {
        return Err(outside_a_row(source, tail));
    }
    Ok(Part::new(rows(source, list), later))
}

/// The length of the lists that follow each other on a line.
fn length(source: Source, text: &str) -> Result<usize> {
    let mut unclosed = Vec::new();
    for (at, bracket) in text.match_indices(is_bracket) {
        if bracket.starts_with(OPENERS) {
            if unclosed.len() == MAX_DEPTH {
                return Err(source.error(bracket, "the lists are nested too deeply"));
            }
            unclosed.push(bracket);
            continue;
        }
        unclosed.pop();
        let next = text[at + 1..].trim_start_matches(|c| c != '\n' && is_separator(c));
        if unclosed.is_empty() && !next.starts_with(OPENERS) {
            return Ok(at + 1);
        }
    }
    let bracket = unclosed.pop().unwrap_or(text);
    Err(source.error(bracket, format!("this `{}` is never closed", &bracket[..1])))
}

fn rows<'a>(source: Source<'a>, list: &'a str) -> impl Iterator<Item = Result<Row<'a>>> {
    // NumPy ends an array with its type and size.
    let end = ["shape=", "dtype="]
        .iter()
        .find_map(|key| list.rfind(key).filter(|&at| list.len() - at < 60));
    let list = &list[..end.unwrap_or(list.len())];
    let mut from = 0;
    let mut opened = 0;
    list.match_indices(is_bracket).flat_map(move |(at, bracket)| {
        let between = &list[std::mem::replace(&mut from, at + 1)..at];
        let is_row = bracket.starts_with(CLOSERS) && opened > 0;
        // Two openers in a row begin a new grid.
        let begins_grid = opened > 1;
        opened = if bracket.starts_with(OPENERS) { opened + 1 } else { 0 };
        let stray = between.trim_matches(is_separator);
        let stray = (!is_row && !["", "array", "list"].contains(&stray))
            .then(|| Err(outside_a_row(source, stray)));
        let lines = lines(between).filter(move |_| is_row).enumerate().map(move |(index, line)| {
            let mut row = Row::split(source, line)?;
            row.after_gap = begins_grid && index == 0;
            Ok(row)
        });
        stray.into_iter().chain(lines)
    })
}

/// The rows within one pair of brackets.
fn lines(inner: &str) -> impl Iterator<Item = &str> {
    let first = inner.split(';').next().unwrap_or_default().trim();
    let end = if inner.starts_with('|') {
        Some('|')
    } else {
        first.contains(is_separator).then_some(';')
    };
    inner.split(move |c| Some(c) == end).filter(|line| !line.trim().is_empty())
}

fn outside_a_row(source: Source, text: &str) -> anyhow::Error {
    let word = text.split(is_separator).next().unwrap_or(text);
    source.error(word, format!("{} stands outside a row", excerpt(word)))
}
