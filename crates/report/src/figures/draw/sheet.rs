//! Sets panels and their legends on a sheet.

use super::canvas::{Anchor, BLACK, Canvas};
use super::frame::PANEL_WIDTH;
use super::panel;
use crate::figures::figure::{Figure, MOST_CURVES, Shown};
use crate::figures::marks::Mark;
use magic_common::terminal::words::shortened;
use std::collections::BTreeSet;

const LEGEND_ROW: i32 = 50;
/// The characters of a label that fit below one panel.
const LONGEST_LABEL: usize = 44;

type Legend<'a> = BTreeSet<(Mark, &'a str)>;

impl Shown<'_> {
    fn legend(&self) -> Legend<'_> {
        self.curves.iter().map(|curve| (curve.mark, curve.label)).collect()
    }

    /// This panel with a legend of its own, for a narrow page or for a paper.
    pub fn canvas(&self) -> Canvas {
        let mut canvas = panel::draw(self);
        add_legend(&mut canvas, self.legend_title, &self.legend());
        canvas
    }
}

impl Figure {
    /// All panels on one sheet. They share a legend if each mark has one meaning.
    pub fn canvas(&self) -> Canvas {
        let rows = self.shown_rows();
        let legend = Legend::from_iter(rows.iter().flatten().flat_map(Shown::legend));
        let marks = BTreeSet::from_iter(legend.iter().map(|(mark, _)| mark));
        let has_one_legend = marks.len() == legend.len() && legend.len() <= MOST_CURVES;
        let columns = rows.iter().map(Vec::len).max().unwrap_or(1) as i32;
        let mut sheet = Canvas::new(columns * PANEL_WIDTH, 0);
        for row in &rows {
            let top = sheet.height;
            for (column, shown) in (0..).zip(row) {
                let panel = if has_one_legend { panel::draw(shown) } else { shown.canvas() };
                sheet.paste(&panel, (column * PANEL_WIDTH, top));
            }
        }
        if has_one_legend {
            add_legend(&mut sheet, &self.legend_title, &legend);
        }
        sheet
    }
}

/// The sheet grows downwards.
fn add_legend(sheet: &mut Canvas, title: &str, legend: &Legend) {
    let Some((first, _)) = legend.first() else { return };
    let lengths = legend.iter().map(|(_, label)| label.chars().count().min(LONGEST_LABEL));
    let sample = if first.is_dashed { 120 } else { 52 };
    let left = 150;
    let entry_width = sample + 30 + 17 * lengths.max().unwrap_or(0) as i32;
    let per_row = ((sheet.width - left) / entry_width).max(1);
    let top = sheet.height + LEGEND_ROW / 2;
    sheet.text(title, (left - 20, top), 32, Anchor::End, BLACK);
    for (index, (mark, label)) in (0..).zip(legend) {
        let (x, y) = (left + index % per_row * entry_width, top + index / per_row * LEGEND_ROW);
        mark.line(sheet, vec![(x, y), (x + sample, y)], 4);
        mark.draw(sheet, (x + 26, y));
        sheet.text(&shortened(label, LONGEST_LABEL), (x + sample + 8, y), 30, Anchor::Start, BLACK);
        sheet.height = y + LEGEND_ROW;
    }
}
