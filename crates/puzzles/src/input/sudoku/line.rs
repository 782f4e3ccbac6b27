//! What one line of a file of Sudoku holds.

use crate::input::entry::{Entry, is_blank_mark};
use crate::input::row::Row;
use crate::input::source::{Omission, Source};
use crate::input::titles::has_text;
use anyhow::Result;
use magic_common::terminal::options::option_with;

pub const SIDES: [usize; 4] = [4, 9, 16, 25];
/// More than any puzzle has. A longer line is not looked at further.
const MAX_SYMBOLS: usize = 700;

pub fn is_length(count: usize) -> bool {
    SIDES.iter().any(|&side| count == side || count == side * side)
}

pub fn characters(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|_| true)
}

/// One symbol for each cell. HoDoKu writes `+` before a digit that was placed. Such a `+` is left
/// out, but only if the text has no fitting length with it, since it may also be a blank.
pub fn cells(symbols: Vec<&str>) -> Vec<&str> {
    if is_length(symbols.len()) {
        return symbols;
    }
    let is_a_mark = |index: usize| {
        symbols[index] == "+"
            && symbols
                .get(index + 1)
                .is_some_and(|next| next.starts_with(|c| ('1'..='9').contains(&c)))
    };
    let unmarked = Vec::from_iter(
        (0..symbols.len()).filter(|&index| !is_a_mark(index)).map(|index| symbols[index]),
    );
    if is_length(unmarked.len()) { unmarked } else { symbols }
}

/// The fields if each is one cell, or else their characters.
pub fn symbols<'a>(row: &Row<'a>) -> Vec<&'a str> {
    let one_cell = |field: &str| {
        field.chars().nth(2).is_none()
            || Entry::of(field).is_ok()
                && (field.trim_end_matches('0').len() <= 3
                    || field.contains(|c: char| c.is_alphabetic() && !is_blank_mark(c)))
                && !field.bytes().all(|byte| byte.is_ascii_digit())
    };
    match (row.used()..=row.len().min(MAX_SYMBOLS)).rfind(|&length| is_length(length)) {
        Some(length) if row.filled().all(one_cell) => row.range(0..length).collect(),
        _ if row.used() == 0 => row.range(0..row.len().min(MAX_SYMBOLS)).collect(),
        _ => cells(row.filled().flat_map(characters).take(MAX_SYMBOLS).collect()),
    }
}

/// Whether it has only blanks and the digits or letters of a 4×4 puzzle.
pub fn is_small(symbol: &str) -> bool {
    symbol.chars().all(|c| "01234ABCDabcd".contains(c) || is_blank_mark(c))
        && symbol.parse().unwrap_or(0) <= 4
}

/// The top or bottom of a frame, such as `*-----------*`.
pub fn is_border(row: &Row) -> bool {
    let text = row.text.trim();
    text.contains("---")
        && text.starts_with(['*', '.', '\''])
        && text.chars().all(|c| "-*.' ".contains(c))
        && text.matches('-').count() > 8
}

/// Whether the symbols are mostly letters, and are neither the first row of a grid, nor a puzzle
/// in letters, nor a damaged puzzle.
pub fn is_title(symbols: &[&str], next_width: Option<usize>) -> bool {
    let is_letter = |symbol: &&str| {
        symbol.contains(|c: char| c.is_alphabetic() && !is_blank_mark(c))
            && Entry::of(symbol) != Ok(Entry::Blank)
    };
    let begins_grid = [16, 25].contains(&symbols.len()) && next_width == Some(symbols.len());
    let longest_run = symbols.split(is_letter).map(<[_]>::len).max().unwrap_or(0);
    let is_a_digit_in_letters = |at: usize, symbol: &&str| {
        let digit =
            symbol.bytes().next().map(|letter| letter.to_ascii_uppercase().wrapping_sub(b'A'));
        symbol.len() == 1
            && digit.is_some_and(|digit| usize::from(digit) < symbols.len())
            && !symbols[..at].contains(symbol)
    };
    let is_a_row_in_letters = [4, 9].contains(&symbols.len())
        && symbols.iter().enumerate().all(|(at, symbol)| {
            Entry::of(symbol) == Ok(Entry::Blank) || is_a_digit_in_letters(at, symbol)
        });
    let is_a_small_puzzle = symbols.len() == 16 && symbols.iter().all(|symbol| is_small(symbol));
    let mut letters = symbols.iter().copied().filter(is_letter);
    let has_a_letter_for_blanks = is_length(symbols.len())
        && letters.next().is_some_and(|first| first.len() == 1 && letters.all(|it| it == first));
    !is_a_row_in_letters
        && !has_a_letter_for_blanks
        && !is_a_small_puzzle
        && 2 * symbols.iter().filter(|symbol| is_letter(symbol)).count() >= symbols.len()
        && symbols.len() < 200
        && longest_run < 40
        && !begins_grid
}

fn is_in_a_list(source: Source, row: &Row) -> bool {
    source.text[..source.offset(row.text)].ends_with('[')
}

/// Whether the first of two rows is a short line of text before a list, such as a date.
pub fn introduces_a_list(source: Source, rows: &[Row]) -> bool {
    let [top, next] = rows else { return false };
    has_text(top) && top.text.len() < 16 && !is_in_a_list(source, top) && is_in_a_list(source, next)
}

/// Whether the row has nine cells, some with several digits to choose from.
pub fn has_candidates(row: &Row) -> bool {
    let rises = |field: &str| {
        field.bytes().all(|b| (b'1'..=b'9').contains(&b))
            && field.as_bytes().is_sorted_by(|a, b| a < b)
    };
    row.len() == 9 && row.filled().all(rises) && row.filled().any(|field| field.len() > 1)
}

/// The fields that are whole puzzles, where a line has more: an id, a rating, a solution.
/// `choice` picks one of several, from 1.
pub fn puzzles<'a>(source: Source, row: &Row<'a>, choice: Option<usize>) -> Result<Vec<&'a str>> {
    let is_symbol = |c: char| c.is_alphanumeric() || is_blank_mark(c);
    let words = || {
        row.filled()
            .flat_map(|field| field.split(move |c| !is_symbol(c)))
            .filter(|word| !word.is_empty())
    };
    let length = |word: &str| {
        if word.contains('+') && word.len() < MAX_SYMBOLS {
            cells(characters(word).collect()).len()
        } else {
            word.chars().count()
        }
    };
    let Some(cells) =
        [625, 256, 81, 16].into_iter().find(|&cells| words().any(|word| length(word) == cells))
    else {
        return Ok(Vec::new());
    };
    let mut whole: Vec<&str> = words().filter(|word| length(word) == cells).take(1 << 20).collect();
    if cells == 16 {
        // Sixteen cells may as well be a row of a 16×16 grid.
        whole.retain(|word| characters(word).all(is_small) && !is_length(symbols(row).len()));
    }
    let has_blanks = |word: &&str| {
        let has_letters_among_digits =
            cells == 81 && word.contains(char::is_alphabetic) && word.contains(char::is_numeric);
        has_letters_among_digits || word.contains(|c| c == '0' || is_blank_mark(c))
    };
    let unsolved: Vec<&str> = whole.iter().copied().filter(has_blanks).collect();
    let chosen = match (choice, &unsolved[..]) {
        _ if whole.is_empty() || is_in_a_list(source, row) => return Ok(whole),
        (Some(choice), _) => *whole.get(choice - 1).ok_or_else(|| {
            source.error(row.text, format!("this line has no puzzle field {choice}"))
        })?,
        (None, []) => whole[0],
        (None, [only]) => only,
        (None, [_, second, ..]) => {
            let message = format!(
                "this is a second puzzle on one line; choose with {} or {}",
                option_with("field", 1),
                option_with("field", 2)
            );
            return Err(source.error(second, message));
        }
    };
    if words().any(|word| !std::ptr::eq(word, chosen) && word.contains(char::is_numeric)) {
        source.note(Omission::OtherFields, chosen);
    }
    Ok(vec![chosen])
}
