//! Labels and margins around a grid.
//!
//! If the rows are not a square as they stand, the frame that leaves a square is removed. If they
//! are a square already, a frame is removed only on full evidence: every field that goes must be a
//! label, or a sum that agrees with the rest. An empty field is not evidence. If both readings
//! remain possible, the file is refused.

mod arrangement;
mod hints;
mod labels;
mod margin;

pub use hints::Hints;
pub use labels::are_labels;

use super::entry::number;
use super::lookahead::Lookahead;
use super::read_as::ReadAs;
use super::row::Row;
use super::source::Omission;
use super::titles::is_title;
use anyhow::Result;
use arrangement::Arrangement;
use magic_solver::Puzzle;
use margin::{Agreement, Margin};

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

/// An arrangement that the rows ahead have.
struct Frame {
    arrangement: Arrangement,
    margin: Option<Margin>,
    /// Whether a header is known only by the Markdown rule below it.
    has_bare_header: bool,
}

/// Takes the next square if it has a frame.
pub fn take<'a>(ahead: &mut Lookahead<'a>, hints: Hints) -> Result<Option<Table<'a>>> {
    let [top, second] = ahead.first(2) else { return Ok(None) };
    if matches!(hints.read_as, Some(ReadAs::Grid | ReadAs::Lines)) {
        return Ok(None);
    }
    let place = top.text;
    let arrangements = Arrangement::all(top, second);
    let may_be_header =
        top.above_rule || top.filled().take(2).all(|field| number(field).is_none_or(|n| n <= 2));
    let may_have_labels = second.filled().take(1).all(|field| number(field).is_none_or(|n| n <= 2));
    let is_allowed = |arrangement: &Arrangement| match hints.read_as {
        Some(ReadAs::Labelled) => {
            arrangement.header && arrangement.labels && !arrangement.has_margin()
        }
        Some(_) => arrangement.row_sums && arrangement.column_sums,
        None => {
            (may_be_header || !arrangement.header)
                && (may_have_labels || !arrangement.labels)
                && (hints.margins || !arrangement.has_margin())
        }
    };
    for arrangement in arrangements.filter(is_allowed) {
        let Some(frame) = Frame::find(arrangement, ahead, hints) else { continue };
        // Rows that are a square stay one if each of them ends with a separator.
        let height = arrangement.height();
        let is_padded =
            ahead.first(height).iter().all(|row| (row.used()..row.len()).contains(&height));
        let whole = (side_as_it_stands(ahead, true).or(is_padded.then_some(height)))
            .filter(|&side| side > arrangement.order && hints.read_as.is_none());
        match whole.map_or(Agreement::Confirmed, |side| frame.evidence(side, hints)) {
            Agreement::Confirmed => return Ok(Some(frame.cut(ahead, hints))),
            Agreement::Contradicted => {}
            Agreement::Possible => {
                let message = format!(
                    "the last row and column may be cells or sums; say which with `{}` or `{}`",
                    ReadAs::Grid.option(),
                    ReadAs::Margin.option()
                );
                return Err(ahead.source.error(place, message));
            }
        }
    }
    Ok(None)
}

/// The side of the square that the rows ahead are, with every field a cell.
pub fn side_as_it_stands(ahead: &mut Lookahead, empty_rows_may_follow: bool) -> Option<usize> {
    let side = Some(ahead.get(0)?.len()).filter(|side| (3..=Puzzle::MAX_ORDER).contains(side))?;
    let are_alike = (1..side).all(|at| ahead.get(at).is_some_and(|row| row.len() == side));
    (are_alike && ends(ahead, side, empty_rows_may_follow)).then_some(side)
}

/// Whether no row of the same grid follows the first `height`.
fn ends(ahead: &mut Lookahead, height: usize, empty_rows_may_follow: bool) -> bool {
    let rows = ahead.first(height + 1);
    let Some(next) = rows.get(height) else { return rows.len() == height };
    let is_another_part =
        next.after_gap && !rows[1].after_gap || next.len() == 1 || is_title(next, None);
    is_another_part || empty_rows_may_follow && next.has_no_entry()
}

impl Frame {
    fn find(arrangement: Arrangement, ahead: &mut Lookahead, hints: Hints) -> Option<Self> {
        let top = usize::from(arrangement.header);
        let any_labels = hints.read_as == Some(ReadAs::Labelled);
        let holds =
            |rows: &[Row]| arrangement.suits(rows) && (any_labels || arrangement.labels_hold(rows));
        // Two rows rule out nearly every arrangement.
        let first = ahead.first(2);
        let has_bare_header =
            arrangement.header && !any_labels && !arrangement.is_header(&first[0]);
        let is_markdown = first[0].above_rule
            && first[0].len() == arrangement.columns().end
            && !arrangement.labels;
        if has_bare_header && !is_markdown || !holds(&first[top..]) {
            return None;
        }
        // With row labels alone, a row of empty fields may complete a larger square.
        if !ends(ahead, arrangement.height(), arrangement.header || arrangement.has_margin()) {
            return None;
        }
        let rows = ahead.first(arrangement.height());
        let body = &rows[top..top + arrangement.order];
        if !holds(body) || arrangement.has_a_plainer_reading(&rows[0], body) {
            return None;
        }
        let below = rows.last().filter(|_| arrangement.column_sums);
        let margin = if arrangement.has_margin() {
            Some(Margin::of(body, arrangement.columns(), arrangement.row_sums, below, hints)?)
        } else {
            None
        };
        Some(Self { arrangement, margin, has_bare_header })
    }

    /// Whether it may be removed from rows that are a square of this `side` already.
    fn evidence(&self, side: usize, hints: Hints) -> Agreement {
        let leaves_out_empty_fields =
            self.arrangement.width() < side || self.arrangement.height() < side;
        // In a square without blanks, empty fields cannot be cells.
        if (leaves_out_empty_fields || self.has_bare_header) && hints.blanks
            || hints.order == Some(side)
        {
            return Agreement::Contradicted;
        }
        self.margin.as_ref().map_or(Agreement::Confirmed, |margin| margin.agreement)
    }

    fn cut<'a>(self, ahead: &mut Lookahead<'a>, hints: Hints) -> Table<'a> {
        let Self { arrangement, margin, .. } = self;
        let source = ahead.source;
        let top = &ahead.first(1)[0];
        if hints.read_as.is_none() {
            if arrangement.labels || arrangement.header && top.used() > 0 {
                source.note(Omission::Labels, top.text);
            }
            if margin.is_some() {
                source.note(Omission::Margin, top.text);
            }
        }
        ahead.skip(arrangement.header.into());
        let rows = (0..arrangement.order).filter_map(|_| ahead.pop()).collect();
        ahead.skip(arrangement.column_sums.into());
        Table { rows, columns: arrangement.columns(), sum: margin.and_then(|margin| margin.sum) }
    }
}
