//! Iterations against order: the median of the solved starts, with a bar between the quartiles.

use super::Figure;
use super::axes::{Axes, Scale};
use super::canvas::Canvas;
use super::marks::Mark;
use crate::experiment::model::{Group, Series};
use crate::experiment::report::summary::Summary;
use crate::terminal::words::some_of;

/// With several methods, each problem and formulation has a panel, and a curve is a method.
pub fn growth(summary: &Summary) -> Figure {
    let methods = summary.methods();
    let all = summary.distinct(|case| case.file.is_none().then(|| case.series()));
    if methods.len() > 1 {
        let panels = all
            .chunk_by(|a, b| (&a.problem, a.formulation) == (&b.problem, b.formulation))
            .filter_map(|all| {
                let title = format!("Solved starts: {}, {}", all[0].problem, all[0].formulation);
                panel(summary, &title, all, |series| Mark::of(&series.method, &methods))
            });
        let legend = methods.iter().map(|&method| (method.to_string(), Mark::of(method, &methods)));
        return Figure {
            rows: vec![panels.collect()],
            legend: legend.collect(),
            ..Figure::default()
        };
    }
    let mark = |series: Series| Mark::nth(all.partition_point(|other| *other < series));
    Figure {
        rows: vec![Vec::from_iter(panel(
            summary,
            "Solved starts: median and quartiles",
            &all,
            mark,
        ))],
        legend: all.iter().map(|series| (series.to_string(), mark(series.clone()))).collect(),
        ..Figure::default()
    }
}

fn panel(
    summary: &Summary,
    title: &str,
    all: &[Series],
    mark: impl Fn(Series) -> Mark,
) -> Option<Canvas> {
    let belongs = |case: &Group| case.file.is_none() && all.contains(&case.series());
    let solved: Vec<_> = (summary.groups.iter().filter(|group| belongs(&group.group)))
        .filter_map(|group| {
            Some((group, group.tally.iteration_quartiles()?.map(|count| count.max(1.0))))
        })
        .collect();
    let orders = solved.iter().map(|(group, _)| group.group.order);
    let axes = Axes {
        x: Scale::orders(orders.clone().min()?, orders.max()?),
        y: Scale::decades(solved.iter().flat_map(|(_, quartiles)| *quartiles)),
    };
    let cut_short = solved.iter().filter(|(group, _)| group.tally.stopped().next().is_some());
    let cut_short = some_of(cut_short.map(|(group, _)| group.group.to_string()).collect(), ", ");
    let note = format!("Too low, since longer starts were stopped: {cut_short}.");
    let notes = if cut_short.is_empty() { &[][..] } else { &[note] };
    let mut canvas = axes.frame(title, "Order", "Iterations", notes);
    for series in solved.chunk_by(|a, b| a.0.group.series() == b.0.group.series()) {
        let mark = mark(series[0].0.group.series());
        let points: Vec<_> = series
            .iter()
            .map(|(group, quartiles)| {
                quartiles.map(|count| axes.at(group.group.order as f64, count))
            })
            .collect();
        mark.line(&mut canvas, points.iter().map(|point| point[1]).collect(), 4);
        for [low, median, high] in points {
            canvas.line(vec![low, high], 4, mark.colour());
            mark.draw(&mut canvas, median);
        }
    }
    Some(canvas)
}
