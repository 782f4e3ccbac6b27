//! Draws one panel, without its legend.

use super::canvas::{Canvas, Point};
use super::{frame, steps};
use crate::experiment::report::comparison::Quantity;
use crate::experiment::report::figures::curve::{Shape, Spread};
use crate::experiment::report::figures::figure::{Panel, Shown};
use crate::experiment::report::figures::marks::Mark;
use plotters::style::RGBColor;

const LEVEL: RGBColor = RGBColor(90, 90, 90);
/// So many points of a band lie between two marks.
const MARK_SPACING: usize = 6;
const ARROW_LENGTH: i32 = 40;

pub fn draw(shown: &Shown) -> Canvas {
    let Shown { panel, curves, .. } = shown;
    let mut canvas = frame::frame(shown);
    let path = |points: &[Spread], y: fn(&Spread) -> f64| -> Vec<Point> {
        points.iter().map(|point| panel.at(point.x, y(point))).collect()
    };
    for curve in curves {
        if let Shape::Band(points) = &curve.shape {
            let mut outline = path(points, |point| point.high);
            outline.extend(path(points, |point| point.low).into_iter().rev());
            canvas.band(outline, curve.mark.colour());
        }
    }
    for &level in &panel.levels {
        canvas.line(panel.x.ends.map(|x| panel.at(x, level)).into(), 3, LEVEL);
    }
    // The first curve comes to lie on top.
    for curve in curves.iter().rev() {
        match &curve.shape {
            Shape::Band(points) => {
                let line = path(points, |point| point.middle);
                curve.mark.line(&mut canvas, line.clone(), 4);
                for &point in line.iter().rev().step_by(MARK_SPACING) {
                    curve.mark.draw(&mut canvas, point);
                }
            }
            Shape::Points(points) => draw_points(points, curve.mark, &mut canvas, panel),
            Shape::Steps(_) => {}
        }
    }
    steps::draw_all(curves, &mut canvas, panel);
    canvas
}

fn draw_points(points: &[(f64, Quantity)], mark: Mark, canvas: &mut Canvas, panel: &Panel) {
    // The line has a gap where a point has no value.
    for stretch in points.split(|(_, cost)| cost.value.is_none()).filter(|points| points.len() > 1)
    {
        let line = stretch.iter().filter_map(|(x, cost)| Some(panel.at(*x, cost.value?)));
        mark.line(canvas, line.collect(), 4);
    }
    for &(x, cost) in points {
        let Some([low, high]) = cost.known_span() else { continue };
        let (left, top) = panel.at(x, high);
        canvas.line(vec![panel.at(x, low), (left, top)], 4, mark.colour());
        if cost.high.is_none() {
            let tip = top - ARROW_LENGTH;
            canvas.line(vec![(left, top), (left, tip)], 4, mark.colour());
            canvas.line(
                vec![(left - 10, tip + 14), (left, tip), (left + 10, tip + 14)],
                4,
                mark.colour(),
            );
        }
        match cost.value {
            Some(value) => mark.draw(canvas, panel.at(x, value)),
            None => {
                let (_, bottom) = panel.at(x, low);
                canvas.line(vec![(left - 10, bottom), (left + 10, bottom)], 4, mark.colour());
            }
        }
    }
}
