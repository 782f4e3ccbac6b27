use super::Definition;
use crate::problems::squares::{Family, Puzzle};

pub(super) const DEFINITION: Definition =
    Definition { families: &[Family::ROWS, Family::COLUMNS], paired: false, obstacle };

fn obstacle(puzzle: &Puzzle) -> Option<String> {
    (puzzle.order() == 2 && !puzzle.has_each_value(2)).then(|| {
        "no semi-magic square of order 2 exists: its line sums force opposite cells to be equal"
            .into()
    })
}
