//! The places that labels and margins can have around a square.

use super::labels::are_labels;
use super::margin::row_sum;
use crate::input::entry::{Entry, number};
use crate::input::row::Row;
use crate::input::titles::is_word;
use magic_common::number::Unreadable;
use magic_solver::Puzzle;

/// Smaller grids give too little evidence.
const SMALLEST: usize = 3;

#[derive(Clone, Copy)]
pub struct Arrangement {
    pub order: usize,
    /// Empty columns on the left.
    pub indent: usize,
    /// Whether labels stand above the columns.
    pub header: bool,
    /// Whether labels stand to the left of the rows.
    pub labels: bool,
    /// Whether sums stand to the right of the rows.
    pub row_sums: bool,
    /// Whether sums stand below the columns.
    pub column_sums: bool,
}

impl Arrangement {
    /// The arrangements that a grid with these first rows could have. The fullest come first.
    pub fn all(top: &Row, second: &Row) -> impl Iterator<Item = Self> + use<> {
        let widths = [top.used(), top.len(), second.len()];
        // Empty fields on the left may be blanks, or an empty column of a spreadsheet.
        let indent = top.leading_empties().min(second.leading_empties());
        let indents = (indent > 0).then_some(0).into_iter().chain([indent]);
        indents.flat_map(move |indent| {
            let orders = possible_orders(widths, indent);
            orders.into_iter().flat_map(move |order| Self::of_order(order, indent))
        })
    }

    /// Each choice of the four parts of a frame that has at least one of them.
    fn of_order(order: usize, indent: usize) -> impl Iterator<Item = Self> {
        (1..16).rev().map(move |parts| Self {
            order,
            indent,
            header: parts & 8 != 0,
            labels: parts & 4 != 0,
            row_sums: parts & 2 != 0,
            column_sums: parts & 1 != 0,
        })
    }

    /// The columns that hold cells.
    pub fn columns(self) -> std::ops::Range<usize> {
        let first = self.indent + usize::from(self.labels);
        first..first + self.order
    }

    /// The columns that hold labels, cells or sums.
    pub fn width(self) -> usize {
        usize::from(self.labels) + self.order + usize::from(self.row_sums)
    }

    pub fn height(self) -> usize {
        usize::from(self.header) + self.order + usize::from(self.column_sums)
    }

    pub fn has_margin(self) -> bool {
        self.row_sums || self.column_sums
    }

    /// Whether these rows of cells are as wide as the arrangement says.
    pub fn suits(self, rows: &[Row]) -> bool {
        let end = self.columns().end;
        let fits = |row: &Row| {
            if self.row_sums {
                row.used() > end && row_sum(row, end).is_some()
            } else {
                row.len() >= end && row.used() <= end
            }
        };
        rows.iter().all(|row| fits(row) && row.leading_empties() >= self.indent)
    }

    pub fn labels_hold(self, rows: &[Row]) -> bool {
        !self.labels || are_labels(rows.iter().map(|row| row.field(self.indent)), 0)
    }

    /// Whether `row` has a label for each column, and no number besides.
    pub fn is_header(self, row: &Row) -> bool {
        // Printed tables have no field above the labels, and may have none above the sums.
        let has_corner = self.labels && row.used() >= self.columns().end;
        let first = self.indent + usize::from(has_corner);
        let corner = row.field(self.indent);
        let after = row.range(first + self.order..row.used());
        (!has_corner || corner.is_empty() || is_word(corner))
            && after.clone().count() <= usize::from(self.row_sums)
            && after.into_iter().all(|field| number(field).is_none())
            && are_labels(row.range(first..first + self.order), 0)
    }

    /// Whether the rows are more likely titles, or clues that happen to count up, than this arrangement.
    pub fn has_a_plainer_reading(self, top: &Row, body: &[Row]) -> bool {
        let cells = || body.iter().flat_map(|row| row.range(self.columns()));
        let titles_in_a_spreadsheet = !self.header && self.labels && cells().all(str::is_empty);
        let lines_of_text = !(self.header && self.labels)
            && cells().any(|field| Entry::of(field) == Err(Unreadable::NoNumber));
        let counts_from_one =
            self.header && !self.labels && !top.above_rule && top.field(self.indent) == "1";
        let clues_and_an_empty_row = counts_from_one && body[self.order - 1].has_no_entry();
        titles_in_a_spreadsheet || lines_of_text || clues_and_an_empty_row
    }
}

fn possible_orders(widths: [usize; 3], indent: usize) -> Vec<usize> {
    // Labels, an equals sign and a sum take up to three fields.
    let without = |frame: usize| widths.map(|width| width.saturating_sub(indent + frame));
    let mut orders = [0, 1, 2, 3].map(without).concat();
    orders.retain(|order| (SMALLEST..=Puzzle::MAX_ORDER).contains(order));
    orders.sort_unstable();
    orders.dedup();
    orders
}
