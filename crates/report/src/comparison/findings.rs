//! What one row of the comparison shows, as clauses.

use super::cost::Rule;
use super::pairs::trade_off;
use super::result::MethodResult;
use super::row::ComparisonRow;
use super::standing::Standing;
use super::topics::{Remedy, Topic};
use crate::profile::Measure;
use crate::statistics::{Verdict, fisher};
use magic_common::terminal::words::{counted, listed};

/// One method solves clearly fewer starts than another if Fisher's test has a lower p.
const LEVEL: f64 = 0.05;

/// One thing that a row shows. The place is put after the clause.
pub struct Finding {
    pub topic: Topic,
    pub clause: String,
}

pub struct Findings<'a> {
    row: &'a ComparisonRow,
    /// A pool cannot be continued.
    can_be_continued: bool,
    /// Whether the user has chosen the measure. If not, a method that lacks it has lost in time.
    is_by_choice: bool,
    found: Vec<Finding>,
}

impl<'a> Findings<'a> {
    pub fn of(row: &'a ComparisonRow, can_be_continued: bool, is_by_choice: bool) -> Vec<Finding> {
        let mut findings = Self { row, can_be_continued, is_by_choice, found: Vec::new() };
        let all = Vec::from_iter(0..row.results.len());
        if row.results.iter().all(|result| result.counts.begun == 0) {
            findings.add(Topic::NotBegun, "no start has begun".into());
        } else if let (Some(_), Some(standing)) = (row.equal_work, &row.standing) {
            findings.of_the_closest(standing);
            findings.of_the_unranked(standing);
        } else if row.results.iter().all(|result| result.counts.solved == 0) {
            findings.add(findings.too_little(&all), "no method found a solution".into());
        } else if let Some(standing) = &row.standing {
            findings.of_the_cheapest(standing);
            findings.of_the_unranked(standing);
            if row.rule_in(standing.measure) == Rule::Restarts {
                findings.of_restarts(standing);
            }
        }
        if row.has_a_fixed_start {
            findings.add(Topic::FixedStart, "all starts of a method are the same run".into());
        }
        findings.found
    }

    fn add(&mut self, topic: Topic, clause: String) {
        self.found.push(Finding { topic, clause });
    }

    fn results(&self, methods: &[usize]) -> Vec<&'a MethodResult> {
        methods.iter().map(|&method| &self.row.results[method]).collect()
    }

    fn names(&self, methods: &[usize]) -> String {
        listed(&Vec::from_iter(self.results(methods).iter().map(|result| &result.label)))
    }

    fn too_little(&self, methods: &[usize]) -> Topic {
        Topic::TooLittle(Remedy::for_all(&self.results(methods), self.row, self.can_be_continued))
    }

    fn of_the_cheapest(&mut self, standing: &Standing) {
        let best = self.names(&[standing.best]);
        let rule = self.row.rule_in(standing.measure);
        let is_timed = standing.measure == Measure::Seconds;
        let least = match standing.measure {
            Measure::Seconds => "the least time".into(),
            measure => format!("the fewest {}", measure.name()),
        };
        let (tied, rough): (Vec<_>, Vec<_>) =
            standing.in_front().into_iter().partition(|&method| standing.has_an_estimate(method));
        let beaten = Vec::from_iter(standing.beaten());
        let is_beside_all =
            standing.others.len() + 1 == self.row.results.len() || !self.is_by_choice;
        let has_a_trade_off =
            standing.others.iter().any(|(_, verdict)| matches!(verdict, Verdict::TradeOff { .. }));
        let is_ahead = !beaten.is_empty() && standing.has_an_estimate(standing.best);
        if standing.has_a_winner() && is_beside_all {
            self.add(Topic::Winner(rule), format!("{best} needs {least}"));
        } else if tied.len() > 1 && rule == Rule::OneRun {
            self.add(Topic::TheSame, format!("{} need exactly the same work", self.names(&tied)));
        } else if tied.len() > 1 {
            let lead = if is_ahead { " are the cheapest, and" } else { "" };
            let by = if is_timed { " by their times" } else { "" };
            self.add(Topic::Tie, format!("{}{lead} cannot be told apart{by}", self.names(&tied)));
        } else if is_ahead && !has_a_trade_off {
            self.add(Topic::Leader, format!("{best} needs {least}"));
        }
        if !rough.is_empty() {
            let has = if rough.len() == 1 { "has" } else { "have" };
            let mut clause =
                format!("{} {has} too few solutions for an estimate", self.names(&rough));
            if !beaten.is_empty() && !is_ahead {
                clause += &format!(", though {best} is ahead of {}", self.names(&beaten));
            }
            let is_open = self.results(&rough).iter().any(|result| result.counts.open > 0);
            let remedy = if is_open && self.can_be_continued {
                Remedy::FinishTheRun
            } else {
                Remedy::MoreStarts
            };
            self.add(Topic::TooLittle(remedy), clause);
        }
    }

    fn of_the_closest(&mut self, standing: &Standing) {
        let tied = standing.in_front();
        let is_ahead = standing.beaten().next().is_some();
        let names = self.names(&tied);
        let clause = match (tied.len(), is_ahead) {
            _ if standing.has_a_winner() => format!("{names} reaches the least error"),
            (1, false) => return,
            (1, true) => {
                let beaten = self.names(&Vec::from_iter(standing.beaten()));
                format!("{names} reaches a lower error than {beaten}")
            }
            (_, false) => format!("the least errors of {names} cannot be told apart"),
            (_, true) => format!("{names} reach the least error, and cannot be told apart"),
        };
        self.add(Topic::Closest, clause);
    }

    fn of_the_unranked(&mut self, standing: &Standing) {
        let best = self.names(&[standing.best]);
        for &(method, verdict) in &standing.others {
            if let Verdict::TradeOff { leader, but } = verdict {
                let [leader, other] = leader.first([best.clone(), self.names(&[method])]);
                self.add(Topic::TradeOff, trade_off(&leader, &other, but));
            }
        }
        let (not_begun, stopped): (Vec<_>, Vec<_>) = standing
            .with(Verdict::TooLittleWasRun)
            .partition(|&method| self.row.results[method].counts.begun == 0);
        // More work is advised only for the methods whose error still falls.
        let (stalled, falling): (Vec<_>, Vec<_>) =
            stopped.into_iter().partition(|&method| self.row.results[method].counts.has_stalled());
        for methods in [stalled, falling].iter().filter(|methods| !methods.is_empty()) {
            let clause = format!("{} cannot be ranked beside {best}", self.names(methods));
            let mut concerned = methods.clone();
            if !self.row.results[methods[0]].counts.has_stalled() {
                concerned.push(standing.best);
            }
            self.add(self.too_little(&concerned), clause);
        }
        if !not_begun.is_empty() {
            self.add(Topic::NotBegun, format!("no start of {} has begun", self.names(&not_begun)));
        }
    }

    /// A method in front may be there only because its unsolved starts are cut off early.
    fn of_restarts(&mut self, standing: &Standing) {
        let record = |result: &MethodResult| {
            (result.counts.solved, result.counts.starts - result.counts.open)
        };
        let share =
            |result: &MethodResult| record(result).0 as f64 / record(result).1.max(1) as f64;
        let results = self.row.results.iter().rev();
        let Some(surest) = results.max_by(|a, b| share(a).total_cmp(&share(b))) else { return };
        for result in self.results(&standing.in_front()) {
            let Some(cutoff) = result.cost(standing.measure).and_then(|cost| cost.cutoff) else {
                continue;
            };
            let (solved, decided) = record(result);
            if solved > 0 && fisher(record(result), record(surest)) < LEVEL {
                let (most, of) = record(surest);
                let clause = format!(
                    "{} solves fewer starts than {} ({solved} of {decided}, against {most} of \
                     {of}) and is cut off after {}",
                    result.label,
                    surest.label,
                    counted(cutoff.iterations as usize, "iteration")
                );
                self.add(Topic::RestsOnRestarts, clause);
            }
        }
    }
}
