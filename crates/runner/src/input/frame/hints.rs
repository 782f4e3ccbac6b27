use magic_solver::Fraction;

#[derive(Clone, Copy, PartialEq)]
pub enum ReadAs {
    /// Every line is a row, and every field a cell.
    Grid,
    /// The first row and the first column are labels, whatever they hold.
    Labelled,
    /// The last row and the last column are sums.
    Margin,
    /// Every line is a whole grid.
    Lines,
}

impl ReadAs {
    pub const NAMES: &[(&str, Self)] = &[
        ("grid", Self::Grid),
        ("labelled", Self::Labelled),
        ("margin", Self::Margin),
        ("lines", Self::Lines),
    ];
}

/// What the command and its options say about the grids of a file.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    pub read_as: Option<ReadAs>,
    /// The order that the values fill.
    pub order: Option<usize>,
    pub sum: Option<Fraction>,
    pub has_free_values: bool,
    /// Whether a grid may have blanks, and whether it may have a margin.
    pub blanks: bool,
    pub margins: bool,
    /// Whether further puzzles may follow one with blanks.
    pub several: bool,
}
