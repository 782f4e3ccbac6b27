//! The error against the work: the median of each method, in a band between its quartiles.

use super::axis::Axis;
use super::curve::{Curve, Shape, Spread};
use super::figure::{Figure, MOST_CURVES, Panel};
use super::marks::Mark;
use crate::convergence::{Convergence, Quartiles};
use crate::profile::Measure;
use crate::summary::Summary;
use magic_common::terminal::words::listed;
use magic_experiment::model::Subject;
use std::collections::BTreeMap;

/// The axis reaches at most this factor above the first errors, and below the tolerance.
const MARGIN: f64 = 1e4;

/// Each subject has two panels: against projections on a logarithmic axis, and against iterations
/// on a linear one, where linear convergence is a straight line.
pub fn convergence(all: &[Convergence], summary: &Summary) -> Figure {
    let mut subjects = BTreeMap::<Subject, Vec<&Convergence>>::new();
    for errors in all {
        subjects.entry(errors.group.subject()).or_default().push(errors);
    }
    let row = |(subject, methods): (&Subject, &Vec<&Convergence>)| {
        let measures = [Measure::Projections, Measure::Iterations];
        measures.map(|measure| panel(summary, subject, methods, measure)).into()
    };
    Figure::of_rows(subjects.iter().map(row).collect())
}

fn band(errors: &Convergence, measure: Measure) -> Vec<Spread> {
    let spread = |Quartiles { iteration, lower, median, upper }| {
        let x = match measure {
            // The axis is logarithmic, so a point without any projection is drawn at 1.
            Measure::Projections => errors.projections(iteration)?.max(1.0),
            _ => iteration as f64,
        };
        Some(Spread { x, low: lower, middle: median, high: upper })
    };
    errors.until_solved().into_iter().filter_map(spread).collect()
}

fn panel(summary: &Summary, subject: &Subject, all: &[&Convergence], measure: Measure) -> Panel {
    let tolerance = all.iter().find_map(|errors| errors.profile.tolerance);
    let bands = Vec::from_iter(all.iter().map(|errors| band(errors, measure)));
    let drawn = Vec::from_iter(bands.iter().filter(|band| !band.is_empty()).take(MOST_CURVES));
    let work = drawn.iter().copied().flatten().map(|point| point.x);
    let x = match measure {
        Measure::Projections => Axis::decades("Projections", work),
        _ => Axis::linear("Iterations", [0.0, 1.03 * work.fold(1.0, f64::max)], 1.0),
    };
    let y = error_axis(&drawn, tolerance.map(|tolerance| tolerance.least));

    let mut notes = vec![
        "A curve is the median, and its band the quartiles. It ends where half of the starts are \
         solved."
            .into(),
    ];
    notes.extend(
        tolerance.map(|tolerance| format!("The level line is the tolerance, {tolerance}.")),
    );
    let methods = summary.methods_of_the_whole();
    let mut curves = Vec::new();
    let mut without_projections = Vec::new();
    for (errors, band) in all.iter().zip(bands) {
        let method = &errors.group.method;
        let label = summary.label(method).text.clone();
        if band.is_empty() {
            without_projections.push(label);
        } else {
            curves.push(Curve {
                label,
                mark: Mark::of(method, &methods),
                shape: Shape::Band(band),
            });
        }
    }
    if !without_projections.is_empty() {
        let labels = listed(&without_projections);
        notes.push(format!(
            "Not drawn, since no set is called: {labels}. See the panel of iterations."
        ));
    }
    let title = format!("{}, {}", summary.kind(subject), summary.view.places([subject.clone()]));
    let mut levels = Vec::from_iter(tolerance.iter().flat_map(|span| [span.least, span.largest]));
    levels.dedup();
    Panel { levels, notes, ..Panel::new(title, x, y, curves) }
}

/// An error of 0 comes to lie on the lower edge, and one that diverges on the upper edge.
fn error_axis(bands: &[&Vec<Spread>], tolerance: Option<f64>) -> Axis {
    let at_first = bands.iter().map(|band| band[0].high).chain(tolerance);
    let top = MARGIN * at_first.filter(|error| error.is_finite()).fold(0.0, f64::max);
    let bottom = tolerance.map_or(0.0, |tolerance| tolerance / MARGIN);
    let errors = bands.iter().copied().flatten().flat_map(|point| [point.low, point.high]);
    Axis::decades(
        "Error",
        errors.chain(tolerance).map(|error| error.min(top).max(bottom).min(f64::MAX)),
    )
}
