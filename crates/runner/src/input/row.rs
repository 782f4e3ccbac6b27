//! A row of fields with their places.

use super::source::Source;
use anyhow::Result;
use magic_solver::Puzzle;

pub const BARS: [char; 4] = ['|', '│', '┃', '║'];
/// The longest row is a whole square.
pub const MAX_FIELDS: usize = Puzzle::MAX_ORDER * Puzzle::MAX_ORDER;

#[derive(Clone)]
pub struct Row<'a> {
    source: Source<'a>,
    /// The start and end of each field: half the size of slices.
    spans: Vec<[u32; 2]>,
    pub text: &'a str,
    /// Whether an empty line, or the end of a block, comes before it.
    pub after_gap: bool,
    /// Whether a Markdown rule follows, so that it may be a header.
    pub above_rule: bool,
}

impl<'a> Row<'a> {
    pub fn new(
        source: Source<'a>,
        text: &'a str,
        fields: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self> {
        let mut row = Self { source, spans: Vec::new(), text, after_gap: false, above_rule: false };
        fields.into_iter().try_for_each(|field| row.push(field))?;
        Ok(row)
    }

    /// Splits at the strongest separator present, and further at spaces.
    pub fn split(source: Source<'a>, text: &'a str) -> Result<Self> {
        let mut row = Self::new(source, text, [])?;
        // The common case, several times as fast.
        if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ') && !text.trim().is_empty()
        {
            text.split_ascii_whitespace().try_for_each(|field| row.push(field))?;
            return Ok(row);
        }
        let tabs = text.contains('\t') && !text.contains(",\t") && !text.contains("\t,");
        let separators: &[char] = match () {
            () if text.contains('|') || !text.is_ascii() && text.contains(BARS) => &BARS,
            () if text.contains(';') => &[';'],
            () if tabs && !text.contains('\n') => &['\t'],
            () => &[','],
        };
        for part in text.split(separators) {
            let words = part.split_whitespace().map(|word| word.trim_matches(['"', '\'']));
            let before = row.len();
            words.filter(|word| !word.is_empty()).try_for_each(|word| row.push(word))?;
            if row.len() == before {
                row.push(&part[..0])?;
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

    /// From the first field that is not empty to the last.
    pub fn filled(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.range(self.leading_empties()..self.used())
    }

    /// Only empty fields or dashes: a row of blanks, or else an empty row or a rule.
    pub fn has_no_entry(&self) -> bool {
        self.filled().all(|field| field.bytes().all(|byte| byte == b'-'))
    }
}
