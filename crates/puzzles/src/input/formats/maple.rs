//! A matrix from Maple's `lprint`: `Matrix(3,3,{(1, 1) = 8, (1, 2) = 1, …}, datatype = …)`.

use super::part::{Part, first_line};
use crate::input::row::Row;
use crate::input::source::Source;
use anyhow::Result;
use std::collections::BTreeMap;

pub fn read<'a>(source: Source<'a>, line: &'a str) -> Option<Result<Part<'a>>> {
    let (size, _) = line.split_once("Matrix(")?.1.split_once('{')?;
    let [rows, columns] = pair(size.trim_end().strip_suffix(',')?)?;
    let (body, rest) = source.starting_at(size)[size.len() + 1..].split_once('}')?;
    let entry = |text: &'a str| {
        let (place, value) = text.split_once(')')?;
        let place = pair(place).filter(|&[row, column]| row <= rows && column <= columns)?;
        Some((place, value.trim_matches(|c: char| c.is_whitespace() || "=,".contains(c))))
    };
    let entries = body.split('(').skip(1).map(|text| {
        entry(text)
            .ok_or_else(|| source.error(text, "expected `(row, column) = value` within the matrix"))
    });
    // Maple leaves out the zeros.
    Some(entries.collect::<Result<BTreeMap<_, _>>>().map(|entries| {
        let row = move |row| {
            let fields = (1..=columns)
                .map(|column| entries.get(&[row, column]).map_or(&body[..0], |&value| value));
            Row::new(source, body, fields)
        };
        let options = rest.split_once(')').map_or(rest, |(_, after)| after);
        Part::new((1..=rows).map(row), first_line(options).1)
    }))
}

/// Reads `row, column`, which count from 1.
fn pair(text: &str) -> Option<[usize; 2]> {
    let index = |text: &str| {
        text.trim()
            .parse()
            .ok()
            .filter(|index| (1..=magic_solver::Puzzle::MAX_ORDER).contains(index))
    };
    let (first, second) = text.split_once(',')?;
    Some([index(first)?, index(second)?])
}
