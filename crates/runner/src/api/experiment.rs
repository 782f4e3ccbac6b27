//! The experiment, and `submit`.

use super::instances::Reading;
use super::plugins::Loader;
use super::request::{Request, request};
use super::value::Value;
use super::{config, read};
use crate::experiment::cluster::{self, SbatchOptions, Settings};
use crate::experiment::model::{
    File, FormulationName, IterationLimit, Limits, Plan, Planned, ProblemName, Protocol, Selection,
    Shard, defaults,
};
use crate::experiment::run;
use crate::experiment::store::Manifest;
use crate::input::ReadAs;
use crate::terminal::Interrupt;
use crate::terminal::console::remark;
use crate::terminal::words::some_of;
use crate::turns::Deadline;
use anyhow::{Context, Result, ensure};
use magic_solver::{Kernel, Method};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::PathBuf;

const ORDERS: RangeInclusive<usize> = 3..=16;
const BUDGET_SECONDS: f64 = 300.0;
/// A plugin gets this long to load, however short the budget is.
const SECONDS_TO_LOAD: f64 = 10.0;
const ROUNDS: u32 = 100;

request! {
    ExperimentRequest {
        /// A list of problems. Kinds of square can be joined by `+`:
        problems: BTreeSet<ProblemName> = read::any_problems, "PROBLEMS", defaults::PROBLEMS;
        /// Orders, inclusive: 3..16, 3-16, 7 or 3,5,8..10 [default: 3..16, or those of the instances]
        orders: Option<BTreeSet<usize>> = read::orders, "ORDERS";
        /// Files of puzzles: Sudoku for `sudoku`, and partial squares for a kind
        instances: Vec<PathBuf> = read::paths, "FILE...";
        /// How to read a file of instances that allows two readings, as for `complete`
        read_as: Option<ReadAs> = |value| read::choice(ReadAs::NAMES, value), "HOW";
        /// Which Sudoku to take from a line that has several, from 1
        field: Option<u32> = read::count::<1000>, "K";
        /// Python files with your own methods and problems; it needs the magic-dr that pip installs
        plugin: Vec<PathBuf> = read::paths, "FILE...";
        /// A list of integer, binary and (for Sudoku) rank [default: each problem's usual ones]
        formulations: BTreeSet<FormulationName> = read::names::<FormulationName>, "FORMULATIONS";
        /// A list of methods:
        methods: BTreeSet<Method> = read::any_methods, "METHODS", defaults::METHODS;
        /// What pairs.csv sets the other methods beside [default: dr, or else the first]
        baseline: Option<Method> = read::any_method, "NAME";
        /// Random starts for each problem, formulation, method, and order or instance
        starts: u32 = read::count::<1_000_000>, "STARTS", defaults::STARTS;
        /// CPU time per start: 90, 90s, 30m, 2h
        time_limit: f64 = read::time_limit, "TIME", defaults::TIME_LIMIT;
        /// Iterations per start: a number, or `paper` for an estimate of what the paper's 1800 s bought
        max_iterations: IterationLimit = read::parsed::<IterationLimit>, "N", defaults::MAX_ITERATIONS;
        /// Wall time of this invocation, or `unlimited` [default: 5m; for `submit`, unlimited]
        budget: Option<f64> = read::budget, "TIME";
        /// End a start that is trapped. In the paper it runs on to its limit
        trap_detection: bool = read::flag, "", "true";
        /// Every start's seed derives from it
        seed: u64 = read::seed, "SEED", defaults::SEED;
        /// Worker threads [default: the usable cores]
        threads: Option<usize> = read::threads, "THREADS";
        /// auto, avx512, avx2, portable, or reference (the literal product space)
        kernel: Kernel = read::parsed::<Kernel>, "KERNEL", defaults::KERNEL;
        /// The result folder; one that holds results is continued
        out: PathBuf = read::path, "DIR", defaults::OUT;
        /// A TOML file with these options as keys, or the manifest.json of a result folder; the command line wins
        config: Option<PathBuf> = read::path, "FILE";
        /// This invocation's share of the starts
        shard: Shard = read::parsed::<Shard>, "K/N", defaults::SHARD;
    }
}

request! {
    SubmitRequest {
        /// The number of array tasks (required)
        shards: Option<u32> = read::count::<{ Shard::MAX_COUNT }>, "N";
        /// How often a shard may be sent [default: 100; 1 with a --budget]
        rounds: Option<u32> = read::count::<10_000>, "N";
        /// The most tasks that run at a time
        max_running: Option<u32> = read::count::<{ Shard::MAX_COUNT }>, "K";
        /// More sbatch options for the report job, such as '--partition short --mem 4G'
        report_options: String = Value::word, "OPTIONS";
        /// Print the scripts; submit and write nothing
        dry_run: bool = read::flag, "";
    }
}

/// The cells, their files, and the paths that those were read from.
type Cells = (Vec<Planned>, BTreeSet<File>, BTreeMap<String, PathBuf>);

impl ExperimentRequest {
    /// The defaults, then the keys of the config file if `given` names one, and then `given`.
    pub fn with_config(given: &[(String, Value)]) -> Result<Self> {
        let request = Self::of(given)?;
        match (request.repeated()?, &request.config) {
            (Some(protocol), _) => Self::repeating(&protocol).with(given),
            (None, Some(path)) => config::read::<Self>(path)?.with(given),
            (None, None) => Ok(request),
        }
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
        let Selection { problems, orders, formulations, methods, starts, .. } =
            Selection::enclosing(&protocol.cells);
        Self {
            problems,
            orders: Some(orders).filter(|orders| !orders.is_empty()),
            formulations,
            methods,
            starts,
            baseline: protocol.baseline,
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
        for &method in &self.methods {
            let checked = plugins.defined.check_method(method);
            checked.with_context(|| refusal("methods", method.name()))?;
        }
        for &problem in &self.problems {
            plugins
                .defined
                .check_problem(problem)
                .with_context(|| refusal("problems", problem.text))?;
        }
        let mut stored_files = BTreeSet::new();
        if let Some(mut stored) = self.repeated()?.filter(|_| self.instances.is_empty()) {
            stored.plugins.extend(&plugins.defined, "the manifest", "this command")?;
            let was = Self::repeating(&stored);
            // A folder that was extended need not have every combination.
            if (&was.problems, &was.orders, &was.formulations, &was.methods)
                == (&self.problems, &self.orders, &self.formulations, &self.methods)
            {
                stored
                    .cells
                    .iter_mut()
                    .filter(|_| was.starts != self.starts)
                    .for_each(|one| one.starts = self.starts);
                return Ok((stored.cells, stored.files, BTreeMap::new()));
            }
            stored_files
                .extend(stored.files.iter().filter(|file| self.problems.contains(&file.problem)));
        }
        let (with_files, without): (Vec<_>, Vec<ProblemName>) =
            self.problems.iter().partition(|&&problem| plugins.defined.takes_files(problem));
        let (has_instances, field) =
            (self.instances.len() + stored_files.len() > 0, self.field.map(|field| field as usize));
        ensure!(!has_instances || !with_files.is_empty(), "{} takes no --instances", without[0]);
        if let Some(problem) =
            with_files.iter().find(|problem| problem.is_external() && !has_instances)
        {
            anyhow::bail!("the problem {problem} needs --instances");
        }
        let (mut files, paths) =
            Reading { problems: with_files, read_as: self.read_as, field, out: &self.out, plugins }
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
            files,
        };
        let (cells, mut left_out) = selection.cells()?;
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
            remark!("Left out: {}.", some_of(left_out, "; "));
        }
        Ok((cells, selection.files, paths))
    }

    fn plan(&self, budget: f64, interrupt: &Interrupt) -> Result<Plan> {
        let budget = self.budget.unwrap_or(budget);
        let plugins =
            Loader::new(&self.plugin, Deadline::new(budget.max(SECONDS_TO_LOAD), interrupt))?;
        let (cells, files, paths) = self.cells(&plugins)?;
        if let Some(baseline) = self.baseline {
            ensure!(
                self.methods.contains(&baseline),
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
            baseline: self.baseline,
            pooled: BTreeSet::new(),
        };
        protocol.check()?;
        Ok(Plan {
            protocol,
            budget: Some(budget).filter(|seconds| seconds.is_finite()),
            threads: self.threads.unwrap_or_else(num_cpus::get),
            kernel: self.kernel,
            paths,
            code: plugins.code,
        })
    }

    pub fn run(&self, interrupt: &Interrupt) -> Result<run::Outcome> {
        run::run(&self.plan(BUDGET_SECONDS, interrupt)?, &self.out, interrupt)
    }
}

impl SubmitRequest {
    /// `sbatch` has the user's options for the array. False if the campaign was waited for, and stopped short.
    pub fn submit(&self, experiment: &ExperimentRequest, sbatch: &[String]) -> Result<bool> {
        let shards = self.shards.context("`submit` needs --shards, the number of array tasks")?;
        let (request, sbatch) =
            (experiment.plan(f64::INFINITY, &Interrupt::default())?, SbatchOptions::parse(sbatch)?);
        ensure!(
            experiment.shard == Shard::WHOLE,
            "`submit` deals out the shards itself; leave out --shard"
        );
        let for_report =
            shlex::split(&self.report_options).context("--report-options has an open quotation")?;
        let settings = Settings {
            shards,
            threads: experiment.threads,
            rounds: self.rounds.unwrap_or(if request.budget.is_some() { 1 } else { ROUNDS }),
            max_running: self.max_running.or(sbatch.max_running),
            report_options: SbatchOptions::parse(&for_report)?.for_array().collect(),
            request,
            sbatch,
            environment: Default::default(),
        };
        let out = std::path::absolute(&experiment.out)?;
        if self.dry_run {
            cluster::print_scripts(&settings, &out).map(|()| true)
        } else {
            cluster::submit(settings, &out)
        }
    }
}
