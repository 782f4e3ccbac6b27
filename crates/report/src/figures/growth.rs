//! Iterations against order: the median of the solved starts, with a bar between the quartiles.

use super::axis::Axis;
use super::curve::{Curve, Shape};
use super::figure::{Figure, MOST_CURVES, Panel};
use super::marks::Mark;
use crate::comparison::Quantity;
use crate::summary::{GroupSummary, Summary};
use magic_common::terminal::words::some_of;
use std::collections::BTreeSet;

/// With several methods, each problem and formulation has a panel, and a curve is a method.
pub fn growth(summary: &Summary) -> Figure {
    let is_drawn = |one: &&GroupSummary| one.group.file.is_none() && one.tally.solved() > 0;
    let groups = Vec::from_iter(summary.groups.iter().filter(is_drawn));
    let has_several_methods = summary.methods().len() > 1;
    let kind = |one: &GroupSummary| (one.group.problem.clone(), one.group.formulation);
    let panels = groups.chunk_by(|a, b| !has_several_methods || kind(a) == kind(b));
    let panels = panels.filter_map(|groups| panel(summary, groups, has_several_methods));
    Figure::of_rows(panels.map(|panel| vec![panel]).collect())
}

fn point(group: &GroupSummary) -> Option<(f64, Quantity)> {
    let [low, value, high] = group.tally.iterations()?.quartiles.map(|count| Some(count.max(1.0)));
    Some((group.group.order as f64, Quantity { value, low, high }))
}

/// `None` unless there are two orders.
fn panel(summary: &Summary, groups: &[&GroupSummary], has_several_methods: bool) -> Option<Panel> {
    let orders = BTreeSet::from_iter(groups.iter().map(|one| one.group.order));
    if orders.len() < 2 {
        return None;
    }
    let methods = summary.methods_of_the_whole();
    let mut curves = Vec::<Curve>::new();
    let mut counts = Vec::new();
    for series in groups.chunk_by(|a, b| a.group.series() == b.group.series()) {
        let group = &series[0].group;
        let label = if has_several_methods {
            summary.label(&group.method).text.clone()
        } else {
            summary.kind(&group.subject())
        };
        let mark = Mark::of(&group.method, &methods)
            .after(curves.iter().take(MOST_CURVES).map(|curve| curve.mark));
        let points = Vec::from_iter(series.iter().copied().filter_map(point));
        counts.extend(points.iter().filter_map(|(_, count)| count.known_span()).flatten());
        curves.push(Curve { label, mark, shape: Shape::Points(points) });
    }
    let title = if has_several_methods {
        format!("Solved starts: {}", summary.kind(&groups[0].group.subject()))
    } else {
        "Solved starts: median and quartiles".into()
    };
    let x = Axis::of_values(
        summary.view.order(),
        &Vec::from_iter(orders.into_iter().map(|order| order as f64)),
    );
    let mut panel = Panel::new(title, x, Axis::decades("Iterations", counts.into_iter()), curves);
    let cut_short = groups.iter().filter(|one| one.tally.stopped().next().is_some());
    let cut_short = some_of(cut_short.map(|one| summary.name_of(&[&one.group])).collect(), ", ");
    if !cut_short.is_empty() {
        panel.notes.push(format!("Too low, since longer starts were stopped: {cut_short}."));
    }
    Some(panel)
}
