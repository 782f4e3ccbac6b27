//! Fourteen marks that differ in shape alone; the colours, by Okabe and Ito, only add to that.

use super::canvas::{Canvas, Point, WHITE};
use magic_solver::Method;
use plotters::style::RGBColor;
use std::f64::consts::TAU;

const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
    RGBColor(86, 180, 233),
    RGBColor(213, 94, 0),
];

/// Regular polygons: corners, turn from pointing up, and radius. A disc, a triangle up, a square,
/// a triangle down, a diamond, and triangles left and right.
const OUTLINES: [(u32, f64, f64); 7] = [
    (16, 0.0, 11.0),
    (3, 0.0, 15.0),
    (4, 0.125, 13.5),
    (3, 0.5, 15.0),
    (4, 0.0, 14.0),
    (3, 0.75, 15.0),
    (3, 0.25, 15.0),
];

/// The lengths of dashes and gaps, in turn.
const DASHES: [&[f64]; 7] = [
    &[],
    &[24.0, 10.0],
    &[4.0, 8.0],
    &[24.0, 8.0, 4.0, 8.0],
    &[11.0, 10.0],
    &[44.0, 10.0],
    &[18.0, 7.0, 4.0, 7.0, 4.0, 7.0],
];

/// The look of a curve.
#[derive(Clone, Copy)]
pub struct Mark {
    pub index: usize,
    pub is_dashed: bool,
}

impl Mark {
    pub fn nth(index: usize) -> Self {
        Self { index, is_dashed: false }
    }

    /// A method without a parameter has the same mark in every folder.
    pub fn of(method: Method, methods: &[Method]) -> Self {
        let mut all =
            Method::ALL.iter().chain(methods.iter().filter(|one| !Method::ALL.contains(one)));
        Self { index: all.position(|&one| one == method).unwrap_or(0), is_dashed: true }
    }

    pub fn line(self, canvas: &mut Canvas, path: Vec<Point>, width: u32) {
        let dashes = DASHES[(self.index + 3 * (self.index / 7)) % 7];
        if !self.is_dashed || dashes.is_empty() {
            return canvas.line(path, width, self.colour());
        }
        let (mut turn, mut left, mut piece) = (0, dashes[0], path[..1].to_vec());
        for step in path.windows(2) {
            let [dx, dy] = [step[1].0 - step[0].0, step[1].1 - step[0].1].map(f64::from);
            let length = (dx * dx + dy * dy).sqrt();
            while left < length {
                let along = |distance: f64| (distance * left / length).round() as i32;
                let point = (step[0].0 + along(dx), step[0].1 + along(dy));
                piece.push(point);
                let ended = std::mem::replace(&mut piece, vec![point]);
                if turn % 2 == 0 {
                    canvas.line(ended, width, self.colour());
                }
                turn += 1;
                left += dashes[turn % dashes.len()];
            }
            left -= length;
            piece.push(step[1]);
        }
        if turn % 2 == 0 {
            canvas.line(piece, width, self.colour());
        }
    }

    /// Past the fourteenth, shapes come again in other colours.
    pub fn colour(self) -> RGBColor {
        COLOURS[(self.index + self.index / 14) % 7]
    }

    pub fn draw(self, canvas: &mut Canvas, (x, y): Point) {
        let (corners, turn, radius) = OUTLINES[self.index % 7];
        let outline = |radius: f64| {
            let angles = (0..corners).map(|k| TAU * (turn + f64::from(k) / f64::from(corners)));
            let offset = |length: f64| (radius * length).round() as i32;
            angles.map(|angle| (x + offset(angle.sin()), y - offset(angle.cos()))).collect()
        };
        canvas.polygon(outline(radius), self.colour());
        if self.index / 7 % 2 == 1 {
            canvas.polygon(outline(0.55 * radius), WHITE);
        }
    }
}
