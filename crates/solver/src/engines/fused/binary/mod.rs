//! The binary formulation on three cubes: the shadow p, and the reflections a = 2p − x₅ − ½ and
//! b = 2p − x₆ − ½. With F and G their projections onto floors and pillars, and U the multipliers
//! of a cell's lines, an iteration is
//!
//! ```text
//! t = ((F − a) + (G − b) + U − 1) / 6,    a ← p + 2t − (F − a),    b ← p + 2t − (G − b),    p ← p + t
//! ```
//!
//! One sweep makes this update, and finds the next G, and `thresholds` the next F. Lanes run across
//! cells, so no sum depends on the vector width.

mod cube;
mod floors;
mod keys;
mod last_cell;
mod sweep;
mod thresholds;

use super::multipliers::Multipliers;
use super::steps::{ROUNDER, all_lines_sum_to, run_steps};
use crate::aligned::Aligned;
use crate::engines::{engine::Engine, fingerprint::fingerprint};
use crate::problems::squares::pillar_height;
use cube::{A, B, Entry, P};
use fearless_simd::prelude::*;
use floors::Floors;
use keys::{Keys, Size};
use last_cell::LastCell;
use sweep::{Climb, Pillars, sweep};
use thresholds::Thresholds;

/// `N` is the order if that is a constant, and otherwise 0.
pub(super) struct Binary<S: Simd, const N: usize> {
    simd: S,
    order: usize,
    cube: Vec<Entry<S>>,
    pillars: Vec<Pillars<S>>,
    /// At an even order it has no entries.
    last_cell: LastCell,
    floors: Floors,
    keys: Keys<S>,
    /// The sum of p for each cell.
    totals: Aligned,
    /// One number per cell: first U − 1, then the sum of round(p).
    per_cell: Aligned,
    line_sums: Vec<f64>,
    multipliers: Multipliers,
    backwards: bool,
}

impl<S: Simd, const N: usize> Binary<S, N> {
    const LANES: usize = S::f64s::LEN;

    pub(super) fn new(simd: S, n: usize, start: &[f64]) -> Self {
        let m = n * n;
        let columns = Self::columns(m);
        let nan = S::f64s::splat(simd, f64::NAN);
        let mut totals = Aligned::filled(0.0, m.next_multiple_of(Self::LANES));
        for (total, pillar) in totals.iter_mut().zip(start.chunks_exact(m)) {
            *total = pillar.iter().sum();
        }
        let pillars = Pillars { shift: nan, last: Climb::new(simd), next: Climb::new(simd) };
        let mut kernel = Self {
            simd,
            order: n,
            cube: vec![[nan; 3]; columns * m],
            pillars: vec![pillars; columns],
            last_cell: LastCell::new([&[]; 3]),
            floors: Floors::new(m),
            keys: Keys::new(simd, Size { floors: m, pairs: columns.div_ceil(2) }),
            per_cell: Aligned::filled(0.0, totals.len()),
            line_sums: vec![0.0; 2 * n + 2],
            multipliers: Multipliers::new(n, m, &totals),
            totals,
            backwards: false,
        };
        let reflection: Vec<f64> = start.iter().map(|p| p - 0.5).collect();
        kernel.fill([start, &reflection, &reflection]);
        kernel
    }

    /// The columns of the cube, which leaves out the last of an odd number of cells.
    #[inline(always)]
    fn columns(cells: usize) -> usize {
        (cells - cells % 2).div_ceil(Self::LANES)
    }

    /// The number of cells, which is also that of floors.
    fn cells(&self) -> usize {
        self.order * self.order
    }

    /// A cell's entries in one of the three cubes, from the lowest floor.
    fn pillar(&self, which: usize, cell: usize) -> impl Iterator<Item = f64> {
        let m = self.cells();
        (0..m).map(move |floor| match self.cube.get(cell / Self::LANES * m + floor) {
            Some(entry) => entry[which].as_slice()[cell % Self::LANES],
            None => self.last_cell.entries[which][floor],
        })
    }

    /// Sets p, a and b, each given in the order (cell, floor), and projects them.
    fn fill(&mut self, cubes: [&[f64]; 3]) {
        let m = self.cells();
        let in_columns = m - m % 2;
        for cell in 0..in_columns {
            let column = &mut self.cube[cell / Self::LANES * m..][..m];
            for (floor, entry) in column.iter_mut().enumerate() {
                for (vector, cube) in entry.iter_mut().zip(cubes) {
                    vector.as_mut_slice()[cell % Self::LANES] = cube[cell * m + floor];
                }
            }
        }
        self.last_cell = LastCell::new(cubes.map(|cube| &cube[in_columns * m..]));
        for (pillars, column) in self.pillars.iter_mut().zip(self.cube.chunks_exact(m)) {
            pillars.last = Climb::new(self.simd);
            for (entry, &level) in column.iter().zip(&self.floors.levels) {
                pillars.last.add(entry[B], S::f64s::splat(self.simd, level));
            }
        }
        for floor in 0..m {
            let last_cell = &mut self.last_cell.entries[A];
            thresholds::select::<S>(&mut self.cube, last_cell, &mut self.floors, floor);
        }
    }

    /// Makes one iteration. Returns whether the rounded shadow has the right line sums.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let simd = self.simd;
        let n = if N == 0 { self.order } else { N };
        let m = n * n;
        let columns = Self::columns(m);
        let size = Size { floors: m, pairs: columns.div_ceil(2) };
        let cube = &mut self.cube[..columns * m];
        let pillars = &mut self.pillars[..columns];
        let floors = &mut self.floors;

        spread(n, &self.multipliers, &mut self.per_cell);
        for (pillars, shift) in pillars.iter_mut().zip(self.per_cell.chunks_exact(Self::LANES)) {
            pillars.shift = S::f64s::from_slice(simd, shift);
        }
        if m % 2 == 1 {
            self.last_cell.update(m, floors, self.per_cell[m - 1], &mut self.totals[m - 1]);
        }

        let one = std::hint::black_box(S::f64s::splat(simd, 1.0));
        // Turning back each time meets first the cells that are still in cache.
        self.backwards = !self.backwards;
        for turn in 0..size.pairs {
            let pair = if self.backwards { size.pairs - 1 - turn } else { turn };
            let first = 2 * pair;
            let end = columns.min(first + 2);
            let keys = self.keys.of_pair(size, pair);
            sweep(simd, one, &mut pillars[first..end], &mut cube[first * m..end * m], floors, keys);
        }
        let last_cell = &mut self.last_cell.entries[A][..m % 2 * m];
        Thresholds { simd, size, keys: &self.keys, floors, cube, last_cell }.settle();

        for (pillars, total) in pillars.iter_mut().zip(self.totals.chunks_exact_mut(Self::LANES)) {
            // 2p′ = p + G + b′ − b gives the new total without another sum over the floors.
            let old = S::f64s::from_slice(simd, total) + pillars.last.height;
            ((old + (pillars.next.gain - pillars.last.gain)) * 0.5).store_slice(total);
            pillars.last = std::mem::replace(&mut pillars.next, Climb::new(simd));
        }
        let line_sums = &mut self.line_sums[..2 * n + 2];
        sum_lines(n, &self.totals, line_sums);
        self.multipliers.update(line_sums);
        self.rounded_lines_hold(n)
    }

    /// Whether round(p) has the right line sums. Nearly always the first row says no.
    #[inline(always)]
    fn rounded_lines_hold(&mut self, n: usize) -> bool {
        let m = n * n;
        let target = self.multipliers.target();
        let totals = &mut *self.per_cell;
        let mut summed = 0;
        for row in 0..n {
            while summed < (row + 1) * n {
                let mut total = S::f64s::splat(self.simd, ROUNDER);
                if summed / Self::LANES < Self::columns(m) {
                    for entry in &self.cube[summed / Self::LANES * m..][..m] {
                        total += entry[P];
                    }
                } else {
                    for &p in self.last_cell.entries[P].iter() {
                        total += p;
                    }
                }
                (total - ROUNDER).store_slice(&mut totals[summed..][..Self::LANES]);
                summed += Self::LANES;
            }
            if totals[row * n..][..n].iter().sum::<f64>() != target {
                return false;
            }
        }
        all_lines_sum_to(target, n, |row, column| totals[row * n + column])
    }
}

/// Writes U − 1 for each cell.
#[inline(always)]
fn spread(n: usize, multipliers: &Multipliers, shifts: &mut [f64]) {
    let (of_rows, of_columns, [of_diagonal, of_anti_diagonal]) = multipliers.split(n);
    for (row, shifts) in shifts[..n * n].chunks_exact_mut(n).enumerate() {
        let of_row = of_rows[row] - 1.0;
        for (shift, of_column) in shifts.iter_mut().zip(of_columns) {
            *shift = of_row + of_column;
        }
        shifts[row] += of_diagonal;
        shifts[n - 1 - row] += of_anti_diagonal;
    }
}

#[inline(always)]
fn sum_lines(n: usize, cells: &[f64], sums: &mut [f64]) {
    let cells = &cells[..n * n];
    for line in 0..n {
        sums[line] = (0..n).map(|i| cells[line * n + i]).sum();
        sums[n + line] = (0..n).map(|i| cells[i * n + line]).sum();
    }
    sums[2 * n] = (0..n).map(|i| cells[i * n + i]).sum();
    sums[2 * n + 1] = (0..n).map(|i| cells[i * n + n - 1 - i]).sum();
}

impl<S: Simd, const N: usize> Engine for Binary<S, N> {
    fn run(&mut self, limit: u64) -> Option<u64> {
        run_steps(
            self.simd,
            limit,
            #[inline(always)]
            || self.step(),
        )
    }

    fn candidate(&self, cells: &mut [i64]) -> bool {
        for (cell, value) in cells.iter_mut().enumerate() {
            let Some(height) = pillar_height(self.pillar(P, cell)) else { return false };
            *value = height;
        }
        true
    }

    fn shadow(&self) -> Vec<f64> {
        (0..self.cells()).flat_map(|cell| self.pillar(P, cell)).collect()
    }

    fn fingerprint(&mut self) -> Option<u64> {
        let heights = self.pillars.iter().flat_map(|pillars| pillars.last.height.as_slice());
        let heights = heights.chain([&self.last_cell.height]).take(self.cells());
        Some(fingerprint(heights.map(|&height| height as i64)))
    }

    fn save(&self) -> Vec<f64> {
        let m = self.cells();
        let mut state: Vec<f64> = self.multipliers.state().collect();
        state.reserve(m + 3 * m * m);
        state.extend(&self.totals[..m]);
        for which in 0..3 {
            for cell in 0..m {
                state.extend(self.pillar(which, cell));
            }
        }
        state
    }

    fn load(&mut self, state: &[f64]) -> bool {
        let (totals, entries) = self.multipliers.load(state).split_at(self.cells());
        self.totals[..totals.len()].copy_from_slice(totals);
        let size = entries.len() / 3;
        self.fill([0, 1, 2].map(|which| &entries[which * size..][..size]));
        true
    }
}
