//! A method beside the baseline, start by start. It is a row of pairs.csv.

use super::entrant::{Entrant, finite};
use crate::experiment::model::Status;
use crate::experiment::report::profile::Measure;
use crate::experiment::report::summary::{CellSummary, Summary};
use crate::experiment::statistics::{holm, paired, six_digits};
use std::collections::BTreeMap;

const LEVEL: f64 = 0.05;
const NO_VERDICT: &str = "no verdict";

#[derive(serde::Serialize, Default, Clone)]
pub struct Pair {
    problem: &'static str,
    instance: &'static str,
    order: usize,
    formulation: &'static str,
    method: &'static str,
    baseline: &'static str,
    work_unit: &'static str,
    work_limit: Option<f64>,
    both: usize,
    only_method: usize,
    only_baseline: usize,
    neither: usize,
    undecided: usize,
    p_exact: f64,
    p_holm: f64,
    verdict: &'static str,
    cost_ratio: Option<f64>,
    cost_ratio_low: Option<f64>,
    cost_ratio_high: Option<f64>,
    cost_verdict: &'static str,
    seconds_ratio: Option<f64>,
    seconds_ratio_low: Option<f64>,
    seconds_ratio_high: Option<f64>,
    engine: &'static str,
    baseline_engine: &'static str,
}

/// For each start of a group, whether it is solved within `limit`. `None` if it is open.
fn outcomes(
    summary: &Summary,
    group: &CellSummary,
    measure: Measure,
    limit: f64,
) -> BTreeMap<(Option<u32>, u32), Option<bool>> {
    let with_status =
        summary.parts(group.cell).iter().flat_map(|part| Status::ALL.map(|status| (part, status)));
    let outcomes = with_status.flat_map(|(part, status)| {
        part.with(status).iter().map(move |work| {
            let is_solved = status == Status::Solved && measure.of(work, group.profile) <= limit;
            ((part.cell.index, work.start), (status != Status::Open).then_some(is_solved))
        })
    });
    outcomes.collect()
}

impl Pair {
    pub fn of(summary: &Summary, method: &Entrant, baseline: &Entrant) -> Self {
        let groups @ [ours, theirs] = [method, baseline].map(|one| &summary.groups[one.group]);
        let both_project = groups.iter().all(|one| one.profile.projections_per_iteration.is_some());
        let measure = if both_project { Measure::Projections } else { Measure::Seconds };
        let limited = groups.iter().flat_map(|group| {
            let works =
                [Status::TimeLimit, Status::IterationLimit].map(|status| group.with(status));
            works.into_iter().flatten().map(|work| measure.of(work, group.profile))
        });
        let limit = limited.fold(f64::INFINITY, f64::min);
        let [our_starts, their_starts] =
            groups.map(|group| outcomes(summary, group, measure, limit));
        let (mut counts, mut undecided) = ([[0; 2]; 2], 0);
        for (start, outcome) in our_starts {
            match (outcome, their_starts.get(&start)) {
                (_, None) => {}
                (Some(ours), Some(&Some(theirs))) => {
                    counts[usize::from(ours)][usize::from(theirs)] += 1
                }
                _ => undecided += 1,
            }
        }
        let [[neither, only_baseline], [only_method, both]] = counts;
        // A verdict must stand however the undecided pairs end.
        let (ahead, behind) =
            (only_method.max(only_baseline), only_method.min(only_baseline) + undecided);
        let ratio = |measure| {
            let Some((ours, theirs)) = method.cost(measure).zip(baseline.cost(measure)) else {
                return [None; 3];
            };
            let [low, high] = ours.ratio_interval(theirs).map(finite);
            [ours.estimate().zip(theirs.estimate()).and_then(|(a, b)| finite(a / b)), low, high]
        };
        let ([cost_ratio, low, high], in_seconds) = (ratio(measure), ratio(Measure::Seconds));
        Self {
            problem: ours.cell.problem.text,
            instance: ours.cell.instance_name(),
            order: ours.cell.order,
            formulation: ours.cell.formulation.text,
            method: ours.cell.method.name(),
            baseline: theirs.cell.method.name(),
            work_unit: measure.name(),
            work_limit: Some(limit).filter(|limit| limit.is_finite()),
            both,
            only_method,
            only_baseline,
            neither,
            undecided,
            p_exact: if ahead > behind { paired(ahead, behind) } else { 1.0 },
            p_holm: 1.0,
            verdict: NO_VERDICT,
            cost_ratio,
            cost_ratio_low: low,
            cost_ratio_high: high,
            cost_verdict: match (low, high) {
                (Some(low), _) if low > 1.0 => "costs more",
                (_, Some(high)) if high < 1.0 => "costs less",
                _ => NO_VERDICT,
            },
            seconds_ratio: in_seconds[0],
            seconds_ratio_low: in_seconds[1],
            seconds_ratio_high: in_seconds[2],
            engine: ours.profile.engine.name(),
            baseline_engine: theirs.profile.engine.name(),
        }
    }

    /// Gives the verdicts, with all pairs as one family of tests.
    pub fn judge(pairs: &mut [Self]) {
        let adjusted = holm(&Vec::from_iter(pairs.iter().map(|pair| pair.p_exact)));
        for (pair, p) in pairs.iter_mut().zip(adjusted) {
            (pair.p_exact, pair.p_holm) = (six_digits(pair.p_exact), six_digits(p));
            if p < LEVEL {
                let is_ahead = pair.only_method > pair.only_baseline;
                pair.verdict = if is_ahead { "solves more" } else { "solves fewer" };
            }
        }
    }
}
