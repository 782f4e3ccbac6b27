//! Draws one panel, without its legend.

use super::canvas::{Canvas, Point};
use super::{frame, steps};
use crate::figures::figure::{Panel, Shown, ShownCurve};
use crate::figures::geometry::{Bar, Line, Stroke};
use crate::figures::marks::Mark;
use plotters::style::RGBColor;

const LEVEL: RGBColor = RGBColor(90, 90, 90);
/// So many points of a band lie between two marks.
const MARK_SPACING: usize = 6;
const ARROW_LENGTH: i32 = 40;

pub fn draw(shown: &Shown) -> Canvas {
    let Shown { panel, curves, .. } = shown;
    let mut canvas = frame::frame(shown);
    let path = |points: &[(f64, f64)]| -> Vec<Point> {
        points.iter().map(|&(x, y)| panel.at(x, y)).collect()
    };
    for ShownCurve { mark, geometry, .. } in curves {
        if let Some(outline) = &geometry.area {
            canvas.band(path(outline), mark.colour());
        }
    }
    for &level in &panel.levels {
        canvas.line(panel.x.ends.map(|x| panel.at(x, level)).into(), 3, LEVEL);
    }
    // The first curve comes to lie on top.
    for ShownCurve { mark, geometry, .. } in curves.iter().rev() {
        for Line { stroke, points } in &geometry.lines {
            match stroke {
                Stroke::Sampled => {
                    mark.line(&mut canvas, path(points), 4);
                    for point in path(points).into_iter().rev().step_by(MARK_SPACING) {
                        mark.draw(&mut canvas, point);
                    }
                }
                Stroke::Joining if points.len() > 1 => mark.line(&mut canvas, path(points), 4),
                _ => {}
            }
        }
        for bar in &geometry.bars {
            draw_bar(bar, *mark, &mut canvas, panel);
        }
    }
    steps::draw_all(curves, &mut canvas, panel);
    canvas
}

fn draw_bar(bar: &Bar, mark: Mark, canvas: &mut Canvas, panel: &Panel) {
    let (x, top) = panel.at(bar.x, bar.high);
    let (_, bottom) = panel.at(bar.x, bar.low);
    canvas.line(vec![(x, bottom), (x, top)], 4, mark.colour());
    if bar.has_an_arrow {
        let tip = top - ARROW_LENGTH;
        canvas.line(vec![(x, top), (x, tip)], 4, mark.colour());
        canvas.line(vec![(x - 10, tip + 14), (x, tip), (x + 10, tip + 14)], 4, mark.colour());
    }
    match bar.value {
        Some(value) => mark.draw(canvas, panel.at(bar.x, value)),
        None => canvas.line(vec![(x - 10, bottom), (x + 10, bottom)], 4, mark.colour()),
    }
}
