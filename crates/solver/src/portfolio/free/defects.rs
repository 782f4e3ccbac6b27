//! How far a filling is from distinct positive whole numbers.

use crate::exact::Space;
use crate::problems::squares::Fraction;
use std::collections::HashSet;

/// How many blanks have each kind of number that is not wanted.
pub(super) struct Defects {
    pub(super) fractions: usize,
    pub(super) not_positive: usize,
    pub(super) repeats: usize,
}

impl Defects {
    /// A repeat is the mildest, and a fraction the worst.
    pub(super) fn weight(&self) -> usize {
        self.repeats + 3 * self.not_positive + 8 * self.fractions
    }
}

/// A number as a key that is quick to compare.
fn key(number: &Fraction) -> (i128, i128) {
    (number.numerator(), number.denominator())
}

pub(super) struct Scorer {
    given: Vec<(i128, i128)>,
    /// The blanks that no choice changes, with their values.
    pub(super) constants: Vec<(usize, Fraction)>,
    /// The other blanks, except those that always equal an earlier one.
    pub(super) movable: Vec<usize>,
    /// The number of blanks that always equal an earlier one.
    twins: usize,
}

impl Scorer {
    pub(super) fn new(space: &Space) -> Self {
        let mut given: Vec<_> = space.puzzle.given.values().map(key).collect();
        given.sort_unstable();
        let blanks = space.blanks.len();
        let mut seen = HashSet::new();
        let constants: Vec<_> =
            (0..blanks).filter_map(|blank| Some((blank, space.constant(blank)?))).collect();
        let movable: Vec<usize> = (0..blanks)
            .filter(|&blank| match space.formulas.get(&blank) {
                Some(formula) if formula.terms.is_empty() => false,
                Some(formula) => {
                    seen.insert((formula.constant, formula.terms.clone(), formula.divisor))
                }
                None => seen.insert((0, vec![(blank, 1)], 1)),
            })
            .collect();
        Self { given, twins: blanks - constants.len() - movable.len(), constants, movable }
    }

    pub(super) fn defects(&self, filling: &[Fraction]) -> Defects {
        let mut keys: Vec<_> = filling.iter().map(key).collect();
        keys.sort_unstable();
        let is_new = |equal: &&[(i128, i128)]| self.given.binary_search(&equal[0]).is_err();
        Defects {
            fractions: keys.iter().filter(|key| key.1 > 1).count(),
            not_positive: keys.iter().filter(|key| key.0 <= 0).count(),
            repeats: keys.len() - keys.chunk_by(|a, b| a == b).filter(is_new).count(),
        }
    }

    /// A weight that no filling is below.
    pub(super) fn unavoidable(&self) -> usize {
        self.defects(&Vec::from_iter(self.constants.iter().map(|&(_, value)| value))).weight()
            + self.twins
    }
}
