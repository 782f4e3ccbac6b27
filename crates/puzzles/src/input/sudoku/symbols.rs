//! The digits of a Sudoku: in figures, letters or separated numbers.

use crate::input::entry::{Entry, is_blank_mark, number};
use magic_common::terminal::words::joined;
use magic_common::text::excerpt;

const DIGITS: &str = "123456789ABCDEFGHIJKLMNOP";
const HEXADECIMAL: &str = "0123456789ABCDEF";
const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXY";

/// A line of a file, or a grid of an array, from 1.
#[derive(Clone, Copy)]
pub enum Place {
    Line(usize),
    Grid(usize),
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Grid(grid) => write!(f, "puzzle {grid}"),
        }
    }
}

pub struct Written {
    /// Where it begins.
    pub place: Place,
    /// In row order, with 0 for a blank.
    pub cells: Vec<u8>,
    /// The symbols of the digits, or `None` for separated numbers.
    alphabet: Option<&'static str>,
}

impl Written {
    pub fn of_numbers(place: Place, cells: Vec<u8>) -> Self {
        Self { place, cells, alphabet: None }
    }

    /// One line, in the symbols of the puzzle. No cell may be blank.
    pub fn spell(&self) -> String {
        let cells = &self.cells;
        match self.alphabet {
            Some(symbols) => cells
                .iter()
                .map(|&cell| char::from(symbols.as_bytes()[usize::from(cell) - 1]))
                .collect(),
            None => joined(cells, " "),
        }
    }
}

/// The one symbol that stands for every blank, if that is a letter. Beside another blank, a letter
/// is more likely a typing error.
fn letter_for_blanks<'a>(symbols: &[&'a str]) -> Option<&'a str> {
    let side = symbols.len().isqrt();
    let mut others = symbols.iter().copied().filter(|symbol| {
        let is_a_digit = number(symbol).is_some_and(|digit| (1..=side as i64).contains(&digit));
        let is_a_high_digit = side > 9 && is_a_digit_in_letters(symbol, symbols);
        !is_a_digit && !is_a_high_digit
    });
    let blank = others.next().filter(|&blank| blank != ".")?;
    let is_a_letter = matches!(Entry::of(blank), Ok(Entry::Letter(_)));
    let has_digits = || symbols.iter().any(|&symbol| symbol != blank);
    (is_a_letter && has_digits() && others.all(|other| other == blank)).then_some(blank)
}

/// In a large puzzle, a letter is a digit unless it occurs more often than any digit can.
fn is_a_digit_in_letters(symbol: &str, symbols: &[&str]) -> bool {
    matches!(Entry::of(symbol), Ok(Entry::Letter(_)))
        && symbols.iter().filter(|&&other| other == symbol).count() <= symbols.len().isqrt()
}

/// The error has the index of a wrong symbol, and what is wrong.
pub fn decode(symbols: &[&str], place: Place) -> Result<Written, (usize, String)> {
    let Some(blank) = letter_for_blanks(symbols) else { return with_usual_blanks(symbols, place) };
    let usual = symbols.iter().map(|&symbol| if symbol == blank { "." } else { symbol });
    with_usual_blanks(&Vec::from_iter(usual), place)
}

fn with_usual_blanks(symbols: &[&str], place: Place) -> Result<Written, (usize, String)> {
    let side = symbols.len().isqrt();
    let any = |test: fn(char) -> bool| symbols.iter().any(|symbol| symbol.contains(test));
    let numbers =
        symbols.iter().any(|symbol| symbol.len() > 1 && symbol.contains(char::is_numeric));
    let has_digit = any(|c| ('1'..='9').contains(&c));
    let has_digit_in_letters =
        || symbols.iter().any(|symbol| matches!(Entry::of(symbol), Ok(Entry::Letter(_))));
    // A solved grid has no other blank, and each digit 16 times.
    let zeros = symbols.iter().filter(|&&symbol| symbol == "0").count();
    let zero_is_digit =
        || (zeros > 0 && any(is_blank_mark) || zeros == 16) && !any(|c| matches!(c, 'G' | 'g'));
    let alphabet = match side {
        16 if zero_is_digit() && !numbers => HEXADECIMAL,
        16 | 25 if !has_digit && any(char::is_alphabetic) => LETTERS,
        4 | 9 if !has_digit && has_digit_in_letters() => &LETTERS[..side],
        _ => DIGITS,
    };
    let has_a_zero = || symbols.iter().any(|symbol| symbol.starts_with('0'));
    let digit = |(at, &symbol): (usize, &&str)| {
        let listed = match symbol.as_bytes() {
            // Most symbols of a long list are this blank.
            b"." => return Ok(0),
            [byte] => alphabet.bytes().position(|digit| digit == byte.to_ascii_uppercase()),
            _ => None,
        };
        let as_a_number = || match Entry::of(symbol).ok()? {
            // Beside −1, a zero may be a digit.
            Entry::Number(number) if number == (-1).into() => (!has_a_zero()).then_some(0),
            Entry::Number(number) => number.in_units(1)?.try_into().ok(),
            entry => (entry == Entry::Blank).then_some(0),
        };
        match listed.map(|index| index + 1).or_else(as_a_number) {
            Some(digit) if digit <= side => Ok(digit as u8),
            _ => Err((
                at,
                format!("{} is not a digit or blank of a {side}×{side} Sudoku", excerpt(symbol)),
            )),
        }
    };
    let cells = symbols.iter().enumerate().map(digit).collect::<Result<_, _>>()?;
    Ok(Written { place, cells, alphabet: (side <= 9 || !numbers).then_some(alphabet) })
}
