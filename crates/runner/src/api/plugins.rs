//! `--plugin`: loads users' files in a worker process, and asks it what they define.

use crate::experiment::model::{
    BuiltInProblem, Code, File, MethodName, NamedInstance, Plan, Planned, Plugins, ProblemName,
    Series, is_well_formed,
};
use crate::experiment::python::messages::Loaded;
use crate::experiment::python::{NoReply, Worker};
use crate::experiment::recognition;
use crate::turns::Deadline;
use anyhow::{Context, Result, ensure};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// The manifest keeps a copy of each file.
const LIMIT_MEGABYTES: u64 = 20;

pub struct Loader {
    pub defined: Plugins,
    pub code: Code,
    worker: Option<RefCell<Worker>>,
    deadline: Deadline,
}

impl Loader {
    pub fn new(paths: &[PathBuf], deadline: Deadline) -> Result<Self> {
        if paths.is_empty() {
            let (defined, code) = Default::default();
            return Ok(Self { defined, code, worker: None, deadline });
        }
        let paths = paths.iter().map(std::path::absolute).collect::<Result<Vec<_>, _>>()?;
        let (worker, Loaded { plugins: defined, python, numpy }) =
            Worker::load(&paths, &deadline).map_err(NoReply::into_error)?;
        for name in defined.methods.keys() {
            check_name(name, MethodName::is_taken(name))?;
        }
        for name in defined.problems.keys() {
            check_name(name, name.parse::<BuiltInProblem>().is_ok())?;
        }
        let code = Code { paths, python, numpy, ..Code::default() };
        Ok(Self { defined, code, worker: Some(worker.into()), deadline })
    }

    /// Probes the plugins of `plan`, and checks them against what the folder `out` knows of them.
    pub fn examine(self, plan: &mut Plan, out: &Path) -> Result<()> {
        let Some(worker) = self.worker else { return Ok(()) };
        recognition::examine(plan, worker.into_inner(), &self.defined, out, &self.deadline)
    }

    /// The plugins that some cell uses.
    pub fn used_by(&self, cells: &[Planned]) -> Plugins {
        let cells = cells.iter().map(|planned| &planned.cell);
        let methods = BTreeSet::from_iter(
            cells.clone().filter_map(|cell| Some(cell.method.plugin()?.stem())),
        );
        let problems =
            BTreeSet::from_iter(cells.filter_map(|cell| Some(cell.problem.plugin()?.stem())));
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
        let content = crate::text::read_bytes(path, LIMIT_MEGABYTES << 20).with_context(place)?;
        let mut named = NamedInstance::of_content(name.into(), 0, content);
        let file = File::new(problem.clone(), name.into(), vec![named.clone()]);
        let formulation = *problem.usual_formulations().first().context("it has no formulation")?;
        let series =
            Series { problem: problem.clone(), formulation, method: MethodName::default() };
        let mut worker = self.worker.as_ref().context("no plugin is loaded")?.borrow_mut();
        for cell in series.on(&file) {
            let built = worker.build(&cell, &self.deadline);
            named.instance.order = built.map_err(NoReply::into_error).with_context(place)?;
        }
        Ok(named)
    }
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
