//! Where the entries lie. A *column* holds all floors of one vector of cells, from the lowest, and
//! the columns follow one another, so that a sweep reads memory in order. Spare lanes hold NaN,
//! which no comparison selects.

use fearless_simd::prelude::*;

/// The three cubes, as indices into an [`Entry`].
pub(super) const P: usize = 0;
pub(super) const A: usize = 1;
pub(super) const B: usize = 2;

/// p, a and b for one vector of cells on one floor.
pub(super) type Entry<S> = [<S as Simd>::f64s; 3];
