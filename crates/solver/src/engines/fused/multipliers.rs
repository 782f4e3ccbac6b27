use crate::problems::squares::Family;

/// What is left of the four sum copies: each is the previous shadow plus one number per line.
///
/// Lines are stored as rows, columns, diagonal, anti-diagonal.
pub(super) struct Multipliers {
    /// The multipliers that the next update adds.
    values: Vec<f64>,
    /// The line sums of the current shadow.
    sums: Vec<f64>,
    target: f64,
    per_entry: f64,
}

impl Multipliers {
    /// For a start whose cells total `totals`, in row order, over `depth` entries each.
    pub(super) fn new(n: usize, depth: usize, totals: &[f64]) -> Self {
        let target = (n * (n * n + 1) / 2) as f64;
        let per_entry = 1.0 / (n * depth) as f64;
        let mut sums = Vec::with_capacity(2 * n + 2);
        let lines = Family::MAGIC.iter().flat_map(|family| family.lines(n));
        sums.extend(lines.map(|line| line.cells(n).map(|cell| totals[cell]).sum::<f64>()));
        let values = sums.iter().map(|sum| (target - sum) * per_entry).collect();
        Self { values, sums, target, per_entry }
    }

    #[inline(always)]
    pub(super) fn target(&self) -> f64 {
        self.target
    }

    /// The multipliers of the rows, the columns and the two diagonals.
    #[inline(always)]
    pub(super) fn split(&self, n: usize) -> (&[f64], &[f64], [f64; 2]) {
        let values = &self.values[..2 * n + 2];
        (&values[..n], &values[n..2 * n], [values[2 * n], values[2 * n + 1]])
    }

    /// Takes in the line sums of a new shadow.
    #[inline(always)]
    pub(super) fn update(&mut self, new_sums: &[f64]) {
        let Self { target, per_entry, .. } = *self;
        let count = new_sums.len();
        let lines = self.values[..count].iter_mut().zip(&mut self.sums[..count]);
        for ((value, sum), &new_sum) in lines.zip(new_sums) {
            *value += ((target + *sum) - 2.0 * new_sum) * per_entry;
            *sum = new_sum;
        }
    }

    pub(super) fn state(&self) -> impl Iterator<Item = f64> {
        self.values.iter().chain(&self.sums).copied()
    }

    /// Reads what `state` gave from the front of `state`, and returns the rest.
    pub(super) fn load<'a>(&mut self, state: &'a [f64]) -> &'a [f64] {
        let lines = self.values.len();
        self.values.copy_from_slice(&state[..lines]);
        self.sums.copy_from_slice(&state[lines..2 * lines]);
        &state[2 * lines..]
    }
}
