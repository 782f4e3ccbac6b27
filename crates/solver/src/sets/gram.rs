/// Pivots are ratios of small counts, far above this unless a line depends on earlier ones.
const DEPENDENT: f64 = 1e-7;

/// A generalised inverse of the lines' Gram matrix. It turns the errors of the line sums into the
/// multipliers of the projection onto all sums at once.
pub(crate) struct InverseGram {
    lines: usize,
    entries: Vec<f64>,
}

impl InverseGram {
    /// Gauss–Jordan elimination in place. A line that depends on others gets no multiplier.
    pub(crate) fn new(lines: usize, lines_of_cells: &[Vec<usize>]) -> Self {
        let mut entries = vec![0.0; lines * lines];
        for through_cell in lines_of_cells {
            for a in through_cell {
                for b in through_cell {
                    entries[a * lines + b] += 1.0;
                }
            }
        }
        let mut pivot_row = vec![0.0; lines];
        for k in 0..lines {
            let pivot = std::mem::replace(&mut entries[k * lines + k], 1.0);
            let scale = if pivot > DEPENDENT { 1.0 / pivot } else { 0.0 };
            for (to, from) in pivot_row.iter_mut().zip(&entries[k * lines..]) {
                *to = from * scale;
            }
            for row in entries.chunks_exact_mut(lines) {
                let factor = std::mem::take(&mut row[k]);
                for (entry, above) in row.iter_mut().zip(&pivot_row) {
                    *entry -= factor * above;
                }
            }
            entries[k * lines..][..lines].copy_from_slice(&pivot_row);
        }
        Self { lines, entries }
    }

    /// Writes the multipliers of some errors. It skips the errors that are zero, as most are for
    /// most of a search, and returns the number of the others.
    pub(crate) fn multiply(&self, errors: &[f64], multipliers: &mut [f64]) -> usize {
        multipliers.fill(0.0);
        let mut used = 0;
        for (&error, row) in errors.iter().zip(self.entries.chunks_exact(self.lines)) {
            if error != 0.0 {
                for (sum, entry) in multipliers.iter_mut().zip(row) {
                    *sum += error * entry;
                }
                used += 1;
            }
        }
        used
    }
}
