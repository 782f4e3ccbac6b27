//! The frame of a panel: its grid, its labels, and the notes below it.

use super::canvas::{Anchor, BLACK, Canvas, Point};
use crate::figures::axis::{Axis, TickLabel};
use crate::figures::figure::{Panel, Shown};
use crate::markup::power_of_ten;
use magic_common::terminal::words::{shortened, wrapped};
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

fn pixel(axis: &Axis, value: f64, from: i32, to: i32) -> i32 {
    from + (axis.share(value) * f64::from(to - from)).round() as i32
}

fn in_words(label: &TickLabel) -> String {
    match label {
        TickLabel::Text(text) => text.clone(),
        TickLabel::PowerOfTen(power) => power_of_ten(*power),
    }
}

impl Panel {
    /// The pixel of a point, held within the frame.
    pub fn at(&self, x: f64, y: f64) -> Point {
        (pixel(&self.x, x, LEFT, RIGHT), pixel(&self.y, y, BOTTOM, TOP))
    }
}

pub fn frame(Shown { panel, notes, .. }: &Shown) -> Canvas {
    let mut canvas = Canvas::new(PANEL_WIDTH, BOTTOM + 115);
    for tick in &panel.x.ticks {
        let x = pixel(&panel.x, tick.value, LEFT, RIGHT);
        canvas.line(vec![(x, TOP), (x, BOTTOM)], 2, GRID);
        canvas.line(vec![(x, BOTTOM), (x, BOTTOM + 10)], 2, BLACK);
        canvas.text(&in_words(&tick.label), (x, BOTTOM + 34), 32, Anchor::Middle, BLACK);
    }
    for tick in &panel.y.ticks {
        let y = pixel(&panel.y, tick.value, BOTTOM, TOP);
        canvas.line(vec![(LEFT, y), (RIGHT, y)], 2, GRID);
        canvas.line(vec![(LEFT - 10, y), (LEFT, y)], 2, BLACK);
        canvas.text(&in_words(&tick.label), (LEFT - 18, y), 32, Anchor::End, BLACK);
    }
    let corners = vec![(LEFT, TOP), (RIGHT, TOP), (RIGHT, BOTTOM), (LEFT, BOTTOM), (LEFT, TOP)];
    canvas.line(corners, 2, BLACK);
    canvas.text(
        &shortened(&panel.title, 48),
        ((LEFT + RIGHT) / 2, TOP - 34),
        36,
        Anchor::Middle,
        BLACK,
    );
    canvas.text(&panel.x.title, ((LEFT + RIGHT) / 2, BOTTOM + 80), 32, Anchor::Middle, BLACK);
    canvas.text(&panel.y.title, (30, (TOP + BOTTOM) / 2), 32, Anchor::Upright, BLACK);
    for line in notes.iter().flat_map(|note| wrapped(note, NOTE_WIDTH)) {
        canvas.text(
            &shortened(&line, NOTE_WIDTH),
            (LEFT, canvas.height + 12),
            25,
            Anchor::Start,
            NOTE,
        );
        canvas.height += 32;
    }
    canvas
}
