//! The last cell of an odd order. It would have a vector to itself, because an odd square number
//! is one more than a multiple of 8. So its lanes run across the floors instead.

use super::cube::B;
use super::floors::Floors;
use crate::aligned::Aligned;

pub(super) struct LastCell {
    /// Its entries of p, a and b, from the lowest floor.
    pub(super) entries: [Aligned; 3],
    /// The height of G.
    pub(super) height: f64,
    /// The sum of b.
    gain: f64,
}

impl LastCell {
    pub(super) fn new(entries: [&[f64]; 3]) -> Self {
        let mut cell = Self { entries: entries.map(Aligned::of), height: 1.0, gain: 0.0 };
        cell.climb(entries[B].len());
        cell
    }

    /// Does what the sweep does for the other cells, with the same rounding. `shift` is U − 1,
    /// and `total` the sum of p.
    #[inline(always)]
    pub(super) fn update(&mut self, depth: usize, floors: &Floors, shift: f64, total: &mut f64) {
        let [p, a, b] = &mut self.entries;
        let (p, a, b) = (&mut p[..depth], &mut a[..depth], &mut b[..depth]);
        update_entries(p, a, b, floors, shift, self.height);
        let old_total = *total + self.height;
        let old_gain = self.gain;
        self.climb(depth);
        *total = (old_total + (self.gain - old_gain)) * 0.5;
    }

    /// Finds the lowest floor at which the running sum of b is greatest.
    #[inline(always)]
    fn climb(&mut self, depth: usize) {
        let mut gain = 0.0;
        let mut best_gain = f64::NEG_INFINITY;
        let mut best_floor = 0;
        for (floor, b) in self.entries[B][..depth].iter().enumerate() {
            gain += b;
            best_floor = std::hint::select_unpredictable(gain > best_gain, floor, best_floor);
            best_gain = if best_gain > gain { best_gain } else { gain };
        }
        self.gain = gain;
        self.height = (best_floor + 1) as f64;
    }
}

/// As separate arguments, the slices are known not to overlap, so the compiler uses vectors.
#[inline(always)]
fn update_entries(
    p: &mut [f64],
    a: &mut [f64],
    b: &mut [f64],
    floors: &Floors,
    shift: f64,
    height: f64,
) {
    let thresholds = &floors.thresholds[..p.len()];
    let levels = &floors.levels[..p.len()];
    for floor in 0..p.len() {
        let off_floor = a[floor] - f64::from(a[floor] >= thresholds[floor]);
        let off_pillar = b[floor] - f64::from(levels[floor] <= height);
        let t = ((shift - off_pillar) - off_floor) * (1.0 / 6.0);
        p[floor] += t;
        let ahead = t + p[floor];
        a[floor] = ahead + off_floor;
        b[floor] = ahead + off_pillar;
    }
}
