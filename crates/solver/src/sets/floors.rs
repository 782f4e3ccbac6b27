use super::Projection;

/// The zero-one cubes with a given number of ones on each floor.
///
/// The projection sets the largest entries of a floor to 1 and the rest to 0. Of two equal
/// entries, the later cell counts as the larger.
pub(crate) struct Floors {
    ones: Vec<usize>,
    cells: Vec<usize>,
}

impl Floors {
    /// `ones` has one count per floor, each from 1 to `cells`.
    pub(crate) fn new(cells: usize, ones: Vec<usize>) -> Self {
        Self { ones, cells: (0..cells).collect() }
    }
}

impl Projection for Floors {
    fn project(&mut self, point: &mut [f64]) {
        let depth = self.ones.len();
        for (floor, &ones) in self.ones.iter().enumerate() {
            let at = |cell: usize| cell * depth + floor;
            let zeros = self.cells.len() - ones;
            self.cells.select_nth_unstable_by(zeros, |&a, &b| {
                point[at(a)].total_cmp(&point[at(b)]).then(a.cmp(&b))
            });
            for (rank, &cell) in self.cells.iter().enumerate() {
                point[at(cell)] = f64::from(rank >= zeros);
            }
        }
    }

    fn groups(&self, dimension: usize) -> Vec<Vec<usize>> {
        let depth = self.ones.len();
        (0..depth).map(|floor| (floor..dimension).step_by(depth).collect()).collect()
    }
}
