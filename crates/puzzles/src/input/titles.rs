//! Tells a line of text from a row of a grid, even if that row has a typing error.

use super::entry::Entry;
use super::row::Row;
use magic_common::number::Unreadable;

/// A title may name an order, a sum and a date. A line with more numbers than that holds cells.
const MOST_NUMBERS_OUTSIDE_WORDS: usize = 3;

#[derive(Default)]
struct Census {
    /// Fields that stand for a number, well written or not.
    numerals: usize,
    blanks: usize,
    words: usize,
    /// Numerals with a wrong character.
    mistyped: usize,
}

impl Census {
    fn of(row: &Row) -> Self {
        let mut census = Self::default();
        for field in row.filled().filter(|field| !field.is_empty()) {
            match Entry::of(field) {
                Ok(Entry::Blank) => census.blanks += usize::from(!field.eq_ignore_ascii_case("x")),
                Ok(Entry::Letter(_)) => {}
                _ if is_word(field) => census.words += 1,
                entry => {
                    census.numerals += 1;
                    census.mistyped += usize::from(entry == Err(Unreadable::NoNumber));
                }
            }
        }
        census
    }
}

/// A word has no digit, or has two letters that do not look like digits. A size such as `3×3`, a
/// date and a time count too. So `Grid1` is a word, and `l6` and `1O` are mistyped numbers.
pub fn is_word(field: &str) -> bool {
    let letters = field.chars().filter(|&c| c.is_alphabetic() && !"lIiOoSBZ".contains(c)).count();
    let after_digits = field.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_a_size_or_date = after_digits.len() < field.len()
        && after_digits.chars().nth(1).is_some()
        && after_digits.starts_with(['x', '×', '-', ':', '/']);
    Entry::of(field) == Err(Unreadable::NoNumber)
        && (!field.contains(char::is_numeric) || letters > 1 || is_a_size_or_date)
}

pub fn has_text(row: &Row) -> bool {
    if row.is_plain {
        return false;
    }
    let Census { words, mistyped, .. } = Census::of(row);
    words + mistyped > 0
}

/// `next` is the row below.
pub fn is_title(row: &Row, next: Option<&Row>) -> bool {
    if !has_text(row) {
        return row.len() == 1 && matches!(Entry::of(row.field(0)), Ok(Entry::Letter(_)));
    }
    let Census { numerals, blanks, words, .. } = Census::of(row);
    let cells = numerals + blanks;
    let is_unlike_the_grid = next
        .is_some_and(|next| !has_text(next) && numerals < next.len() && row.width() != next.len());
    // A heading is `#1`, `(2)` or `n=3`, but not a mistyped cell among blanks.
    let is_a_heading = row.len() == 1 || row.filled().all(|field| field.contains(['=', '#']));
    match words {
        _ if names_columns(row) => true,
        0 => is_a_heading && is_unlike_the_grid,
        _ if cells <= 1 || words > cells => true,
        _ => {
            words == cells && row.filled().take(1).all(is_word)
                || is_unlike_the_grid && numerals <= MOST_NUMBERS_OUTSIDE_WORDS
        }
    }
}

/// Whether the row has names such as `V1 V2 V3`, perhaps after a word.
fn names_columns(row: &Row) -> bool {
    let mut names = row
        .filled()
        .skip_while(|field| is_word(field))
        .map(|field| field.split_at(field.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
    let Some((stem, first @ ("0" | "1"))) = names.next() else { return false };
    let mut later = names.zip(1 + u32::from(first == "1")..).peekable();
    stem.contains(char::is_alphabetic)
        && later.peek().is_some()
        && later.all(|((other, digits), index)| other == stem && digits.parse() == Ok(index))
}

/// What some programs write after their last square.
pub fn is_end_marker(row: &Row) -> bool {
    let is_a_marker = |field: &str| {
        ["-1", "0", "end", "eof"].iter().any(|marker| marker.eq_ignore_ascii_case(field))
    };
    row.width() == 1 && row.filled().all(is_a_marker)
}

/// Whether an end marker stands alone in its row. Beside empty fields, such a number is a clue.
pub fn ends_the_file(row: &Row) -> bool {
    row.len() == 1 && is_end_marker(row)
}
