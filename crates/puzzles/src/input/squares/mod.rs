//! Squares, whole or in part.

mod bare;
mod closing;
mod clue_list;
mod column;
mod grid;
mod lines;
mod reader;
mod rules;
mod shape;
mod stated_sum;

pub use grid::{BLANK, Grid};
pub use rules::{FileRules, Values};

use super::advice::advise;
use super::document::Document;
use super::formats;
use super::formats::json::{self, Content, Object};
use super::frame::Hints;
use super::lookahead::Lookahead;
use super::source::Source;
use anyhow::{Context, Result, anyhow};
use reader::Reader;

type Grids<'a> = Box<dyn Iterator<Item = Result<Grid>> + 'a>;

/// One square, which may have blanks.
pub fn read_partial(document: &Document, hints: Hints) -> Result<Grid> {
    with_advice(document, hints, read_one)
}

/// One or more squares that may have blanks. A file of one is read just as by [`read_partial`].
pub fn read_several(document: &Document, hints: Hints) -> Result<Vec<Grid>> {
    with_advice(document, hints, |document, hints| match read_one(document, hints) {
        Ok(grid) => Ok(vec![grid]),
        Err(_) => read(document, Hints { blanks: true, several: true, ..hints }).collect(),
    })
}

/// One or more squares without blanks, as they come. Nothing follows an error.
pub fn read_full(document: &Document, hints: Hints) -> impl Iterator<Item = Result<Grid>> {
    let is_readable = move |copy: &Document, read_as| {
        read(copy, Hints { read_as: Some(read_as), ..hints }).all(|grid| grid.is_ok())
    };
    read(document, hints)
        .map(move |grid| grid.map_err(|error| advise(error, document, hints.read_as, is_readable)))
}

fn with_advice<T>(
    document: &Document,
    hints: Hints,
    read: fn(&Document, Hints) -> Result<T>,
) -> Result<T> {
    let is_readable =
        |copy: &Document, read_as| read(copy, Hints { read_as: Some(read_as), ..hints }).is_ok();
    read(document, hints).map_err(|error| advise(error, document, hints.read_as, is_readable))
}

fn read_one(document: &Document, hints: Hints) -> Result<Grid> {
    let mut grids = read(document, Hints { blanks: true, ..hints });
    let grid = grids.next().context("no square")??;
    match grids.next().transpose()? {
        Some(_) => Err(anyhow!("{}: it holds several squares; give one at a time", document.name)),
        None => Ok(grid),
    }
}

fn read(document: &Document, hints: Hints) -> impl Iterator<Item = Result<Grid>> {
    let hints = Hints { margins: true, ..hints };
    let source = Source { fractions: hints.has_free_values, ..document.source() };
    let grids: Grids = match json::objects(source) {
        Some(objects) => {
            let grids = objects.flat_map(move |object| {
                let grids = object.and_then(|object| from_json(source, object, hints));
                grids.unwrap_or_else(|error| Box::new(std::iter::once(Err(error))))
            });
            // The first grid uses up the titles.
            let mut titles = json::titles(source);
            Box::new(grids.map(move |grid| {
                titles.try_fold(grid?, |grid, title| stated_sum::apply_line(source, grid, title))
            }))
        }
        None => Box::new(Reader::new(source, formats::rows(source, source.text), hints)),
    };
    let mut grids = grids.peekable();
    let none = grids.peek().is_none().then(|| Err(anyhow!("it holds no square")));
    grids.chain(none).scan(false, |has_failed, grid| {
        if *has_failed {
            return None;
        }
        *has_failed = grid.is_err();
        Some(grid.with_context(|| document.name.clone()))
    })
}

fn from_json<'a>(source: Source<'a>, object: Object<'a>, hints: Hints) -> Result<Grids<'a>> {
    let Object { text, order, others, is_output, content } = object;
    let rules = FileRules { is_output, ..FileRules::read(source, &others, !hints.blanks)? };
    let has_free_values = match &rules.values {
        Some(values) => matches!(values, Values::Any),
        None => hints.has_free_values || rules.sum.is_some(),
    };
    let source = Source { fractions: has_free_values, ..source };
    let hints = Hints {
        order: order.or(hints.order),
        sum: rules.sum.or(hints.sum),
        has_free_values,
        ..hints
    };
    let listed = |order, rows| {
        let grid = clue_list::read(
            &mut Lookahead::new(source, rows),
            order,
            text,
            usize::MAX,
            hints.blanks,
        );
        Box::new(std::iter::once(grid.map(|(grid, _)| grid))) as Grids
    };
    let grids = match (content, order) {
        (Content::Clues(rows), Some(order)) => listed(order, rows),
        (Content::Clues(_), None) => {
            return Err(source.error(text, "a list of clues needs an `order` beside it"));
        }
        (Content::Text(lists), Some(order))
            if clue_list::are_triples(
                formats::rows(source, lists),
                order,
                Hints { order: None, ..hints },
            ) =>
        {
            listed(order, formats::rows(source, lists))
        }
        (Content::Text(lists), _) => {
            Box::new(Reader::new(source, formats::rows(source, lists), hints))
        }
        (Content::Grid(rows), _) => Box::new(Reader::new(source, rows, hints)),
    };
    Ok(Box::new(grids.map(move |grid| {
        let grid = Grid { rules: Some(rules.clone()), ..grid? };
        if let Some(order) = order
            && order != grid.order
        {
            let message = format!("`order` is {order}, but the grid has order {}", grid.order);
            return Err(source.error(text, message));
        }
        Ok(grid)
    })))
}

#[cfg(test)]
mod forms;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod tests;
