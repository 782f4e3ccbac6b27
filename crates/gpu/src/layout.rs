//! Where the state of a start lies during a launch, and how starts share a block.

use cudarc::driver::LaunchConfig;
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
    pub cluster: Option<Cluster>,
}

/// Several blocks that hold one start, each with a run of its floors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cluster {
    blocks: usize,
    /// The threads of a block. Those past its cells only help to settle the floors.
    threads: usize,
    /// A block settles its floors in so many portions, while it waits for the climbs.
    portions: usize,
    /// The blocks that must fit on one multiprocessor, which limits their registers.
    blocks_at_once: usize,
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
    /// The layout in a cluster, if the order has one and a block may have this much shared memory.
    pub fn in_a_cluster(order: usize, shared_bytes: usize) -> Option<Self> {
        let cluster =
            |blocks, portions| Cluster { blocks, threads: 256, portions, blocks_at_once: 1 };
        let (cluster, held) = match order {
            11 => (Cluster { threads: 128, blocks_at_once: 2, ..cluster(2, 1) }, 78),
            12 => (cluster(2, 1), 82),
            13 | 14 => (cluster(3, 2), 80),
            15 => (cluster(4, 2), 80),
            16 => (cluster(4, 3), 86),
            _ => return None,
        };
        let place = Place::OnChip { held };
        let layout = Self { order, starts_per_block: 1, place, group: 4, cluster: Some(cluster) };
        (layout.shared_bytes() <= shared_bytes).then_some(layout)
    }

    /// The fastest layout without a cluster, if a block may have this much shared memory.
    pub fn in_a_block(order: usize, shared_bytes: usize) -> Self {
        let in_main_memory = Self {
            order,
            starts_per_block: 1,
            place: Place::MainMemory,
            group: order,
            cluster: None,
        };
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
        let on_chip =
            |starts_per_block| Self { order, starts_per_block, place, group, cluster: None };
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

    /// The blocks that hold one start.
    fn blocks(self) -> usize {
        self.cluster.map_or(1, |cluster| cluster.blocks)
    }

    /// The threads of a block, in whole warps.
    fn threads(self) -> usize {
        let for_the_cells = (self.starts_per_block * self.cells()).next_multiple_of(32);
        self.cluster.map_or(for_the_cells, |cluster| cluster.threads)
    }

    /// The shared memory of a block. The kernel does not compile if this is wrong.
    pub fn shared_bytes(self) -> usize {
        let m = self.cells();
        let floors = m.div_ceil(self.blocks());
        let (a, overflow) = match self.place {
            Place::OnChip { held } => (floors * (m | 1), ((2 * floors - held) * m).max(1)),
            Place::MainMemory => (1, 1),
        };
        let from_below = if self.cluster.is_some() { 3 * m } else { 0 };
        let words = a + overflow + from_below + 2 * m + self.lines() + 2;
        let half_words = 3 * m + 4;
        self.starts_per_block * 8 * (words + half_words.div_ceil(2))
    }

    /// The shape of a launch of so many starts, which must fill their blocks.
    pub fn launch_of(self, starts: usize) -> LaunchConfig {
        LaunchConfig {
            grid_dim: ((starts / self.starts_per_block * self.blocks()) as u32, 1, 1),
            block_dim: (self.threads() as u32, 1, 1),
            shared_mem_bytes: self.shared_bytes() as u32,
        }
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
            format!("-DBLOCKS={}", self.blocks()),
            format!("-DTHREADS={}", self.threads()),
            format!("-DPORTIONS={}", self.cluster.map_or(1, |cluster| cluster.portions)),
            // Zero leaves it to the compiler.
            format!(
                "-DBLOCKS_AT_ONCE={}",
                self.cluster.map_or(0, |cluster| cluster.blocks_at_once)
            ),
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
                let layout = Layout::in_a_block(order, kibibytes * 1024);
                assert!(layout.shared_bytes() <= kibibytes * 1024);
                assert_eq!(layout.place != Place::MainMemory, order <= last_on_chip, "{layout:?}");
            }
        }
    }

    #[test]
    fn the_large_orders_have_a_cluster_where_its_blocks_fit() {
        let with_a_cluster = |kibibytes: usize| {
            Vec::from_iter(ORDERS.filter(|&n| Layout::in_a_cluster(n, kibibytes * 1024).is_some()))
        };
        assert_eq!(with_a_cluster(227), [11, 12, 13, 14, 15, 16]);
        assert_eq!(with_a_cluster(99), []);
    }
}
