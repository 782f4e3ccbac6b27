//! The sum that a title or a closing line states for a square.

use super::grid::Grid;
use crate::input::lookahead::Lookahead;
use crate::input::source::{Omission, Source};
use crate::input::titles::is_word;
use crate::number;
use crate::terminal::options::option;
use anyhow::Result;

/// The words after which a number is the sum of the lines.
const WORDS_FOR_A_SUM: [&str; 6] = ["sum", "sums", "constant", "add", "adds", "number"];
/// The words that may stand between one of those and its number.
const LINKS: [&str; 10] = ["is", "are", "of", "up", "to", "equals", "must", "be", "m", "s"];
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
        Ok(None) => source.leave_out(Omission::Title, line),
        Err(message) => return Err(source.error(line, message)),
    }
    Ok(grid)
}

pub fn states_a_sum(line: &str) -> bool {
    line.contains(char::is_alphabetic) && stated_sum(line) != Ok(None)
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

fn words(line: &str) -> Vec<&str> {
    let words = line.split(|c: char| c.is_whitespace() || ":=;()\"*{}$|".contains(c));
    let words = words.map(|word| word.trim_matches([',', '!']).trim_end_matches('.'));
    let words = words.flat_map(|word| {
        word.splitn(if word.starts_with(char::is_alphabetic) { 2 } else { 1 }, ',')
    });
    words.filter(|word| !word.is_empty()).collect()
}

/// A size such as `3x3`, or a date, is none.
fn is_a_number(word: &str) -> bool {
    word.contains(char::is_numeric) && !is_word(word)
}

/// The number that directly follows a word for a sum, with any that are listed beside it.
fn linked_numbers<'a>(after_the_word: &[&'a str]) -> Vec<&'a str> {
    let rest = after_the_word.iter().copied().skip_while(|word| LINKS.contains(word));
    let list = rest.take_while(|word| is_a_number(word) || ["or", "and", "to"].contains(word));
    list.filter(|word| is_a_number(word)).collect()
}

fn stated_sum(line: &str) -> Result<Option<i64>, String> {
    let line = without_keys(&line.to_lowercase());
    let words = words(&line);
    let names_a_sum = |index: &usize| match words[*index] {
        "number" => *index > 0 && words[index - 1] == "magic",
        "total" => words.len() == 2,
        word => WORDS_FOR_A_SUM.contains(&word),
    };
    let keywords = Vec::from_iter((0..words.len()).filter(names_a_sum));
    let Some(&first) = keywords.first() else { return Ok(None) };
    let mut numbers =
        Vec::from_iter(keywords.iter().flat_map(|at| linked_numbers(&words[at + 1..])));
    if numbers.is_empty() {
        numbers.extend(words[first..].iter().filter(|word| is_a_number(word)));
        // "Add the numbers 1 to 9" names a range.
        if let [low, high] = numbers[..]
            && words.windows(3).any(|range| range == [low, "to", high])
        {
            return Ok(None);
        }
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
