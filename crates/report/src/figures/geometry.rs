//! A curve as areas, lines and bars, in the units of its axes. Both writers draw only these.

use super::curve::{Shape, Spread, Steps};
use crate::comparison::Quantity;

pub type Point = (f64, f64);

#[derive(Default)]
pub struct Geometry {
    /// The outline of a band.
    pub area: Option<Vec<Point>>,
    pub lines: Vec<Line>,
    pub bars: Vec<Bar>,
}

pub struct Line {
    pub stroke: Stroke,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    /// It goes level to each point, and then up. It begins at 0, and ends with a level piece.
    Stairs,
    /// Stairs that are only a lower bound.
    ThinStairs,
    /// Straight pieces, with a mark at some of the points.
    Sampled,
    /// Straight pieces, with a mark at each point.
    Joining,
}

/// An interval at one x.
pub struct Bar {
    pub x: f64,
    pub low: f64,
    pub high: f64,
    /// Without a value, the bar has a stroke at its end and no mark.
    pub value: Option<f64>,
    /// Whether it has no upper end, so that an arrow rises from it.
    pub has_an_arrow: bool,
}

impl Geometry {
    pub fn of(shape: &Shape) -> Self {
        match shape {
            Shape::Steps(steps) => Self::of_steps(steps),
            Shape::Band(spreads) => Self::of_a_band(spreads),
            Shape::Points(points) => Self::of_points(points),
        }
    }

    fn of_steps(all: &Steps) -> Self {
        let end = all.known_to.unwrap_or(f64::INFINITY);
        let line = |stroke, steps: &[Point]| {
            let mut points = vec![(steps.first().map_or(0.0, |step| step.0), 0.0)];
            points.extend(steps.iter().map(|&(x, share)| (x, 100.0 * share)));
            let (x, y) = points[steps.len()];
            points.push((end.max(x), y));
            Line { stroke, points }
        };
        let mut lines = Vec::new();
        if all.exact().len() < all.steps.len() {
            lines.push(line(Stroke::ThinStairs, &all.steps));
        }
        lines.push(line(Stroke::Stairs, all.exact()));
        Self { lines, ..Self::default() }
    }

    fn of_a_band(spreads: &[Spread]) -> Self {
        let top = spreads.iter().map(|spread| (spread.x, spread.high));
        let bottom = spreads.iter().rev().map(|spread| (spread.x, spread.low));
        let points = spreads.iter().map(|spread| (spread.x, spread.middle)).collect();
        let lines = vec![Line { stroke: Stroke::Sampled, points }];
        Self { area: Some(top.chain(bottom).collect()), lines, bars: Vec::new() }
    }

    fn of_points(points: &[(f64, Quantity)]) -> Self {
        // The line has a gap where a point has no value.
        let stretches = points.split(|(_, cost)| cost.value.is_none());
        let lines = stretches.filter(|stretch| !stretch.is_empty()).map(|stretch| Line {
            stroke: Stroke::Joining,
            points: stretch.iter().filter_map(|(x, cost)| Some((*x, cost.value?))).collect(),
        });
        let bars = points.iter().filter_map(|&(x, cost)| {
            let [low, high] = cost.known_span()?;
            Some(Bar { x, low, high, value: cost.value, has_an_arrow: cost.high.is_none() })
        });
        Self { area: None, lines: lines.collect(), bars: bars.collect() }
    }
}
