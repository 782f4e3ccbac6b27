//! Tells a line of text from a row of a grid, be it a row with a slip of the pen.

use super::entry::{Entry, is_numeric};
use super::row::Row;

#[derive(Default)]
struct Census {
    /// Fields that stand for a number, well written or not.
    numerals: usize,
    blanks: usize,
    words: usize,
    /// Fields that are neither an entry nor a plain number.
    texts: usize,
}

impl Census {
    fn of(row: &Row) -> Self {
        let mut census = Self::default();
        for field in row.filled().filter(|field| !field.is_empty()) {
            match Entry::of(field) {
                Some(Entry::Number(_)) => census.numerals += 1,
                Some(Entry::Blank) => {
                    census.blanks += usize::from(!field.eq_ignore_ascii_case("x"))
                }
                Some(Entry::Letter(_)) => {}
                None => {
                    *if is_word(field) { &mut census.words } else { &mut census.numerals } += 1;
                    census.texts += usize::from(!is_numeric(field));
                }
            }
        }
        census
    }
}

/// No digit, or a name such as `V1`, a size such as `3×3`, a date or a time.
pub fn is_word(field: &str) -> bool {
    let after_digits = field.trim_start_matches(|c: char| c.is_ascii_digit());
    Entry::of(field).is_none()
        && !is_numeric(field)
        && (!field.contains(|c: char| c.is_ascii_digit())
            || field.starts_with(|c: char| c.is_alphabetic() || "[<".contains(c))
                && !field.contains('=')
            || after_digits.len() < field.len()
                && after_digits.len() > 1
                && after_digits.starts_with(['x', '×', '-', ':', '/']))
}

pub fn has_text(row: &Row) -> bool {
    !row.text.bytes().all(|byte| b"0123456789 ,".contains(&byte)) && Census::of(row).texts > 0
}

/// `next` is the row below.
pub fn is_title(row: &Row, next: Option<&Row>) -> bool {
    let width = |row: &Row| row.used().saturating_sub(row.leading_empties());
    if !has_text(row) {
        let lone_letter = width(row) == 1
            && matches!(row.filled().next().and_then(Entry::of), Some(Entry::Letter(_)));
        return lone_letter && row.len() == 1;
    }
    let Census { numerals, blanks, words, .. } = Census::of(row);
    let cells = numerals + blanks;
    let mostly_words =
        cells <= 1 || words > cells || words == cells && row.filled().take(1).all(is_word);
    let unlike_the_grid = next
        .is_some_and(|next| !has_text(next) && numerals < next.len() && width(row) != next.len());
    mostly_words || unlike_the_grid
}
