//! Iterations against order: the median of the solved starts, with a bar between the quartiles.

use super::Figure;
use super::axes::{Axes, Scale};
use super::canvas::Canvas;
use super::marks::Mark;
use crate::experiment::model::{Cell, Series};
use crate::experiment::report::summary::Summary;
use crate::terminal::words::some_of;

/// With several methods, each problem and formulation has a panel, and a curve is a method.
pub fn growth(summary: &Summary) -> Figure {
    let (methods, all) =
        (summary.methods(), summary.distinct(|cell| cell.file.is_none().then(|| cell.series())));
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
    let belongs = |cell: &Cell| cell.file.is_none() && all.contains(&cell.series());
    let solved: Vec<_> = (summary.groups.iter().filter(|group| belongs(&group.cell)))
        .filter_map(|cell| Some((cell, cell.iteration_quartiles()?.map(|count| count.max(1.0)))))
        .collect();
    let orders = solved.iter().map(|(cell, _)| cell.cell.order);
    let axes = Axes {
        x: Scale::orders(orders.clone().min()?, orders.max()?),
        y: Scale::decades(solved.iter().flat_map(|(_, quartiles)| *quartiles)),
    };
    let cut_short = solved.iter().filter(|(cell, _)| cell.stopped().next().is_some());
    let cut_short = some_of(cut_short.map(|(cell, _)| cell.cell.to_string()).collect(), ", ");
    let note = format!("Too low, since longer starts were stopped: {cut_short}.");
    let notes = if cut_short.is_empty() { &[][..] } else { &[note] };
    let mut canvas = axes.frame(title, "Order", "Iterations", notes);
    for series in solved.chunk_by(|a, b| a.0.cell.series() == b.0.cell.series()) {
        let mark = mark(series[0].0.cell.series());
        let points: Vec<_> = series
            .iter()
            .map(|(cell, q)| q.map(|count| axes.at(cell.cell.order as f64, count)))
            .collect();
        mark.line(&mut canvas, points.iter().map(|point| point[1]).collect(), 4);
        for [low, median, high] in points {
            canvas.line(vec![low, high], 4, mark.colour());
            mark.draw(&mut canvas, median);
        }
    }
    Some(canvas)
}
