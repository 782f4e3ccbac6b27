//! Draws curves that rise in steps.

use super::canvas::{Canvas, Point};
use crate::experiment::report::figures::curve::{Curve, Steps};
use crate::experiment::report::figures::figure::Panel;
use crate::experiment::report::figures::marks::Mark;

/// Pixels along a curve from one mark to the next.
const MARK_SPACING: i32 = 210;
const MARK_WIDTH: i32 = 22;

/// The first curve comes to lie on top.
pub fn draw_all(curves: &[&Curve], canvas: &mut Canvas, panel: &Panel) {
    let mut marks: Vec<(Mark, Point)> = Vec::new();
    for curve in curves.iter().rev() {
        let Some(steps) = curve.steps() else { continue };
        let path = draw(steps, curve.mark, canvas, panel);
        for (mut x, y) in mark_places(&path, curve.mark) {
            // Level curves often end together; their marks then step back along the line.
            let taken =
                |x: i32| marks.iter().any(|(_, at)| at.1 == y && (at.0 - x).abs() < MARK_WIDTH);
            while steps.steps.is_empty() && taken(x) && x > path[0].0 {
                x -= 1;
            }
            marks.push((curve.mark, (x, y)));
        }
    }
    for (mark, at) in marks {
        mark.draw(canvas, at);
    }
}

/// Returns the corners of the steps.
fn draw(steps: &Steps, mark: Mark, canvas: &mut Canvas, panel: &Panel) -> Vec<Point> {
    let end = steps.known_to.unwrap_or(f64::INFINITY);
    let mut path = corners(steps.exact(), panel, end);
    mark.line(canvas, path.clone(), 4);
    if steps.exact().len() < steps.steps.len() {
        path = corners(&steps.steps, panel, end);
        mark.line(canvas, path.clone(), 2);
    }
    path
}

/// The steps, then level on to `end`. Steps within one pixel become one.
fn corners(steps: &[(f64, f64)], panel: &Panel, end: f64) -> Vec<Point> {
    let mut path = vec![panel.at(steps.first().map_or(0.0, |step| step.0), 0.0)];
    for &(work, share) in steps {
        let (x, y) = panel.at(work, 100.0 * share);
        let length = path.len();
        match &mut path[length - 1] {
            last if last.0 == x && length > 1 => last.1 = y,
            &mut (_, level) => path.extend([(x, level), (x, y)]),
        }
    }
    let (x, y) = path[path.len() - 1];
    path.push((panel.at(end, 0.0).0.max(x), y));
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
