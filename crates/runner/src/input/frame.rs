//! Labels and margins around a grid.
//!
//! A frame is a guess, so it needs evidence: labels count up from 0 or 1 or are no numbers, a margin
//! holds the sums, and the rows end exactly where the framed square does.

use super::entry::{Entry, fraction, number};
use super::lookahead::Lookahead;
use super::row::Row;
use super::source::Omission;
use super::titles::{is_title, is_word};
use magic_solver::Puzzle;

/// Smaller grids give too little evidence.
const SMALLEST: usize = 3;
/// What may stand between a row and its sum.
const EQUALS: [&str; 4] = ["=", "->", "→", "=>"];

#[derive(Clone, Copy, PartialEq)]
pub enum ReadAs {
    /// Every line is a row, and every field a cell
    Grid,
    /// The first row and the first column are labels, whatever they hold
    Labelled,
    /// Every line is a whole grid
    Lines,
}

impl ReadAs {
    pub const NAMES: &[(&str, Self)] =
        &[("grid", Self::Grid), ("labelled", Self::Labelled), ("lines", Self::Lines)];
}

/// What is known about the grids of a file.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    pub read_as: Option<ReadAs>,
    pub order: Option<usize>,
    pub blanks: bool,
    pub margins: bool,
}

/// The cells of a square, as fields.
pub struct Table<'a> {
    /// One per row of the square, or a single one with all cells.
    pub rows: Vec<Row<'a>>,
    /// The columns that hold cells.
    pub columns: std::ops::Range<usize>,
    /// The one number in its margin.
    pub sum: Option<i64>,
}

impl<'a> Table<'a> {
    pub fn fields(&self) -> impl Iterator<Item = &'a str> {
        self.rows.iter().flat_map(|row| row.range(self.columns.clone()))
    }
}

#[derive(Clone, Copy)]
struct Frame {
    order: usize,
    /// Empty columns on the left.
    indent: usize,
    header: bool,
    labels: bool,
    row_sums: bool,
    column_sums: bool,
}

/// Takes the next square if it has a frame.
pub fn take<'a>(ahead: &mut Lookahead<'a>, hints: Hints) -> Option<Table<'a>> {
    let ([top, second], None | Some(ReadAs::Labelled)) = (ahead.first(2), hints.read_as) else {
        return None;
    };
    let (indent, widths) = (
        top.leading_empties().min(second.leading_empties()),
        [top.used(), top.len(), second.len()],
    );
    let may_be_header =
        top.above_rule || top.filled().take(2).all(|field| number(field).is_none_or(|n| n <= 2));
    // Values that fill the whole grid leave no room for a frame.
    if hints.order == Some(top.len()) && top.len() == second.len() && ends(ahead, widths[1], false)
    {
        return None;
    }
    let is_allowed = |frame: &Frame| match hints.read_as {
        Some(_) => frame.header && frame.labels && !frame.has_margin(),
        None => (may_be_header || !frame.header) && (hints.margins || !frame.has_margin()),
    };
    // Empty fields on the left may be blanks, or an empty margin.
    let indents = (indent > 0).then_some(0).into_iter().chain([indent]);
    let mut frames = indents.flat_map(|indent| Frame::all(widths, indent)).filter(is_allowed);
    let (frame, sum) = frames.find_map(|frame| Some((frame, frame.fit(ahead, hints)?)))?;
    Some(frame.cut(ahead, sum, hints.read_as.is_some()))
}

/// Whether no row of the same grid follows the first `height`. With `empty_may_follow`, a row of
/// empty fields is no such row.
fn ends(ahead: &mut Lookahead, height: usize, empty_may_follow: bool) -> bool {
    let rows = ahead.first(height + 1);
    rows.len() >= height
        && rows.get(height).is_none_or(|next| {
            next.after_gap && !rows[1].after_gap
                || empty_may_follow && next.has_no_entry()
                || is_title(next, None)
        })
}

impl Frame {
    /// The frames that rows of these widths could have. The fullest, with the most evidence, are first.
    fn all(widths: [usize; 3], indent: usize) -> impl Iterator<Item = Self> {
        // Labels, an equals sign and a sum take up to three fields.
        let mut orders = [0, 1, 2, 3]
            .map(|less| widths.map(|width| width.saturating_sub(indent + less)))
            .concat();
        orders.retain(|order| (SMALLEST..=Puzzle::MAX_ORDER).contains(order));
        orders.sort_unstable();
        orders.dedup();
        orders.into_iter().flat_map(move |order| {
            (1..16).rev().map(move |parts| {
                let [header, labels, row_sums, column_sums] =
                    [8, 4, 2, 1].map(|part| parts & part != 0);
                Self { order, indent, header, labels, row_sums, column_sums }
            })
        })
    }

    fn columns(self) -> std::ops::Range<usize> {
        let first = self.indent + usize::from(self.labels);
        first..first + self.order
    }

    fn height(self) -> usize {
        usize::from(self.header) + self.order + usize::from(self.column_sums)
    }

    fn has_margin(self) -> bool {
        self.row_sums || self.column_sums
    }

    /// `None` if the rows ahead do not fit. Otherwise the number of the margin, if it has just one.
    fn fit(self, ahead: &mut Lookahead, hints: Hints) -> Option<Option<i64>> {
        let (top, forced) = (usize::from(self.header), hints.read_as.is_some());
        // Two rows rule out nearly every frame.
        let first = ahead.first(2);
        let header_fits = !self.header || forced || self.is_header(&first[0]);
        if !header_fits || !self.holds(&first[top..], forced) {
            return None;
        }
        // With row labels alone, a row of empty fields may complete a larger square.
        if !ends(ahead, self.height(), self.header || self.has_margin()) {
            return None;
        }
        let rows = ahead.first(self.height());
        let body = &rows[top..top + self.order];
        if !self.holds(body, forced) || self.has_a_plainer_reading(&rows[0], body) {
            return None;
        }
        if self.has_margin() {
            self.margin(body, rows.last().filter(|_| self.column_sums), hints)
        } else {
            Some(None)
        }
    }

    /// Whether these rows have the width of the frame, and its labels.
    fn holds(self, rows: &[Row], forced: bool) -> bool {
        let end = self.columns().end;
        let fits = |row: &Row| match self.row_sums {
            true => row.used() > end && self.row_sum(row).is_some(),
            false => row.len() >= end && row.used() <= end,
        };
        rows.iter().all(|row| fits(row) && row.leading_empties() >= self.indent)
            && (!self.labels
                || forced
                || are_labels(rows.iter().map(|row| row.field(self.indent)), 0))
    }

    fn has_a_plainer_reading(self, top: &Row, body: &[Row]) -> bool {
        let cells = || body.iter().flat_map(|row| row.range(self.columns()));
        let titles_in_a_spreadsheet = !self.header && cells().all(str::is_empty);
        let lines_of_text = !(self.header && self.labels)
            && cells().any(|field| Entry::of(field).is_none() && fraction(field).is_none());
        let counts_from_one =
            self.header && !self.labels && !top.above_rule && top.field(self.indent) == "1";
        let clues_and_an_empty_row = counts_from_one && body[self.order - 1].has_no_entry();
        titles_in_a_spreadsheet || lines_of_text || clues_and_an_empty_row
    }

    fn is_header(self, row: &Row) -> bool {
        let columns = self.columns();
        // Printed tables have no field above the labels, and may have none above the sums.
        let has_corner = self.labels && row.used() >= columns.end;
        let first = if has_corner { columns.start } else { self.indent };
        let corner_fits =
            !has_corner || row.field(self.indent).is_empty() || is_word(row.field(self.indent));
        let after = row.range(first + self.order..row.used());
        let end_fits = after.clone().count() <= usize::from(self.row_sums)
            && after.into_iter().all(|field| number(field).is_none());
        let is_markdown = row.above_rule && row.len() == columns.end;
        is_markdown && !self.labels
            || corner_fits && end_fits && are_labels(row.range(first..first + self.order), 0)
    }

    fn row_sum(self, row: &Row) -> Option<i64> {
        let at = self.columns().end + usize::from(EQUALS.contains(&row.field(self.columns().end)));
        number(row.field(at).trim_start_matches('=')).filter(|_| row.used() == at + 1)
    }

    /// A margin holds the true sums, or else one number that is meant to be every sum.
    fn margin(self, body: &[Row], below: Option<&Row>, hints: Hints) -> Option<Option<i64>> {
        let total = |fields: &mut dyn Iterator<Item = &str>| {
            fields.map(|field| number(field).map(i128::from)).sum::<Option<i128>>()
        };
        let mut lines: Vec<(i64, Option<i128>)> = Vec::new();
        let mut add = |stated: i64, sum: Option<i128>| {
            lines.push((stated, sum));
            // Nearly every grid without a margin ends here, at its second line.
            (stated == lines[0].0 || lines.iter().all(|&(stated, sum)| sum == Some(stated.into())))
                .then_some(())
        };
        for row in body.iter().filter(|_| self.row_sums) {
            add(self.row_sum(row)?, total(&mut row.range(self.columns())))?;
        }
        if let Some(below) = below {
            let mut fields =
                below.filled().skip_while(|field| number(field).is_none() && !field.is_empty());
            for column in self.columns() {
                add(number(fields.next()?)?, total(&mut body.iter().map(|row| row.field(column))))?;
            }
            let diagonal =
                total(&mut body.iter().zip(self.columns()).map(|(row, at)| row.field(at)));
            let all = total(&mut body.iter().flat_map(|row| row.range(self.columns())));
            let corners = [diagonal, all, Some(lines[0].0.into())];
            let mut rest = fields
                .filter(|field| !EQUALS.contains(field) && Entry::of(field) != Some(Entry::Blank));
            let corner_fits = rest.next().is_none_or(|field| {
                number(field).is_some_and(|n| corners.contains(&Some(n.into())))
            });
            (corner_fits && rest.next().is_none()).then_some(())?;
        }
        let right = lines.iter().filter(|&&(stated, sum)| sum == Some(stated.into())).count();
        let common =
            Some(lines[0].0).filter(|&first| lines.iter().all(|&(stated, _)| stated == first));
        let has_blanks = || {
            body.iter()
                .flat_map(|row| row.range(self.columns()))
                .any(|field| number(field).unwrap_or(0) == 0)
        };
        let believable = match common {
            // Zeros are more likely blanks.
            Some(0) => hints.order == Some(self.order),
            Some(_) => 2 * right > lines.len() || hints.blanks && has_blanks(),
            None => right == lines.len() && !hints.blanks,
        };
        believable.then_some(common)
    }

    fn cut<'a>(self, ahead: &mut Lookahead<'a>, sum: Option<i64>, forced: bool) -> Table<'a> {
        let (source, top) = (ahead.source, &ahead.first(1)[0]);
        if !forced && (self.labels || self.header && top.used() > 0) {
            source.note(Omission::Labels, top.text);
        }
        if self.has_margin() {
            source.note(Omission::Margin, top.text);
        }
        ahead.skip(self.header.into());
        let rows = (0..self.order).filter_map(|_| ahead.pop()).collect();
        ahead.skip(self.column_sums.into());
        Table { rows, columns: self.columns(), sum }
    }
}

/// Whether these are names, or numbers that count up from 0 or 1 after `earlier` other labels.
pub fn are_labels<'a>(mut fields: impl Iterator<Item = &'a str> + Clone, earlier: usize) -> bool {
    let counts_from = |first: usize| {
        fields
            .clone()
            .zip(first + earlier..)
            .all(|(field, index)| number(field.trim_end_matches([':', ')'])) == Some(index as i64))
    };
    let is_name = |field: &str| is_word(field) || field.parse().is_ok_and(char::is_alphabetic);
    let mut later = fields.clone().skip(1);
    counts_from(0)
        || counts_from(1)
        || fields.all(|field| is_name(field) && later.next() != Some(field))
}
