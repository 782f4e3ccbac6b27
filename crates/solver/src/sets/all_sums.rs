use super::{Fixed, InverseGram, Projection};

/// The points with some given cells, and with the right sum on each of some lines, which may cross.
///
/// The projection sets the given cells, and adds to each other cell the multipliers of its lines.
pub(crate) struct AllSums {
    given: Fixed,
    /// Each free cell, and the lines through it.
    cells: Vec<(usize, Vec<usize>)>,
    /// What the free cells of each line must add up to.
    targets: Vec<f64>,
    /// The entries of one cell.
    depth: usize,
    gram: InverseGram,
    errors: Vec<f64>,
    multipliers: Vec<f64>,
}

impl AllSums {
    pub(crate) fn new(
        given: Fixed,
        cells: &[usize],
        lines_of_cells: Vec<Vec<usize>>,
        targets: Vec<f64>,
        depth: usize,
    ) -> Self {
        Self {
            given,
            gram: InverseGram::new(targets.len(), &lines_of_cells),
            cells: cells.iter().copied().zip(lines_of_cells).collect(),
            errors: vec![0.0; targets.len()],
            multipliers: vec![0.0; targets.len()],
            targets,
            depth,
        }
    }
}

impl Projection for AllSums {
    fn project(&mut self, point: &mut [f64]) {
        self.given.project(point);
        self.errors.copy_from_slice(&self.targets);
        for (cell, lines) in &self.cells {
            let total: f64 = point[cell * self.depth..][..self.depth].iter().sum();
            for &line in lines {
                self.errors[line] -= total;
            }
        }
        self.gram.multiply(&self.errors, &mut self.multipliers);
        for (cell, lines) in &self.cells {
            let shift =
                lines.iter().map(|&line| self.multipliers[line]).sum::<f64>() / self.depth as f64;
            for entry in &mut point[cell * self.depth..][..self.depth] {
                *entry += shift;
            }
        }
    }
}
