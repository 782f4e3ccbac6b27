//! The frame of a panel: its scales, grid, labels, and the notes below it.

use super::canvas::{Anchor, BLACK, Canvas, Point};
use crate::terminal::words::wrapped;
use plotters::style::RGBColor;

pub const PANEL_WIDTH: i32 = 1000;
const LEFT: i32 = 130;
const RIGHT: i32 = PANEL_WIDTH - 45;
const TOP: i32 = 70;
const BOTTOM: i32 = 670;
const GRID: RGBColor = RGBColor(225, 225, 225);
const NOTE: RGBColor = RGBColor(70, 70, 70);
/// The characters of a note that fit in a line.
const NOTE_WIDTH: usize = 70;

pub struct Scale {
    logarithmic: bool,
    ends: [f64; 2],
    ticks: Vec<(f64, String)>,
}

impl Scale {
    /// Whole decades around the positive `values`, or around 1 if there is none.
    pub fn decades(values: impl Iterator<Item = f64>) -> Self {
        let logs = values.filter(|&value| value > 0.0).map(f64::log10);
        let logs = Vec::from_iter(logs);
        let low = logs.iter().copied().reduce(f64::min).unwrap_or(0.0).floor() as i32;
        let high = logs.iter().copied().reduce(f64::max).unwrap_or(0.0).floor() as i32 + 1;
        let step = ((high - low) as usize).div_ceil(9);
        let ticks =
            (low..=high).step_by(step).map(|power| (10f64.powi(power), power_of_ten(power)));
        Self { logarithmic: true, ends: [low.into(), high.into()], ticks: ticks.collect() }
    }

    pub fn linear(ends: [f64; 2], ticks: impl Iterator<Item = usize>) -> Self {
        let ticks = ticks.map(|tick| (tick as f64, tick.to_string()));
        Self { logarithmic: false, ends, ticks: ticks.collect() }
    }

    pub fn orders(first: usize, last: usize) -> Self {
        let step = [1, 2, 5, 10, 20, 50]
            .into_iter()
            .find(|step| (last - first) / step < 14)
            .unwrap_or(200);
        let margin = 0.5 + (last - first) as f64 / 50.0;
        let ticks = (first.next_multiple_of(step)..=last).step_by(step);
        Self::linear([first as f64 - margin, last as f64 + margin], ticks)
    }

    /// The pixel of `value`, held within the scale.
    fn place(&self, value: f64, from: i32, to: i32) -> i32 {
        let value = if self.logarithmic { value.log10() } else { value };
        let share = (value - self.ends[0]) / (self.ends[1] - self.ends[0]);
        from + (share.clamp(0.0, 1.0) * f64::from(to - from)).round() as i32
    }
}

fn power_of_ten(power: i32) -> String {
    let raised = |c: char| c.to_digit(10).and_then(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(d as usize));
    format!("10{}", String::from_iter(power.to_string().chars().map(|c| raised(c).unwrap_or('⁻'))))
}

pub struct Axes {
    pub x: Scale,
    pub y: Scale,
}

impl Axes {
    pub fn at(&self, x: f64, y: f64) -> Point {
        (self.x.place(x, LEFT, RIGHT), self.y.place(y, BOTTOM, TOP))
    }

    pub fn frame(&self, title: &str, x_title: &str, y_title: &str, notes: &[String]) -> Canvas {
        let mut canvas = Canvas::new(PANEL_WIDTH, BOTTOM + 115);
        for (value, label) in &self.x.ticks {
            let x = self.x.place(*value, LEFT, RIGHT);
            canvas.line(vec![(x, TOP), (x, BOTTOM)], 2, GRID);
            canvas.line(vec![(x, BOTTOM), (x, BOTTOM + 10)], 2, BLACK);
            canvas.text(label, (x, BOTTOM + 34), 32, Anchor::Middle, BLACK);
        }
        for (value, label) in &self.y.ticks {
            let y = self.y.place(*value, BOTTOM, TOP);
            canvas.line(vec![(LEFT, y), (RIGHT, y)], 2, GRID);
            canvas.line(vec![(LEFT - 10, y), (LEFT, y)], 2, BLACK);
            canvas.text(label, (LEFT - 18, y), 32, Anchor::End, BLACK);
        }
        let corners = vec![(LEFT, TOP), (RIGHT, TOP), (RIGHT, BOTTOM), (LEFT, BOTTOM), (LEFT, TOP)];
        canvas.line(corners, 2, BLACK);
        canvas.text(title, ((LEFT + RIGHT) / 2, TOP - 34), 36, Anchor::Middle, BLACK);
        canvas.text(x_title, ((LEFT + RIGHT) / 2, BOTTOM + 80), 32, Anchor::Middle, BLACK);
        canvas.text(y_title, (30, (TOP + BOTTOM) / 2), 32, Anchor::Upright, BLACK);
        for line in notes.iter().flat_map(|note| wrapped(note, NOTE_WIDTH)) {
            canvas.text(&line, (LEFT, canvas.height + 12), 25, Anchor::Start, NOTE);
            canvas.height += 32;
        }
        canvas
    }
}
