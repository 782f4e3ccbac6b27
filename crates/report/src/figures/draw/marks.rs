//! Draws the line and the symbol of a mark.

use super::canvas::{Canvas, Point, WHITE};
use crate::figures::marks::Mark;
use std::f64::consts::TAU;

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

impl Mark {
    pub fn line(self, canvas: &mut Canvas, path: Vec<Point>, width: u32) {
        let dashes = self.dashes();
        if dashes.is_empty() {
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

    pub fn draw(self, canvas: &mut Canvas, (x, y): Point) {
        let (corners, turn, radius) = OUTLINES[self.shape()];
        let outline = |radius: f64| {
            let angles = (0..corners).map(|k| TAU * (turn + f64::from(k) / f64::from(corners)));
            let offset = |length: f64| (radius * length).round() as i32;
            angles.map(|angle| (x + offset(angle.sin()), y - offset(angle.cos()))).collect()
        };
        canvas.polygon(outline(radius), self.colour());
        if self.is_hollow() {
            canvas.polygon(outline(0.55 * radius), WHITE);
        }
    }
}
