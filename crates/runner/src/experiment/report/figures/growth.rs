//! Iterations against order: the median of the solved starts, with a bar between the quartiles.

use super::Figure;
use super::axes::{Axes, Scale};
use super::marks::Mark;
use crate::experiment::report::summary::Summary;

pub fn growth(summary: &Summary) -> Figure {
    let solved: Vec<_> = (summary.groups.iter().filter(|group| group.cell.file.is_none()))
        .filter_map(|cell| Some((cell, cell.iteration_quartiles()?.map(|count| count.max(1.0)))))
        .collect();
    let orders = solved.iter().map(|(cell, _)| cell.cell.order);
    let Some((first, last)) = orders.clone().min().zip(orders.max()) else {
        return Figure { rows: Vec::new(), legend_title: "", legend: Vec::new() };
    };
    let axes = Axes {
        x: Scale::orders(first, last),
        y: Scale::decades(solved.iter().flat_map(|(_, quartiles)| *quartiles)),
    };
    let cut_short = solved.iter().filter(|(cell, _)| cell.stopped().next().is_some());
    let cut_short: Vec<String> = cut_short.map(|(cell, _)| cell.cell.to_string()).collect();
    let note = format!("Too low, since longer starts were stopped: {}.", cut_short.join(", "));
    let notes = if cut_short.is_empty() { &[][..] } else { &[note] };
    let mut canvas =
        axes.frame("Solved starts: median and quartiles", "Order", "Iterations", notes);

    let mut legend = Vec::new();
    for series in solved.chunk_by(|a, b| a.0.cell.series() == b.0.cell.series()) {
        let mark = Mark(legend.len());
        let points: Vec<_> = series
            .iter()
            .map(|(cell, q)| q.map(|count| axes.at(cell.cell.order as f64, count)))
            .collect();
        canvas.line(points.iter().map(|point| point[1]).collect(), 4, mark.colour());
        for [low, median, high] in points {
            canvas.line(vec![low, high], 4, mark.colour());
            mark.draw(&mut canvas, median);
        }
        legend.push((series[0].0.cell.series().to_string(), mark));
    }
    Figure { rows: vec![vec![canvas]], legend_title: "", legend }
}
