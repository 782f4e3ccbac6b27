//! The kinds of square: one file each, which gives its lines and why it may not exist.

mod associative;
mod magic;
mod pandiagonal;
mod semi_magic;

use super::{Family, Puzzle};
use crate::named::named_enum;

named_enum! {
    /// What a square must satisfy, besides holding its values.
    Kind, a "kind" {
        /// The rows, the columns and both diagonals have one sum.
        #[default]
        Magic = "magic",
        /// The rows and the columns have one sum.
        SemiMagic = "semi-magic",
        /// Magic, and the broken diagonals have that sum too.
        Pandiagonal = "pandiagonal",
        /// Magic, and cells opposite through the centre all have one sum.
        Associative = "associative",
    }
}

pub(super) struct Definition {
    /// The rows and the columns come first.
    families: &'static [Family],
    /// Whether opposite cells must have one sum.
    pub(super) paired: bool,
    /// A reason why the values of a puzzle fill no square of this kind.
    pub(super) obstacle: fn(&Puzzle) -> Option<String>,
}

impl Kind {
    pub(super) fn definition(self) -> &'static Definition {
        match self {
            Self::Magic => &magic::DEFINITION,
            Self::SemiMagic => &semi_magic::DEFINITION,
            Self::Pandiagonal => &pandiagonal::DEFINITION,
            Self::Associative => &associative::DEFINITION,
        }
    }

    /// The kinds whose sums hold in a full grid, whatever its values.
    pub(super) fn all_of(order: usize, cells: &[i64]) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |kind| {
            let Definition { families, paired, .. } = kind.definition();
            let sum: i128 = cells[..order].iter().copied().map(i128::from).sum();
            let pair_holds = |(&a, &b)| (i128::from(a) + i128::from(b)) * order as i128 == 2 * sum;
            // The rarest lines first, since they fail soonest.
            let mut lines = families.iter().rev().flat_map(|family| family.lines(order));
            (!paired || cells.iter().zip(cells.iter().rev()).all(pair_holds))
                && lines.all(|line| line.sum(order, cells) == sum)
        })
    }
}

/// The families of all `kinds`, with no line twice.
pub(super) fn families(kinds: &[Kind]) -> Vec<Family> {
    let mut all: Vec<Family> = Vec::new();
    for &family in kinds.iter().flat_map(|kind| kind.definition().families) {
        match all.iter_mut().find(|known| (known.line)(0) == (family.line)(0)) {
            Some(known) => *known = if family.covers { family } else { *known },
            None => all.push(family),
        }
    }
    all
}

/// For a kind whose sums give each of four `parts` of an even square a quarter of the total.
/// Shifting and scaling the values keeps the sums equal, so the total is taken of the smallest such
/// values.
fn no_quarters(puzzle: &Puzzle, kind: Kind, parts: &str) -> Option<String> {
    let order = puzzle.order();
    let unit = puzzle.spacing().unit;
    let total = (puzzle.line_sum() - order as i64 * puzzle.least_value()) / unit % 4 * order as i64;
    let these = if puzzle.has_usual_values() { "" } else { " with these values" };
    (order.is_multiple_of(2) && total % 4 != 0).then(|| {
        format!(
            "no {kind} square of order {order} exists{these}: its sums give {parts} a quarter of \
             the total, and the values cannot be divided in that way"
        )
    })
}
