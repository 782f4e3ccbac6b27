use super::squares::{Puzzle, SquareProblem};
use crate::error::Error;
use crate::methods::{Iteration, Method};
use crate::sets::Sets;
use crate::start::random_point;
use std::sync::Arc;

/// A feasibility problem: sets whose common points stand for lists of whole numbers.
///
/// A [`ProblemSearch`](crate::ProblemSearch) runs any method on it.
pub trait Problem: Send + Sync {
    /// The entries of a point.
    fn dimension(&self) -> usize;

    /// The whole numbers in a solution.
    fn cells(&self) -> usize;

    /// The sets. Traps are detected on the last, so it should be a discrete one.
    fn sets(&self) -> Sets;

    /// The starting point of a seed. By default its entries are uniform on ]0, 1[.
    fn start(&self, seed: u64) -> Vec<f64> {
        random_point(seed, self.dimension())
    }

    /// Writes the whole numbers that `point` rounds to. False if it rounds to none.
    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool;

    /// The exact check, of as many numbers as [`cells`](Self::cells) says.
    fn is_solved_by(&self, cells: &[i64]) -> bool;

    /// The sets for a method that treats the first one apart, and does best if that is affine.
    #[doc(hidden)]
    fn sets_with_affine_first(&self) -> Sets {
        self.sets()
    }

    /// The number of sets that `method` gets.
    #[doc(hidden)]
    fn set_count(&self, _method: Method) -> usize {
        self.sets().len()
    }

    /// The error of a method that cannot run on it.
    #[doc(hidden)]
    fn check(&self, method: Method) -> Result<(), Error> {
        if method.is_external() { Ok(()) } else { method.rule_on_sets().map(drop) }
    }

    /// Begins a method on its sets.
    #[doc(hidden)]
    fn begin(&self, method: Method, start: &[f64]) -> Result<Box<dyn Iteration>, Error> {
        let affine_first = method.entry().affine_first;
        method
            .on_sets(if affine_first { self.sets_with_affine_first() } else { self.sets() }, start)
    }

    /// A quick test. False only if `point` decodes to no solution.
    #[doc(hidden)]
    fn may_be_solved_by(&self, _point: &[f64]) -> bool {
        true
    }

    /// The point that is decoded.
    #[doc(hidden)]
    fn tested<'a>(&self, method: &'a dyn Iteration) -> &'a [f64] {
        method.shadow()
    }

    /// An engine for `method` that takes the place of the general one.
    #[doc(hidden)]
    fn offer(&self, _method: Method) -> Option<Offer<'_>> {
        None
    }

    /// About how many iterations decide a start. It orders the work of an experiment, and no more.
    #[doc(hidden)]
    fn typical_iterations(&self, _method: Method) -> f64 {
        2e4
    }

    /// A solution as the cells of a square board, in row order. By default they are its numbers.
    #[doc(hidden)]
    fn board(&self, cells: &[i64]) -> Vec<String> {
        cells.iter().map(i64::to_string).collect()
    }

    /// Why numbers that fail the exact check are no solution.
    #[doc(hidden)]
    fn flaw(&self, _cells: &[i64]) -> String {
        "it fails the exact check".into()
    }
}

/// The engines that only squares have.
pub enum Offer<'a> {
    FusedDouglasRachford(&'a SquareProblem),
    FusedReduced(&'a SquareProblem),
    Damped(&'a Puzzle),
    Exchange(&'a Puzzle),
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
