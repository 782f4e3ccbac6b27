//! Lines that R, pandas and SymPy print, whose brackets do not mark lists.

use super::part::{Part, first_line};
use crate::input::row::Row;
use crate::input::source::Source;
use anyhow::Result;

pub fn read<'a>(source: Source<'a>, line: &'a str) -> Option<Result<Part<'a>>> {
    let rest = first_line(source.starting_at(line)).1;
    let is_piece_of_a_bracket = |c| ('⎛'..='⎦').contains(&c);
    if let Some(inner) = line.trim().strip_prefix(is_piece_of_a_bracket) {
        let inner = Some(inner.trim_end_matches(is_piece_of_a_bracket))
            .filter(|inner| !inner.trim().is_empty());
        return Some(Ok(Part::new(inner.map(|inner| Row::split(source, inner)).into_iter(), rest)));
    }
    let words = line.split_whitespace();
    let digits = |text: Option<&str>| text.is_some_and(|text| text.parse::<u32>().is_ok());
    match words.clone().take(6).collect::<Vec<_>>()[..] {
        // The size that pandas prints below a large table.
        [rows, "rows", "x", _, "columns]"] if digits(rows.strip_prefix('[')) => {
            Some(Ok(Part::new(std::iter::empty(), rest)))
        }
        [label, ref entries @ ..] if is_index(label, !entries.is_empty()) => {
            let mut row = Row::new(source, line, words.map(|word| word.trim_matches('"')));
            // R prints no empty line between two matrices.
            if let Ok(row) = &mut row {
                row.after_gap = label == "[,1]";
            }
            Some(Ok(Part::new(std::iter::once(row), rest)))
        }
        _ => None,
    }
}

/// R's `[,2]` over a column, or its `[2,]` before the entries of a row.
fn is_index(label: &str, more: bool) -> bool {
    let inner = label.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or_default();
    let index = inner.strip_prefix(',').or(inner.strip_suffix(',').filter(|_| more));
    index.is_some_and(|index| index.parse::<u32>().is_ok())
}
