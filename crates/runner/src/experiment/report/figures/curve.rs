//! A rising step curve, for drawing and for curves.csv.

use super::axes::Axes;
use super::canvas::{Canvas, Point};
use super::marks::Mark;
use crate::experiment::model::Status;
use crate::experiment::report::profile::Measure;
use crate::experiment::report::tally::Tally;

/// A curve with more steps than this is thinned out.
const MOST_STEPS: usize = 5000;
/// Pixels along a curve from one mark to the next.
const MARK_SPACING: i32 = 210;
const MARK_WIDTH: i32 = 22;

pub struct Curve {
    pub label: String,
    pub mark: Mark,
    /// From each x on, the curve has this share.
    pub steps: Vec<(f64, f64)>,
    /// The least x of something that more work might solve: the share is exact up to there.
    pub known_to: Option<f64>,
}

impl Curve {
    /// Each event has its x, and what it adds to the share.
    pub fn new(
        label: String,
        mark: Mark,
        mut events: Vec<(f64, f64)>,
        known_to: Option<f64>,
    ) -> Self {
        // Positive floats order as their bits do, and those sort faster.
        events.sort_unstable_by_key(|event| (event.0.to_bits(), event.1.to_bits()));
        let mut share = 0.0;
        for event in &mut events {
            share += event.1;
            event.1 = share;
        }
        let stride = events.len().div_ceil(MOST_STEPS).max(1);
        let steps = events.into_iter().rev().step_by(stride).rev().collect();
        Self { label, mark, steps, known_to }
    }

    /// The share of starts that is solved, against work. Each group weighs the same.
    pub fn of_starts(label: String, mark: Mark, groups: &[&Tally], measure: Measure) -> Self {
        // Above zero, for the log axis.
        let least = if measure == Measure::Seconds { 1e-7 } else { 1.0 };
        let events = groups.iter().flat_map(|tally| {
            let weight = 1.0 / (tally.starts() * groups.len()) as f64;
            tally.with(Status::Solved).iter().map(move |work| (measure.of(work).max(least), weight))
        });
        let stopped = groups.iter().flat_map(|tally| {
            tally.stopped().map(
                move |work| {
                    if work.iterations == 0 { 0.0 } else { measure.of(work) }
                },
            )
        });
        Self::new(label, mark, events.collect(), stopped.reduce(f64::min))
    }

    /// The values of x that the axis must hold.
    pub fn extent(&self) -> impl Iterator<Item = f64> {
        let ends = [self.steps.first(), self.steps.last()].map(|step| step.map(|step| step.0));
        ends.into_iter().chain([self.known_to]).flatten()
    }

    /// The first curve comes to lie on top.
    pub fn draw_all(curves: &[Self], canvas: &mut Canvas, axes: &Axes) {
        let mut marks: Vec<(Mark, Point)> = Vec::new();
        for curve in curves
            .iter()
            .rev()
            .filter(|curve| !curve.steps.is_empty() || curve.known_to != Some(0.0))
        {
            let path = curve.draw(canvas, axes);
            for (mut x, y) in mark_places(&path, curve.mark) {
                // Level curves often end together; their marks then step back along the line.
                let taken =
                    |x: i32| marks.iter().any(|(_, at)| at.1 == y && (at.0 - x).abs() < MARK_WIDTH);
                while curve.steps.is_empty() && taken(x) && x > path[0].0 {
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
    fn draw(&self, canvas: &mut Canvas, axes: &Axes) -> Vec<Point> {
        let end = self.known_to.unwrap_or(f64::INFINITY);
        let exact = self.steps.partition_point(|step| step.0 <= end);
        let mut path = corners(&self.steps[..exact], axes, end);
        self.mark.line(canvas, path.clone(), 4);
        if exact < self.steps.len() {
            path = corners(&self.steps, axes, end);
            self.mark.line(canvas, path.clone(), 2);
        }
        path
    }
}

/// The steps, then level on to `end`. Steps within one pixel become one.
fn corners(steps: &[(f64, f64)], axes: &Axes, end: f64) -> Vec<Point> {
    let mut path = vec![axes.at(steps.first().map_or(0.0, |step| step.0), 0.0)];
    for &(work, share) in steps {
        let (x, y) = axes.at(work, 100.0 * share);
        let length = path.len();
        match &mut path[length - 1] {
            last if last.0 == x && length > 1 => last.1 = y,
            &mut (_, level) => path.extend([(x, level), (x, y)]),
        }
    }
    let (x, y) = path[path.len() - 1];
    path.push((axes.at(end, 0.0).0.max(x), y));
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
