use crate::methods::Method;
use crate::named::named_enum;

named_enum! {
    /// How a grid of numbers becomes a point of a Euclidean space.
    Formulation, a "formulation" {
        /// One coordinate per cell, holding its value.
        #[default]
        Integer = "integer",
        /// A zero-one cube, with a column of coordinates over each cell.
        Binary = "binary",
    }
}

named_enum! {
    /// How a Sudoku becomes a point of a Euclidean space.
    SudokuFormulation, a "formulation" {
        /// One coordinate per cell and digit.
        #[default]
        Binary = "binary",
        /// One coordinate per cell.
        Integer = "integer",
        /// A matrix that says which cells hold the same digit. Up to side 16.
        Rank = "rank",
    }
}

impl From<Formulation> for SudokuFormulation {
    fn from(formulation: Formulation) -> Self {
        match formulation {
            Formulation::Integer => Self::Integer,
            Formulation::Binary => Self::Binary,
        }
    }
}

impl Method {
    /// Whether the method is defined for a formulation.
    pub fn supports(self, formulation: Formulation) -> bool {
        formulation == Formulation::Integer || !self.restarts_itself()
    }
}
