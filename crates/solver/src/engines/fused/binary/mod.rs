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
mod keys;
mod sweep;
mod thresholds;

use super::multipliers::Multipliers;
use super::steps::{ROUNDER, all_lines_sum_to, run_steps};
use crate::aligned::Aligned;
use crate::engines::{engine::Engine, fingerprint::fingerprint};
use crate::problems::squares::pillar_height;
use cube::{B, Entry, P};
use fearless_simd::prelude::*;
use keys::{Keys, Size};
use sweep::{Climb, Pillars, sweep};
use thresholds::{Floor, Thresholds};

pub(super) struct Binary<S: Simd, const N: usize> {
    simd: S,
    order: usize,
    cube: Vec<Entry<S>>,
    pillars: Vec<Pillars<S>>,
    floors: Vec<Floor>,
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
        let vectors = m.div_ceil(Self::LANES);
        let nan = S::f64s::splat(simd, f64::NAN);
        let mut totals = Aligned::filled(0.0, vectors * Self::LANES);
        for (total, pillar) in totals.iter_mut().zip(start.chunks_exact(m)) {
            *total = pillar.iter().sum();
        }
        let pillars = Pillars { shift: nan, last: Climb::new(simd), next: Climb::new(simd) };
        let mut kernel = Self {
            simd,
            order: n,
            cube: vec![[nan; 3]; vectors * m],
            pillars: vec![pillars; vectors],
            floors: (1..=m).map(Floor::new).collect(),
            keys: Keys::new(simd, Size { floors: m, pairs: vectors.div_ceil(2) }),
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

    /// A cell's entries in one of the three cubes, from the lowest floor.
    fn pillar(&self, which: usize, cell: usize) -> impl Iterator<Item = f64> {
        let m = self.floors.len();
        let column = &self.cube[cell / Self::LANES * m..][..m];
        column.iter().map(move |entry| entry[which].as_slice()[cell % Self::LANES])
    }

    /// Sets p, a and b, each given in the order (cell, floor), and projects them.
    fn fill(&mut self, cubes: [&[f64]; 3]) {
        let m = self.floors.len();
        for cell in 0..m {
            let column = &mut self.cube[cell / Self::LANES * m..][..m];
            for (floor, entry) in column.iter_mut().enumerate() {
                for (vector, cube) in entry.iter_mut().zip(cubes) {
                    vector.as_mut_slice()[cell % Self::LANES] = cube[cell * m + floor];
                }
            }
        }
        for (pillars, column) in self.pillars.iter_mut().zip(self.cube.chunks_exact(m)) {
            pillars.last = Climb::new(self.simd);
            for (entry, floor) in column.iter().zip(&self.floors) {
                pillars.last.add(entry[B], S::f64s::splat(self.simd, floor.level));
            }
        }
        for floor in &mut self.floors {
            thresholds::select::<S>(&mut self.cube, m, floor);
        }
    }

    /// Makes one iteration. Returns whether the rounded shadow has the right line sums.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let simd = self.simd;
        let n = if N == 0 { self.order } else { N };
        let m = n * n;
        let vectors = m.div_ceil(Self::LANES);
        let size = Size { floors: m, pairs: vectors.div_ceil(2) };
        let cube = &mut self.cube[..vectors * m];
        let pillars = &mut self.pillars[..vectors];
        let floors = &mut self.floors[..m];
        let per_cell = &mut self.per_cell[..vectors * Self::LANES];

        spread(n, &self.multipliers, per_cell);
        let shifts = per_cell.chunks_exact(Self::LANES);
        for (pillars, shift) in pillars.iter_mut().zip(shifts) {
            pillars.shift = S::f64s::from_slice(simd, shift);
        }

        let one = std::hint::black_box(S::f64s::splat(simd, 1.0));
        // Turning back each time meets first the cells that are still in cache.
        self.backwards = !self.backwards;
        for turn in 0..size.pairs {
            let pair = if self.backwards { size.pairs - 1 - turn } else { turn };
            let first = 2 * pair;
            let end = vectors.min(first + 2);
            let columns = &mut cube[first * m..end * m];
            let keys = self.keys.of_pair(size, pair);
            sweep(simd, one, &mut pillars[first..end], columns, floors, keys);
        }
        Thresholds { simd, size, keys: &self.keys, floors, cube }.settle();

        for (pillars, total) in pillars.iter_mut().zip(self.totals.chunks_exact_mut(Self::LANES)) {
            // 2p′ = p + G + b′ − b gives the new total without another sum over the floors.
            let old = S::f64s::from_slice(simd, total) + pillars.last.height;
            ((old + (pillars.next.gain - pillars.last.gain)) * 0.5).store_slice(total);
            pillars.last = std::mem::replace(&mut pillars.next, Climb::new(simd));
        }
        let line_sums = &mut self.line_sums[..2 * n + 2];
        sum_lines(n, &self.totals, line_sums);
        self.multipliers.update(line_sums);
        rounded_lines_hold::<S>(simd, n, self.multipliers.target(), cube, per_cell)
    }
}

/// Whether round(p) has the right line sums. Nearly always the first row says no.
#[inline(always)]
fn rounded_lines_hold<S: Simd>(
    simd: S,
    n: usize,
    target: f64,
    cube: &[Entry<S>],
    totals: &mut [f64],
) -> bool {
    let lanes = S::f64s::LEN;
    let mut done = 0;
    for row in 0..n {
        while done * lanes < (row + 1) * n {
            let mut total = S::f64s::splat(simd, ROUNDER);
            for entry in &cube[done * n * n..][..n * n] {
                total += entry[P];
            }
            (total - ROUNDER).store_slice(&mut totals[done * lanes..][..lanes]);
            done += 1;
        }
        if totals[row * n..][..n].iter().sum::<f64>() != target {
            return false;
        }
    }
    all_lines_sum_to(target, n, |row, column| totals[row * n + column])
}

/// Writes U − 1 for each cell.
#[inline(always)]
fn spread(n: usize, multipliers: &Multipliers, shifts: &mut [f64]) {
    let (of_rows, of_columns, [of_diagonal, of_anti_diagonal]) = multipliers.split(n);
    for (row, shifts) in shifts[..n * n].chunks_exact_mut(n).enumerate() {
        let of_row = of_rows[row] - 1.0;
        shifts.iter_mut().zip(of_columns).for_each(|(shift, column)| *shift = of_row + column);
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
        cells.iter_mut().enumerate().all(|(cell, value)| {
            pillar_height(self.pillar(P, cell)).map(|height| *value = height).is_some()
        })
    }

    fn shadow(&self) -> Vec<f64> {
        (0..self.floors.len()).flat_map(|cell| self.pillar(P, cell)).collect()
    }

    fn fingerprint(&mut self) -> Option<u64> {
        let heights = self.pillars.iter().flat_map(|pillars| pillars.last.height.as_slice());
        Some(fingerprint(heights.take(self.floors.len()).map(|&height| height as i64)))
    }

    fn save(&self) -> Vec<f64> {
        let m = self.floors.len();
        let mut state: Vec<f64> = self.multipliers.state().collect();
        state.reserve(m + 3 * m * m);
        state.extend(&self.totals[..m]);
        for which in 0..3 {
            (0..m).for_each(|cell| state.extend(self.pillar(which, cell)));
        }
        state
    }

    fn load(&mut self, state: &[f64]) -> bool {
        let (totals, entries) = self.multipliers.load(state).split_at(self.floors.len());
        self.totals[..totals.len()].copy_from_slice(totals);
        let size = entries.len() / 3;
        self.fill([0, 1, 2].map(|which| &entries[which * size..][..size]));
        true
    }
}
