//! From the keywords of the experiment to its plan.

use super::config;
use super::experiment::ExperimentRequest;
use super::instances::Reading;
use super::patterns;
use super::plugins::Loader;
use super::puzzle_files::PuzzleReader;
use super::request::Request;
use super::value::Value;
use crate::experiment::model::{
    Code, File, Limits, Plan, Planned, ProblemName, Protocol, Selection,
};
use crate::experiment::run;
use crate::experiment::store::Manifest;
use crate::terminal::Interrupt;
use crate::terminal::console::remark;
use crate::terminal::words::{paragraph, some_of};
use crate::turns::Deadline;
use anyhow::{Context, Result, ensure};
use magic_solver::Kernel;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

const ORDERS: RangeInclusive<usize> = 3..=16;
const BUDGET_SECONDS: f64 = 300.0;
/// A plugin gets this long to load, however short the budget is.
const SECONDS_TO_LOAD: f64 = 10.0;

/// The cells, their files, and the paths that those were read from.
type Cells = (Vec<Planned>, BTreeSet<File>, BTreeMap<String, PathBuf>);

impl ExperimentRequest {
    /// The defaults, then the keys of the config file if `given` names one, and then `given`.
    pub fn with_config(given: &[(String, Value)]) -> Result<Self> {
        let request = Self::of(given)?;
        match (request.repeated()?, &request.config) {
            (Some(protocol), _) => Self::repeating(&protocol).with(given),
            (None, Some(path)) => config::read::<Self>(path)?.with_files_beside(path).with(given),
            (None, None) => Ok(request),
        }
    }

    /// A file that is not found from the working directory is looked for beside the config file.
    fn with_files_beside(mut self, config: &Path) -> Self {
        let folder = config.parent().unwrap_or(Path::new(""));
        for paths in [&mut self.instances, &mut self.plugin] {
            for path in std::mem::take(paths) {
                match patterns::matches(folder, &path) {
                    Some(beside) if !path.exists() => paths.extend(beside),
                    _ => paths.push(path),
                }
            }
        }
        self
    }

    /// The settings of the manifest that `config` names, if it names one.
    fn repeated(&self) -> Result<Option<Protocol>> {
        let is_json =
            |path: &&PathBuf| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
        let Some(path) = self.config.as_ref().filter(is_json) else { return Ok(None) };
        let settings = Manifest::read(path)?.settings;
        ensure!(
            settings.pooled.is_empty(),
            "{} has the seeds {}; run each from its own folder",
            path.display(),
            settings.seeds()
        );
        Ok(Some(settings))
    }

    fn repeating(protocol: &Protocol) -> Self {
        let Selection { problems, orders, formulations, methods, starts, sample, .. } =
            Selection::enclosing(protocol.cells.iter());
        Self {
            problems,
            orders: Some(orders).filter(|orders| !orders.is_empty()),
            formulations,
            methods,
            starts,
            sample,
            baseline: protocol.baseline.clone(),
            time_limit: protocol.limits.time_limit_seconds,
            max_iterations: protocol.limits.max_iterations,
            trap_detection: protocol.trap_detection,
            seed: protocol.seed,
            kernel: if protocol.reference_kernel { Kernel::Reference } else { Kernel::Auto },
            shard: protocol.shard,
            ..Self::default()
        }
    }

    fn cells(&self, plugins: &Loader) -> Result<Cells> {
        let refusal = |option: &str, name: &str| {
            let source = self
                .config
                .as_ref()
                .map_or(String::new(), |path| format!(", or its key in {}", path.display()));
            format!("--{option}{source} (no --plugin defines {name})")
        };
        for method in &self.methods {
            let checked = plugins.defined.check_method(method);
            checked.with_context(|| refusal("methods", method.name()))?;
            plugins.check_method_parameters(method).context("--methods")?;
        }
        for problem in &self.problems {
            plugins
                .defined
                .check_problem(problem)
                .with_context(|| refusal("problems", problem.name()))?;
            plugins.check_problem_parameters(problem).context("--problems")?;
        }
        let mut stored_files = BTreeSet::new();
        if let Some(mut stored) = self.repeated()?.filter(|_| self.instances.is_empty()) {
            if !self.accept_edits {
                stored.plugins.extend(&plugins.defined, "the manifest", "this command")?;
            }
            let was = Self::repeating(&stored);
            // A folder that was extended need not have every combination.
            if (&was.problems, &was.orders, &was.formulations, &was.methods)
                == (&self.problems, &self.orders, &self.formulations, &self.methods)
                && was.sample == self.sample
                && (was.sample.is_none() || was.seed == self.seed)
            {
                stored
                    .cells
                    .iter_mut()
                    .filter(|_| was.starts != self.starts)
                    .for_each(|one| one.starts = self.starts);
                return Ok((stored.cells, stored.files, BTreeMap::new()));
            }
            stored_files.extend(
                stored.files.iter().filter(|file| self.problems.contains(&file.problem)).cloned(),
            );
        }
        let (with_files, without): (Vec<_>, Vec<ProblemName>) =
            self.problems.iter().cloned().partition(|problem| plugins.defined.takes_files(problem));
        let (has_instances, field) =
            (self.instances.len() + stored_files.len() > 0, self.field.map(|field| field as usize));
        ensure!(!has_instances || !with_files.is_empty(), "{} takes no --instances", without[0]);
        if let Some(problem) =
            with_files.iter().find(|problem| problem.plugin().is_some() && !has_instances)
        {
            anyhow::bail!("the problem {problem} needs --instances");
        }
        let (mut files, paths) = Reading {
            problems: with_files,
            reader: PuzzleReader { read_as: self.read_as, field },
            out: &self.out,
            plugins,
        }
        .files(&self.instances)?;
        files.append(&mut stored_files);
        let selection = Selection {
            problems: self.problems.clone(),
            orders: self
                .orders
                .clone()
                .unwrap_or_else(|| ORDERS.filter(|_| !has_instances).collect()),
            formulations: self.formulations.clone(),
            methods: self.methods.clone(),
            starts: self.starts,
            sample: self.sample,
            files,
        };
        let (cells, mut left_out) = selection.cells(self.seed)?;
        match (has_instances, &self.orders) {
            (true, None) => {
                left_out.extend(without.iter().map(|problem| {
                    format!("{problem} takes no instances, and no --orders are given")
                }))
            }
            (true, Some(_)) if without.is_empty() => {
                left_out.push("--orders, since the orders come from the files".into())
            }
            _ => {}
        }
        let instances = selection.files.iter().flat_map(|file| &file.instances);
        left_out.extend(
            instances
                .filter_map(|one| Some(format!("{}: {}", one.name, one.contradiction.as_ref()?))),
        );
        ensure!(!cells.is_empty(), "nothing is left to run: {}", some_of(left_out, "; "));
        if !left_out.is_empty() {
            remark!("{}", paragraph(&format!("Left out: {}.", some_of(left_out, "; "))));
        }
        if self.sample.is_some() && cells.iter().all(|planned| planned.sample.is_none()) {
            remark!("--sample has no effect, since no file has more instances than that.");
        }
        Ok((cells, selection.files, paths))
    }

    pub(super) fn plan(&self, budget: f64, interrupt: &Interrupt) -> Result<Plan> {
        let budget = self.budget.unwrap_or(budget);
        let plugins =
            Loader::new(&self.plugin, Deadline::new(budget.max(SECONDS_TO_LOAD), interrupt))?;
        let (cells, files, paths) = self.cells(&plugins)?;
        if let Some(baseline) = &self.baseline {
            ensure!(
                self.methods.contains(baseline),
                "--baseline {baseline} is not among the --methods"
            );
        }
        let protocol = Protocol {
            seed: self.seed,
            limits: Limits {
                time_limit_seconds: self.time_limit,
                max_iterations: self.max_iterations,
            },
            trap_detection: self.trap_detection,
            reference_kernel: self.kernel == Kernel::Reference,
            shard: self.shard,
            plugins: plugins.used_by(&cells),
            cells,
            files,
            baseline: self.baseline.clone(),
            pooled: BTreeSet::new(),
        };
        protocol.check()?;
        let mut plan = Plan {
            protocol,
            budget: Some(budget).filter(|seconds| seconds.is_finite()),
            threads: self.threads.unwrap_or_else(num_cpus::get),
            kernel: self.kernel,
            paths,
            code: Code { accept_edits: self.accept_edits, ..plugins.code.clone() },
        };
        plugins.examine(&mut plan, &self.out)?;
        Ok(plan)
    }

    pub fn run(&self, interrupt: &Interrupt) -> Result<run::Outcome> {
        run::run(&self.plan(BUDGET_SECONDS, interrupt)?, &self.out, interrupt)
    }
}
