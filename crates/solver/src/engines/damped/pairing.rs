//! The blank cells of an associative square, ranked in opposite pairs.

use super::ranking::Ranking;
use crate::problems::squares::Remainder;
use crate::sets::{Pairs, Projection};

pub(crate) struct Pairing {
    set: Pairs,
    cells: Vec<usize>,
    /// Each cell's lines, filled up with one past the last line.
    lines: Vec<[u16; 4]>,
    values: Vec<f64>,
    keys: Vec<f64>,
    /// Each line's sum less its target, and one more entry for the line that fills up `lines`.
    errors: Vec<f64>,
    rankings: u64,
}

impl Pairing {
    /// Takes what is left of a puzzle [with its opposites](crate::Puzzle::with_opposites).
    pub(super) fn new(remainder: Remainder) -> Self {
        let blanks = remainder.cells.len();
        let extra = remainder.lines.len();
        let padded =
            |lines: Vec<usize>| std::array::from_fn(|at| *lines.get(at).unwrap_or(&extra) as u16);
        Self {
            set: Pairs::new(&remainder.values),
            lines: remainder.lines_of_cells().into_iter().map(padded).collect(),
            errors: remainder.lines.iter().map(|line| -line.target as f64).chain([0.0]).collect(),
            cells: remainder.cells,
            values: vec![0.0; blanks],
            keys: vec![0.0; blanks],
            rankings: 0,
        }
    }

    fn rank_keys(&mut self) -> bool {
        self.set.project(&mut self.keys);
        self.rankings += 1;
        let mut moved = false;
        for ((old, &new), lines) in self.values.iter_mut().zip(&self.keys).zip(&self.lines) {
            if *old != new {
                for &line in lines {
                    self.errors[usize::from(line)] += new - *old;
                }
                *old = new;
                moved = true;
            }
        }
        moved
    }
}

impl Ranking for Pairing {
    fn len(&self) -> usize {
        self.cells.len()
    }

    fn groups(&self) -> usize {
        1
    }

    fn errors(&self) -> &[f64] {
        &self.errors[..self.errors.len() - 1]
    }

    fn entries(&self) -> impl Iterator<Item = (usize, i64)> {
        self.cells.iter().zip(&self.values).map(|(&cell, &value)| (cell, value as i64))
    }

    fn ranks(&self) -> Vec<f64> {
        self.values.clone()
    }

    fn rank_by(&mut self, keys: &[f64]) {
        self.keys.copy_from_slice(keys);
        self.rank_keys();
    }

    fn rerank(&mut self, pull: &mut [f64]) -> bool {
        for ((key, value), lines) in self.keys.iter_mut().zip(&self.values).zip(&self.lines) {
            let [a, b, c, d] = lines.map(|line| pull[usize::from(line)]);
            *key = value - ((a + b) + (c + d));
        }
        self.rank_keys()
    }

    fn work(&self) -> u64 {
        5 * self.rankings * self.len() as u64
    }
}
