//! A method beside the baseline, start by start. It is a row of pairs.csv.

use super::ratio::Ratio;
use super::result::finite;
use crate::experiment::markup::{grid, or_dash};
use crate::experiment::model::Status;
use crate::experiment::report::profile::Measure;
use crate::experiment::report::summary::{CellSummary, Summary};
use crate::experiment::report::table::row_name;
use crate::experiment::statistics::{holm, paired, six_digits};
use crate::terminal::words::{counted, significant};
use maud::{Markup, html};
use std::collections::BTreeMap;

const LEVEL: f64 = 0.05;

#[derive(serde::Serialize, Default, Clone)]
pub struct Pair {
    problem: String,
    instance: String,
    order: usize,
    formulation: &'static str,
    method: String,
    baseline: String,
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
    no_verdict_because: &'static str,
    seconds_verdict: &'static str,
    instances: usize,
    /// The name of its row in the table of costs.
    #[serde(skip)]
    row: String,
    /// Whether `instances` are fewer than those of the row.
    #[serde(skip)]
    is_partial: bool,
}

/// The cost of a method over that of the baseline.
pub struct Ratios {
    pub projections: Ratio,
    pub seconds: Ratio,
}

/// For each decided start of a group, whether it is solved within `limit`.
fn outcomes(
    summary: &Summary,
    group: &CellSummary,
    measure: Measure,
    limit: f64,
) -> BTreeMap<(Option<u32>, u32), Option<bool>> {
    let mut outcomes = Vec::new();
    for part in summary.parts(&group.cell) {
        for status in Status::ALL {
            for work in part.with(status) {
                let is_solved =
                    status == Status::Solved && measure.of(work, group.profile) <= limit;
                let outcome = (status != Status::Open).then_some(is_solved);
                outcomes.push(((part.cell.index, work.start), outcome));
            }
        }
    }
    outcomes.into_iter().collect()
}

/// The least work at which a start of the group met a limit.
fn least_limit(group: &CellSummary, measure: Measure) -> f64 {
    let limited = group.with(Status::TimeLimit).iter().chain(group.with(Status::IterationLimit));
    limited.map(|work| measure.of(work, group.profile)).fold(f64::INFINITY, f64::min)
}

impl Pair {
    pub fn of(summary: &Summary, ours: &CellSummary, theirs: &CellSummary, ratios: Ratios) -> Self {
        let projects = |group: &CellSummary| group.profile.projections.is_some();
        let (measure, ratio) = if projects(ours) && projects(theirs) {
            (Measure::Projections, ratios.projections)
        } else {
            (Measure::Seconds, ratios.seconds)
        };
        let limit = least_limit(ours, measure).min(least_limit(theirs, measure));
        let mut pair = Self {
            problem: ours.cell.problem.name().into(),
            instance: ours.cell.instance_name().into(),
            order: ours.cell.order,
            formulation: ours.cell.formulation.text,
            method: ours.cell.method.name().into(),
            baseline: theirs.cell.method.name().into(),
            work_unit: measure.name(),
            work_limit: Some(limit).filter(|limit| limit.is_finite()),
            p_exact: 1.0,
            verdict: "no verdict",
            cost_ratio: ratio.value.and_then(finite),
            cost_ratio_low: ratio.low.and_then(finite),
            cost_ratio_high: ratio.high.and_then(finite),
            cost_verdict: ratio.verdict.words(),
            seconds_ratio: ratios.seconds.value.and_then(finite),
            seconds_ratio_low: ratios.seconds.low.and_then(finite),
            seconds_ratio_high: ratios.seconds.high.and_then(finite),
            engine: ours.profile.engine.name(),
            baseline_engine: theirs.profile.engine.name(),
            no_verdict_because: ratio.verdict.reason(),
            seconds_verdict: ratios.seconds.verdict.words(),
            instances: ratio.instances,
            row: format!("{} {}", ours.cell.without_method().series(), row_name(&ours.cell)),
            is_partial: (1..summary.instances(ours)).contains(&ratio.instances),
            ..Self::default()
        };
        let their_outcomes = outcomes(summary, theirs, measure, limit);
        for (start, ours) in outcomes(summary, ours, measure, limit) {
            if let Some(&theirs) = their_outcomes.get(&start) {
                pair.count(ours, theirs);
            }
        }
        // A verdict must stand however the undecided pairs end.
        let ahead = pair.only_method.max(pair.only_baseline);
        let behind = pair.only_method.min(pair.only_baseline) + pair.undecided;
        if ahead > behind {
            pair.p_exact = paired(ahead, behind);
        }
        pair
    }

    /// Takes whether the method and the baseline solved one start. `None` is an open start.
    fn count(&mut self, method: Option<bool>, baseline: Option<bool>) {
        match (method, baseline) {
            (Some(true), Some(true)) => self.both += 1,
            (Some(true), Some(false)) => self.only_method += 1,
            (Some(false), Some(true)) => self.only_baseline += 1,
            (Some(false), Some(false)) => self.neither += 1,
            _ => self.undecided += 1,
        }
    }

    /// Gives the verdicts, with all pairs as one family of tests.
    pub fn judge(pairs: &mut [Self]) {
        let adjusted = holm(&Vec::from_iter(pairs.iter().map(|pair| pair.p_exact)));
        for (pair, p) in pairs.iter_mut().zip(adjusted) {
            pair.p_exact = six_digits(pair.p_exact);
            pair.p_holm = six_digits(p);
            if p < LEVEL {
                let is_ahead = pair.only_method > pair.only_baseline;
                pair.verdict = if is_ahead { "solves more" } else { "solves fewer" };
            }
        }
    }

    pub fn html(pairs: &[Self]) -> Markup {
        let header = ["Case", "Method", "Baseline", "Cost ratio", "With restarts", "At equal work"];
        html! { div.costs { (grid(header, pairs.iter().map(Self::html_row))) } }
    }

    fn html_row(&self) -> [Markup; 6] {
        let end = |end: Option<f64>| end.map_or("?".into(), significant);
        let has_an_end = self.cost_ratio_low.or(self.cost_ratio_high).is_some();
        [
            html! { (self.row) },
            html! { (self.method) },
            html! { (self.baseline) },
            html! {
                (or_dash(self.cost_ratio.map(significant)))
                @if has_an_end {
                    small {
                        (end(self.cost_ratio_low)) " – " (end(self.cost_ratio_high))
                        ", in " (self.work_unit)
                    }
                }
                @if self.is_partial {
                    small { "on the " (counted(self.instances, "instance")) " that both have begun" }
                }
            },
            html! { (self.cost_verdict) small { (self.no_verdict_because) } },
            html! {
                (self.verdict)
                small {
                    "it alone solves " (self.only_method) ", the baseline alone "
                    (self.only_baseline)
                    @if self.undecided > 0 { "; " (self.undecided) " undecided" }
                }
            },
        ]
    }
}
