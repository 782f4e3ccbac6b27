//! The numbers of cells that a square can have.

/// Whether this many cells fill a square.
pub fn is_square(count: usize) -> bool {
    cells_among(count) == count
}

/// The number of cells in the largest square that this many fields can fill.
pub fn cells_among(fields: usize) -> usize {
    fields.isqrt().pow(2)
}
