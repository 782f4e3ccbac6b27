//! Where the state of a start lies during a launch, and how starts share a block.

use magic_solver::catalogue::BatchedSearch;
use std::ops::RangeInclusive;

/// The orders that have a kernel.
pub const ORDERS: RangeInclusive<usize> = 3..=16;
/// A launch reports at most this many hashes of a start, which bounds its iterations.
pub(crate) const MOST_HASHES: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    pub order: usize,
    pub starts_per_block: usize,
    pub place: Place,
    /// The floors that a thread loads before it stores any.
    group: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    /// Each thread holds so many entries of p and b in registers. The rest is in shared memory.
    OnChip {
        held: usize,
    },
    MainMemory,
}

impl Layout {
    /// The fastest layout for a card that gives a block this much shared memory.
    pub fn choose(order: usize, shared_bytes: usize) -> Self {
        let in_main_memory =
            Self { order, starts_per_block: 1, place: Place::MainMemory, group: order };
        // More entries in registers would make them spill.
        let (most_starts, held, group) = match order {
            3 => (14, 18, 3),
            4 => (8, 32, 4),
            5 => (5, 50, 5),
            6 => (7, 72, 4),
            7 => (1, 60, 7),
            8 => (1, 88, 8),
            9 => (1, 81, 3),
            10 => (1, 78, 5),
            _ => return in_main_memory,
        };
        let place = Place::OnChip { held };
        let on_chip = |starts_per_block| Self { order, starts_per_block, place, group };
        let mut fullest_first = (1..=most_starts).rev().map(on_chip);
        fullest_first.find(|layout| layout.shared_bytes() <= shared_bytes).unwrap_or(in_main_memory)
    }

    /// The number of cells, which is also that of floors.
    pub fn cells(self) -> usize {
        self.order * self.order
    }

    fn lines(self) -> usize {
        2 * self.order + 2
    }

    /// The numbers of a state that come before its three cubes.
    pub fn numbers_before_the_cubes(self) -> usize {
        2 * self.lines() + self.cells()
    }

    pub fn numbers_of_a_state(self) -> usize {
        self.numbers_before_the_cubes() + 3 * self.cells() * self.cells()
    }

    /// The threads of a block, in whole warps.
    pub fn threads(self) -> usize {
        (self.starts_per_block * self.cells()).next_multiple_of(32)
    }

    /// The size of a block's `Shared` structs. The kernel does not compile if this is wrong.
    pub fn shared_bytes(self) -> usize {
        let m = self.cells();
        let (a, overflow) = match self.place {
            Place::OnChip { held } => (m * (m | 1), ((2 * m - held) * m).max(1)),
            Place::MainMemory => (1, 1),
        };
        let words = a + overflow + 2 * m + self.lines() + 2;
        let half_words = 3 * m + 4;
        self.starts_per_block * 8 * (words + half_words.div_ceil(2))
    }

    /// The constants of the kernel, as options of the compiler.
    pub fn definitions(self) -> Vec<String> {
        let held = match self.place {
            Place::OnChip { held } => held as isize,
            Place::MainMemory => -1,
        };
        vec![
            format!("-DN={}", self.order),
            format!("-DSTARTS={}", self.starts_per_block),
            format!("-DHELD={held}"),
            format!("-DGROUP={}", self.group),
            format!("-DSHARED_BYTES={}", self.shared_bytes()),
            format!("-DSAMPLE_INTERVAL={}", BatchedSearch::SAMPLE_INTERVAL),
            format!("-DMOST_HASHES={MOST_HASHES}"),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shared_memory_decides_which_orders_stay_on_the_chip() {
        for (kibibytes, last_on_chip) in [(227, 10), (163, 9), (99, 8), (48, 7)] {
            for order in ORDERS {
                let layout = Layout::choose(order, kibibytes * 1024);
                assert!(layout.shared_bytes() <= kibibytes * 1024);
                assert_eq!(layout.place != Place::MainMemory, order <= last_on_chip, "{layout:?}");
            }
        }
    }
}
