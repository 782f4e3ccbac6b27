//! One instance and many starts: the cost of a solution to someone who restarts.
//! `docs/comparing.md` explains the rule.

use super::binomial;
use super::quantiles::{f_upper, gamma_lower, gamma_upper};
use super::start::{Ending, Start};
use super::verdict::{Side, Verdict};
use super::{Interval, TAIL};

/// The cut-off has the least upper bound at this level, so a few lucky starts do not decide it.
const CHOICE: f64 = 1e-4;
/// The tail of the bound that holds without a solution, where no cut-off is chosen.
const TAIL_WITHOUT_SOLUTION: f64 = 0.025;

/// The starts of one method on one instance. A start that was stopped costs what it ran.
pub struct Restarts {
    /// Sorted by their work. There is at least one.
    starts: Vec<Start>,
    /// One for each candidate cut-off that leaves a solution, in rising order.
    estimates: Vec<Estimate>,
    /// The estimate at the chosen cut-off. There is none without a solution.
    pub best: Option<Estimate>,
    /// Whether a higher limit may cost less.
    is_falling: bool,
}

/// What the starts give at one cut-off.
#[derive(Clone, Copy)]
pub struct Estimate {
    pub cutoff: f64,
    /// The work for each solution.
    pub cost: f64,
    pub solutions: usize,
    /// How many solutions of a process without memory would give the same precision.
    effective_count: f64,
}

/// Sums over the starts that ended within a cut-off.
#[derive(Default)]
struct Ended {
    starts: usize,
    solutions: usize,
    work: f64,
    squared_work: f64,
    solved_work: f64,
}

impl Ended {
    fn add(&mut self, start: Start) {
        self.starts += 1;
        self.work += start.work;
        self.squared_work += start.work * start.work;
        if start.is_solved() {
            self.solutions += 1;
            self.solved_work += start.work;
        }
    }

    /// The other starts, `cut_off` in number, each cost the cut-off.
    fn estimate(&self, cutoff: f64, cut_off: usize) -> Estimate {
        let k = self.solutions as f64;
        let cost = (self.work + cut_off as f64 * cutoff) / k;
        // This is Σ (solved − work / cost)² over all starts, multiplied out.
        let squared_work = self.squared_work + cut_off as f64 * cutoff * cutoff;
        let spread = k - 2.0 * self.solved_work / cost + squared_work / (cost * cost);
        let effective_count = k * (k + 3.0) / (spread + 3.0);
        Estimate { cutoff, cost, solutions: self.solutions, effective_count }
    }
}

impl Estimate {
    fn upper_bound(self, tail: f64) -> f64 {
        self.cost * self.effective_count / gamma_lower(self.effective_count, tail)
    }

    fn lower_bound(self) -> f64 {
        self.cost * self.effective_count / gamma_upper(self.effective_count + 1.0, TAIL)
    }

    /// The lower end of the F interval of this cost over `other`.
    fn least_ratio_to(self, other: Self) -> f64 {
        let j = self.effective_count;
        let k = other.effective_count;
        self.cost / other.cost * j / (j + 1.0) / f_upper(2.0 * j + 2.0, 2.0 * k, TAIL)
    }
}

/// The powers of √2, rounded down, and the largest work.
fn candidates(largest: f64) -> Vec<f64> {
    let powers = (0..126).map(|power| (1u128 << power).isqrt() as f64);
    let mut cutoffs = Vec::from_iter(powers.take_while(|&cutoff| cutoff < largest));
    cutoffs.push(largest);
    cutoffs.dedup();
    cutoffs
}

/// Whether a higher limit may cost less: it could add a tenth to the solutions, and the second half
/// of this one gave all of them, or clearly more for its work. It holds if nothing is solved.
///
/// The work must be in the unit of the limit. In any other, the stopped starts are scattered.
pub fn is_falling(starts: &[Start]) -> bool {
    let largest = starts.iter().map(|start| start.work).fold(0.0, f64::max);
    let half = (largest / 2.0).floor();
    let solved = starts.iter().filter(|start| start.is_solved());
    let late = solved.clone().filter(|start| start.work > half).count() as u64;
    let solved = solved.count() as u64;
    let stopped = starts.iter().filter(|start| start.is_stopped()).count() as u64;
    let work: f64 = starts.iter().map(|start| start.work).sum();
    let late_work: f64 = starts.iter().map(|start| (start.work - half).max(0.0)).sum();
    10 * stopped >= solved
        && (late == solved || binomial::at_least(late, solved, late_work / work) < TAIL)
}

impl Restarts {
    /// There must be a start.
    pub fn of(mut starts: Vec<Start>, is_falling: bool) -> Self {
        // Positive floats order as their bits do, and those sort faster.
        starts.sort_unstable_by_key(|start| start.work.to_bits());
        let largest = starts[starts.len() - 1].work;
        let mut estimates = Vec::new();
        let mut ended = Ended::default();
        for cutoff in candidates(largest) {
            for &start in starts[ended.starts..].iter().take_while(|start| start.work <= cutoff) {
                ended.add(start);
            }
            if ended.solutions > 0 {
                estimates.push(ended.estimate(cutoff, starts.len() - ended.starts));
            }
        }
        let bounds = estimates.iter().map(|&estimate| (estimate, estimate.upper_bound(CHOICE)));
        let best = bounds.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(estimate, _)| estimate);
        Self { starts, estimates, best, is_falling }
    }

    fn is_before_the_cutoff(&self, start: Start) -> bool {
        self.best.is_some_and(|best| start.work < best.cutoff)
    }

    /// Whether more work on this start could lower the cost.
    fn is_doubtful(&self, start: Start) -> bool {
        if self.is_falling {
            start.is_stopped()
        } else {
            start.ending == Ending::Open && self.is_before_the_cutoff(start)
        }
    }

    /// Whether doubtful starts were stopped before the cut-off, so that the estimate may be too high.
    pub fn is_cut_short(&self) -> bool {
        self.starts.iter().any(|&start| self.is_doubtful(start) && self.is_before_the_cutoff(start))
    }

    /// The benefit of the doubt: each doubtful start counts as solved at the moment when it
    /// stopped. It is `None` if there is no such start.
    fn at_best(&self) -> Option<Self> {
        let solved_at_once = |&start: &Start| {
            if self.is_doubtful(start) { Start { ending: Ending::Solved, ..start } } else { start }
        };
        let is_in_doubt = self.starts.iter().any(|&start| self.is_doubtful(start));
        is_in_doubt.then(|| Self::of(self.starts.iter().map(solved_at_once).collect(), false))
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::of(self.starts.iter().map(|start| start.times(factor)).collect(), self.is_falling)
    }

    /// The 95 % interval of the cost. Without a solution, it has no upper end.
    pub fn interval(&self) -> Interval {
        let Some(best) = self.best else {
            let work: f64 = self.starts.iter().map(|start| start.work).sum();
            return Interval { low: work / -TAIL_WITHOUT_SOLUTION.ln(), high: f64::INFINITY };
        };
        let at_best = self.at_best().and_then(|at_best| at_best.best);
        let low = at_best.map(Estimate::lower_bound).into_iter().fold(best.lower_bound(), f64::min);
        Interval { low, high: best.upper_bound(TAIL) }
    }

    /// The lower end of the interval of this cost over `other`. This method gets its own cut-off
    /// or the other's, whichever is kinder to it.
    fn least_ratio_to(&self, other: Estimate) -> f64 {
        let Some(best) = self.best else {
            let work: f64 = self.starts.iter().map(|start| start.work.min(other.cutoff)).sum();
            // This is the same F interval, with no solution.
            return work / other.cost / f_upper(2.0, 2.0 * other.effective_count, TAIL);
        };
        let same = self.estimates.partition_point(|estimate| estimate.cutoff < other.cutoff);
        let at_theirs = self.estimates[same.min(self.estimates.len() - 1)];
        best.least_ratio_to(other).min(at_theirs.least_ratio_to(other))
    }

    /// The 95 % interval of this cost over `other`.
    pub fn ratio_to(&self, other: &Self) -> Interval {
        let least = |above: &Self, below: &Self| {
            let Some(below) = below.best else { return 0.0 };
            let ratio = above.least_ratio_to(below);
            above.at_best().map_or(ratio, |at_best| ratio.min(at_best.least_ratio_to(below)))
        };
        Interval { low: least(self, other), high: 1.0 / least(other, self) }
    }

    pub fn verdict(methods: [&Self; 2]) -> Verdict {
        for side in Side::BOTH {
            let [winner, loser] = side.first(methods);
            let Some(best) = winner.best else { continue };
            if loser.least_ratio_to(best) <= 1.0 {
                continue;
            }
            if loser.at_best().is_some_and(|at_best| at_best.least_ratio_to(best) <= 1.0) {
                return Verdict::TooLittleWasRun;
            }
            return Verdict::Wins(side);
        }
        let may_cost_less = |method: &Self| {
            method.is_falling && method.starts.iter().any(|start| start.is_stopped())
        };
        let [first, second] = methods;
        if first.best.is_some() != second.best.is_some() || methods.into_iter().any(may_cost_less) {
            Verdict::TooLittleWasRun
        } else {
            Verdict::CannotBeToldApart
        }
    }
}
