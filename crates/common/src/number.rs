//! The one parser of numbers, for files and for options. No number passes through a float.

use anyhow::{Result, bail, ensure};
use magic_solver::Fraction;
use std::ops::RangeInclusive;

/// Longer text is not looked at.
const LONGEST: usize = 400;
/// The signs that word processors and typesetters use for a minus.
const DASHES: [char; 8] = ['−', '–', '—', '‐', '‑', '‒', '﹣', '－'];
const FRACTION_SIGNS: &str = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒";
const THEIR_VALUES: &str =
    "1/2 1/3 2/3 1/4 3/4 1/5 2/5 3/5 4/5 1/6 5/6 1/7 1/8 3/8 5/8 7/8 1/9 1/10";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unreadable {
    NoNumber,
    /// In `1,000`, the comma may be a decimal mark or a thousands separator.
    Ambiguous,
    /// It is meant as a number, but is too long or badly formed.
    Malformed,
    NotWhole,
}

impl std::fmt::Display for Unreadable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::NoNumber => "is not a number",
            Self::Ambiguous => "is ambiguous: write a decimal point, and no thousands separator",
            Self::Malformed => "is not a number of at most 18 digits without a thousands separator",
            Self::NotWhole => "is not a plain whole number",
        })
    }
}

/// Reads `7`, `7.0`, `7,0`, `7e0`, `–7`, `5/2`, `2 1/2`, `2½` and `2\frac{1}{2}`.
pub fn exact(text: &str) -> Result<Fraction, Unreadable> {
    if let Ok(number) = text.parse::<i64>() {
        return Ok(number.into());
    } else if text.len() > LONGEST || !text.contains(char::is_numeric) {
        return Err(Unreadable::NoNumber);
    }
    let text = in_ascii(text.trim());
    let (is_negative, digits) = match text.strip_prefix(['-', '+']) {
        Some(digits) => (text.starts_with('-'), digits.trim_start()),
        None => (false, &*text),
    };
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    if !mantissa.chars().all(|c| c.is_ascii_digit() || ".,'/ ".contains(c))
        || !mantissa.contains(|c: char| c.is_ascii_digit())
        || mantissa.matches('/').count() > 1
        || exponent.parse::<i64>().is_err()
    {
        return Err(Unreadable::NoNumber);
    } else if may_separate_thousands(digits, ',') {
        return Err(Unreadable::Ambiguous);
    }
    let number = match digits.split_once(' ').filter(|(_, part)| !part.starts_with('/')) {
        Some((whole, part)) if !whole.ends_with('/') => mixed(whole, part.trim_start()),
        _ => digits.replace(',', ".").parse().ok(),
    };
    let signed = |number: Fraction| {
        let size = i64::try_from(number.numerator()).ok()?;
        Fraction::new(if is_negative { -size } else { size }, number.denominator().try_into().ok()?)
    };
    number.and_then(signed).ok_or(Unreadable::Malformed)
}

pub fn whole(text: &str) -> Result<i128, Unreadable> {
    text.parse().or_else(|_| exact(text)?.in_units(1).ok_or(Unreadable::NotWhole))
}

/// Whether the text has one to three digits, `mark`, and exactly three more.
pub fn may_separate_thousands(text: &str, mark: char) -> bool {
    text.trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(head, tail)| {
        let are_digits = head.bytes().chain(tail.bytes()).all(|byte| byte.is_ascii_digit());
        are_digits && (1..=3).contains(&head.len()) && !head.starts_with('0') && tail.len() == 3
    })
}

/// Writes every minus as `-`, and every fraction in the form ` 1/2`.
fn in_ascii(text: &str) -> String {
    let mut plain =
        text.replace(DASHES, "-").replace(['⁄', '∕'], "/").replace(char::is_whitespace, " ");
    for (sign, value) in FRACTION_SIGNS.chars().zip(THEIR_VALUES.split(' ')) {
        if !plain.is_ascii() {
            plain = plain.replace(sign, &format!(" {value}"));
        }
    }
    latex_fraction(&plain).unwrap_or(plain).trim().into()
}

fn latex_fraction(text: &str) -> Option<String> {
    let (before, command) = text.split_once('\\')?;
    let (size, arguments) = command.split_once("frac")?;
    let arguments = ["", "t", "d", "s", "c", "nice"].contains(&size).then_some(arguments.trim())?;
    let (above, below) = match arguments.strip_prefix('{') {
        Some(rest) => rest.strip_suffix('}')?.split_once("}{")?,
        None => arguments.split_at_checked(1).filter(|(_, below)| below.len() == 1)?,
    };
    Some(format!("{before} {above}/{below}"))
}

/// `part` must be a proper fraction.
fn mixed(whole: &str, part: &str) -> Option<Fraction> {
    let (above, below) = part.split_once('/')?;
    let [whole, above, below] = [whole, above, below].map(|digits| digits.parse::<i64>().ok());
    let (above, below) = above.zip(below).filter(|(above, below)| above < below)?;
    Fraction::new(whole?.checked_mul(below)?.checked_add(above)?, below)
}

/// Whole numbers and inclusive ranges, such as `3,5,8..10`.
pub fn ranges(text: &str) -> Result<Vec<RangeInclusive<i64>>> {
    let text = text.trim_matches(['[', ']']).replace(DASHES, "-");
    let tight = text.split("..").map(str::trim).collect::<Vec<_>>().join("..");
    let items = tight.split([',', ';', ' ', '\n', '\t']).filter(|item| !item.is_empty());
    items.map(range).collect()
}

fn range(item: &str) -> Result<RangeInclusive<i64>> {
    let (first, last) = ends_of_range(item);
    let (Some(first), Some(last)) = (end_of_range(first), end_of_range(last)) else {
        bail!("{item:?} is neither a whole number nor a range such as 3..16");
    };
    ensure!(first <= last, "the range {item} is reversed; write {last}..{first}");
    Ok(first..=last)
}

/// A single number is both ends. A dash in the first place is a minus.
fn ends_of_range(item: &str) -> (&str, &str) {
    if let Some(ends) = item.split_once("..=").or_else(|| item.split_once("..")) {
        return ends;
    }
    match item.char_indices().skip(1).find(|&(_, character)| character == '-') {
        Some((dash, _)) => (&item[..dash], &item[dash + 1..]),
        None => (item, item),
    }
}

fn end_of_range(text: &str) -> Option<i64> {
    // These are what is left of the mistakes `1...9` and `1,000`.
    if text.starts_with('.') || text == "000" {
        return None;
    }
    whole(text).ok()?.try_into().ok()
}

/// Adds the numbers of `range`, up to `limit` in all.
pub fn extend(numbers: &mut Vec<i64>, range: RangeInclusive<i64>, limit: usize) -> Result<()> {
    let fits = range.end().abs_diff(*range.start()) < (limit - numbers.len()) as u64;
    ensure!(fits, "that is past the limit of {limit} numbers");
    numbers.extend(range);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::{Unreadable::*, *};

    #[test]
    fn every_spelling_is_exact() {
        for text in [
            "5/2",
            "5 / 2",
            "2.5",
            "2,5",
            "25e-1",
            "+2 1/2",
            "2½",
            "2 ½",
            "2 1⁄2",
            r"2\frac{1}{2}",
            r"\tfrac52",
            "2,5000",
        ] {
            assert_eq!(exact(text), Ok(Fraction::new(5, 2).unwrap()), "{text}");
            for minus in ["-", "–", "−", "— "] {
                let negative = format!("{minus}{}", text.trim_start_matches('+'));
                assert_eq!(exact(&negative), Ok(Fraction::new(-5, 2).unwrap()), "{negative}");
            }
        }
        assert_eq!(exact(r"\frac{-1}{2}"), exact("-0,500"));
        assert_eq!(exact("⅒"), exact(".1"));
        assert_eq!(["8.000000000000000000e+00", "8.", "16/2"].map(whole), [Ok(8); 3]);
        assert_eq!(whole("9007199254740993.0"), Ok(9_007_199_254_740_993));
    }

    #[test]
    fn nothing_is_rounded_or_guessed() {
        for (text, why) in [
            ("5.0000000000000001", NotWhole),
            ("5.00000000000000000000001", Malformed),
            ("1,000", Ambiguous),
            ("–12,345", Ambiguous),
            ("1,000,000", Malformed),
            ("1 000", Malformed),
            ("2 3/2", Malformed),
            ("1/0", Malformed),
            ("1e400", Malformed),
            ("--1", NoNumber),
            ("2-1/2", NoNumber),
            ("l6", NoNumber),
            ("inf", NoNumber),
            ("²", NoNumber),
        ] {
            assert_eq!(whole(text), Err(why), "{text}");
        }
    }
}
