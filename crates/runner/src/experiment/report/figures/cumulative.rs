//! Figure 11: the share of a case's starts that is solved, against time or iterations.

use super::Figure;
use super::curve::Curve;
use super::figure::{Plot, STOPPED_STARTS};
use super::marks::Mark;
use crate::experiment::model::{Device, Group, Series};
use crate::experiment::paper;
use crate::experiment::report::profile::Measure;
use crate::experiment::report::summary::{GroupSummary, Summary, open_work, places};
use crate::experiment::report::tally::Tally;
use crate::terminal::words;
use std::collections::{BTreeMap, BTreeSet};

/// With more files than there are marks, one curve stands for them all.
const MOST_FILES: usize = 14;
/// Open starts without a solution show nothing until they have made this many iterations.
const FEWEST_ITERATIONS: u64 = 1000;

fn says_something(group: &GroupSummary) -> bool {
    let is_barely_begun = group.tally.open_work().any(|work| work.iterations < FEWEST_ITERATIONS);
    group.tally.solved() > 0 || !is_barely_begun
}

/// One row of panels per problem and method, with a panel for each formulation.
pub fn cumulative(summary: &Summary, measure: Measure) -> Figure {
    let files = summary.distinct(|case| Some((&case.file.as_ref()?.name, case.order))).len();
    let label = |case: &Group| match &case.file {
        None => (Some(case.order), String::new()),
        Some(_) if files > MOST_FILES => (None, "all files".into()),
        Some(_) => (
            None,
            summary.get(case).map(|group| words::shortened(&group.name, 40)).unwrap_or_default(),
        ),
    };
    let labels = summary.distinct(|case| Some(label(case)));
    let text = |(order, name): &(Option<usize>, String)| match order {
        Some(order) if files == 0 => order.to_string(),
        Some(order) => format!("order {order}"),
        None => name.clone(),
    };
    let panel = |series: &Series| {
        let mut curves = BTreeMap::<_, Vec<_>>::new();
        for group in summary.series(series) {
            curves.entry(label(&group.group)).or_default().push(group);
        }
        curves.retain(|_, parts| parts.iter().any(|part| says_something(part)));
        let curves = curves.into_iter().map(|(label, parts)| {
            let mark = Mark::nth(labels.partition_point(|other| *other < label));
            let tally = Tally::sum(parts.iter().map(|part| &part.tally));
            Curve::of_starts(text(&label), mark, &[&tally], measure)
        });
        plot(summary, series, curves.collect(), measure)
    };
    let all = summary.distinct(|case| Some((&case.problem, &case.method, case.series())));
    let rows = (all.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)))
        .map(|row| row.iter().map(|(.., series)| panel(series)).collect());
    let drawn = summary.groups.iter().filter(|group| says_something(group));
    let drawn = BTreeSet::from_iter(drawn.map(|group| label(&group.group)));
    let legend = labels.iter().enumerate().filter(|(_, label)| drawn.contains(label));
    let legend = legend.map(|(index, label)| (text(label), Mark::nth(index)));
    let legend_title = if files == 0 { "Order" } else { "" };
    Figure { legend_title, ..Figure::of_plots(rows.collect(), legend.collect()) }
}

fn plot(summary: &Summary, series: &Series, curves: Vec<Curve>, measure: Measure) -> Plot {
    let groups = summary.series(series);
    let unsolved =
        groups.iter().filter(|group| group.tally.solved() == 0 && group.tally.open() == 0);
    let unsolved = Vec::from_iter(unsolved.map(|group| &group.group));
    let open = open_work(groups);
    let mut notes: Vec<String> =
        open.iter().map(|open| format!("Open: {}: {}.", open.cases, open.work)).collect();
    for cases in unsolved.chunk_by(|a, b| a.file.is_some() == b.file.is_some()) {
        let at = if cases[0].file.is_some() { "" } else { "at " };
        notes
            .push(format!("No success {at}{}.", places(cases.iter().map(|group| group.subject()))));
    }
    if measure == Measure::Seconds {
        notes.extend(summary.engines(&Vec::from_iter(groups)));
    }
    let Series { problem, formulation, method } = series;
    let is_the_papers = summary.groups.iter().all(|group| group.group.problem.is_the_papers());
    let title = match summary.methods()[..] {
        _ if !is_the_papers => format!("{problem}, {formulation}, {method}"),
        [only] if only.name() == paper::METHOD => {
            format!("{} formulation", words::capitalised(formulation.text))
        }
        _ => format!("{method}, {formulation}"),
    };
    Plot {
        title,
        x_title: measure
            .title(Device::of_all(groups.iter().flat_map(|group| group.tally.device()))),
        y_title: "Starts solved (%)",
        measure,
        notes,
        where_inexact: STOPPED_STARTS,
        curves,
    }
}
