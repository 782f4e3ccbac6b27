//! The error against the projections: the median of each method, in a band between its quartiles.

use super::Figure;
use super::axes::{Axes, Scale};
use super::canvas::{Canvas, Point};
use super::marks::Mark;
use crate::experiment::model::{MethodName, Subject};
use crate::experiment::report::convergence::{Convergence, Quartiles};
use crate::experiment::report::summary::{Summary, places};
use crate::terminal::words::{joined, shortened};
use plotters::style::RGBColor;
use std::collections::BTreeMap;

/// Further cases are only in convergence.csv.
const MOST_PANELS: usize = 40;
/// The axis reaches at most this factor above the first errors, and below the tolerance.
const MARGIN: f64 = 1e4;
/// So many points lie between two marks of a curve.
const MARK_SPACING: usize = 6;
const TOLERANCE: RGBColor = RGBColor(90, 90, 90);

pub fn convergence(curves: &[Convergence], summary: &Summary) -> Figure {
    let mut cases = BTreeMap::<Subject, Vec<&Convergence>>::new();
    for curve in curves {
        cases.entry(curve.group.subject()).or_default().push(curve);
    }
    let methods = summary.methods();
    let left_out = cases.len().saturating_sub(MOST_PANELS);
    let panels = cases
        .iter()
        .take(MOST_PANELS)
        .map(|(case, curves)| panel(case, curves, &methods, left_out));
    let is_drawn =
        |method: &&&MethodName| curves.iter().any(|curve| curve.group.method == ***method);
    let legend = methods
        .iter()
        .filter(is_drawn)
        .map(|method| (method.to_string(), Mark::of(method, &methods)));
    Figure {
        rows: Vec::from_iter(panels).chunks(2).map(<[Canvas]>::to_vec).collect(),
        legend: legend.collect(),
        ..Figure::default()
    }
}

fn panel(
    case: &Subject,
    curves: &[&Convergence],
    methods: &[&MethodName],
    left_out: usize,
) -> Canvas {
    let tolerance = curves.iter().find_map(|curve| curve.profile.tolerance);
    let work =
        curves.iter().flat_map(|curve| curve.points.iter().filter_map(|point| x_of(curve, point)));
    let axes = Axes {
        x: Scale::decades(work),
        y: error_scale(curves, tolerance.map(|tolerance| tolerance.least)),
    };

    let mut notes = vec![
        "A curve is the median, and its band the quartiles. A solved start keeps its last error."
            .into(),
    ];
    if let Some(tolerance) = tolerance {
        notes.push(format!("The level line is the tolerance, {tolerance}."));
    }
    let without = Vec::from_iter(curves.iter().filter(|curve| curve.profile.mean_calls.is_none()));
    if !without.is_empty() {
        let names = joined(without.iter().map(|curve| &curve.group.method), ", ");
        notes.push(format!("Not drawn, since no set is called: {names}."));
    }
    if left_out > 0 {
        notes.push(format!("{left_out} more cases are only in convergence.csv."));
    }
    let title = format!("{}, {}", case.problem, places([case.clone()]));
    let mut canvas = axes.frame(&shortened(&title, 48), "Projections", "Error", &notes);

    let path = |curve: &Convergence, error: fn(&Quartiles) -> f64| -> Vec<Point> {
        let point = |point: &Quartiles| Some(axes.at(x_of(curve, point)?, error(point)));
        curve.points.iter().filter_map(point).collect()
    };
    let drawn = Vec::from_iter(curves.iter().filter(|curve| curve.profile.mean_calls.is_some()));
    for curve in &drawn {
        let mut outline = path(curve, |point| point.upper);
        outline.extend(path(curve, |point| point.lower).into_iter().rev());
        canvas.band(outline, Mark::of(&curve.group.method, methods).colour());
    }
    for level in tolerance.iter().flat_map(|tolerance| [tolerance.least, tolerance.largest]) {
        canvas.line(vec![axes.at(0.0, level), axes.at(f64::INFINITY, level)], 3, TOLERANCE);
    }
    for curve in drawn.iter().rev() {
        let mark = Mark::of(&curve.group.method, methods);
        let median = path(curve, |point| point.median);
        mark.line(&mut canvas, median.clone(), 4);
        for &point in median.iter().rev().step_by(MARK_SPACING) {
            mark.draw(&mut canvas, point);
        }
    }
    canvas
}

/// The axis is logarithmic, so a point without any projection is drawn at 1.
fn x_of(curve: &Convergence, point: &Quartiles) -> Option<f64> {
    curve.projections(point.iteration).map(|projections| projections.max(1.0))
}

/// An error of 0 comes to lie on the lower edge, and one that diverges on the upper edge.
fn error_scale(curves: &[&Convergence], tolerance: Option<f64>) -> Scale {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let at_first = points().filter(|point| point.iteration == 0).map(|point| point.upper);
    let top =
        MARGIN * at_first.chain(tolerance).filter(|error| error.is_finite()).fold(0.0, f64::max);
    let bottom = tolerance.map_or(0.0, |tolerance| tolerance / MARGIN);
    let errors = points().flat_map(|point| [point.lower, point.upper]).chain(tolerance);
    Scale::decades(errors.map(|error| error.min(top).max(bottom).min(f64::MAX)))
}
