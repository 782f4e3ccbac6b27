//! The labels of rows and columns.

use crate::input::entry::number;
use crate::input::titles::is_word;

/// Whether the fields are names, or count up from 0 or 1 after `earlier` other labels. The numbers
/// may have the same text around them, as in `V1`, `[2,]` or `3:`.
pub fn are_labels<'a>(mut fields: impl Iterator<Item = &'a str> + Clone, earlier: usize) -> bool {
    let Some(first) = fields.clone().next() else { return true };
    let is_text = |c: char| !c.is_ascii_digit();
    let before = &first[..first.len() - first.trim_start_matches(is_text).len()];
    let before = if before.ends_with(['-', '–', '−', '.']) { "" } else { before };
    let counts_from = |start: usize| {
        fields.clone().zip(start + earlier..).all(|(field, index)| {
            let digits =
                field.strip_prefix(before).map(|rest| rest.trim_end_matches([':', ')', ',', ']']));
            digits.and_then(number) == Some(index as i64)
        })
    };
    let is_name = |field: &str| is_word(field) || field.parse().is_ok_and(char::is_alphabetic);
    let mut later = fields.clone().skip(1);
    counts_from(0)
        || counts_from(1)
        || fields.all(|field| is_name(field) && later.next() != Some(field))
}
