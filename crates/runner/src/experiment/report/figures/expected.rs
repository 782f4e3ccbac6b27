//! The expected time to a square against order, one curve per method.

use super::Figure;
use super::axes::{Axes, Scale};
use super::marks::Mark;
use crate::experiment::model::Series;
use crate::experiment::report::summary::{CellSummary, Summary};

/// One panel per formulation in which a start is solved.
pub fn expected(summary: &Summary) -> Figure {
    let methods = summary.methods();
    let panel = |(problem, formulation)| {
        let cells = || {
            summary.groups.iter().filter(move |one| {
                (one.cell.problem, one.cell.formulation, one.cell.file)
                    == (problem, formulation, None)
            })
        };
        cells().find(|cell| cell.solved() > 0)?;
        let orders = summary.orders(|cell| cell.formulation == formulation);
        let axes = Axes {
            x: Scale::orders(orders[0], orders[orders.len() - 1]),
            y: Scale::decades(cells().filter_map(CellSummary::expected_seconds)),
        };
        let notes = [
            (
                cells().any(|cell| cell.solved() == 0),
                "A method has no mark where it found no square.",
            ),
            (
                cells().any(|cell| cell.open() > 0),
                "Some starts are open, so these times may change.",
            ),
        ];
        let notes: Vec<String> =
            notes.iter().filter(|(holds, _)| *holds).map(|&(_, note)| note.into()).collect();
        let title = format!("Expected time to a square, {formulation}");
        let mut canvas = axes.frame(&title, "Order", "CPU time (s)", &notes);
        for (mark, &method) in (0..).map(Mark).zip(&methods) {
            let at = |cell: &CellSummary| {
                Some(axes.at(cell.cell.order as f64, cell.expected_seconds()?))
            };
            let points: Vec<_> = summary
                .series(Series { problem, formulation, method })
                .filter(|one| one.cell.file.is_none())
                .map(at)
                .collect();
            for curve in points.split(Option::is_none).filter(|curve| curve.len() > 1) {
                canvas.line(curve.iter().flatten().copied().collect(), 4, mark.colour());
            }
            points.into_iter().flatten().for_each(|point| mark.draw(&mut canvas, point));
        }
        Some(canvas)
    };
    let legend = methods.iter().zip(0..).map(|(method, index)| (method.to_string(), Mark(index)));
    let panels = summary
        .distinct(|cell| Some((cell.problem, cell.formulation)))
        .into_iter()
        .filter_map(panel)
        .collect();
    Figure { rows: vec![panels], legend_title: "", legend: legend.collect() }
}
