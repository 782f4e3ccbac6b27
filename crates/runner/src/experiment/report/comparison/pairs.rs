//! A method beside the baseline, start by start. It is a row of pairs.csv.

use super::method_starts::{GroupPart, MethodStarts};
use super::ratio::Ratio;
use super::result::{MethodResult, finite};
use crate::experiment::markup::{grid, or_dash};
use crate::experiment::model::Status;
use crate::experiment::report::profile::{Measure, Profile};
use crate::experiment::report::summary::{CaseSummary, GroupSummary};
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

/// One of the two methods of a pair.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub starts: &'a MethodStarts<'a>,
    pub result: &'a MethodResult,
}

/// For each stored start of an instance, whether it is solved within `limit`. `None` if it is open.
fn outcomes(
    instance: &CaseSummary,
    profile: Profile,
    measure: Measure,
    limit: f64,
) -> BTreeMap<u32, Option<bool>> {
    let of_status = |status| {
        instance.tally.with(status).iter().map(move |work| {
            let is_solved = status == Status::Solved && measure.of(work, profile) <= limit;
            (work.start, (status != Status::Open).then_some(is_solved))
        })
    };
    Status::ALL.into_iter().flat_map(of_status).collect()
}

/// The least work at which a start of the group met a limit.
fn least_limit(group: &GroupSummary, measure: Measure) -> f64 {
    let limited =
        group.tally.with(Status::TimeLimit).iter().chain(group.tally.with(Status::IterationLimit));
    limited.map(|work| measure.of(work, group.profile)).fold(f64::INFINITY, f64::min)
}

impl Pair {
    /// `row` is the name of their row in the table of costs.
    pub fn of(row: &str, method: Side, baseline: Side, ratios: Ratios) -> Self {
        let ours = method.result;
        let theirs = baseline.result;
        let both_project = ours.profile.projections.and(theirs.profile.projections).is_some();
        let (measure, ratio) = if both_project {
            (Measure::Projections, ratios.projections)
        } else {
            (Measure::Seconds, ratios.seconds)
        };
        let mut pair = Self {
            problem: ours.group.problem.name().into(),
            instance: ours.place.instance.clone(),
            order: ours.place.order,
            formulation: ours.group.formulation.text,
            method: ours.group.method.name().into(),
            baseline: theirs.group.method.name().into(),
            work_unit: measure.name(),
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
            row: row.into(),
            is_partial: (1..ours.counts.instances.max(theirs.counts.instances))
                .contains(&ratio.instances),
            ..Self::default()
        };
        let place = |group: &GroupPart<'_>| group.summary.group.subject();
        for ours in &method.starts.groups {
            if let Ok(index) = baseline.starts.groups.binary_search_by_key(&place(ours), place) {
                let limit = pair.count_group(ours, &baseline.starts.groups[index], measure);
                pair.work_limit = Some(limit)
                    .filter(|limit| limit.is_finite() && method.starts.groups.len() == 1);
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

    /// Counts the starts of one order or file. Gives the work that both methods get there.
    fn count_group(&mut self, method: &GroupPart, baseline: &GroupPart, measure: Measure) -> f64 {
        let limit =
            least_limit(method.summary, measure).min(least_limit(baseline.summary, measure));
        for ours in &method.instances {
            let found =
                baseline.instances.binary_search_by_key(&ours.case.index, |part| part.case.index);
            let Ok(theirs) = found.map(|index| baseline.instances[index]) else { continue };
            let our_outcomes = outcomes(ours, method.summary.profile, measure, limit);
            let their_outcomes = outcomes(theirs, baseline.summary.profile, measure, limit);
            // A planned start is undecided until both methods have an outcome.
            let planned = ours.planned.below(theirs.planned.end);
            self.undecided += planned.len();
            for (start, &ours) in &our_outcomes {
                if let Some(&theirs) = their_outcomes.get(start) {
                    self.undecided -= usize::from(planned.contains(*start));
                    self.count(ours, theirs);
                }
            }
        }
        limit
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
