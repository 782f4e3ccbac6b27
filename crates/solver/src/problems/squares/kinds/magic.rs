use super::Definition;
use crate::problems::squares::{Family, Puzzle};

pub(super) const DEFINITION: Definition =
    Definition { families: Family::MAGIC, paired: false, obstacle };

pub(super) fn obstacle(puzzle: &Puzzle) -> Option<String> {
    (puzzle.order() == 2 && !puzzle.has_each_value(4)).then(|| {
        "no magic square of order 2 exists: its line sums force all four cells to be equal".into()
    })
}
