//! How long the open starts of a folder will still take.

use super::model::{Case, Limits, Status};
use super::searches::TimeEstimate;
use super::store::{CaseRows, Results};
use crate::terminal::words::{counted, duration};
use anyhow::Result;

/// An estimate needs this many decided starts in a group, and at most as many that are under way.
const ENOUGH_DECIDED: usize = 10;

/// The open starts, with their CPU time in seconds.
#[derive(Default)]
pub struct Remaining {
    /// The starts of the groups that have enough decided ones, and what they are likely to need.
    estimated: usize,
    likely: f64,
    /// The other starts, and what they need if each runs to its limit.
    others: usize,
    at_worst: f64,
    longest: f64,
}

/// The starts of one group so far.
#[derive(Default)]
struct Tally {
    decided: usize,
    under_way: usize,
    not_begun: usize,
    seconds: f64,
    at_worst: f64,
    longest: f64,
}

impl Tally {
    fn of(cases: &[CaseRows], limits: Limits) -> Result<Self> {
        let case: &Case = cases[0].case;
        let usual_pace = TimeEstimate::of(case, limits)?.seconds_per_iteration;
        let max_iterations = limits.max_iterations.of(case);
        let left = |iterations: u64, seconds: f64| {
            let pace = if seconds > 0.01 { seconds / iterations.max(1) as f64 } else { usual_pace };
            let iterations_left = max_iterations.saturating_sub(iterations) as f64;
            (limits.time_limit_seconds - seconds).min(iterations_left * pace)
        };
        let mut tally = Self::default();
        for rows in cases {
            let not_begun = rows.count_not_begun();
            tally.not_begun += not_begun;
            tally.add_open(not_begun, left(0, 0.0));
            for row in rows.stored() {
                tally.seconds += row.seconds;
                if row.status == Status::Open {
                    tally.under_way += 1;
                    tally.add_open(1, left(row.iterations, row.seconds));
                } else {
                    tally.decided += 1;
                }
            }
        }
        Ok(tally)
    }

    fn add_open(&mut self, count: usize, seconds_each: f64) {
        self.at_worst += count as f64 * seconds_each;
        if count > 0 {
            self.longest = self.longest.max(seconds_each);
        }
    }
}

impl Remaining {
    pub fn of(results: &Results, limits: Limits) -> Result<Self> {
        let mut remaining = Self::default();
        let cases = Vec::from_iter(results.cases());
        for group in cases.chunk_by(|a, b| a.case.is_in_the_group_of(b.case)) {
            let tally = Tally::of(group, limits)?;
            let open = tally.under_way + tally.not_begun;
            if tally.decided >= ENOUGH_DECIDED.max(tally.under_way) {
                // The work of the starts under way counts too, since they are the slow ones.
                let per_decision = tally.seconds / tally.decided as f64;
                remaining.estimated += open;
                remaining.likely += tally.at_worst.min(open as f64 * per_decision);
            } else {
                remaining.others += open;
                remaining.at_worst += tally.at_worst;
                remaining.longest = remaining.longest.max(tally.longest);
            }
        }
        Ok(remaining)
    }

    pub fn open(&self) -> usize {
        self.estimated + self.others
    }

    /// One or two sentences, which lead to the command that finishes the run.
    pub fn in_words(&self, threads: usize) -> String {
        let likely = duration(self.likely / threads as f64);
        let at_worst = duration(self.longest.max((self.likely + self.at_worst) / threads as f64));
        let here = format!("on {} here", counted(threads, "thread"));
        match (self.estimated, self.others) {
            (_, 0) => {
                format!("Judging by the decided starts, finishing takes about {likely} {here}:")
            }
            (0, _) => format!(
                "At worst, if every one runs to its limit, finishing takes {at_worst} {here}:"
            ),
            (estimated, _) => format!(
                "Judging by the decided starts, {estimated} of them need about {likely}.\n\
                 At worst, if the others all run to their limit, finishing takes {at_worst} {here}:"
            ),
        }
    }
}
