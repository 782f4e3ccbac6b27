//! A figure, as data. However large the experiment is, only so much of it is drawn.

use super::axis::Axis;
use super::curve::{Curve, Steps};
use super::geometry::Geometry;
use super::marks::Mark;
use crate::profile::Measure;
use crate::statistics::six_digits;
use magic_common::terminal::words::counted;

const MOST_PANELS: usize = 20;
pub(super) const MOST_CURVES: usize = 20;
const HOW_TO_DRAW_A_PART: &str = "To draw those, give `magic-dr report` some --problems, \
                                  --methods or --orders, and an --out.";
pub(super) const STOPPED_STARTS: &str =
    "A curve ends, or turns thin, where the first unsolved start stopped.";

#[derive(Default)]
pub struct Figure {
    /// It has all its panels, also those that are not drawn.
    rows: Vec<Vec<Panel>>,
    pub(super) legend_title: String,
}

pub struct Panel {
    pub(super) title: String,
    pub(super) x: Axis,
    pub(super) y: Axis,
    /// It has all its curves, also those that are not drawn.
    pub(super) curves: Vec<Curve>,
    /// The heights of level lines.
    pub(super) levels: Vec<f64>,
    pub(super) notes: Vec<String>,
    /// The unit of x, if its curves are in curves.csv.
    pub(super) unit: Option<Measure>,
}

/// A panel as it is drawn.
pub struct Shown<'a> {
    pub(super) panel: &'a Panel,
    pub(super) curves: Vec<ShownCurve<'a>>,
    /// They also say what was left out.
    pub(super) notes: Vec<String>,
    pub(super) legend_title: &'a str,
}

pub(super) struct ShownCurve<'a> {
    pub label: &'a str,
    pub mark: Mark,
    pub geometry: Geometry,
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

impl Panel {
    pub(super) fn new(title: String, x: Axis, y: Axis, curves: Vec<Curve>) -> Self {
        let notes = x.note().into_iter().collect();
        Self { title, x, y, curves, levels: Vec::new(), notes, unit: None }
    }

    /// A panel of shares against work. It says `where_inexact` if a curve is not exact to its end.
    pub(super) fn of_steps(
        title: String,
        [x_title, y_title]: [&str; 2],
        measure: Measure,
        curves: Vec<Curve>,
        mut notes: Vec<String>,
        where_inexact: &str,
    ) -> Self {
        let drawn = curves.iter().filter(|curve| curve.is_visible()).take(MOST_CURVES);
        let steps = drawn.filter_map(Curve::steps);
        if steps.clone().any(|steps| steps.known_to.is_some()) {
            notes.push(where_inexact.into());
        }
        let x = Axis::decades(x_title, steps.flat_map(Steps::extent));
        Self { notes, unit: Some(measure), ..Self::new(title, x, Axis::per_cent(y_title), curves) }
    }

    fn is_empty(&self) -> bool {
        !self.curves.iter().any(Curve::is_visible)
    }
}

impl Figure {
    /// Rows of single panels are set two by two.
    pub(super) fn of_rows(mut rows: Vec<Vec<Panel>>) -> Self {
        rows.retain(|row| !row.is_empty());
        if rows.iter().all(|row| row.len() == 1) {
            let mut panels = rows.into_iter().flatten();
            let pair = || Some(Vec::from_iter([panels.next()?].into_iter().chain(panels.next())));
            rows = std::iter::from_fn(pair).collect();
        }
        Self { rows, legend_title: String::new() }
    }

    /// `None` if it has no curve to draw.
    pub fn unless_empty(&self) -> Option<&Self> {
        (!self.rows.iter().flatten().all(Panel::is_empty)).then_some(self)
    }

    /// The rows of panels that are drawn. A row without a curve is left out.
    pub(super) fn shown_rows(&self) -> Vec<Vec<Shown<'_>>> {
        let mut rows = Vec::new();
        let mut panels = 0;
        let mut left_out = 0;
        for row in self.rows.iter().filter(|row| !row.iter().all(Panel::is_empty)) {
            panels += row.len();
            if panels > MOST_PANELS {
                left_out += row.len();
            } else {
                rows.push(Vec::from_iter(row.iter().map(|panel| self.as_shown(panel))));
            }
        }
        if left_out > 0
            && let Some(last) = rows.last_mut().and_then(|row| row.last_mut())
        {
            let panels = counted(left_out, "later panel");
            last.notes.push(format!("Not drawn: {panels}. {HOW_TO_DRAW_A_PART}"));
        }
        rows
    }

    /// The panels that are drawn, and have a curve.
    pub fn shown(&self) -> Vec<Shown<'_>> {
        self.shown_rows().into_iter().flatten().filter(|shown| !shown.curves.is_empty()).collect()
    }

    fn as_shown<'a>(&'a self, panel: &'a Panel) -> Shown<'a> {
        let mut curves = Vec::from_iter(panel.curves.iter().filter(|curve| curve.is_visible()));
        let mut notes = panel.notes.clone();
        if let Some(first) = curves.get(MOST_CURVES) {
            let left_out = counted(curves.len() - MOST_CURVES, "curve");
            notes.push(format!(
                "Not drawn: {left_out}, from {} on. {HOW_TO_DRAW_A_PART}",
                first.label
            ));
            curves.truncate(MOST_CURVES);
        }
        let shown = |Curve { label, mark, shape }: &'a Curve| ShownCurve {
            label,
            mark: *mark,
            geometry: Geometry::of(shape),
        };
        Shown {
            panel,
            curves: curves.into_iter().map(shown).collect(),
            notes,
            legend_title: &self.legend_title,
        }
    }

    pub fn points<'a>(&'a self, figure: &'a str) -> Vec<CurvePoint<'a>> {
        let mut points = Vec::new();
        for panel in self.rows.iter().flatten() {
            for curve in &panel.curves {
                let (Some(unit), Some(steps)) = (panel.unit, curve.steps()) else { continue };
                for same_x in steps.steps.chunk_by(|a, b| a.0 == b.0) {
                    let (x, share) = same_x[same_x.len() - 1];
                    points.push(CurvePoint {
                        figure,
                        panel: &panel.title,
                        curve: &curve.label,
                        unit: unit.name(),
                        x: if x.fract() == 0.0 { x } else { six_digits(x) },
                        share: (share * 1e6).round() / 1e6,
                        exact: steps.known_to.is_none_or(|end| x <= end),
                    });
                }
            }
        }
        points
    }
}
