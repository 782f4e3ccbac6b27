//! `--plugin`: loads users' files in a worker process, and asks it what they define.

use crate::experiment::model::plugins::{self, split_parameter};
use crate::experiment::model::{Code, NamedInstance, Planned, Plugins, ProblemName};
use crate::experiment::python::{Loaded, Python};
use crate::turns::Deadline;
use anyhow::{Context, Result, ensure};
use magic_solver::catalogue::Instance;
use serde_json::json;
use std::cell::RefCell;
use std::path::{Path, PathBuf};

/// The manifest keeps a copy of each file.
const LIMIT_MEGABYTES: u64 = 20;
const TOO_LATE: &str = "the run was stopped while the plugin was loading";

pub struct Loader {
    pub defined: Plugins,
    pub code: Code,
    python: Option<RefCell<Python>>,
    deadline: Deadline,
}

impl Loader {
    pub fn new(paths: &[PathBuf], deadline: Deadline) -> Result<Self> {
        if paths.is_empty() {
            return Ok(Self {
                defined: Plugins::default(),
                code: Code::default(),
                python: None,
                deadline,
            });
        }
        let paths = paths.iter().map(std::path::absolute).collect::<Result<Vec<_>, _>>()?;
        let (process, Loaded { plugins: defined, python, numpy }) =
            Python::load(&paths, &deadline)?.context(TOO_LATE)?;
        let methods = defined.methods.keys().map(|name| (name, plugins::is_our_method(name)));
        let problems =
            defined.problems.keys().map(|name| (name, name.parse::<ProblemName>().is_ok()));
        for (name, is_ours) in methods.chain(problems) {
            ensure!(
                !is_ours,
                "the plugin's name {name:?} clashes with a built-in one; choose another"
            );
            ensure!(
                plugins::is_well_formed(name),
                "the plugin's name {name:?} must be words of letters, digits and _ that begin with a \
                 letter, joined by -, and at most 40 characters long"
            );
        }
        Ok(Self {
            defined,
            code: Code { paths, python, numpy },
            python: Some(process.into()),
            deadline,
        })
    }

    /// Those that some cell uses.
    pub fn used_by(&self, cells: &[Planned]) -> Plugins {
        let mut used = self.defined.clone();
        used.methods.retain(|name, _| {
            cells.iter().any(|one| split_parameter(one.cell.method.name()).0 == name)
        });
        used.problems.retain(|name, _| cells.iter().any(|one| one.cell.problem.text == name));
        used
    }

    /// The file as an instance of a user's problem. Its order is the first length of its shape.
    pub fn instance(&self, problem: ProblemName, name: &str, path: &Path) -> Result<NamedInstance> {
        let place = || format!("cannot read {} as an instance of {problem}", path.display());
        let size = path.metadata().with_context(place)?.len();
        ensure!(
            size <= LIMIT_MEGABYTES << 20,
            "{}: it is past the limit of {LIMIT_MEGABYTES} MB",
            place()
        );
        let content =
            String::from_iter(std::fs::read(path).with_context(place)?.into_iter().map(char::from));
        let (mut python, request) = (
            self.python.as_ref().context("no plugin is loaded")?.borrow_mut(),
            json!({ "problem": problem.text, "file": (name, &content) }),
        );
        let order = python
            .ask("pose", request, &self.deadline, f64::INFINITY)
            .with_context(place)?
            .context(TOO_LATE)?;
        Ok(NamedInstance::new(name.into(), Instance { order, ..Instance::default() }, None)
            .with_content(Some(content)))
    }
}
