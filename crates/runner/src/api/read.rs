//! Readers for the values of keywords.

use super::value::Value;
use anyhow::{Context, Result, anyhow, bail, ensure};
use magic_common::number::{self, Unreadable};
use magic_common::terminal::words::joined;
use magic_experiment::model::expand_names;
use magic_puzzles::input::squares::Values;
use magic_solver::{Fraction, Method, Puzzle};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

pub fn flag(value: &Value) -> Result<bool> {
    match value {
        Value::Flag(flag) => Ok(*flag),
        Value::Whole(bit @ 0..=1) => Ok(*bit == 1),
        _ => value.word()?.parse().ok().context("it must be true or false"),
    }
}

pub fn path(value: &Value) -> Result<PathBuf> {
    match value {
        Value::Path(path) => Ok(path.clone()),
        Value::Text(text) => Ok(text.into()),
        _ => value.word().map(PathBuf::from),
    }
}

/// Patterns are replaced by their matches.
pub fn paths(value: &Value) -> Result<Vec<PathBuf>> {
    ensure!(!value.items().is_empty(), "no file is given");
    let paths: Vec<PathBuf> = value.items().into_iter().map(path).collect::<Result<_>>()?;
    Ok(super::patterns::expand_all(&paths))
}

pub fn parsed<T: FromStr<Err: Display>>(value: &Value) -> Result<T> {
    value.word()?.parse().map_err(|error| anyhow!("{error:#}"))
}

/// A list, or a text with commas. A sweep of parameters gives a name for each combination.
pub fn names<T: FromStr<Err: Display> + Ord>(value: &Value) -> Result<BTreeSet<T>> {
    let lists: Vec<String> = value.items().into_iter().map(Value::word).collect::<Result<_>>()?;
    ensure!(!lists.is_empty(), "no name is given");
    expand_names(&lists)?.into_iter().map(|name| parsed(&Value::Text(name))).collect()
}

pub fn choice<T: Copy>(names: &[(&str, T)], value: &Value) -> Result<T> {
    let word = value.word()?;
    let chosen = names.iter().find(|(name, _)| name.eq_ignore_ascii_case(&word));
    let all = joined(names.iter().map(|(name, _)| name), ", ");
    Ok(chosen.with_context(|| format!("{word:?} is not one of {all}"))?.1)
}

/// Reads `auto` as `None`.
pub fn method_or_auto(value: &Value) -> Result<Option<Method>> {
    (!value.word()?.eq_ignore_ascii_case("auto")).then(|| parsed(value)).transpose()
}

/// Whole numbers and inclusive ranges, at most `limit` of them.
fn numbers(value: &Value, limit: usize) -> Result<Vec<i64>> {
    let mut numbers = Vec::new();
    for item in value.items() {
        let ranges = match item {
            Value::Range(range) => vec![range.clone()],
            &Value::Whole(number) if number.unsigned_abs() < 1 << 63 => {
                vec![number as i64..=number as i64]
            }
            _ => number::ranges(&item.word()?)?,
        };
        for range in ranges {
            number::extend(&mut numbers, range, limit)?;
        }
    }
    ensure!(!numbers.is_empty(), "no number is given");
    Ok(numbers)
}

fn whole(value: &Value) -> Result<i128> {
    let word = value.word()?;
    number::whole(&word).map_err(|why| anyhow!("{word:?} {why}"))
}

pub fn fraction(value: &Value) -> Result<Fraction> {
    let word = value.word()?;
    number::exact(&word).map_err(|why| anyhow!("{word:?} {why}"))
}

pub fn order(value: &Value) -> Result<usize> {
    let order = whole(value)?;
    usize::try_from(order).ok().with_context(|| format!("no magic square of order {order} exists"))
}

pub fn orders(value: &Value) -> Result<BTreeSet<usize>> {
    numbers(value, Puzzle::MAX_ORDER)?
        .into_iter()
        .map(|number| order(&Value::Whole(number.into())))
        .collect()
}

pub fn values(value: &Value) -> Result<Values> {
    if value.word().is_ok_and(|word| word.eq_ignore_ascii_case("any")) {
        return Ok(Values::Any);
    }
    Ok(Values::Listed(numbers(value, Puzzle::MAX_ORDER.pow(2))?.into()))
}

pub fn seed(value: &Value) -> Result<u64> {
    whole(value)?.try_into().ok().context("it must be from 0 to 2⁶⁴ − 1")
}

/// A whole number from 1 to `LIMIT`.
pub fn count<const LIMIT: u32>(value: &Value) -> Result<u32> {
    let count = whole(value)?;
    ensure!(count >= 1, "it must be at least 1, not {count}");
    ensure!(count <= LIMIT.into(), "{count} is past the limit of {LIMIT}");
    Ok(count as u32)
}

pub fn threads(value: &Value) -> Result<usize> {
    count::<1024>(value).map(|threads| threads as usize)
}

fn seconds(value: &Value) -> Result<f64> {
    let text = value.word()?;
    ensure!(!text.starts_with('-'), "a time cannot be negative");
    let digits = text.strip_suffix('s').unwrap_or(&text);
    // Seconds are stored as a float, and must read back as the same one.
    let seconds = match (digits.parse::<f64>(), number::exact(digits)) {
        (Ok(seconds), _) => seconds,
        (_, Ok(seconds)) => seconds.numerator() as f64 / seconds.denominator() as f64,
        (_, Err(why @ Unreadable::Ambiguous)) => bail!("{text:?} {why}"),
        _ => match humantime::parse_duration(&text) {
            Ok(duration) => duration.as_secs_f64(),
            Err(_) => bail!("expected a time such as 90, 90s, 30m or 2h, not {text:?}"),
        },
    };
    ensure!(!seconds.is_nan(), "NaN is not a time");
    ensure!(seconds <= 1e9, "that is past the limit of 10⁹ seconds");
    Ok(seconds)
}

pub fn time_limit(value: &Value) -> Result<f64> {
    let seconds = seconds(value)?;
    ensure!(seconds >= 1e-9, "a time limit must be above zero");
    Ok(seconds)
}

/// Reads `unlimited` as infinity.
pub fn budget(value: &Value) -> Result<f64> {
    if value.word()?.eq_ignore_ascii_case("unlimited") { Ok(f64::INFINITY) } else { seconds(value) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(text: &str) -> Value {
        Value::Text(text.into())
    }

    #[test]
    fn ranges_are_inclusive_in_every_spelling() {
        let typed = Value::List(vec![Value::Whole(5), Value::Range(3..=4)]);
        for value in
            ["3..5", "3..=5", "3-5", "5,3,4,4", "3, 4 .. 5"].map(text).iter().chain([&typed])
        {
            assert_eq!(orders(value).unwrap(), [3, 4, 5].into(), "{value:?}");
        }
        assert_eq!(numbers(&text("-2..1,-7,-4--3"), 9).unwrap(), [-2, -1, 0, 1, -7, -4, -3]);
    }

    #[test]
    fn a_huge_range_is_refused_before_it_is_listed() {
        assert!(numbers(&text("-9223372036854775808..9223372036854775807"), 9).is_err());
        assert!(numbers(&text("1..9,1"), 9).is_err());
    }

    #[test]
    fn times_take_units() {
        let parsed = ["90", "90s", "0.5", "30m", "1.5h", "250ms"]
            .map(|time| time_limit(&text(time)).unwrap());
        assert_eq!(parsed, [90.0, 90.0, 0.5, 1800.0, 5400.0, 0.25]);
    }
}
