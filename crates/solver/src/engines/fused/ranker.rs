//! Repairs the ranks by the sorting network while that succeeds, and otherwise by insertion.

use super::network::Network;
use super::ranking::Ranking;
use fearless_simd::{Level, Simd};
use std::ops::RangeInclusive;

/// With fewer cells, insertion is as fast. With more, a slot does not fit into a byte.
const WORTH_A_NETWORK: RangeInclusive<usize> = 81..=256;
/// The most iterations that insertion makes before the network is tried again.
const LONGEST_PAUSE: u32 = 64;

/// The network fails at the beginning of a start, where cells move far, and in a trap, where keys
/// grow without bound. So it pauses for longer after each failure in a row.
pub(super) struct Ranker {
    ranking: Ranking,
    network: Network,
    /// The iterations left in the pause. During one, `ranking` has the order of the cells.
    paused: u32,
    next_pause: u32,
}

impl Ranker {
    pub(super) fn new(slots: Vec<u32>, keys: &[f64], ranks: &mut [f64]) -> Self {
        let ranking = Ranking::new(slots, keys, ranks);
        Self { ranking, network: Network::default(), paused: 1, next_pause: 1 }
    }

    pub(super) fn sort(&mut self, keys: &[f64], ranks: &mut [f64]) {
        self.ranking.sort(keys, ranks);
        self.paused = 1;
    }

    /// As [`Ranking::repair`].
    #[inline(always)]
    pub(super) fn repair<S: Simd>(
        &mut self,
        simd: S,
        cells: usize,
        keys: &[f64],
        ranks: &mut [f64],
    ) {
        if let Level::Avx512(avx512) = simd.level()
            && WORTH_A_NETWORK.contains(&cells)
            && self.is_the_networks_turn()
        {
            if self.network.repair(avx512, cells, keys, ranks) {
                self.next_pause = 1;
                return;
            }
            self.pause();
        }
        self.ranking.repair(simd, cells, keys, ranks);
    }

    #[inline(always)]
    fn is_the_networks_turn(&mut self) -> bool {
        if self.paused == 1 {
            self.network.take_order(self.ranking.order());
        }
        self.paused = self.paused.saturating_sub(1);
        self.paused == 0
    }

    #[cold]
    fn pause(&mut self) {
        let order = self.network.order(self.ranking.order().len());
        self.ranking.take_order(order);
        self.paused = self.next_pause;
        self.next_pause = LONGEST_PAUSE.min(2 * self.next_pause);
    }
}
