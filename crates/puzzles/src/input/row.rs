//! A row of fields with their places.

use super::source::Source;
use anyhow::Result;
use magic_common::number;
use magic_solver::Puzzle;

pub const BARS: [char; 4] = ['|', '│', '┃', '║'];
/// The longest row is a whole square.
pub const MAX_FIELDS: usize = Puzzle::MAX_ORDER * Puzzle::MAX_ORDER;

/// The strongest kind of separator in a line: bars, then semicolons, then tabs, then commas.
fn separators_of(text: &str) -> &'static [char] {
    let has_tabs = text.contains('\t') && !text.contains(",\t") && !text.contains("\t,");
    if text.contains('|') || !text.is_ascii() && text.contains(BARS) {
        &BARS
    } else if text.contains(';') {
        &[';']
    } else if has_tabs && !text.contains('\n') {
        &['\t']
    } else {
        &[',']
    }
}

#[derive(Clone)]
pub struct Row<'a> {
    source: Source<'a>,
    /// The start and end of each field. They take half the memory of slices.
    spans: Vec<[u32; 2]>,
    pub text: &'a str,
    /// Whether an empty line, or the end of a block, comes before it.
    pub after_gap: bool,
    /// Whether a Markdown rule follows, so that it may be a header.
    pub above_rule: bool,
    /// Whether it is known to hold only digits, points and separators.
    pub is_plain: bool,
    /// Whether it is a line of words that closes the square above.
    pub is_closing: bool,
    /// Text above or below its table that its format has left out, such as a caption.
    pub titles: Vec<&'a str>,
}

impl<'a> Row<'a> {
    pub fn new(
        source: Source<'a>,
        text: &'a str,
        fields: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self> {
        let mut row = Self {
            source,
            spans: Vec::with_capacity(8),
            text,
            after_gap: false,
            above_rule: false,
            is_plain: false,
            is_closing: false,
            titles: Vec::new(),
        };
        fields.into_iter().try_for_each(|field| row.push(field))?;
        Ok(row)
    }

    /// Splits at the strongest separator outside quotes, and further at spaces.
    pub fn split(source: Source<'a>, text: &'a str) -> Result<Self> {
        let mut row = Self::new(source, text, [])?;
        // The two common cases are split several times as fast in this way.
        if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ') && !text.trim().is_empty()
        {
            row.is_plain = true;
            text.split_ascii_whitespace().try_for_each(|field| row.push(field))?;
            return Ok(row);
        }
        if text.bytes().all(|byte| byte.is_ascii_digit() || b",.".contains(&byte)) {
            return Ok(Self { is_plain: true, ..Self::new(source, text, text.split(','))? });
        }
        let separators = separators_of(text);
        let mut is_quoted = false;
        let has_quotes = text.contains('"') && text.matches('"').count().is_multiple_of(2);
        let parts = text.split(move |c| {
            is_quoted ^= has_quotes && c == '"';
            !is_quoted && separators.contains(&c)
        });
        let unquoted = |part: &'a str| part.trim().trim_matches(['"', '\'']).trim();
        // Beside an empty field, two words in one would shift the cells that follow.
        let outer = usize::from(separators == BARS);
        let count = parts.clone().count();
        let inner = parts.clone().take(count - outer).skip(outer);
        let has_empty_field = count > 1 && inner.clone().any(|part| unquoted(part).is_empty());
        for part in parts {
            let field = unquoted(part);
            let is_mixed_number = || {
                field
                    .split_once(char::is_whitespace)
                    .is_some_and(|(whole, _)| number::whole(whole).is_ok())
                    && number::exact(field).is_ok()
            };
            if field.is_empty() || has_empty_field || count > 1 && is_mixed_number() {
                row.push(field)?;
            } else {
                let mut words =
                    part.split_whitespace().map(unquoted).filter(|word| !word.is_empty());
                words.try_for_each(|word| row.push(word))?;
            }
        }
        Ok(row)
    }

    pub fn push(&mut self, field: &'a str) -> Result<()> {
        if self.len() >= MAX_FIELDS {
            let message = format!("this row is past the limit of order {}", Puzzle::MAX_ORDER);
            return Err(self.source.error(field, message));
        }
        let start = self.source.offset(field) as u32;
        self.spans.push([start, start + field.len() as u32]);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// The number of fields up to the last that is not empty.
    pub fn used(&self) -> usize {
        self.spans.iter().rposition(|[start, end]| start != end).map_or(0, |last| last + 1)
    }

    pub fn leading_empties(&self) -> usize {
        self.spans.iter().position(|[start, end]| start != end).unwrap_or(self.len())
    }

    /// The number of fields from the first that is not empty to the last.
    pub fn width(&self) -> usize {
        self.used().saturating_sub(self.leading_empties())
    }

    /// Past the last field, the empty text at the end of the row.
    pub fn field(&self, index: usize) -> &'a str {
        match self.spans.get(index) {
            Some(&[start, end]) => &self.source.text[start as usize..end as usize],
            None => &self.text[self.text.trim_end_matches(' ').len()..][..0],
        }
    }

    pub fn range(&self, range: std::ops::Range<usize>) -> impl Iterator<Item = &'a str> + Clone {
        range.map(|index| self.field(index))
    }

    /// The fields from the first that is not empty to the last.
    pub fn filled(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.range(self.leading_empties()..self.used())
    }

    /// Whether it has only empty fields or dashes. It may be a row of blanks, empty, or a rule.
    pub fn has_no_entry(&self) -> bool {
        self.filled().all(|field| field.bytes().all(|byte| byte == b'-'))
    }
}
