//! Fourteen marks that differ in shape alone. The colours only add to that.

use magic_experiment::model::MethodName;
use magic_solver::Method;
use plotters::style::{Color, HSLColor, RGBColor};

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
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark {
    /// It decides the colour and the line.
    pub index: usize,
    /// The curves of one method in a panel differ in the shape of their symbols.
    variant: usize,
    pub is_dashed: bool,
}

impl Mark {
    pub fn nth(index: usize) -> Self {
        Self { index, variant: 0, is_dashed: false }
    }

    /// A method without a parameter has the same mark in every folder. `methods` are sorted.
    pub fn of(method: &MethodName, methods: &[&MethodName]) -> Self {
        let fixed = |name: &MethodName| {
            Method::ALL.iter().position(|&plain| name.built_in() == Some(plain))
        };
        // The methods without a parameter sort before all others.
        let plain = methods.partition_point(|other| fixed(other).is_some());
        let others_before = methods[plain..].partition_point(|other| *other < method);
        let index = fixed(method).unwrap_or(Method::ALL.len() + others_before);
        Self { index, variant: 0, is_dashed: true }
    }

    /// The same colour and line, with a symbol that none of the `earlier` marks has beside them.
    pub fn after(self, earlier: impl Iterator<Item = Self>) -> Self {
        Self { variant: earlier.filter(|mark| mark.index == self.index).count(), ..self }
    }

    /// The lengths of dashes and gaps in pixels. A solid line has none.
    pub fn dashes(self) -> &'static [f64] {
        if self.is_dashed { DASHES[(self.index + 3 * (self.index / 7)) % 7] } else { &[] }
    }

    /// The number of its shape, from 0 to 6.
    pub fn shape(self) -> usize {
        (self.index + self.variant) % 7
    }

    pub fn is_hollow(self) -> bool {
        (self.index + self.variant) / 7 % 2 == 1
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
