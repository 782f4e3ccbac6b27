//! From the keywords of the experiment to its plan.

use super::config;
use super::experiment::ExperimentRequest;
use super::instances::Reading;
use super::patterns;
use super::plugins::Loader;
use super::publishing::{Published, publish};
use super::puzzle_files::PuzzleReader;
use super::request::Request;
use super::value::Value;
use anyhow::{Context, Result, bail, ensure};
use magic_common::terminal::Interrupt;
use magic_common::terminal::console::remark;
use magic_common::terminal::options::{flag, option, option_with};
use magic_common::terminal::words::{listed, paragraph, some_of};
use magic_common::turns::Deadline;
use magic_experiment::model::{
    Code, File, Limits, MethodName, Plan, Planned, Plugins, ProblemName, Protocol, Selection,
};
use magic_experiment::recognition::{Findings, Probing};
use magic_experiment::run::{Ended, run};
use magic_experiment::store::Manifest;
use magic_solver::Kernel;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

const ORDERS: RangeInclusive<usize> = 3..=16;
const BUDGET_SECONDS: f64 = 300.0;
/// A plugin gets this long to load, however short the budget is.
const SECONDS_TO_LOAD: f64 = 10.0;

/// What a request asks to be run.
struct Requested {
    cases: Vec<Planned>,
    files: BTreeSet<File>,
    /// The path from which each file was read, by the file's name.
    paths: BTreeMap<String, PathBuf>,
}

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
            Selection::enclosing(protocol.cases.iter());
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

    /// Refuses a method or a problem that is not defined, or that has wrong parameters.
    fn check_names(&self, plugins: &Loader) -> Result<()> {
        let undefined = |keyword: &'static str, name: &str| {
            let in_config =
                self.config.as_ref().map(|path| format!(", or its key in {}", path.display()));
            format!(
                "{}{} (no plugin defines {name})",
                option(keyword),
                in_config.unwrap_or_default()
            )
        };
        for method in &self.methods {
            plugins
                .defined
                .check_method(method)
                .with_context(|| undefined("methods", method.name()))?;
            plugins.check_method_parameters(method).context(option("methods"))?;
        }
        for problem in &self.problems {
            plugins
                .defined
                .check_problem(problem)
                .with_context(|| undefined("problems", problem.name()))?;
            plugins.check_problem_parameters(problem).context(option("problems"))?;
        }
        Ok(())
    }

    fn requested(&self, plugins: &Loader) -> Result<Requested> {
        let Some(mut stored) = self.repeated()?.filter(|_| self.instances.is_empty()) else {
            return self.all_combinations(plugins, BTreeSet::new());
        };
        if !self.accept_edits {
            stored.plugins.extend(&plugins.defined, "the manifest", "this command")?;
        }
        let earlier = Self::repeating(&stored);
        if !self.selects_the_same_as(&earlier) {
            stored.files.retain(|file| self.problems.contains(&file.problem));
            return self.all_combinations(plugins, stored.files);
        }
        // A folder that was extended need not have every combination, so its own list is used.
        if earlier.starts != self.starts {
            for planned in &mut stored.cases {
                planned.starts = self.starts;
            }
        }
        Ok(Requested { cases: stored.cases, files: stored.files, paths: BTreeMap::new() })
    }

    fn selects_the_same_as(&self, other: &Self) -> bool {
        self.problems == other.problems
            && self.orders == other.orders
            && self.formulations == other.formulations
            && self.methods == other.methods
            && self.sample == other.sample
            && (self.sample.is_none() || self.seed == other.seed)
    }

    /// `stored_files` are those of a manifest that is repeated.
    fn all_combinations(
        &self,
        plugins: &Loader,
        mut stored_files: BTreeSet<File>,
    ) -> Result<Requested> {
        let (with_files, without): (Vec<_>, Vec<ProblemName>) =
            self.problems.iter().cloned().partition(|problem| plugins.defined.takes_files(problem));
        let has_instances = !self.instances.is_empty() || !stored_files.is_empty();
        if has_instances && with_files.is_empty() {
            bail!("{} takes no {}", without[0], option("instances"));
        }
        if !has_instances
            && let Some(problem) = with_files.iter().find(|problem| problem.plugin().is_some())
        {
            bail!("the problem {problem} needs {}", option("instances"));
        }
        let reader =
            PuzzleReader { read_as: self.read_as, field: self.field.map(|field| field as usize) };
        let reading = Reading { problems: with_files, reader, out: &self.out, plugins };
        let (mut files, paths) = reading.files(&self.instances)?;
        files.append(&mut stored_files);
        let usual_orders = || if has_instances { BTreeSet::new() } else { ORDERS.collect() };
        let selection = Selection {
            problems: self.problems.clone(),
            orders: self.orders.clone().unwrap_or_else(usual_orders),
            formulations: self.formulations.clone(),
            methods: self.methods.clone(),
            starts: self.starts,
            sample: self.sample,
            files,
        };

        let (cases, mut left_out) = selection.cases(self.seed)?;
        if has_instances && self.orders.is_none() {
            for problem in &without {
                left_out.push(format!(
                    "{problem} takes no instances, and no {} are given",
                    option("orders")
                ));
            }
        } else if has_instances && without.is_empty() {
            left_out.push(format!("{}, since the orders come from the files", option("orders")));
        }
        for instance in selection.files.iter().flat_map(|file| &file.instances) {
            if let Some(contradiction) = &instance.contradiction {
                left_out.push(format!("{}: {contradiction}", instance.name));
            }
        }
        ensure!(!cases.is_empty(), "nothing is left to run: {}", some_of(left_out, "; "));
        if !left_out.is_empty() {
            remark!("{}", paragraph(&format!("Left out: {}.", some_of(left_out, "; "))));
        }
        if self.sample.is_some() && cases.iter().all(|planned| planned.sample.is_none()) {
            remark!(
                "{} has no effect, since no file has more instances than that.",
                option("sample")
            );
        }
        Ok(Requested { cases, files: selection.files, paths })
    }

    pub(super) fn plan(&self, budget: f64, interrupt: &Interrupt) -> Result<(Plan, Probing)> {
        let budget = self.budget.unwrap_or(budget);
        let plugins =
            Loader::new(&self.plugin, Deadline::new(budget.max(SECONDS_TO_LOAD), interrupt))?;
        self.check_names(&plugins)?;
        let Requested { cases, files, paths } = self.requested(&plugins)?;
        if let Some(baseline) = &self.baseline {
            ensure!(
                self.methods.contains(baseline),
                "{} is not among the {}",
                option_with("baseline", baseline),
                option("methods")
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
            plugins: plugins.used_by(&cases),
            cases,
            files,
            baseline: self.baseline.clone(),
            pooled: BTreeSet::new(),
        };
        protocol.check()?;
        remark_on_other_draws(&protocol);
        remark_on_equal_methods(&self.methods, &protocol.plugins);
        if self.gpu {
            check_for_a_gpu(&protocol)?;
        }
        let plan = Plan {
            protocol,
            budget: Some(budget).filter(|seconds| seconds.is_finite()),
            threads: self.threads,
            kernel: self.kernel,
            gpu: self.gpu,
            paths,
            code: Code { accept_edits: self.accept_edits, ..plugins.code.clone() },
            view: self.view().as_options(),
        };
        let Findings { plugins, probing } = plugins.examine(&plan, &self.out)?;
        Ok((Plan { protocol: Protocol { plugins, ..plan.protocol }, ..plan }, probing))
    }

    pub fn run(&self, interrupt: &Interrupt) -> Result<Published> {
        let (plan, probing) = self.plan(BUDGET_SECONDS, interrupt)?;
        let publish = |results: &_| publish(results, &self.view(), &self.out);
        let Ended { report, closing } = run(&plan, &probing, &self.out, interrupt, publish)?;
        Ok(Published::new(report, closing, &self.out))
    }
}

/// Refuses a plan that would leave the card idle.
fn check_for_a_gpu(protocol: &Protocol) -> Result<()> {
    let gpu = flag("gpu");
    ensure!(
        !protocol.reference_kernel,
        "a GPU has only the fused kernel, which rounds in another way than {}. Leave out that or \
         {gpu}",
        option_with("kernel", Kernel::Reference)
    );
    ensure!(
        protocol.cases.iter().any(|planned| planned.case.suits_a_gpu()),
        "nothing in this run is for a GPU, which runs only binary dr on empty magic squares of \
         orders {} to {}. Add such a case, or leave out {gpu}",
        magic_gpu::ORDERS.start(),
        magic_gpu::ORDERS.end()
    );
    Ok(())
}

/// `mine-0.5` and `mine[step=0.5]` are two names for the same call.
fn remark_on_equal_methods(methods: &BTreeSet<MethodName>, plugins: &Plugins) {
    let mut names = BTreeMap::<_, Vec<&MethodName>>::new();
    for method in methods {
        let label = plugins.label_of_method(method);
        let arguments = label.parameters.iter().map(|(key, value)| format!("{key}={value}"));
        names.entry((label.stem, BTreeSet::from_iter(arguments))).or_default().push(method);
    }
    for equal in names.values().filter(|names| names.len() > 1) {
        remark!(
            "{} are the same method, so it is run twice. One of them is enough.",
            listed(equal)
        );
    }
}

/// The values of a sweep can be compared start by start only if they meet the same problems.
fn remark_on_other_draws(Protocol { cases, plugins, .. }: &Protocol) {
    let problems = BTreeSet::from_iter(cases.iter().map(|planned| &planned.case.problem));
    let mut draws = BTreeMap::<&str, BTreeSet<String>>::new();
    for problem in problems.into_iter().filter(|problem| plugins.is_random(problem)) {
        draws.entry(problem.stem()).or_default().insert(plugins.name_for_seeds(problem));
    }
    draws.retain(|_, names| names.len() > 1);
    if !draws.is_empty() {
        let remark = format!(
            "Each value in the sweep of {} draws other problems. For the same ones, name the \
             parameter in @problem(..., same_draws=[...]).",
            listed(&Vec::from_iter(draws.keys()))
        );
        remark!("{}", paragraph(&remark));
    }
}
