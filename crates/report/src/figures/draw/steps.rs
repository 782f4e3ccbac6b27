//! Draws curves that rise in steps.

use super::canvas::{Canvas, Point};
use crate::figures::figure::{Panel, ShownCurve};
use crate::figures::geometry::{Line, Stroke};
use crate::figures::marks::Mark;

/// Pixels along a curve from one mark to the next.
const MARK_SPACING: i32 = 210;
const MARK_WIDTH: i32 = 22;

/// The first curve comes to lie on top.
pub fn draw_all(curves: &[ShownCurve], canvas: &mut Canvas, panel: &Panel) {
    let mut marks: Vec<(Mark, Point)> = Vec::new();
    for curve in curves.iter().rev() {
        let mut path = Vec::new();
        for Line { stroke, points } in curve.geometry.lines.iter().rev() {
            let width = match stroke {
                Stroke::Stairs => 4,
                Stroke::ThinStairs => 2,
                _ => continue,
            };
            path = corners(points, panel);
            curve.mark.line(canvas, path.clone(), width);
        }
        if path.is_empty() {
            continue;
        }
        for (mut x, y) in mark_places(&path, curve.mark) {
            // Level curves often end together; their marks then step back along the line.
            let taken =
                |x: i32| marks.iter().any(|(_, at)| at.1 == y && (at.0 - x).abs() < MARK_WIDTH);
            while path.len() == 2 && taken(x) && x > path[0].0 {
                x -= 1;
            }
            marks.push((curve.mark, (x, y)));
        }
    }
    for (mark, at) in marks {
        mark.draw(canvas, at);
    }
}

/// Steps within one pixel become one.
fn corners(points: &[(f64, f64)], panel: &Panel) -> Vec<Point> {
    let pixels = Vec::from_iter(points.iter().map(|&(x, y)| panel.at(x, y)));
    let [first, ref steps @ .., end] = pixels[..] else { return pixels };
    let mut path = vec![first];
    for &(x, y) in steps {
        let length = path.len();
        match &mut path[length - 1] {
            last if last.0 == x && length > 1 => last.1 = y,
            &mut (_, level) => path.extend([(x, level), (x, y)]),
        }
    }
    path.push(end);
    path
}

/// Marks go at even distances, staggered from curve to curve. Along the top, where all curves that
/// reach it run together, they would only hide each other.
fn mark_places(path: &[Point], mark: Mark) -> Vec<Point> {
    let rising = if path.len() > 2 { &path[..path.len() - 1] } else { path };
    let mut places = Vec::new();
    // The distance along the path to the next mark.
    let mut ahead = 30 + mark.index as i32 * 75 % MARK_SPACING;
    for step in rising.windows(2) {
        let (x, y) = step[0];
        let (dx, dy) = (step[1].0 - x, step[1].1 - y);
        while ahead <= dx - dy {
            places.push((x + dx.signum() * ahead, y + dy.signum() * ahead));
            ahead += MARK_SPACING;
        }
        ahead -= dx - dy;
    }
    if path.len() == 2 || places.is_empty() {
        return vec![rising[rising.len() - 1]];
    }
    places
}
