//! What a problem may add to [`Problem`] for speed and for display.

use super::squares::{Puzzle, SquareProblem};
use crate::error::Error;
use crate::methods::{Iteration, Method};
use crate::sets::Sets;

/// Every hook has a default that suits any problem. A [`BuiltProblem`](super::BuiltProblem) holds
/// the hooks beside their problem.
pub trait Hooks: Send + Sync {
    /// The lengths of a point's axes, if it is more than a list.
    fn shape(&self) -> Option<Vec<usize>> {
        None
    }

    /// Other sets for a method that treats the first one apart, and does best if that is affine.
    fn sets_with_affine_first(&self) -> Option<Sets> {
        None
    }

    /// The number of sets that `method` gets, if that is known without making them.
    fn set_count(&self, _method: Method) -> Option<usize> {
        None
    }

    /// Refuses a method that cannot run on the problem.
    fn check(&self, method: Method) -> Result<(), Error> {
        method.rule_on_sets().map(drop)
    }

    /// Begins a method on the problem's sets.
    fn begin(
        &self,
        method: Method,
        sets: Sets,
        start: &[f64],
    ) -> Result<Box<dyn Iteration>, Error> {
        method.on_sets(sets, start)
    }

    /// A quick test. It is false only if `point` does not decode to a solution.
    fn may_be_solved_by(&self, _point: &[f64]) -> bool {
        true
    }

    /// The point that is decoded.
    fn tested<'a>(&self, method: &'a dyn Iteration) -> &'a [f64] {
        method.shadow()
    }

    /// An engine for `method` that takes the place of the general one.
    fn special_engine(&self, _method: Method) -> Option<SpecialEngine<'_>> {
        None
    }

    /// About how many iterations decide a start. It only orders the work of an experiment.
    fn typical_iterations(&self, _method: Method) -> f64 {
        2e4
    }

    /// A solution as the cells of a square board, in row order. By default they are its numbers.
    fn board(&self, cells: &[i64]) -> Vec<String> {
        cells.iter().map(i64::to_string).collect()
    }

    /// Why these numbers fail the exact check.
    fn flaw(&self, _cells: &[i64]) -> String {
        "it fails the exact check".into()
    }
}

/// The hooks of a problem that has only the defaults.
pub(super) struct Defaults;

impl Hooks for Defaults {}

/// The engines that only squares have.
pub enum SpecialEngine<'a> {
    FusedDouglasRachford(&'a SquareProblem),
    FusedReduced(&'a SquareProblem),
    Damped(&'a Puzzle),
    Exchange(&'a Puzzle),
}
