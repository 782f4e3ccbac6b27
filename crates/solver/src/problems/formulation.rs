use crate::named::named_enum;

named_enum! {
    /// How a grid of numbers becomes a point of a Euclidean space.
    "formulation" Formulation {
        /// One coordinate a cell, holding its value.
        #[default]
        Integer = "integer",
        /// A zero-one cube, with a column of coordinates over each cell.
        Binary = "binary",
    }
}
