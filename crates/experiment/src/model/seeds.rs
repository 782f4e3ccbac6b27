//! How the seed of each start derives from `--seed`. Stored records depend on it: never change it.

use super::hash::{self, scramble};
use super::{Case, Plugins};

/// A keyed permutation of the 32-bit numbers, so the starts of a case have distinct seeds.
#[derive(Clone, Copy, Default)]
pub struct CaseSeeds {
    key: u64,
}

impl CaseSeeds {
    /// `plugins` say which parameters of a problem do not enter its seeds.
    pub fn of(seed: u64, case: &Case, plugins: &Plugins) -> Self {
        let of_case = of_case(case, &plugins.name_for_seeds(&case.problem));
        Self { key: scramble(scramble(seed) ^ of_case) }
    }

    pub fn of_start(self, start: u32) -> u32 {
        [self.key as u32, (self.key >> 32) as u32, 0].into_iter().fold(start, |word, round_key| {
            let word = word.wrapping_add(round_key);
            (word ^ word >> 16).wrapping_mul(0x9E37_79B1)
        })
    }
}

/// The methods share their seeds, and the name of an instance does not count.
pub fn of_case(case: &Case, problem: &str) -> u64 {
    if case.has_the_papers_problem() {
        return 2 * case.order as u64 + u64::from(case.formulation.rank);
    }
    let names = [problem, case.formulation.text].map(hash::of_text);
    hash::of_words(
        names
            .into_iter()
            .chain([case.order as u64])
            .chain(case.instance().map(|named| named.digest)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    fn start_seed(seed: u64, case: &Case, start: u32) -> u32 {
        CaseSeeds::of(seed, case, &Plugins::default()).of_start(start)
    }

    #[test]
    fn seeds_are_distinct_within_a_case() {
        let seeds: HashSet<_> =
            (0..300_000).map(|k| start_seed(0, &Case::of("binary", 5), k)).collect();
        assert_eq!(seeds.len(), 300_000);
    }

    #[test]
    fn every_argument_matters() {
        let integer = "integer";
        let binary = "binary";
        let cases = [(0, integer, 3, 0), (1, integer, 3, 0), (0, binary, 3, 0), (0, integer, 4, 0)];
        let seeds: HashSet<_> =
            cases.iter().map(|&(a, b, c, d)| start_seed(a, &Case::of(b, c), d)).collect();
        assert_eq!(seeds.len(), cases.len());
    }
}
