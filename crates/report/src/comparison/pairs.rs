//! A method beside the baseline, start by start. It is a row of pairs.csv.

use super::cost::Rule;
use super::error_ranking::ErrorRanking;
use super::ranking::{Clocks, Ranking, Ratio};
use super::row::ComparisonRow;
use super::sample::{Part, Sample};
use crate::markup::{grid, or_dash};
use crate::profile::Measure;
use crate::statistics::{Drawback, Side, Verdict, holm, paired, six_digits};
use crate::summary::CaseSummary;
use magic_common::terminal::words::{counted, significant};
use magic_experiment::model::Status;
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
    no_verdict_because: String,
    seconds_verdict: &'static str,
    instances: usize,
    error_verdict: &'static str,
    /// The name of its row in the table of costs.
    #[serde(skip)]
    row: String,
    /// Whether `instances` are fewer than those of the row.
    #[serde(skip)]
    is_partial: bool,
    /// What tables call the method and the baseline.
    #[serde(skip)]
    labels: [String; 2],
    /// Whether the ratio rests on too few solutions to be shown.
    #[serde(skip)]
    is_rough: bool,
}

/// What the rankings say of a method beside the baseline.
pub struct BaselineComparison {
    /// The indices of the method and of the baseline.
    methods: [usize; 2],
    /// The chosen one, or seconds if one of the two lacks it.
    measure: Measure,
    ratio: Ratio,
    verdict: Verdict,
    ratio_in_seconds: Ratio,
    verdict_in_seconds: Verdict,
    verdict_on_errors: Option<Verdict>,
    clocks: Clocks,
}

impl BaselineComparison {
    /// There is a ranking for each measure.
    pub fn of(
        methods: [usize; 2],
        samples: &[Sample],
        rankings: &mut [Ranking],
        by_errors: Option<&ErrorRanking>,
        chosen: Measure,
        clocks: Clocks,
    ) -> Self {
        let both_have_it =
            methods.iter().all(|&method| chosen.applies_to(samples[method].profile()));
        let measure = if both_have_it { chosen } else { Measure::Seconds };
        Self {
            methods,
            measure,
            ratio: rankings[measure as usize].ratio(methods),
            verdict: rankings[measure as usize].verdict(methods),
            ratio_in_seconds: rankings[Measure::Seconds as usize].ratio(methods),
            verdict_in_seconds: rankings[Measure::Seconds as usize].verdict(methods),
            verdict_on_errors: by_errors.map(|ranking| ranking.verdict(methods)),
            clocks,
        }
    }

    /// Why there is no verdict. It is empty if there is one.
    fn reason(&self) -> String {
        match self.verdict {
            Verdict::Wins(_) | Verdict::TheSame => String::new(),
            Verdict::CannotBeToldApart => match (self.measure, self.clocks) {
                (Measure::Seconds, Clocks::Different) => {
                    "cannot be told apart: the times come from different CPUs or devices".into()
                }
                (Measure::Seconds, Clocks::Incomplete) => {
                    "cannot be told apart: the times miss the work of child processes".into()
                }
                _ => "cannot be told apart".into(),
            },
            Verdict::TooLittleWasRun => "too little was run".into(),
            Verdict::TradeOff { leader, but } => {
                let [leader, other] = leader.first(["the method", "the baseline"]);
                format!("a trade-off: {}", trade_off(leader, other, but))
            }
        }
    }
}

/// What each of two methods is better at.
pub fn trade_off(leader: &str, other: &str, but: Drawback) -> String {
    match but {
        Drawback::SolvesFewer => {
            format!("{leader} is quicker on most starts, and {other} solves more of them")
        }
        Drawback::NeedsMoreInAll => format!(
            "{leader} is quicker on most starts, and {other} needs less work on all of them together"
        ),
        Drawback::IsFurtherInAll => format!(
            "{leader} gets closer on most starts, and {other} has the lower mean of its least errors"
        ),
        Drawback::WinsNoMoreOften => format!(
            "{leader} is at least twice as quick on many starts, and {other} is a little quicker on \
             many others"
        ),
    }
}

fn in_words(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Wins(Side::First) => "costs less",
        Verdict::Wins(Side::Second) => "costs more",
        Verdict::TheSame => "costs the same",
        _ => "no verdict",
    }
}

fn on_errors_in_words(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Wins(Side::First) => "gets closer",
        Verdict::Wins(Side::Second) => "gets less close",
        Verdict::CannotBeToldApart | Verdict::TheSame => "cannot be told apart",
        Verdict::TooLittleWasRun => "too little was run",
        Verdict::TradeOff { .. } => "a trade-off",
    }
}

/// For each stored start of an instance, whether it is solved within `limit`. `None` if it is open.
fn outcomes(instance: &CaseSummary, measure: Measure, limit: f64) -> BTreeMap<u32, Option<bool>> {
    let of_status = |status| {
        instance.tally.with(status).iter().map(move |work| {
            let is_solved = status == Status::Solved && measure.of(work) <= limit;
            (work.start, (status != Status::Open).then_some(is_solved))
        })
    };
    Status::ALL.into_iter().flat_map(of_status).collect()
}

/// The least work at which a start met a limit.
fn least_limit(part: &Part, measure: Measure) -> f64 {
    let limited = part.cases.iter().flat_map(|CaseSummary { tally, .. }| {
        tally.with(Status::TimeLimit).iter().chain(tally.with(Status::IterationLimit))
    });
    limited.map(|work| measure.of(work)).fold(f64::INFINITY, f64::min)
}

impl Pair {
    pub fn of(row: &ComparisonRow, samples: &[Sample], compared: BaselineComparison) -> Self {
        let BaselineComparison { methods, measure, ratio, .. } = compared;
        let [ours, theirs] = methods.map(|method| &row.results[method]);
        let in_work = ratio.quantity.for_csv();
        let in_seconds = compared.ratio_in_seconds.quantity.for_csv();
        let instances = ours.counts.instances.max(theirs.counts.instances);
        let mut costs = [ours, theirs].into_iter().flat_map(|result| result.cost(measure));
        let mut pair = Self {
            problem: row.subject.problem.name().into(),
            instance: row.instance_name().into(),
            order: row.order(),
            formulation: row.subject.formulation.text,
            method: ours.method.name().into(),
            baseline: theirs.method.name().into(),
            work_unit: measure.name(),
            p_exact: 1.0,
            verdict: "no verdict",
            cost_ratio: in_work.value,
            cost_ratio_low: in_work.low,
            cost_ratio_high: in_work.high,
            cost_verdict: in_words(compared.verdict),
            seconds_ratio: in_seconds.value,
            seconds_ratio_low: in_seconds.low,
            seconds_ratio_high: in_seconds.high,
            engine: ours.profile.engine.name(),
            baseline_engine: theirs.profile.engine.name(),
            no_verdict_because: compared.reason(),
            seconds_verdict: in_words(compared.verdict_in_seconds),
            instances: ratio.instances,
            error_verdict: compared.verdict_on_errors.map_or("", on_errors_in_words),
            row: row.name.clone(),
            is_partial: row.rule != Rule::MedianOfStarts
                && (1..instances).contains(&ratio.instances),
            labels: [ours.label.clone(), theirs.label.clone()],
            is_rough: row.rule == Rule::Restarts && costs.any(|cost| cost.shown.value.is_none()),
            ..Self::default()
        };
        let [method, baseline] = methods.map(|method| &samples[method].parts);
        let subject = |part: &Part| part.summary.group.subject();
        for ours in method {
            if let Ok(index) = baseline.binary_search_by_key(&subject(ours), subject) {
                let limit = pair.count_part(ours, &baseline[index], measure);
                pair.work_limit = (limit.is_finite() && method.len() == 1).then_some(limit);
            }
        }
        // A verdict must stand however the undecided pairs end.
        let ahead = pair.only_method.max(pair.only_baseline);
        let behind = pair.only_method.min(pair.only_baseline) + pair.undecided;
        // Copies of one run are no sample.
        let are_copies =
            methods.iter().all(|&method| samples[method].one_run(Measure::Iterations).is_some());
        if ahead > behind && !are_copies {
            pair.p_exact = paired(ahead, behind);
        }
        pair
    }

    /// Counts the starts of one order or file. Gives the work that both methods get there.
    fn count_part(&mut self, method: &Part, baseline: &Part, measure: Measure) -> f64 {
        let limit = least_limit(method, measure).min(least_limit(baseline, measure));
        for ours in &method.cases {
            let found =
                baseline.cases.binary_search_by_key(&ours.case.index, |part| part.case.index);
            let Ok(theirs) = found.map(|index| baseline.cases[index]) else { continue };
            let our_outcomes = outcomes(ours, measure, limit);
            let their_outcomes = outcomes(theirs, measure, limit);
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
        let header = ["Case", "Method", "Baseline", "Cost ratio", "Verdict", "At equal work"];
        html! { div.costs { (grid(header, pairs.iter().map(Self::html_row))) } }
    }

    fn html_row(&self) -> [Markup; 6] {
        let end = |end: Option<f64>| end.map_or("?".into(), significant);
        let ratio = if self.is_rough { None } else { self.cost_ratio };
        let has_an_end = self.cost_ratio_low.or(self.cost_ratio_high).is_some();
        [
            html! { (self.row) },
            html! { (self.labels[0]) },
            html! { (self.labels[1]) },
            html! {
                (or_dash(ratio.map(significant)))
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
            match self.error_verdict {
                "" => html! { (self.cost_verdict) small { (self.no_verdict_because) } },
                verdict => html! { (verdict) small { "by the least error" } },
            },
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
