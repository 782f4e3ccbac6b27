//! `--plugin`: loads users' files in a worker process, and asks it what they define.

use anyhow::{Context, Result, bail, ensure};
use magic_common::terminal::words::joined;
use magic_common::turns::Deadline;
use magic_experiment::model::{
    Argument, BuiltInProblem, Code, File, MethodName, NamedInstance, Plan, Planned, PluginName,
    Plugins, Probe, ProblemName, Series, is_well_formed,
};
use magic_experiment::python::messages::{Loaded, Signature};
use magic_experiment::python::{NoReply, Worker};
use magic_experiment::recognition::{self, Findings, Probing};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The manifest keeps a copy of each file.
const LIMIT_MEGABYTES: u64 = 20;

pub struct Loader {
    pub defined: Plugins,
    pub code: Code,
    method_signatures: BTreeMap<String, Signature>,
    problem_signatures: BTreeMap<String, Signature>,
    worker: Option<RefCell<Worker>>,
    deadline: Deadline,
}

impl Loader {
    pub fn new(paths: &[PathBuf], deadline: Deadline) -> Result<Self> {
        if paths.is_empty() {
            return Ok(Self {
                defined: Plugins::default(),
                code: Code::default(),
                method_signatures: BTreeMap::new(),
                problem_signatures: BTreeMap::new(),
                worker: None,
                deadline,
            });
        }
        let paths = paths.iter().map(std::path::absolute).collect::<Result<Vec<_>, _>>()?;
        let (worker, loaded) = Worker::load(&paths, &deadline).map_err(NoReply::into_error)?;
        let Loaded { plugins: defined, method_signatures, problem_signatures, python, numpy } =
            loaded;
        for name in defined.methods.keys() {
            check_name(name, MethodName::is_taken(name))?;
        }
        for name in defined.problems.keys() {
            check_name(name, name.parse::<BuiltInProblem>().is_ok())?;
        }
        let code = Code { paths, python, numpy, ..Code::default() };
        Ok(Self {
            defined,
            code,
            method_signatures,
            problem_signatures,
            worker: Some(worker.into()),
            deadline,
        })
    }

    /// Refuses parameters that the function of a method does not take. The method must be defined.
    pub fn check_method_parameters(&self, method: &MethodName) -> Result<()> {
        let Some(name) = method.plugin() else { return Ok(()) };
        let stem = name.stem();
        ensure!(
            name.number().is_none() || self.defined.methods[stem].has_extra_argument,
            "{name}: the function {stem} has no third argument for a parameter"
        );
        check_parameters(name, &self.method_signatures[stem])
    }

    /// Refuses parameters that the function of a problem does not take. The problem must be
    /// defined.
    pub fn check_problem_parameters(&self, problem: &ProblemName) -> Result<()> {
        problem
            .plugin()
            .map_or(Ok(()), |name| check_parameters(name, &self.problem_signatures[name.stem()]))
    }

    /// Probes the plugins of `plan`, and checks them against what the folder `out` knows of them.
    pub fn examine(self, plan: &Plan, out: &Path) -> Result<Findings> {
        let Some(worker) = self.worker else {
            return Ok(Findings { plugins: Plugins::default(), probing: Probing::default() });
        };
        recognition::examine(plan, worker.into_inner(), &self.defined, out, &self.deadline)
    }

    /// The plugins that some case uses.
    pub fn used_by(&self, cases: &[Planned]) -> Plugins {
        let cases = cases.iter().map(|planned| &planned.case);
        let methods = BTreeSet::from_iter(
            cases.clone().filter_map(|case| Some(case.method.plugin()?.stem())),
        );
        let problems =
            BTreeSet::from_iter(cases.filter_map(|case| Some(case.problem.plugin()?.stem())));
        let mut used = self.defined.clone();
        used.methods.retain(|name, _| methods.contains(&**name));
        used.problems.retain(|name, _| problems.contains(&**name));
        used
    }

    /// The file as an instance of a user's problem. Its order is the first length of its shape.
    pub fn instance(
        &self,
        problem: &ProblemName,
        name: &str,
        path: &Path,
    ) -> Result<NamedInstance> {
        let place = || format!("cannot read {} as an instance of {problem}", path.display());
        let content =
            magic_common::text::read_bytes(path, LIMIT_MEGABYTES << 20).with_context(place)?;
        let mut named = NamedInstance::of_content(name.into(), 0, content);
        let file = File::new(problem.clone(), name.into(), None, vec![named.clone()]);
        let formulation = *problem.usual_formulations().first().context("it has no formulation")?;
        let series =
            Series { problem: problem.clone(), formulation, method: MethodName::default() };
        let mut worker = self.worker.as_ref().context("no plugin is loaded")?.borrow_mut();
        let seed = self.defined.is_random(problem).then_some(Probe::SEED);
        let built = worker.build(&series.on(&file, 0), seed, &self.deadline);
        named.instance.order = built.map_err(NoReply::into_error).with_context(place)?;
        Ok(named)
    }
}

fn check_parameters(name: &PluginName, signature: &Signature) -> Result<()> {
    let stem = name.stem();
    // The number in `mine-0.5` is the value of the first keyword.
    let numbered = name.number().and(signature.keywords.first()).map(String::as_str);
    let mut given = BTreeSet::from_iter(numbered);
    for (key, value) in name.arguments() {
        if let (Argument::Word(word), Some(default)) = (value, signature.defaults.get(key)) {
            check_word(name, key, word, default)?;
        }
        if !signature.takes_any_keyword && !signature.keywords.iter().any(|known| known == key) {
            ensure!(!signature.keywords.is_empty(), "{name}: {stem} has no parameters");
            bail!(
                "{name}: {stem} has no parameter {key}; its parameters are {}",
                joined(&signature.keywords, ", ")
            );
        }
        ensure!(
            given.insert(key.as_str()),
            "{name}: the number after the hyphen already gives {key}"
        );
    }
    match signature.required.iter().find(|key| !given.contains(key.as_str())) {
        Some(key) => bail!("{stem} needs a value for its parameter {key}, as in {stem}[{key}=1]"),
        None => Ok(()),
    }
}

/// A word arrives as text, which Python takes for true.
fn check_word(name: &PluginName, key: &str, word: &str, type_of_default: &str) -> Result<()> {
    let wanted = match type_of_default {
        "bool" => "true or false",
        "number" => "a number",
        _ if ["none", "null"].contains(&&*word.to_lowercase()) => "None",
        _ => return Ok(()),
    };
    bail!("{name}: {word} would arrive as text, unlike the default of {key}; write {wanted}")
}

fn check_name(name: &str, is_taken: bool) -> Result<()> {
    ensure!(!is_taken, "the plugin's name {name:?} clashes with a built-in one; choose another");
    ensure!(
        is_well_formed(name),
        "the plugin's name {name:?} must be words of letters, digits and _ that begin with a \
         letter, joined by -, and at most 40 characters long"
    );
    Ok(())
}
