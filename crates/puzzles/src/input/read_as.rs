//! The readings of a file that a user can ask for.

use magic_common::terminal::options::{Mention, option_with};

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

    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Grid => "every line is a row and every field is a cell",
            Self::Labelled => "the first row and column are labels",
            Self::Margin => "the last row and column are sums",
            Self::Lines => "every line is a whole grid",
        }
    }

    /// The option that asks for this reading, for a message.
    pub(crate) fn option(self) -> Mention {
        let named = Self::NAMES.iter().find(|(_, reading)| *reading == self);
        option_with("read_as", named.expect("each reading has a name").0)
    }
}
