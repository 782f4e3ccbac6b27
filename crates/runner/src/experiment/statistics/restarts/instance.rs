//! The cost of a solution of one instance, at each cut-off.

use super::price::{Price, Start};

/// The starts of one method on one instance, or at one order.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    /// Sorted by their iterations. There is at least one.
    pub starts: &'a [Start],
    pub price: Price,
}

/// What the starts of an instance give at one cut-off.
#[derive(Clone, Copy)]
pub struct Estimate {
    /// The work for each solution. Without a solution, it is all the work.
    pub cost: f64,
    /// How many solutions of a process without memory would give the same precision.
    pub effective_count: f64,
}

/// Sums over the starts that ended within a cut-off.
#[derive(Default)]
struct Ended {
    starts: usize,
    solutions: f64,
    work: f64,
    squared_work: f64,
    solved_work: f64,
}

impl Estimate {
    pub fn is_solved(self) -> bool {
        self.effective_count > 0.0
    }
}

impl Instance<'_> {
    /// The iteration of its earliest solution.
    pub fn first_solution(&self) -> Option<u64> {
        self.starts.iter().find(|start| start.is_solved).map(|start| start.iterations)
    }

    /// The estimates at `cutoffs[from..]`. The cut-offs rise. One that lies below the first
    /// solution is raised to the first that does not, or else to the last.
    pub fn estimates(self, cutoffs: &[u64], from: usize) -> impl Iterator<Item = Estimate> {
        let first_solution = self.first_solution().unwrap_or(u64::MAX);
        let least = cutoffs.partition_point(|&cutoff| cutoff < first_solution);
        let least = least.min(cutoffs.len() - 1);
        let mut ended = Ended::default();
        (from..cutoffs.len()).map(move |index| {
            let cutoff = cutoffs[index.max(least)];
            let rest = &self.starts[ended.starts..];
            for start in rest.iter().take_while(|start| start.iterations <= cutoff) {
                ended.add(self.price.of(start), start.is_solved);
            }
            ended.estimate(self.starts.len() - ended.starts, self.price.up_to(cutoff))
        })
    }
}

impl Ended {
    fn add(&mut self, work: f64, is_solved: bool) {
        self.starts += 1;
        self.work += work;
        self.squared_work += work * work;
        if is_solved {
            self.solutions += 1.0;
            self.solved_work += work;
        }
    }

    /// The other starts, `cut_off` in number, cost `price` each.
    fn estimate(&self, cut_off: usize, price: f64) -> Estimate {
        let work = self.work + cut_off as f64 * price;
        let k = self.solutions;
        if k == 0.0 {
            return Estimate { cost: work, effective_count: 0.0 };
        }
        let cost = work / k;
        // This is Σ (solved − work / cost)² over all starts, multiplied out.
        let squared_work = self.squared_work + cut_off as f64 * price * price;
        let spread = k - 2.0 * self.solved_work / cost + squared_work / (cost * cost);
        Estimate { cost, effective_count: k * (k + 3.0) / (spread + 3.0) }
    }
}
