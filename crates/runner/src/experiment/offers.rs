//! The last words of a run: what is open, and the commands that go on with it.

use super::model::{Device, IterationLimit, Limits, Plan, Protocol, defaults, spelling};
use super::remaining::{Machine, Remaining};
use super::report::Report;
use super::store::Results;
use crate::terminal::options::flag;
use crate::terminal::program;
use crate::terminal::words::{counted, paragraph, some_of};
use anyhow::Result;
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
    pub fn in_words(&self, report: &Report) -> Result<String> {
        let remaining = Remaining::of(self.results, self.settings.limits, self.machine)?;
        let open = remaining.open();
        if open == 0 {
            return Ok("No start is open.".into());
        }
        let cases = report.open_cases();
        let still_open =
            format!("Still open: {} ({}).", counted(open, "start"), some_of(cases, "; "));
        let mut lines = vec![paragraph(&still_open)];
        lines.extend(self.the_papers_work()?);
        lines.extend(self.a_gpu());
        lines.push(remaining.in_words());
        lines.push(self.command(self.settings));
        Ok(lines.join("\n"))
    }

    fn command(&self, settings: &Protocol) -> String {
        let out = self.folder.to_string_lossy();
        let more = if out == defaults::OUT { &[][..] } else { &["--out", &out] };
        let device = if self.plan.gpu { Device::Gpu } else { Device::Cpu };
        let program = program::as_typed();
        let code = &self.plan.code;
        format!("  {}", spelling::to_finish(&program, settings, code, device, self.folder, more))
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
        let offer = format!(
            "To compare with the paper, give each start the paper's estimated work. That takes \
             {time}:"
        );
        Ok(Some(format!("{}\n{}", paragraph(&offer), self.command(&request))))
    }

    fn a_gpu(&self) -> Option<String> {
        let could_help = !self.plan.gpu
            && !self.settings.reference_kernel
            && self.leaves_binary_starts(self.settings);
        (could_help && magic_gpu::has_a_driver()).then(|| {
            format!(
                "An NVIDIA driver is installed. Add {} to run binary dr on a card.",
                flag("gpu")
            )
        })
    }
}
