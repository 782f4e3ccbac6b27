//! What one field of a grid says.

use super::source::Source;
use crate::text::excerpt;
use anyhow::Result;
use magic_solver::Fraction;

/// How JSON, Python, R, Julia and LaTeX write a missing value.
const BLANK_WORDS: [&str; 9] =
    ["null", "none", "nan", "na", "<na>", "missing", "nothing", r"\cdot", r"\square"];

const LONGEST_NUMBER: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Number(i64),
    Blank,
    /// An unknown, or else a label.
    Letter(char),
}

impl Entry {
    pub fn of(field: &str) -> Option<Self> {
        if let Some(number) = field.parse().ok().or_else(|| dressed_number(field)) {
            return (number != i64::MIN).then_some(Self::Number(number));
        }
        if field.chars().all(is_blank_mark)
            || BLANK_WORDS.iter().any(|word| word.eq_ignore_ascii_case(field))
        {
            return Some(Self::Blank);
        }
        field.parse().ok().filter(|c: &char| c.is_alphabetic()).map(Self::Letter)
    }

    pub fn read(source: Source, field: &str) -> Result<Self> {
        Self::of(field).ok_or_else(|| {
            let reason = if source.fractions && is_numeric(field) {
                "is no number of at most 18 digits (write a decimal point, and no thousands separator)"
            } else if fraction(field).is_some_and(|number| number.denominator() > 1) {
                "is not a plain whole number (squares take fractions with `--values any`)"
            } else if is_numeric(field) {
                "is not a plain whole number in range (write no thousands separator)"
            } else {
                "is neither a whole number nor a blank (. _ ? - or a letter)"
            };
            source.error(field, format!("{} {reason}", excerpt(field)))
        })
    }
}

pub fn number(field: &str) -> Option<i64> {
    match Entry::of(field)? {
        Entry::Number(number) => Some(number),
        _ => None,
    }
}

/// `5/2`, `\frac{5}{2}`, `2.5` or `2,5`, exactly. `1,234` could be either of two numbers, and is none.
pub fn fraction(field: &str) -> Option<Fraction> {
    if field.len() > LONGEST_NUMBER || !field.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let text = field.trim_matches('*').replace('−', "-").replace("}{", "/");
    let text = [r"\frac{", r"\tfrac{", r"\dfrac{"].iter().fold(text, |text, command| {
        match text.strip_suffix('}') {
            Some(open) if open.contains(command) => open.replacen(command, "", 1),
            _ => text,
        }
    });
    let is_ambiguous = text.split_once(',').is_some_and(|(whole, rest)| {
        rest.len() == 3 && !whole.trim_start_matches(['-', '0']).is_empty()
    });
    text.replace(',', ".").parse().ok().filter(|_| !is_ambiguous)
}

/// A cell's number that is not written as a plain whole one, if the source allows fractions.
pub fn read_fraction(source: Source, field: &str) -> Result<Option<Fraction>> {
    if !source.fractions || field.parse::<i64>().is_ok() {
        return Ok(None);
    }
    match fraction(field) {
        None if number(field).is_some() => {
            Err(source.error(field, format!("{} is not exact: write a decimal point, no thousands separator, and at most 18 digits", excerpt(field))))
        }
        fraction => Ok(fraction),
    }
}

pub fn read_number(source: Source, field: &str) -> Result<i64> {
    Entry::read(source, field)?;
    number(field).ok_or_else(|| source.error(field, "expected a number, not a blank"))
}

pub fn is_blank_mark(c: char) -> bool {
    "._?-xX*·–—".contains(c)
}

/// Whether it is meant as one number, be it one that cannot be used.
pub fn is_numeric(field: &str) -> bool {
    let count = |marks: &str| field.matches(|c| marks.contains(c)).count();
    field.contains(|c: char| c.is_ascii_digit())
        && (field.contains("frac{")
            || field.len() <= LONGEST_NUMBER && field.replace(',', ".").parse::<f64>().is_ok()
            || field
                .trim_start_matches(['-', '+'])
                .chars()
                .all(|c| c.is_ascii_digit() || ".,'/".contains(c))
                && count("/") < 2)
}

/// `7.0`, `7,0`, `7e0`, `−7`, and Markdown's `**7**`.
fn dressed_number(field: &str) -> Option<i64> {
    if field.len() > LONGEST_NUMBER || !field.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let number: f64 = field.trim_matches('*').replace(',', ".").replace('−', "-").parse().ok()?;
    (number.fract() == 0.0 && number.abs() < 1e15).then_some(number as i64)
}
