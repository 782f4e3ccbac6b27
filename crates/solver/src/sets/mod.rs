//! Constraint sets, each known through its projection.
//!
//! Points are flat slices. A square is stored row by row; a cube is stored cell by cell, so that
//! the entries of one cell lie together, lowest floor first.

mod affine;
mod all_sums;
mod distinct;
mod fixed;
mod floors;
mod gram;
mod groups;
mod low_rank;
mod one_hot;
mod pairs;
mod permutations;
mod pillars;
mod ranking;
mod sums;
mod two_values;

pub use affine::Affine;
pub(crate) use all_sums::AllSums;
pub(crate) use distinct::{Allowed, Distinct};
pub use fixed::Fixed;
pub use floors::Floors;
pub(crate) use gram::InverseGram;
pub(crate) use groups::{Fold, Groups, Lists};
pub(crate) use low_rank::LowRank;
pub use one_hot::OneHot;
pub use pairs::Pairs;
pub use permutations::Permutations;
pub use pillars::Pillars;
pub use sums::Sums;
pub(crate) use two_values::TwoValues;

/// A closed set, convex or not, onto which points can be projected.
pub trait Projection: Send {
    /// Moves `point` to a nearest point of the set. `self` is mutable so that a set can keep
    /// scratch space; the result must depend on `point` alone.
    fn project(&mut self, point: &mut [f64]);

    /// The disjoint groups of entries that it constrains independently, such as the rows of a
    /// square, in a point of this dimension. The [tuned
    /// method](crate::methods::TunedDouglasRachford) gives each a weight. By default there is none.
    fn groups(&self, _dimension: usize) -> Vec<Vec<usize>> {
        Vec::new()
    }
}

/// The sets of a feasibility problem.
pub type Sets = Vec<Box<dyn Projection>>;

#[cfg(test)]
mod oracles;
#[cfg(test)]
mod tests;
