//! The rules that a JSON object states beside its grid. Each is obeyed or refused.

use crate::input::entry::read_number;
use crate::input::formats::json::{items, unquoted};
use crate::input::source::{Omission, Source};
use anyhow::Result;
use magic_common::number;
use magic_solver::{Fraction, Kind, Puzzle};
use std::sync::Arc;

/// These lists hold keys in lower case, and without spaces, `-` and `_`.
const SUMS: &str =
    "linesum sum magicsum magicconstant magicnumber constant target targetsum rowsum total";
const UNKNOWN_RULES: &str = "diagonals distinct min max minvalue maxvalue range";
/// These keys say nothing about the question.
const NOTES: &str = "name title id comment description source method methods unique";

/// The numbers that a square is to hold.
#[derive(Clone, Debug)]
pub enum Values {
    Any,
    Listed(Arc<[i64]>),
}

#[derive(Clone, Debug, Default)]
pub struct FileRules {
    pub values: Option<Values>,
    pub kinds: Vec<Kind>,
    pub sum: Option<Fraction>,
    /// Whether no `values` means 1 to n², as in this program's output.
    pub is_output: bool,
}

impl FileRules {
    /// With `checks_all`, a further grid is an error, since it would not be checked.
    pub(super) fn read(source: Source, members: &[(&str, &str)], checks_all: bool) -> Result<Self> {
        let mut rules = Self::default();
        for &(key, value) in members.iter().filter(|(_, value)| *value != "null") {
            let name = key.to_lowercase().replace(['_', '-', ' '], "");
            let is_among = |names: &str| names.split(' ').any(|known| known == name);
            let error = |message: &dyn std::fmt::Display| {
                source.error(value, format!("`{key}`: {message}"))
            };
            if is_among("kind kinds") || name == "type" && kinds(value).is_ok() {
                rules.kinds.extend(kinds(value).map_err(|why| error(&why))?);
            } else if let (Ok(kind), "true") = (name.parse(), value) {
                rules.kinds.push(kind);
            } else if is_among(SUMS) {
                let sum = number::exact(unquoted(value))
                    .map_err(|why| error(&format!("{value} {why}")))?;
                if rules.sum.replace(sum).is_some_and(|other| other != sum) {
                    return Err(error(&"another key gives another sum"));
                }
            } else if is_among("values numbers") && rules.values.is_none() {
                rules.values = Some(values(source, value)?);
            } else if is_among(UNKNOWN_RULES) || is_among("values numbers") {
                return Err(error(
                    &"this rule is not read; state it as `kind`, `values` or `line_sum`",
                ));
            } else if checks_all && items(value).any(|item| item.starts_with('[')) {
                return Err(error(
                    &"this second grid would not be checked; list all grids under `squares`",
                ));
            } else if !is_among(NOTES) {
                source.note(Omission::OtherFields, value);
            }
        }
        Ok(rules)
    }
}

/// A list, or a text with commas or `+`.
fn kinds(value: &str) -> Result<Vec<Kind>, magic_solver::Error> {
    let texts = if value.starts_with('[') { items(value).collect() } else { vec![value] };
    texts.into_iter().flat_map(|text| unquoted(text).split([',', '+'])).map(str::parse).collect()
}

fn values(source: Source, value: &str) -> Result<Values> {
    let mut list = Vec::new();
    let limit = Puzzle::MAX_ORDER.pow(2);
    let mut add = |range| number::extend(&mut list, range, limit);
    let added = match unquoted(value) {
        text if text.eq_ignore_ascii_case("any") => return Ok(Values::Any),
        _ if value.starts_with('[') => {
            for item in items(value) {
                add(read_number(source, unquoted(item)).map(|number| number..=number)?)?;
            }
            Ok(())
        }
        text => number::ranges(text).and_then(|ranges| ranges.into_iter().try_for_each(add)),
    };
    added.map_err(|why| source.error(value, format!("`values`: {why}")))?;
    Ok(Values::Listed(list.into()))
}
