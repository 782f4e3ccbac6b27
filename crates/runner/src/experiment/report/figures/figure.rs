use super::axes::{Axes, PANEL_WIDTH, Scale};
use super::canvas::{Anchor, BLACK, Canvas};
use super::curve::Curve;
use super::marks::Mark;
use crate::experiment::report::profile::Measure;
use crate::experiment::statistics::six_digits;
use crate::terminal::words::shortened;

const LEGEND_ROW: i32 = 50;
/// The characters of a label that fit below one panel.
const LONGEST_LABEL: usize = 44;
pub(super) const STOPPED_STARTS: &str =
    "A curve ends, or turns thin, where the first unsolved start stopped.";

/// Rows of panels, and the marks that they share.
#[derive(Default)]
pub struct Figure {
    pub(super) rows: Vec<Vec<Canvas>>,
    pub(super) legend_title: &'static str,
    pub(super) legend: Vec<(String, Mark)>,
    pub(super) plots: Vec<Plot>,
}

/// A panel of step curves.
pub(super) struct Plot {
    pub title: String,
    pub x_title: String,
    pub y_title: &'static str,
    pub measure: Measure,
    pub notes: Vec<String>,
    /// The note that is added if a curve is not exact to its end.
    pub where_inexact: &'static str,
    pub curves: Vec<Curve>,
}

/// A row of curves.csv.
#[derive(serde::Serialize, Default)]
pub struct CurvePoint<'a> {
    figure: &'a str,
    panel: &'a str,
    curve: &'a str,
    unit: &'a str,
    x: f64,
    share: f64,
    exact: bool,
}

impl Plot {
    fn canvas(&self) -> Canvas {
        let x = Scale::decades(self.curves.iter().flat_map(Curve::extent));
        let axes = Axes { x, y: Scale::linear([-3.0, 103.0], (0..=100).step_by(20)) };
        let mut notes = self.notes.clone();
        if self.curves.iter().any(|curve| curve.known_to.is_some()) {
            notes.push(self.where_inexact.into());
        }
        let mut canvas =
            axes.frame(&shortened(&self.title, 48), &self.x_title, self.y_title, &notes);
        Curve::draw_all(&self.curves, &mut canvas, &axes);
        canvas
    }
}

impl Figure {
    /// Rows of single panels are set two by two.
    pub(super) fn of_plots(plots: Vec<Vec<Plot>>, legend: Vec<(String, Mark)>) -> Self {
        let mut rows =
            Vec::from_iter(plots.iter().map(|row| Vec::from_iter(row.iter().map(Plot::canvas))));
        if rows.iter().all(|row| row.len() == 1) {
            rows = rows.concat().chunks(2).map(<[Canvas]>::to_vec).collect();
        }
        Self { rows, legend_title: "", legend, plots: plots.into_iter().flatten().collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.iter().all(Vec::is_empty)
    }

    pub fn points<'a>(&'a self, figure: &'a str) -> impl Iterator<Item = CurvePoint<'a>> {
        let curves =
            self.plots.iter().flat_map(|plot| plot.curves.iter().map(move |curve| (plot, curve)));
        curves.flat_map(move |(plot, curve)| {
            let steps = curve.steps.chunk_by(|a, b| a.0 == b.0).map(|steps| steps[steps.len() - 1]);
            steps.map(move |(x, share)| CurvePoint {
                figure,
                panel: &plot.title,
                curve: &curve.label,
                unit: plot.measure.name(),
                x: if x.fract() == 0.0 { x } else { six_digits(x) },
                share: (share * 1e6).round() / 1e6,
                exact: curve.known_to.is_none_or(|end| x <= end),
            })
        })
    }

    /// All panels on one sheet.
    pub fn canvas(&self) -> Canvas {
        self.compose(self.rows.iter().map(|row| &row[..]).collect(), &self.legend)
    }

    /// Each panel with a legend of its own, for a narrow page or for a paper.
    pub fn panels(&self) -> impl Iterator<Item = Canvas> {
        self.rows.iter().flatten().enumerate().map(|(index, panel)| {
            let mut legend = self.legend.clone();
            if let Some(plot) = self.plots.get(index) {
                legend.retain(|(label, _)| plot.curves.iter().any(|curve| curve.label == *label));
            }
            self.compose(vec![std::slice::from_ref(panel)], &legend)
        })
    }

    fn compose(&self, rows: Vec<&[Canvas]>, legend: &[(String, Mark)]) -> Canvas {
        let columns = rows.iter().map(|row| row.len()).max().unwrap_or(1) as i32;
        let mut sheet = Canvas::new(columns * PANEL_WIDTH, 0);
        for row in rows {
            let top = sheet.height;
            for (column, panel) in (0..).zip(row) {
                sheet.paste(panel, (column * PANEL_WIDTH, top));
            }
        }
        if self.is_empty() {
            sheet.text("No records", (sheet.width / 2, 50), 34, Anchor::Middle, BLACK);
            sheet.height += 100;
        }
        if legend.is_empty() {
            return sheet;
        }
        let longest = legend
            .iter()
            .map(|(label, _)| label.chars().count().min(LONGEST_LABEL))
            .max()
            .unwrap_or(0);
        let sample = if legend[0].1.is_dashed { 120 } else { 52 };
        let left = 150;
        let entry_width = sample + 30 + 17 * longest as i32;
        let per_row = ((sheet.width - left) / entry_width).max(1);
        let top = sheet.height + LEGEND_ROW / 2;
        sheet.text(self.legend_title, (left - 20, top), 32, Anchor::End, BLACK);
        for (index, (label, mark)) in (0..).zip(legend) {
            let (x, y) = (left + index % per_row * entry_width, top + index / per_row * LEGEND_ROW);
            mark.line(&mut sheet, vec![(x, y), (x + sample, y)], 4);
            mark.draw(&mut sheet, (x + 26, y));
            sheet.text(
                &shortened(label, LONGEST_LABEL),
                (x + sample + 8, y),
                30,
                Anchor::Start,
                BLACK,
            );
            sheet.height = y + LEGEND_ROW;
        }
        sheet
    }
}
