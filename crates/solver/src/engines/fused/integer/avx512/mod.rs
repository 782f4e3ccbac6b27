//! Ranks without branches on AVX-512 while that succeeds, and otherwise by insertion.

mod counting;
mod network;
mod rounding;

use super::insertion::Insertion;
use fearless_simd::{Level, Simd};
use network::Network;
use std::ops::RangeInclusive;

/// Below these orders, insertion is as fast.
const COUNTED_ORDERS: RangeInclusive<usize> = 5..=8;
/// Above these orders, a slot does not fit into a byte.
const NETWORK_ORDERS: RangeInclusive<usize> = 9..=16;
/// The most iterations that insertion makes before the faster way is tried again.
const LONGEST_PAUSE: u32 = 64;

/// The faster ways fail at the beginning of a start, where cells move far, and in a trap, where
/// keys grow without bound. So they pause for longer after each failure in a row.
pub(super) struct Ranking {
    insertion: Insertion,
    network: Network,
    /// Whether `insertion` has changed the order of the cells since `network` last held it.
    network_is_stale: bool,
    /// The iterations left in the pause.
    paused: u32,
    next_pause: u32,
}

impl Ranking {
    /// As [`Insertion::new`].
    pub(super) fn new(slots: Vec<u32>, keys: &[f64], ranks: &mut [f64]) -> Self {
        let insertion = Insertion::new(slots, keys, ranks);
        let network = Network::default();
        Self { insertion, network, network_is_stale: true, paused: 0, next_pause: 1 }
    }

    /// As [`Insertion::sort`].
    pub(super) fn sort(&mut self, keys: &[f64], ranks: &mut [f64]) {
        self.insertion.sort(keys, ranks);
        self.network_is_stale = true;
        self.paused = 0;
    }

    /// As [`Insertion::repair`].
    #[inline(always)]
    pub(super) fn repair<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        keys: &[f64],
        ranks: &mut [f64],
    ) {
        let is_counted = COUNTED_ORDERS.contains(&N);
        let has_network = NETWORK_ORDERS.contains(&N);
        if let Level::Avx512(avx512) = simd.level()
            && (is_counted || has_network)
        {
            self.paused = self.paused.saturating_sub(1);
            if self.paused == 0 {
                let has_succeeded = if is_counted {
                    counting::rank::<N>(avx512, keys, ranks)
                } else {
                    if std::mem::take(&mut self.network_is_stale) {
                        self.network.take_order(self.insertion.order());
                    }
                    self.network.repair(avx512, N * N, keys, ranks)
                };
                if has_succeeded {
                    self.next_pause = 1;
                    return;
                }
                self.pause(ranks);
            }
        }
        self.insertion.repair::<S, N>(simd, keys, ranks);
    }

    #[cold]
    fn pause(&mut self, ranks: &[f64]) {
        self.insertion.take_order_from(ranks);
        self.network_is_stale = true;
        self.paused = self.next_pause;
        self.next_pause = LONGEST_PAUSE.min(2 * self.next_pause);
    }
}
