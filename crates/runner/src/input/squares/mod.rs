//! Squares, whole or in part.

mod clue_list;
mod full;
mod grid;
mod partial;
mod shape;

pub use grid::{BLANK, Grid, Values};

use super::document::Document;
use super::entry::read_number;
use super::formats::json::{self, Content, Object};
use super::formats::{self, Rows};
use super::frame::{Hints, ReadAs};
use super::lookahead::Lookahead;
use super::source::Source;
use anyhow::{Context, Result, anyhow};

type Grids<'a> = Box<dyn Iterator<Item = Result<Grid>> + 'a>;

/// One square, which may have blanks. `order` is the one that the options suggest.
pub fn read_partial(
    document: &Document,
    read_as: Option<ReadAs>,
    order: Option<usize>,
) -> Result<Grid> {
    let mut grids = read(document, Hints { read_as, order, blanks: true, margins: true });
    let grid = grids.next().context("no square")??;
    match grids.next().transpose()? {
        Some(_) => Err(anyhow!("{}: it holds several squares; give one at a time", document.name)),
        None => Ok(grid),
    }
}

/// One or more squares without blanks, as they come. Nothing follows an error.
pub fn read_full(
    document: &Document,
    read_as: Option<ReadAs>,
    order: Option<usize>,
) -> impl Iterator<Item = Result<Grid>> {
    read(document, Hints { read_as, order, blanks: false, margins: true })
}

fn read(document: &Document, hints: Hints) -> impl Iterator<Item = Result<Grid>> {
    let source = document.source();
    let grids: Grids = match json::objects(source) {
        Some(objects) => Box::new(objects.flat_map(move |object| {
            let grids = object.and_then(|object| from_json(source, object, hints));
            grids.unwrap_or_else(|error| Box::new(std::iter::once(Err(error))))
        })),
        None => from_rows(source, formats::rows(source, source.text), hints),
    };
    let mut grids = grids.peekable();
    let none = grids.peek().is_none().then(|| Err(anyhow!("it holds no square")));
    grids.chain(none).scan(false, |failed, grid| {
        (!std::mem::replace(failed, grid.is_err()))
            .then(|| grid.with_context(|| document.name.clone()))
    })
}

fn from_rows<'a>(source: Source<'a>, rows: Rows<'a>, hints: Hints) -> Grids<'a> {
    if hints.blanks {
        Box::new(partial::read(&mut Lookahead::new(source, rows), hints).transpose().into_iter())
    } else {
        Box::new(full::read(source, rows, hints))
    }
}

fn from_json<'a>(source: Source<'a>, object: Object<'a>, hints: Hints) -> Result<Grids<'a>> {
    let Object { text, order, values, any_values, kinds, content, other_grid } = object;
    let source = Source { fractions: source.fractions || any_values, ..source };
    if let Some(other) = other_grid.filter(|_| !hints.blanks) {
        return Err(source
            .error(other, "a second grid, which would not be checked; list all under `squares`"));
    }
    let values = values.map(|mut rows| -> Result<_> {
        let row = rows.next().context("no values")??;
        row.range(0..row.len()).map(|field| read_number(source, field)).collect::<Result<Vec<_>>>()
    });
    let values = values
        .transpose()?
        .map(|list| Values::Listed(list.into()))
        .or(any_values.then_some(Values::Any));
    // A kind that is not known here may be another program's label.
    let kinds: Vec<_> = kinds
        .and_then(|list| list.split(',').map(|kind| kind.parse().ok()).collect())
        .unwrap_or_default();
    let hints = Hints { order: order.or(hints.order), ..hints };
    let listed = |order, rows| {
        let grid = clue_list::read(&mut Lookahead::new(source, rows), order, text, hints.blanks);
        Box::new(std::iter::once(grid.map(|(grid, _)| grid))) as Grids
    };
    let grids = match (content, order) {
        (Content::Clues(rows), Some(order)) => listed(order, rows),
        (Content::Clues(_), None) => {
            return Err(source.error(text, "a list of clues needs an `order` beside it"));
        }
        (Content::Text(lists), Some(order))
            if clue_list::are_triples(formats::rows(source, lists), order) =>
        {
            listed(order, formats::rows(source, lists))
        }
        (Content::Text(lists), _) => from_rows(source, formats::rows(source, lists), hints),
        (Content::Grid(rows), _) => from_rows(source, rows, hints),
    };
    Ok(Box::new(grids.map(move |grid| {
        let grid = Grid { values: values.clone(), kinds: kinds.clone(), ..grid? };
        match order.filter(|&order| order != grid.order) {
            Some(order) => Err(source
                .error(text, format!("`order` is {order}, but the grid has order {}", grid.order))),
            None => Ok(grid),
        }
    })))
}

#[cfg(test)]
mod forms;
#[cfg(test)]
mod tests;
