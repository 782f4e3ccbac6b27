//! The cost against the value of a parameter.

use super::axis::Axis;
use super::curve::{Curve, Shape};
use super::figure::{Figure, MOST_CURVES, Panel};
use super::marks::Mark;
use crate::comparison::Rule;
use crate::summary::{Summary, note_on_missing};
use crate::sweeps::Sweep;
use magic_experiment::model::Device;

pub fn sweeps(sweeps: &[Sweep], summary: &Summary) -> Figure {
    Figure::of_rows(sweeps.iter().map(|sweep| vec![panel(sweep, summary)]).collect())
}

fn panel(sweep: &Sweep, summary: &Summary) -> Panel {
    let methods = summary.methods();
    let mut curves = Vec::new();
    for (index, curve) in sweep.curves.iter().enumerate() {
        let mark = match &curve.method {
            Some(method) => Mark::of(method, &methods),
            None => Mark { index, is_dashed: true },
        };
        let shape = Shape::Points(curve.points.clone());
        curves.push(Curve { label: curve.label.clone(), mark, shape });
    }
    let drawn = sweep.curves.iter().take(MOST_CURVES).flat_map(|curve| &curve.points);
    let costs = Vec::from_iter(drawn.map(|&(_, cost)| cost));
    // An arrow needs room above its bound.
    let ends = costs.iter().filter_map(|cost| {
        let [low, high] = cost.known_span()?;
        Some([low, if cost.high.is_none() { 2.0 * high } else { high }])
    });
    let device = Device::of_all(summary.groups.iter().flat_map(|group| group.tally.device()));
    let work = sweep.measure.title(device);
    let y_title = match Vec::from_iter(&sweep.rules)[..] {
        [Rule::Restarts] => format!("{work} with restarts"),
        _ if sweep.rules.iter().all(|rule| rule.is_a_median()) => format!("{work}, median"),
        _ => work,
    };
    let x = Axis::of_values(&sweep.parameter, &sweep.values);
    let y = Axis::decades(y_title, ends.flatten());
    let mut panel = Panel::new(format!("The cost against {}", sweep.title), x, y, curves);
    if sweep.rules.iter().any(|&rule| rule != Rule::OneRun) {
        panel.notes.push("A bar is the 95 % interval.".into());
    }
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
    panel.notes.extend(note_on_missing(&sweep.missing));
    panel
}
