//! The names of users' methods and problems, and what a folder knows of their code.

use super::method_name::MethodName;
use super::names::{BuiltInProblem, ProblemName};
use super::plugin_name::PluginName;
use crate::terminal::words::joined;
use anyhow::{Result, anyhow, ensure};
use magic_solver::Method;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plugins {
    /// By their names, without a parameter.
    pub methods: BTreeMap<String, Origin>,
    pub problems: BTreeMap<String, Origin>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// Of its source.
    pub sha256: String,
    /// The name of its file. A function of a script or a notebook has none.
    pub file: Option<String>,
    /// Whether a method has a parameter, or a problem takes files.
    pub takes_more: bool,
}

/// What an invocation needs to run plugins.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Code {
    pub paths: Vec<PathBuf>,
    pub python: String,
    pub numpy: String,
}

/// The error that lists the built-in names, and then those of the plugins.
fn unknown(error: Option<impl ToString>, defined: &BTreeMap<String, Origin>) -> anyhow::Error {
    let plugins = (!defined.is_empty())
        .then(|| format!("; the plugins define {}", joined(defined.keys(), ", ")));
    anyhow!("{}{}", joined(error, ""), plugins.unwrap_or_default())
}

impl Plugins {
    pub fn is_empty(&self) -> bool {
        self.methods.is_empty() && self.problems.is_empty()
    }

    /// Refuses a name that is neither built in nor among these.
    pub fn check_method(&self, method: &MethodName) -> Result<()> {
        let Some(name) = method.plugin() else { return Ok(()) };
        let stem = name.stem();
        let Some(origin) = self.methods.get(stem) else {
            return Err(unknown(stem.parse::<Method>().err(), &self.methods));
        };
        ensure!(
            origin.takes_more || name.number().is_none(),
            "{method}: the function {stem} has no third argument for a parameter"
        );
        Ok(())
    }

    pub fn check_problem(&self, problem: &ProblemName) -> Result<()> {
        let Some(stem) = problem.plugin().map(PluginName::stem) else { return Ok(()) };
        if !self.problems.contains_key(stem) {
            return Err(unknown(stem.parse::<BuiltInProblem>().err(), &self.problems));
        }
        Ok(())
    }

    pub fn takes_files(&self, problem: &ProblemName) -> bool {
        match problem {
            ProblemName::BuiltIn(problem) => problem.files().is_some(),
            ProblemName::Plugin(name) => {
                self.problems.get(name.stem()).is_some_and(|origin| origin.takes_more)
            }
        }
    }

    /// Adds those of `other`. `here` and `there` name the two in a refusal.
    pub fn extend(&mut self, other: &Self, here: &str, there: &str) -> Result<()> {
        for (ours, theirs) in
            [(&mut self.methods, &other.methods), (&mut self.problems, &other.problems)]
        {
            for (name, origin) in theirs {
                ensure!(
                    ours.entry(name.clone()).or_insert_with(|| origin.clone()).sha256
                        == origin.sha256,
                    "the plugin's source of {name} is not the same in {here} and in {there} (to keep \
                     both versions, give the edited one another name)"
                );
            }
        }
        Ok(())
    }
}
