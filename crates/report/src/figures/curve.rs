//! A curve, as data.

use super::marks::Mark;
use crate::comparison::Quantity;
use crate::profile::Measure;
use crate::tally::Tally;
use magic_experiment::model::Status;

/// A curve with more steps than this is thinned out.
const MOST_STEPS: usize = 5000;

pub struct Curve {
    pub label: String,
    pub mark: Mark,
    pub shape: Shape,
}

pub enum Shape {
    Steps(Steps),
    /// A line within a band.
    Band(Vec<Spread>),
    /// Marks with a bar for each interval, joined by a line. A lower bound is an arrow.
    Points(Vec<(f64, Quantity)>),
}

/// A share that rises in steps. It is drawn in per cent.
pub struct Steps {
    /// From each x on, the curve has this share.
    pub steps: Vec<(f64, f64)>,
    /// The least x of something that more work might solve: the share is exact up to there.
    pub known_to: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct Spread {
    pub x: f64,
    pub low: f64,
    pub middle: f64,
    pub high: f64,
}

impl Curve {
    pub fn steps(&self) -> Option<&Steps> {
        if let Shape::Steps(steps) = &self.shape { Some(steps) } else { None }
    }

    /// Whether there is anything to draw.
    pub fn is_visible(&self) -> bool {
        match &self.shape {
            Shape::Steps(Steps { steps, known_to }) => !steps.is_empty() || *known_to != Some(0.0),
            Shape::Band(points) => !points.is_empty(),
            Shape::Points(points) => !points.is_empty(),
        }
    }
}

impl Steps {
    /// Each event has its x, and what it adds to the share.
    pub fn new(mut events: Vec<(f64, f64)>, known_to: Option<f64>) -> Self {
        // Positive floats order as their bits do, and those sort faster.
        events.sort_unstable_by_key(|event| (event.0.to_bits(), event.1.to_bits()));
        let mut share = 0.0;
        for event in &mut events {
            share += event.1;
            event.1 = share;
        }
        let stride = events.len().div_ceil(MOST_STEPS).max(1);
        let steps = events.into_iter().rev().step_by(stride).rev().collect();
        Self { steps, known_to }
    }

    /// The share of starts that is solved, against work. Each group weighs the same.
    pub fn of_starts(groups: &[&Tally], measure: Measure) -> Self {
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
        Self::new(events.collect(), stopped.reduce(f64::min))
    }

    /// The values of x that the axis must hold.
    pub fn extent(&self) -> impl Iterator<Item = f64> {
        let ends = [self.steps.first(), self.steps.last()].map(|step| step.map(|step| step.0));
        ends.into_iter().chain([self.known_to]).flatten()
    }

    /// The steps that are exact.
    pub fn exact(&self) -> &[(f64, f64)] {
        let end = self.known_to.unwrap_or(f64::INFINITY);
        &self.steps[..self.steps.partition_point(|step| step.0 <= end)]
    }
}
