//! A file of JSON objects. Each has a grid, a list of clues, or pandas' columns.

use super::part::Rows;
use crate::input::entry::read_number;
use crate::input::row::Row;
use crate::input::source::{Omission, Source};
use anyhow::Result;
use serde_json::Deserializer;
use serde_json::value::RawValue;

/// The keys of the grid, the most telling first.
const GRIDS: [&str; 10] = [
    "clues", "squares", "square", "grid", "puzzle", "puzzles", "sudoku", "board", "matrix", "data",
];
const MAX_MEMBERS: usize = 10_000;

pub struct Object<'a> {
    pub text: &'a str,
    pub order: Option<usize>,
    /// The keys and values that are neither its grid nor its order.
    pub others: Vec<(&'a str, &'a str)>,
    /// Whether its grids stand under `squares`, as this program prints them.
    pub is_output: bool,
    pub content: Content<'a>,
}

pub enum Content<'a> {
    /// A slice of the source with nested lists, or with the text of a string.
    Text(&'a str),
    Grid(Rows<'a>),
    /// Row, column and value.
    Clues(Rows<'a>),
}

/// `None` if the text, after its title lines, is neither a JSON object nor a list of objects.
pub fn objects(source: Source<'_>) -> Option<impl Iterator<Item = Result<Object<'_>>> + Send> {
    let (titles, text) = source.text.split_at(source.text.find(['{', '['])?);
    let text = text.trim_end().trim_end_matches('`');
    let first = text.strip_prefix('[').unwrap_or(text).trim_start().strip_prefix('{')?;
    if !first.trim_start().starts_with(['"', '}']) {
        return None;
    }
    let is_data =
        |line: &&str| line.contains(char::is_numeric) && !line.contains(char::is_alphabetic);
    let stray = titles
        .lines()
        .find(is_data)
        .map(|line| source.error(line, "numbers stand before the JSON"));
    titles.lines().for_each(|line| source.leave_out(Omission::Title, line));
    let objects = Deserializer::from_str(text).into_iter::<&RawValue>().flat_map(move |value| {
        // The items of a list are objects, and anything else is one object or an error.
        let value = value.map(RawValue::get).map_err(|error| syntax_error(source, text, &error));
        let list = value.as_ref().ok().copied().filter(|value| value.starts_with('['));
        let single = list.is_none().then_some(value);
        single.into_iter().chain(list.into_iter().flat_map(items).map(Ok))
    });
    Some(stray.into_iter().map(Err).chain(objects.map(move |text| object(source, text?))))
}

/// The lines before the first of [`objects`].
pub fn titles(source: Source<'_>) -> impl Iterator<Item = &str> {
    source.text[..source.text.find(['{', '[']).unwrap_or(0)].lines()
}

fn syntax_error(source: Source, text: &str, error: &serde_json::Error) -> anyhow::Error {
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or(text);
    let column = (0..error.column()).rfind(|&at| line.is_char_boundary(at)).unwrap_or(0);
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    source.error(&line[column..], format!("this is not valid JSON: {cause}"))
}

/// The items of a valid array, or the keys and values of an object in turn, one at a time.
pub fn items(container: &str) -> impl Iterator<Item = &str> {
    let mut rest = if container.starts_with(['[', '{']) { &container[1..] } else { "" };
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([',', ':', ' ', '\t', '\n']);
        let item = Deserializer::from_str(rest).into_iter::<&RawValue>().next()?.ok()?.get();
        rest = &rest[item.len()..];
        Some(item)
    })
}

fn members(object: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut items = items(object).filter(move |_| object.starts_with('{'));
    std::iter::from_fn(move || Some((unquoted(items.next()?), items.next()?)))
}

pub fn unquoted(text: &str) -> &str {
    text.trim_matches('"')
}

fn object<'a>(source: Source<'a>, text: &'a str) -> Result<Object<'a>> {
    let mut all: Vec<_> = members(text).take(MAX_MEMBERS + 1).collect();
    if all.len() > MAX_MEMBERS {
        return Err(
            source.error(text, format!("this object is past the limit of {MAX_MEMBERS} keys"))
        );
    }
    let is_output = all.iter().any(|&(key, _)| key == "squares");
    let mut take = |names: &[&str]| {
        let at = names
            .iter()
            .find_map(|name| all.iter().position(|(key, _)| key.eq_ignore_ascii_case(name)));
        at.map(|at| all.remove(at).1)
    };
    let order = take(&["order", "n", "size"]).map(|text| {
        let order = read_number(source, unquoted(text))?;
        usize::try_from(order).map_err(|_| source.error(text, "an order cannot be negative"))
    });
    let content = match take(&GRIDS) {
        Some(grid) if grid.starts_with('"') => Content::Text(unquoted(grid)),
        Some(grid) if !grid.starts_with('[') => return Err(source.error(grid, "expected an array")),
        Some(grid) if items(grid).next().is_none_or(|item| item.starts_with('{')) => {
            Content::Clues(Box::new(items(grid).map(move |clue| self::clue(source, clue))))
        }
        Some(grid) => Content::Text(grid),
        None if !all.is_empty() && all.iter().all(|(_, column)| column.starts_with('{')) => {
            source.note(Omission::Labels, text);
            Content::Grid(transposed(source, text, std::mem::take(&mut all))?)
        }
        None => {
            let message =
                "this JSON object has no `clues`, `squares`, `square`, `grid` or `puzzle`";
            return Err(source.error(text, message));
        }
    };
    Ok(Object { text, order: order.transpose()?, others: all, is_output, content })
}

fn clue<'a>(source: Source<'a>, text: &'a str) -> Result<Row<'a>> {
    let fields = [&["row", "r"][..], &["column", "col", "c"], &["value", "v"]].map(|names| {
        let named = |(key, _): &(&str, _)| names.iter().any(|name| key.eq_ignore_ascii_case(name));
        members(text).find(named).map(|(_, value)| unquoted(value))
    });
    if fields.contains(&None) {
        return Err(source.error(text, "each clue needs `row`, `column` and `value`"));
    }
    Row::new(source, text, fields.into_iter().flatten())
}

/// The rows of what pandas' `to_json` writes: one object per column.
fn transposed<'a>(
    source: Source<'a>,
    text: &'a str,
    columns: Vec<(&'a str, &'a str)>,
) -> Result<Rows<'a>> {
    let labels = |column| members(column).map(|(label, _)| label);
    let first = columns[0].1;
    if let Some((_, other)) = columns.iter().find(|(_, column)| !labels(column).eq(labels(first))) {
        return Err(source.error(other, "this column has other rows than the first"));
    }
    let mut columns: Vec<_> = columns.into_iter().map(|(_, column)| members(column)).collect();
    Ok(Box::new(labels(first).map(move |_| {
        Row::new(
            source,
            text,
            columns.iter_mut().filter_map(|column| Some(unquoted(column.next()?.1))),
        )
    })))
}
