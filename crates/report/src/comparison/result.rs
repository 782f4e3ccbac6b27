//! What one method achieved in one row of the comparison.

use super::cost::{Cost, Quantity};
use super::sample::{Counts, Sample};
use super::standing::Rank;
use crate::profile::{Measure, Profile};
use magic_experiment::model::{Device, MethodName, Status};

pub struct MethodResult {
    pub method: MethodName,
    /// What tables and figures call it.
    pub label: String,
    pub profile: Profile,
    pub device: Option<Device>,
    pub counts: Counts,
    /// The earliest stop, if starts were cut short.
    pub cap: Option<Cap>,
    /// For each measure, indexed by it. There is no cost if no start has begun, or if the method
    /// makes no such work.
    pub(super) costs: [Option<Cost>; Measure::ALL.len()],
    pub(super) ranks: [Rank; Measure::ALL.len()],
    /// The median, if the row has no solved start and goes by errors.
    pub least_error: Option<Quantity>,
    pub(super) rank_by_error: Rank,
}

#[derive(Clone, Copy)]
pub struct Cap {
    pub iterations: u64,
    /// As methods.csv names it.
    pub cause: &'static str,
}

impl Cap {
    pub(super) fn of(sample: &Sample, is_pooled: bool) -> Option<Self> {
        let stopped = sample.begun().filter(|(status, _)| !status.is_final());
        let (iterations, status) = stopped.map(|(status, work)| (work.iterations, status)).min()?;
        let cause = match status {
            Status::TimeLimit => "time limit",
            // In a pool, the starts that met a lower limit are open under the highest one.
            Status::Open if !is_pooled => "open start",
            _ => "lower limit",
        };
        Some(Self { iterations, cause })
    }
}

impl MethodResult {
    pub fn cost(&self, measure: Measure) -> Option<&Cost> {
        self.costs[measure as usize].as_ref()
    }

    pub fn rank(&self, measure: Measure) -> Rank {
        self.ranks[measure as usize]
    }
}
