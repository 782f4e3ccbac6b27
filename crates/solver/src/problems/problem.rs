use crate::sets::Sets;
use crate::start::random_point;
use std::sync::Arc;

/// A feasibility problem: sets whose common points stand for lists of whole numbers.
///
/// A [`ProblemSearch`](crate::ProblemSearch) runs any method on it.
pub trait Problem: Send + Sync {
    /// The number of entries in a point.
    fn dimension(&self) -> usize;

    /// The number of whole numbers in a solution.
    fn cells(&self) -> usize;

    /// The sets. Traps are detected on the last, so it should be a discrete one.
    fn sets(&self) -> Sets;

    /// The starting point of a seed. By default its entries are uniform on ]0, 1[.
    fn start(&self, seed: u64) -> Vec<f64> {
        random_point(seed, self.dimension())
    }

    /// Writes the whole numbers that `point` rounds to. Returns false if it rounds to none.
    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool;

    /// The exact check, of as many numbers as [`cells`](Self::cells) says.
    fn is_solved_by(&self, cells: &[i64]) -> bool;
}

/// Numbers that have passed the exact check of their [`Problem`]. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solution(pub(super) Arc<[i64]>);

impl Solution {
    /// `None` unless `cells` solve the problem.
    pub fn check(problem: &dyn Problem, cells: &[i64]) -> Option<Self> {
        (cells.len() == problem.cells() && problem.is_solved_by(cells)).then(|| Self(cells.into()))
    }

    /// The numbers.
    pub fn cells(&self) -> &[i64] {
        &self.0
    }
}
