//! The sum that a title or a closing line states for a square.

use super::grid::Grid;
use crate::input::lookahead::Lookahead;
use crate::input::source::{Omission, Source};
use crate::input::titles::is_word;
use anyhow::Result;
use magic_common::number;
use magic_common::terminal::options::option;

/// The words after which a number may be the sum of the lines.
const WORDS_FOR_A_SUM: &str = "sum sums constant add adds";
/// The words that join a statement to its number, as in "must add up to 15".
const LINKS: &str = ": = is are was be equal equals to of up must should will always exactly here \
                     wanted needed required target value total totals make makes gives a m s";
/// One of these shows that the words after the word for a sum say what has the sum.
const QUALIFIERS: &str = "of for in on along across per each every all";
const LINES: &str = "row rows column columns col cols diagonal diagonals line lines direction \
                     directions side sides";
const SQUARES: &str = "square grid puzzle matrix table";
/// A number before one of these counts things, or is a size.
const COUNTED: &str = "numbers digits integers cells squares puzzles problems exercises examples \
                       ways x × by";
/// A number that stands further from the word for a sum is no part of its statement.
const LONGEST_STATEMENT: usize = 30;
/// The commands of LaTeX whose argument is a key.
const KEYS: [&str; 4] = [r"\label{", r"\ref{", r"\eqref{", r"\cite{"];

/// Gives `grid` the sum that its titles and closing lines state.
pub fn apply(ahead: &mut Lookahead, grid: Grid) -> Result<Grid> {
    let lines = ahead.take_lines_of_words();
    lines.into_iter().try_fold(grid, |grid, line| apply_line(ahead.source, grid, line))
}

pub fn apply_line(source: Source, mut grid: Grid, line: &str) -> Result<Grid> {
    match stated_sum(line) {
        Ok(Some(sum)) if grid.sum.replace(sum).is_some_and(|other| other != sum) => {
            return Err(source.error(line, "another sum is stated for this square"));
        }
        Ok(Some(_)) => {}
        Ok(None) if has_a_number_after_a_word_for_a_sum(line) => {
            source.note(Omission::NotASum, line)
        }
        Ok(None) => source.leave_out(Omission::Title, line),
        Err(message) => return Err(source.error(line, message)),
    }
    Ok(grid)
}

pub fn states_a_sum(line: &str) -> bool {
    line.contains(char::is_alphabetic) && stated_sum(line) != Ok(None)
}

pub fn states_one_sum(line: &str) -> bool {
    matches!(stated_sum(line), Ok(Some(_)))
}

/// The line without the keys of LaTeX, such as `\label{tab:sum:2}`, which no reader sees.
fn without_keys(line: &str) -> String {
    let mut shown = String::new();
    for piece in line.split_inclusive('}') {
        let key = KEYS.iter().filter_map(|command| piece.find(command)).min();
        shown += &piece[..key.unwrap_or(piece.len())];
        shown.push(' ');
    }
    shown
}

/// The line in lower case, with spaces around each `:` and `=`, since those link like words.
fn spaced(line: &str) -> String {
    without_keys(&line.to_lowercase()).replace(':', " : ").replace('=', " = ")
}

fn words(line: &str) -> Vec<&str> {
    let words = line.split(|c: char| c.is_whitespace() || ";()[]\"*{}$|".contains(c));
    let words = words.map(|word| word.trim_matches([',', '!']).trim_end_matches('.'));
    let words = words.flat_map(|word| {
        word.splitn(if word.starts_with(char::is_alphabetic) { 2 } else { 1 }, ',')
    });
    // Dashes, arrows and the commands of LaTeX say nothing.
    let says_something = |word: &&str| {
        word.contains(char::is_alphanumeric) && !word.starts_with('\\') || is_among(word, ": = ×")
    };
    words.map(|word| word.trim_end_matches('\\')).filter(says_something).collect()
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// A size such as `3x3`, or a date, is none.
fn is_a_number(word: &str) -> bool {
    word.contains(char::is_numeric) && !is_word(word)
}

fn is_a_word_for_a_sum(words: &[&str], index: usize) -> bool {
    match words[index] {
        "number" => words[..index].ends_with(&["magic"]),
        "total" => matches!(words, [_, _] | [_, ":" | "=", _]),
        word => is_among(word, WORDS_FOR_A_SUM),
    }
}

fn has_a_number_after_a_word_for_a_sum(line: &str) -> bool {
    let line = spaced(line);
    let words = words(&line);
    let first = (0..words.len()).find(|&index| is_a_word_for_a_sum(&words, index));
    first.is_some_and(|first| words[first..].iter().any(|word| is_a_number(word)))
}

/// Whether these words state that the number after them is the sum. The word for a sum has the
/// index `keyword`. A phrase such as "of each row" may follow it, and then links such as "is".
fn lead_to_the_sum(words: &[&str], keyword: usize) -> bool {
    let between = &words[keyword + 1..];
    let count = between.iter().rev().take_while(|word| is_among(word, LINKS)).count();
    let (phrase, links) = between.split_at(between.len() - count);
    let is_linked = !links.is_empty();
    let is_qualified = phrase.iter().any(|word| is_among(word, QUALIFIERS));
    match (words[keyword], phrase) {
        ("add" | "adds", []) => links.contains(&"to"),
        // "Magic sums 2" is the name of a worksheet.
        ("sums", []) => {
            is_linked || words[..keyword].last().is_some_and(|word| is_among(word, LINES))
        }
        (_, []) => true,
        _ if !is_qualified => false,
        // "Sum of each row 15" is a statement, and "Sums of row 2" is none.
        (_, [.., before, last]) if is_among(last, LINES) => {
            is_linked || last.ends_with('s') || is_among(before, "each every per and")
        }
        (_, [.., before, last]) if is_a_number(last) => {
            is_linked && (is_among(before, "order size = x × by") || is_among(before, LINES))
        }
        (_, [.., last]) => {
            is_linked && (is_among(last, SQUARES) || last.contains(char::is_numeric))
        }
    }
}

/// The numbers at the start of `words`, as in "15" or "15 or 16". A range such as "1 to 9" has none,
/// and nor has a count such as "3 numbers".
fn leading_numbers<'a>(words: &[&'a str]) -> Vec<&'a str> {
    let is_listed = |word: &&&str| is_a_number(word) || is_among(word, "or and");
    let (list, rest) = words.split_at(words.iter().take_while(is_listed).count());
    match rest {
        ["to", end, ..] if is_a_number(end) => Vec::new(),
        [noun, ..] if list.len() == 1 && is_among(noun, COUNTED) => Vec::new(),
        _ => list.iter().copied().filter(|word| is_a_number(word)).collect(),
    }
}

fn stated_sum(line: &str) -> Result<Option<i64>, String> {
    let line = spaced(line);
    let words = words(&line);
    let mut numbers = Vec::new();
    for keyword in (0..words.len()).filter(|&index| is_a_word_for_a_sum(&words, index)) {
        let mut places = (keyword + 1..words.len()).take(LONGEST_STATEMENT);
        let stated =
            places.find(|&at| is_a_number(words[at]) && lead_to_the_sum(&words[..at], keyword));
        numbers.extend(stated.into_iter().flat_map(|at| leading_numbers(&words[at..])));
    }
    numbers.dedup();
    match numbers[..] {
        [] => Ok(None),
        [text] => match number::whole(text).ok().and_then(|sum| sum.try_into().ok()) {
            Some(sum) => Ok(Some(sum)),
            None => Err(format!(
                "this sum is not a whole number; remove the line, and give the sum with {}",
                option("sum")
            )),
        },
        _ => Err("it is unclear which of these numbers is the sum; leave only that one".into()),
    }
}
