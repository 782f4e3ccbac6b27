//! What one field of a grid says.

use super::source::Source;
use anyhow::Result;
use magic_common::number::{self, Unreadable};
use magic_common::terminal::options::{Mention, option_with};
use magic_common::text::excerpt;
use magic_solver::Fraction;

/// How people, JSON, Python, R, Julia and LaTeX write a missing value.
const BLANK_WORDS: &str = "null none nil nan na n/a n.a. <na> #n/a missing nothing blank empty \
                           \\cdot \\square \\_ \\bullet \\ast";

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Number(Fraction),
    Blank,
    /// An unknown, or else a label.
    Letter(char),
}

impl Entry {
    pub fn of(field: &str) -> Result<Self, Unreadable> {
        // Markdown writes a bold number as `**7**`.
        match number::exact(field.trim_matches('*')) {
            Err(Unreadable::NoNumber) if is_blank(field) => Ok(Self::Blank),
            Err(Unreadable::NoNumber) => {
                let letter = field.parse().ok().filter(|c: &char| c.is_alphabetic());
                letter.map(Self::Letter).ok_or(Unreadable::NoNumber)
            }
            number => number.map(Self::Number),
        }
    }

    /// The error says what is wrong with the field.
    pub fn of_a_cell(field: &str, fractions: bool) -> Result<Self, String> {
        let reason = match Self::of(field) {
            Ok(Self::Number(number)) if number.denominator() > 1 && !fractions => {
                format!("{} ({})", Unreadable::NotWhole, advice_on_fractions())
            }
            Ok(entry) => return Ok(entry),
            Err(Unreadable::NoNumber) => {
                "is neither a number nor a blank (. _ ? - or a letter)".into()
            }
            Err(why) => why.to_string(),
        };
        Err(format!("{} {reason}", excerpt(field)))
    }

    pub fn read(source: Source, field: &str) -> Result<Self> {
        Self::of_a_cell(field, source.fractions).map_err(|message| source.error(field, message))
    }
}

pub fn advice_on_fractions() -> String {
    format!("squares take fractions with `{}`", option_with("values", "any"))
}

pub fn advice_on_blanks() -> String {
    format!("`{}` fills blanks", Mention::Command("complete"))
}

fn is_blank(field: &str) -> bool {
    field.chars().all(is_blank_mark) && !is_a_term(field.trim_matches('*'))
        || BLANK_WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(field))
}

/// Marks that say something about an unknown, such as `-x`, `x+x` or `-?`.
fn is_a_term(marks: &str) -> bool {
    let is_x = |mark: char| mark.eq_ignore_ascii_case(&'x');
    let is_sign = |mark: char| "+-–".contains(mark);
    let has_a_sign_first = marks.starts_with(is_sign) && marks.matches(is_sign).count() == 1;
    marks.contains(is_x) && !marks.chars().all(is_x)
        || has_a_sign_first && marks.chars().count() > 1
}

pub fn is_blank_mark(c: char) -> bool {
    "._?-+xX*·•–—□".contains(c)
}

/// The whole number in a field, if it holds one.
pub fn number(field: &str) -> Option<i64> {
    field.parse().ok().or_else(|| number::whole(field.trim_matches('*')).ok()?.try_into().ok())
}

pub fn read_number(source: Source, field: &str) -> Result<i64> {
    Entry::read(Source { fractions: false, ..source }, field)?;
    number(field).ok_or_else(|| source.error(field, "expected a number, not a blank"))
}
