//! One start and what became of it.

use super::{Case, Device, Errors, Group};
use anyhow::{Result, bail};
use magic_solver::Solution;
use magic_solver::catalogue::BuiltProblem;
use std::sync::Arc;

/// The later a status stands in this list, the more it says. Of two rows with equal work, it wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Open,
    TimeLimit,
    IterationLimit,
    /// A point was not finite, or a generator returned.
    Failed,
    Trapped,
    Solved,
}

impl Status {
    pub const ALL: [Self; 6] = [
        Self::Solved,
        Self::Trapped,
        Self::Failed,
        Self::TimeLimit,
        Self::IterationLimit,
        Self::Open,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Trapped => "trapped",
            Self::Failed => "failed",
            Self::TimeLimit => "time-limit",
            Self::IterationLimit => "iteration-limit",
            Self::Open => "open",
        }
    }

    /// Whether no higher limit could change it.
    pub fn is_final(self) -> bool {
        matches!(self, Self::Solved | Self::Trapped | Self::Failed)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum RecordedSolution {
    /// It has passed the exact check in this process.
    Checked(Solution),
    /// It passed a plugin's own check when it was found, and only the plugin can check it again.
    OfPlugin(Arc<[i64]>),
}

impl RecordedSolution {
    /// `problem` is `None` for a plugin's. The result is `None` if the check fails.
    pub fn check(problem: Option<&BuiltProblem>, cells: &[i64]) -> Option<Self> {
        match problem {
            Some(problem) => Solution::check(&**problem, cells).map(Self::Checked),
            None => Some(Self::OfPlugin(cells.into())),
        }
    }

    pub fn cells(&self) -> &[i64] {
        match self {
            Self::Checked(solution) => solution.cells(),
            Self::OfPlugin(cells) => cells,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub case: Case,
    pub start: u32,
    pub start_seed: u32,
    pub status: Status,
    pub iterations: u64,
    pub seconds: f64,
    pub device: Device,
    /// The start's own calls of the sets. A method that makes none has no count, and neither has a
    /// plugin's row that was stored without one.
    pub projections: Option<u64>,
    pub solution: Option<RecordedSolution>,
    /// Only a start on a problem with a tolerance has them. It then has no `solution`.
    pub errors: Option<Box<Errors>>,
}

impl Record {
    pub fn not_begun(case: Case, start: u32, start_seed: u32) -> Self {
        Self {
            case,
            start,
            start_seed,
            status: Status::Open,
            iterations: 0,
            seconds: 0.0,
            device: Device::Cpu,
            projections: None,
            solution: None,
            errors: None,
        }
    }

    /// Whether it has made an iteration, or has ended without one.
    pub fn has_begun(&self) -> bool {
        self.status != Status::Open || self.iterations > 0
    }

    /// Whether it was stopped, and its error no longer falls.
    pub fn has_stalled(&self) -> bool {
        let is_level = |errors: &Errors| errors.has_stopped_falling(self.iterations);
        !self.status.is_final() && self.errors.as_deref().is_some_and(is_level)
    }

    pub fn has_no_work(&self) -> bool {
        self.status == Status::Open && self.iterations == 0 && self.seconds == 0.0
    }

    /// All that tells this start from the others, for a message.
    pub fn place(&self) -> String {
        let Group { method, problem, formulation, order, .. } = &self.case.group;
        let instance = self.case.instance().map(|named| format!(", instance {}", named.name));
        format!(
            "method {method}, problem {problem}, {formulation} order {order}{}, start {} \
             (start_seed {})",
            instance.unwrap_or_default(),
            self.start,
            self.start_seed
        )
    }

    /// Of two rows of one start, keeps the one that says more: a final row, then one that reached a
    /// limit, then the one with more iterations. That is a total order, so merging is commutative,
    /// associative and idempotent, and a decided start stays decided.
    pub fn merge(&mut self, mut other: Self, is_at_a_limit: impl Fn(&Self) -> bool) {
        let rank = |row: &Self| {
            let Self { iterations, seconds, status, device, .. } = *row;
            (status.is_final(), is_at_a_limit(row), iterations, seconds, status, device)
        };
        if rank(&other) > rank(self) {
            std::mem::swap(self, &mut other);
        }
        // The row that stands may come from a bare records file, or from an older folder.
        if other.iterations == self.iterations {
            self.projections = self.projections.or(other.projections);
        }
        let lacks_samples = self.errors.as_ref().is_none_or(|errors| errors.samples.is_empty());
        if lacks_samples && other.iterations == self.iterations && other.errors.is_some() {
            self.errors = other.errors;
        }
    }

    pub fn check_same_seed(&self, other: &Self) -> Result<()> {
        let Self { case, start, .. } = self;
        if self.start_seed != other.start_seed {
            bail!(
                "{case}, start {start} has the start_seed {} in one row and {} in another, so \
                 they come from different seeds; `report --pool` joins such rows as independent \
                 samples",
                self.start_seed,
                other.start_seed
            );
        }
        Ok(())
    }

    /// Refuses two rows of one start that no single run can have given. Times may differ.
    pub fn check_same_trajectory(&self, other: &Self) -> Result<()> {
        let Self { case, start, .. } = self;
        let reach = |row: &Self| (row.iterations, row.status);
        let (behind, ahead) =
            if reach(other) > reach(self) { (self, other) } else { (other, self) };
        if behind.status.is_final()
            && (reach(behind), &behind.solution) != (reach(ahead), &ahead.solution)
        {
            let outcome =
                |row: &Self| format!("{} after {} iterations", row.status.name(), row.iterations);
            let first = outcome(behind);
            let second = outcome(ahead);
            let detail = if first == second { " with another square" } else { "" };
            bail!("conflicting rows for {case}, start {start}: {first}, and {second}{detail}");
        }
        Ok(())
    }
}

/// Seconds as they are stored: whole nanoseconds.
pub fn stored_seconds(seconds: f64) -> f64 {
    (seconds * 1e9).round() / 1e9
}

#[cfg(test)]
impl Record {
    /// The row of a start that has not begun, in an experiment with this `--seed`.
    pub fn from_seed(seed: u64, case: Case, start: u32) -> Self {
        let seeds = super::seeds::CaseSeeds::of(seed, &case, &Default::default());
        Self::not_begun(case, start, seeds.of_start(start))
    }
}
