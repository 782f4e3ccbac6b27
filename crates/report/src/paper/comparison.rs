//! Each case beside the paper's Table 1.
//!
//! A second here buys far more iterations than one of the paper's, so the verdict counts only the
//! starts solved within the iterations that the paper's limit is estimated to have bought.

use super::reported::{STARTS, reported};
use crate::statistics::{Work, fisher, holm, six_digits, wilson};
use magic_common::terminal::words::{counted, joined, significant};
use magic_experiment::paper::estimated_iterations;

const SIGNIFICANCE: f64 = 0.05;
/// With fewer starts, nearly any count would agree.
const FEWEST_STARTS: usize = 10;

/// What was run in one case of the paper's problem.
pub struct Observed<'a> {
    pub formulation: &'static str,
    pub method: &'a str,
    pub order: usize,
    pub starts: usize,
    pub open: usize,
    pub solved: &'a [Work],
    /// The starts that more work might yet solve.
    pub stopped: Vec<Work>,
    /// As Table 1 shows it.
    pub time: String,
    /// What that time is called, unless it is CPU time as in the paper.
    pub other_time: Option<&'static str>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Agreement {
    Agrees,
    More,
    Fewer,
    TooLittleWork,
    Illegible,
    #[default]
    NotInPaper,
}

impl Agreement {
    pub fn words(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::More => "more than the paper",
            Self::Fewer => "fewer than the paper",
            Self::TooLittleWork => "no verdict: too little work",
            Self::Illegible => "no verdict: illegible in our copy",
            Self::NotInPaper => "no verdict: not in the paper",
        }
    }
}

impl serde::Serialize for Agreement {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(self.words())
    }
}

/// A row of comparison.csv.
#[derive(Clone, Default, serde::Serialize)]
pub struct PaperRow {
    pub formulation: &'static str,
    pub method: String,
    pub order: usize,
    pub starts: usize,
    pub solved_at_our_limit: usize,
    pub open: usize,
    pub paper_iterations_estimate: Option<u64>,
    pub solved_within_estimate: Option<usize>,
    pub undecided_within_estimate: Option<usize>,
    pub wilson_low: Option<f64>,
    pub wilson_high: Option<f64>,
    pub paper_solved: Option<usize>,
    pub paper_starts: Option<usize>,
    pub p_fisher: Option<f64>,
    pub p_holm: Option<f64>,
    pub verdict: Agreement,
    pub mean_seconds_within_estimate: Option<f64>,
    pub paper_mean_seconds: Option<f64>,
    pub paper_max_seconds: Option<f64>,
    pub time_ratio_across_machines: Option<f64>,
    #[serde(skip)]
    pub(super) time: String,
}

pub struct Comparison {
    pub rows: Vec<PaperRow>,
}

impl Comparison {
    pub fn of<'a>(cases: impl Iterator<Item = Observed<'a>>) -> Self {
        let mut rows: Vec<PaperRow> = cases.map(PaperRow::of).collect();
        let family: Vec<f64> = rows.iter().filter_map(|row| row.p_fisher).collect();
        for (row, p) in rows.iter_mut().filter(|row| row.p_fisher.is_some()).zip(holm(&family)) {
            let ours = row.solved_within_estimate.map(|solved| solved * STARTS);
            row.verdict = if p >= SIGNIFICANCE {
                Agreement::Agrees
            } else if ours > row.paper_solved.map(|solved| solved * row.starts) {
                Agreement::More
            } else {
                Agreement::Fewer
            };
            row.p_fisher = row.p_fisher.map(six_digits);
            row.p_holm = Some(six_digits(p));
        }
        Self { rows }
    }

    /// The verdict, then the times if any can be compared.
    pub fn sentences(&self) -> Vec<String> {
        let with = |verdict| self.rows.iter().filter(move |row| row.verdict == verdict);
        let agreeing = with(Agreement::Agrees).count();
        let differing: Vec<String> = (with(Agreement::More).chain(with(Agreement::Fewer)))
            .map(|row| {
                format!("{} order {} has {}", row.formulation, row.order, row.verdict.words())
            })
            .collect();
        let mut verdict = match agreeing + differing.len() {
            0 => "No case can be compared with the paper".into(),
            compared => format!(
                "Within the paper's estimated work, the counts agree in {agreeing} of {} that can \
                 be compared, by Fisher's exact test with Holm's correction at the 5 % level",
                counted(compared, "case")
            ),
        };
        if !differing.is_empty() {
            verdict += &format!("; {}", differing.join(", "));
        }
        let reasons = [
            (Agreement::TooLittleWork, "with too little work"),
            (Agreement::Illegible, "illegible in our copy"),
            (Agreement::NotInPaper, "not in the paper"),
        ];
        let unjudged = reasons.map(|(verdict, why)| (with(verdict).count(), why));
        let unjudged = unjudged.iter().filter(|(count, _)| *count > 0);
        let unjudged =
            joined(unjudged.map(|(count, why)| format!("{} {why}", counted(*count, "case"))), ", ");
        if !unjudged.is_empty() {
            verdict += &format!(". No verdict: {unjudged}");
        }

        let ratios = || self.rows.iter().filter_map(|row| row.time_ratio_across_machines);
        let span = ratios().reduce(f64::min).zip(ratios().reduce(f64::max));
        let times = span.map(|(least, most)| {
            let mut ends = vec![significant(least), significant(most)];
            ends.dedup();
            format!(
                "The paper's mean times are {} times ours, across different machines.",
                ends.join(" to ")
            )
        });
        std::iter::once(verdict + ".").chain(times).collect()
    }
}

impl PaperRow {
    fn of(case: Observed) -> Self {
        let Observed { formulation, method, order, starts, open, time, other_time, .. } = case;
        let time = match other_time {
            Some(name) if !case.solved.is_empty() => format!("{time}, {name}"),
            _ => time,
        };
        let solved_at_our_limit = case.solved.len();
        let mut row = Self {
            formulation,
            method: method.into(),
            order,
            starts,
            solved_at_our_limit,
            open,
            time,
            ..Self::default()
        };
        let Some(reported) = reported(formulation, order).filter(|_| method == super::METHOD)
        else {
            return row;
        };
        let work = estimated_iterations(formulation, order);
        let within = case.solved.iter().filter(|start| start.iterations <= work);
        let solved = within.clone().count();
        let seconds: f64 = within.map(|start| start.seconds).sum();
        let undecided = case.stopped.iter().filter(|start| start.iterations < work).count();
        row.paper_iterations_estimate = Some(work);
        row.solved_within_estimate = Some(solved);
        row.undecided_within_estimate = Some(undecided);
        row.paper_solved = reported.solved;
        row.paper_starts = Some(STARTS);
        row.paper_mean_seconds = reported.mean_seconds;
        row.paper_max_seconds = reported.max_seconds;
        row.verdict =
            if reported.solved.is_some() { Agreement::TooLittleWork } else { Agreement::Illegible };
        if undecided == 0 {
            let (low, high) = wilson(solved, starts);
            row.wilson_low = Some(six_decimals(low));
            row.wilson_high = Some(six_decimals(high));
            let mean = (seconds > 0.0).then(|| seconds / solved as f64);
            row.mean_seconds_within_estimate = mean.map(six_digits);
            if other_time.is_none() {
                row.time_ratio_across_machines =
                    reported.mean_seconds.zip(mean).map(|(theirs, ours)| six_digits(theirs / ours));
            }
            let theirs = reported.solved.filter(|_| starts >= FEWEST_STARTS);
            row.p_fisher = theirs.map(|theirs| fisher((solved, starts), (theirs, STARTS)));
        }
        row
    }
}

fn six_decimals(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
