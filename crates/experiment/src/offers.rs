//! The last words of a run: what is open, and the one command that goes on with it.

use super::model::spelling::{self, Manner};
use super::model::{IterationLimit, Limits, Plan, Protocol, Status, defaults};
use super::remaining::{Machine, Remaining};
use super::store::{CaseRows, OpenStarts, OpenWork, Results};
use anyhow::Result;
use magic_common::floats::quantile;
use magic_common::terminal::options::option;
use magic_common::terminal::program;
use magic_common::terminal::words::{counted, number, paragraph, some_of};
use std::path::Path;

/// A folder after a run.
pub struct Offers<'a> {
    pub results: &'a Results,
    /// The settings of the folder, which may ask for more than the plan.
    pub settings: &'a Protocol,
    pub plan: &'a Plan,
    pub machine: Machine<'a>,
    pub folder: &'a Path,
}

impl Offers<'_> {
    pub fn in_words(&self) -> Result<String> {
        let remaining = Remaining::of(self.results, self.settings.limits, self.machine)?;
        let open = remaining.open();
        let mut lines = Vec::from_iter(self.stalled_errors());
        if open == 0 {
            lines.push("No start is open.".into());
            return Ok(lines.join("\n"));
        }
        let groups = Vec::from_iter(self.results.groups().map(|cases| OpenStarts::of(&cases)));
        let cases = OpenWork::of(&groups).into_iter().map(|open| open.cases()).collect();
        let still_open =
            format!("Still open: {} ({}).", counted(open, "start"), some_of(cases, "; "));
        lines.push(paragraph(&still_open));
        if self.would_finish_in_vain() {
            lines.push(paragraph(&format!(
                "To compare the errors at equal work, set {} in a new folder.",
                option("max_iterations")
            )));
            return Ok(lines.join("\n"));
        }
        match self.the_papers_work()? {
            Some(offer) => lines.push(offer),
            None => lines.extend([remaining.in_words(), self.command(self.settings)]),
        }
        Ok(lines.join("\n"))
    }

    fn stalled_errors(&self) -> Option<String> {
        let mut stalled = Vec::new();
        for cases in self.results.groups() {
            if let Some(level) = level_of(&cases) {
                stalled.push(format!("at {} for {}", number(level), cases[0].case.group));
            }
        }
        (!stalled.is_empty()).then(|| {
            paragraph(&format!(
                "The error has stopped falling {}. The sets may not meet, and more work may not \
                 solve these starts.",
                some_of(stalled, "; ")
            ))
        })
    }

    /// Without a limit of iterations, such starts would run on to the time limit for nothing.
    fn would_finish_in_vain(&self) -> bool {
        let is_open = |cases: &Vec<CaseRows>| OpenStarts::of(cases).fewest_iterations().is_finite();
        let open = Vec::from_iter(self.results.groups().filter(is_open));
        let mut rows = open.iter().flatten().flat_map(|rows| rows.stored());
        self.settings.limits.max_iterations == IterationLimit::None
            && rows.all(|row| row.status != Status::Solved)
            && open.iter().any(|cases| level_of(cases).is_some())
    }

    fn command(&self, settings: &Protocol) -> String {
        let out = self.folder.to_string_lossy();
        let more = if out == defaults::OUT { &[][..] } else { &["--out", &out] };
        let program = program::as_typed();
        let manner = Manner::of(self.plan);
        format!("  {}", spelling::to_finish(&program, settings, &manner, self.folder, more))
    }

    /// Whether `request` would still run a binary start of the paper's experiment.
    fn leaves_binary_starts(&self, request: &Protocol) -> bool {
        self.results.wanted_by(request).any(|wanted| wanted.case.suits_a_gpu() && wanted.len() > 0)
    }

    /// The comparison with the paper needs far less work than its time limit.
    fn the_papers_work(&self) -> Result<Option<String>> {
        let ours = self.settings.limits.max_iterations;
        let papers = IterationLimit::Paper;
        let mut cases = self.settings.cases.iter().map(|planned| &planned.case);
        let is_lower = cases.all(|case| papers.of(case) < ours.of(case));
        let limits = Limits { max_iterations: papers, ..self.settings.limits };
        let request = Protocol { limits, ..self.settings.clone() };
        if !is_lower || !self.leaves_binary_starts(&request) {
            return Ok(None);
        }
        let time = Remaining::of(self.results, limits, self.machine)?.time_in_words();
        let offer =
            format!("To finish the comparison with the paper, run this command. It takes {time}:");
        Ok(Some(format!("{}\n{}", paragraph(&offer), self.command(&request))))
    }
}

/// The median error of a group in which most stopped starts no longer get closer.
fn level_of(cases: &[CaseRows]) -> Option<f64> {
    let rows = || cases.iter().flat_map(|rows| rows.stored());
    let stopped = rows().filter(|row| !row.status.is_final() && row.errors.is_some()).count();
    let stalled = rows().filter(|row| row.has_stalled());
    let mut levels = Vec::from_iter(stalled.filter_map(|row| Some(row.errors.as_ref()?.last)));
    (2 * levels.len() > stopped).then(|| quantile(&mut levels, 0.5))
}
