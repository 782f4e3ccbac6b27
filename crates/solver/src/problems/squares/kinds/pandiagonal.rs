use super::{Definition, Kind, magic, no_quarters};
use crate::problems::squares::{Family, Line, Puzzle};

pub(super) const DEFINITION: Definition = Definition {
    families: &[
        Family::ROWS,
        Family::COLUMNS,
        Family {
            line: |k| if k == 0 { Line::Diagonal } else { Line::BrokenDiagonal(k) },
            covers: true,
            ..Family::DIAGONAL
        },
        Family {
            line: |k| if k == 0 { Line::AntiDiagonal } else { Line::BrokenAntiDiagonal(k - 1) },
            covers: true,
            ..Family::ANTI_DIAGONAL
        },
    ],
    paired: false,
    obstacle,
};

fn obstacle(puzzle: &Puzzle) -> Option<String> {
    match puzzle.order() {
        2 => magic::obstacle(puzzle),
        3 if !puzzle.has_each_value(9) => Some(
            "no pandiagonal square of order 3 exists: its line sums force all nine cells to be \
             equal"
                .into(),
        ),
        4 if puzzle.is_paired() && !puzzle.has_each_value(2) => Some(
            "no square of order 4 is pandiagonal and associative: the sums force its first cell \
             to equal the second on its diagonal"
                .into(),
        ),
        _ => no_quarters(puzzle, Kind::Pandiagonal, "the cells where odd rows meet odd columns"),
    }
}
