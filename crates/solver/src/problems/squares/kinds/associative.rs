use super::{Definition, Kind, magic, no_quarters};
use crate::problems::squares::{Family, Puzzle, place};

pub(super) const DEFINITION: Definition =
    Definition { families: Family::MAGIC, paired: true, obstacle };

fn obstacle(puzzle: &Puzzle) -> Option<String> {
    let values = if puzzle.has_usual_values() { &[] } else { puzzle.values() };
    let mut pairs = values.iter().zip(values.iter().rev());
    if let Some((a, b)) = pairs.find(|&(a, b)| a + b != puzzle.pair_sum()) {
        return Some(format!(
            "the values of an associative square form pairs with one sum, but the least and the \
             greatest add up to {}, and {a} + {b} is {}",
            puzzle.pair_sum(),
            a + b
        ));
    }
    magic::obstacle(puzzle).or_else(|| no_quarters(puzzle, Kind::Associative, "each quadrant"))
}

impl Puzzle {
    /// Whether opposite cells must have one sum.
    pub(crate) fn is_paired(&self) -> bool {
        self.kinds().iter().any(|kind| kind.definition().paired)
    }

    pub(crate) fn pair_sum(&self) -> i64 {
        2 * self.least_value() + self.spacing().spread
    }

    /// Each cell of the first half, the centre included, with its opposite cell. There are none
    /// unless the puzzle is paired.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + Clone + use<> {
        let cells = if self.is_paired() { self.order().pow(2) } else { 0 };
        (0..cells.div_ceil(2)).map(move |cell| [cell, cells - 1 - cell])
    }

    /// The same puzzle with the centre and the opposites of its clues given, if it is paired.
    pub(crate) fn with_opposites(&self) -> Self {
        if !self.is_paired() {
            return self.clone();
        }
        let cells = self.order().pow(2);
        let sum = self.pair_sum();
        let opposites =
            self.given().map(|(cell, value)| (cells - 1 - cell, sum.saturating_sub(value)));
        let mut given: Vec<_> = self.given().chain(opposites).collect();
        if cells % 2 == 1 {
            given.push((cells / 2, sum / 2));
        }
        given.sort_by_key(|&(cell, _)| cell);
        given.dedup_by_key(|&mut (cell, _)| cell);
        self.clone().filled_with(given)
    }

    pub(in crate::problems::squares) fn wrong_pair_of_clues(&self) -> Option<String> {
        let sum = self.is_paired().then(|| self.pair_sum())?;
        self.pairs().find_map(|[cell, opposite]| {
            let (a, b) =
                self.clues()[cell].zip(self.clues()[opposite]).filter(|(a, b)| a + b != sum)?;
            if cell == opposite {
                return Some(format!(
                    "the centre of an associative square is {}, not {a}",
                    sum / 2
                ));
            }
            let place = place(cell, self.order());
            Some(format!("{a} at {place} and its opposite {b} do not add up to {sum}"))
        })
    }
}
