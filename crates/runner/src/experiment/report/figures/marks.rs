//! Fourteen marks that differ in shape alone. The colours only add to that.

use super::canvas::{Canvas, Point, WHITE};
use crate::experiment::model::MethodName;
use magic_solver::Method;
use plotters::style::{Color, HSLColor, RGBColor};
use std::f64::consts::TAU;

/// The first seven are those of Okabe and Ito.
const COLOURS: [RGBColor; 14] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
    RGBColor(86, 180, 233),
    RGBColor(213, 94, 0),
    RGBColor(200, 0, 50),
    RGBColor(110, 50, 200),
    RGBColor(130, 150, 0),
    RGBColor(130, 130, 130),
    RGBColor(120, 70, 20),
    RGBColor(240, 0, 220),
    RGBColor(0, 80, 70),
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
    pub fn of(method: &MethodName, methods: &[&MethodName]) -> Self {
        let fixed = |name: &MethodName| {
            Method::ALL.iter().position(|&plain| name.built_in() == Some(plain))
        };
        let others_before =
            methods.iter().filter(|other| fixed(other).is_none() && **other < method);
        let index = fixed(method).unwrap_or_else(|| Method::ALL.len() + others_before.count());
        Self { index, is_dashed: true }
    }

    pub fn line(self, canvas: &mut Canvas, path: Vec<Point>, width: u32) {
        let dashes = DASHES[(self.index + 3 * (self.index / 7)) % 7];
        if !self.is_dashed || dashes.is_empty() {
            return canvas.line(path, width, self.colour());
        }
        let mut turn = 0;
        // The distance from the beginning of a step to the end of the present dash or gap.
        let mut left = dashes[0];
        let mut piece = path[..1].to_vec();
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

    /// Past the fourteenth mark, shapes come again, but colours do not.
    pub fn colour(self) -> RGBColor {
        if let Some(&colour) = COLOURS.get(self.index) {
            return colour;
        }
        // Irrational steps never return to an earlier value.
        let step = |size: f64| (self.index as f64 * size).fract();
        let hue = step(0.618_033_988_749_895);
        let lightness = 0.28 + 0.3 * step(std::f64::consts::SQRT_2);
        let (red, green, blue) = HSLColor(hue, 0.75, lightness).to_rgba().rgb();
        RGBColor(red, green, blue)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_marks_share_a_colour() {
        let colours = (0..1000).map(|index| Mark::nth(index).colour().rgb());
        assert_eq!(std::collections::BTreeSet::from_iter(colours).len(), 1000);
    }
}
