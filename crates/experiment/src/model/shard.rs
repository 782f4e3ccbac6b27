//! A share of the starts.

use super::{Case, seeds};
use anyhow::{Context, Result, ensure};
use std::{fmt, str::FromStr};

/// Share `index` of `count`, from 1: every `count`-th start of every case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, count: 1 };
    pub const MAX_COUNT: u32 = 100_000;

    /// The first start of a case in this shard. Each case begins with another shard, chosen by
    /// steps of the golden ratio, so that the starts that are left over spread evenly. The choice
    /// does not depend on the other cases, so a shard can be extended.
    pub fn first_start(self, case: &Case) -> u32 {
        let position = if case.has_the_papers_problem() {
            case.order as u32 + 1000 * u32::from(case.formulation.rank)
        } else {
            seeds::of_case(case, case.problem.name()) as u32
        };
        let turn = (u64::from(position.wrapping_mul(0x9E37_79B9)) * u64::from(self.count)) >> 32;
        (self.index - 1 + turn as u32) % self.count
    }

    /// Which of `count` shards a start belongs to.
    pub fn owning(case: &Case, start: u32, count: u32) -> Self {
        let first = Self { index: 1, count }.first_start(case);
        Self { index: (start % count + count - first) % count + 1, count }
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self::WHOLE
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers = text
            .split_once('/')
            .and_then(|(k, n)| k.trim().parse().ok().zip(n.trim().parse().ok()));
        let (index, count) = numbers.context("expected K/N, such as 2/8")?;
        ensure!((1..=count).contains(&index), "K must be from 1 to N in K/N");
        ensure!(count <= Self::MAX_COUNT, "N is past the limit of {} shards", Self::MAX_COUNT);
        Ok(Self { index, count })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_get_nearly_the_same_number_of_costly_starts() {
        for count in [3, 8, 64, 300] {
            let loads: Vec<usize> = (1..=count)
                .map(|index| {
                    let cases = (7..=16).map(|order| Case::of("binary", order));
                    cases
                        .map(|case| {
                            (Shard { index, count }.first_start(&case)..100)
                                .step_by(count as usize)
                                .count()
                        })
                        .sum()
                })
                .collect();
            assert_eq!(loads.iter().sum::<usize>(), 1000);
            assert!(loads.iter().max().unwrap() - loads.iter().min().unwrap() <= 3, "{loads:?}");
        }
    }
}
