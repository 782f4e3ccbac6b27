//! The cost against the value of a parameter, or the least error where no start is solved.

use super::axis::Axis;
use super::curve::{Curve, Shape};
use super::figure::{Figure, MOST_CURVES, Panel};
use super::marks::Mark;
use crate::comparison::{Quantity, Rule};
use crate::summary::{Summary, note_on_missing};
use crate::sweeps::{Sweep, SweepPoint};
use magic_experiment::model::Device;

/// What a panel draws of a point.
type Height = fn(&SweepPoint) -> Option<Quantity>;

pub fn sweeps(sweeps: &[Sweep], summary: &Summary) -> Figure {
    let mut rows = Vec::new();
    for sweep in sweeps {
        let points = || sweep.curves.iter().flat_map(|curve| &curve.points);
        if points().any(|point| point.least_error.is_none()) {
            rows.push(vec![panel_of_costs(sweep, summary)]);
        }
        if points().any(|point| point.least_error.is_some()) {
            rows.push(vec![panel_of_errors(sweep, summary)]);
        }
    }
    Figure::of_rows(rows)
}

fn drawn(sweep: &Sweep, height: Height) -> Vec<Quantity> {
    sweep
        .curves
        .iter()
        .take(MOST_CURVES)
        .flat_map(|curve| &curve.points)
        .filter_map(height)
        .collect()
}

fn panel(sweep: &Sweep, summary: &Summary, height: Height, [subject, y_title]: [&str; 2]) -> Panel {
    let methods = summary.methods_of_the_whole();
    let mut curves = Vec::<Curve>::new();
    for curve in &sweep.curves {
        let earlier = curves.iter().take(MOST_CURVES).map(|curve| curve.mark);
        let mark = Mark::of(&curve.method, &methods).after(earlier);
        let points = curve.points.iter().filter_map(|point| Some((point.value, height(point)?)));
        curves.push(Curve {
            label: curve.label.clone(),
            mark,
            shape: Shape::Points(points.collect()),
        });
    }
    // An arrow needs room above its bound.
    let ends = drawn(sweep, height).into_iter().filter_map(|quantity| {
        let [low, high] = quantity.known_span()?;
        Some([low, if quantity.high.is_none() { 2.0 * high } else { high }])
    });
    let x = Axis::of_values(&sweep.axis_title, &sweep.values);
    let y = Axis::decades(y_title, ends.flatten());
    let mut panel = Panel::new(format!("{subject} against {}", sweep.title), x, y, curves);
    if sweep.rules.iter().any(|&rule| rule != Rule::OneRun) {
        panel.notes.push("A bar is the 95 % interval.".into());
    }
    panel.notes.extend(note_on_missing(&sweep.missing));
    panel
}

fn panel_of_errors(sweep: &Sweep, summary: &Summary) -> Panel {
    // Without an interval, a point is a mark alone.
    let height: Height = |point| {
        point.least_error.map(|error| Quantity { high: error.high.or(error.value), ..error })
    };
    let mut panel = panel(sweep, summary, height, ["The least error", "Least error, median"]);
    panel.notes.push("No start is solved here. The methods of a case have had equal work.".into());
    panel
}

fn panel_of_costs(sweep: &Sweep, summary: &Summary) -> Panel {
    let device = Device::of_all(summary.groups.iter().flat_map(|group| group.tally.device()));
    let work = sweep.measure.title(device);
    let y_title = match Vec::from_iter(&sweep.rules)[..] {
        [Rule::Restarts] => format!("{work} with restarts"),
        _ if sweep.rules.iter().all(|rule| rule.is_a_median()) => format!("{work}, median"),
        _ => work,
    };
    let height: Height = |point| Some(point.cost);
    let mut panel = panel(sweep, summary, height, ["The cost", &y_title]);
    let costs = drawn(sweep, height);
    if costs.iter().any(|cost| cost.high.is_none() && cost.known_span().is_some()) {
        panel.notes.push("An arrow rises from a lower bound.".into());
    }
    if costs.iter().any(|cost| cost.value.is_none() && cost.high.is_some()) {
        panel.notes.push("A bar without a mark has no estimate.".into());
    }
    if costs.iter().any(|cost| cost.known_span().is_none()) {
        panel
            .notes
            .push("A point is missing where most starts were trapped or have failed.".into());
    }
    panel
}
