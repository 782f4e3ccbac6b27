//! The users' code, as `magic_dr._worker.Plugins` holds it.

use crate::errors::{bad_input, raised};
use crate::own_problem::OwnProblem;
use crate::points::Form;
use magic_solver::catalogue::{BuiltProblem, Instance};
use pyo3::prelude::*;
use runner::api::worker::{Loaded, Origin, PluginName, Plugins, ProblemName, ProblemRequest};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

pub struct UsersCode<'py>(pub Bound<'py, PyAny>);

/// It is read from a `magic_dr._sources.Source`.
#[derive(FromPyObject)]
struct Source {
    kind: String,
    name: String,
    takes_more: bool,
    sha256: String,
    file: Option<String>,
    code: BTreeMap<String, String>,
}

/// A problem, and the form in which the users' functions see its points.
pub struct ReadyProblem {
    pub problem: BuiltProblem,
    pub form: Form,
}

impl<'py> UsersCode<'py> {
    pub fn load(&self, paths: Vec<PathBuf>) -> PyResult<Loaded> {
        let mut plugins = Plugins::default();
        for source in self.0.call_method1("load", (paths,))?.extract::<Vec<Source>>()? {
            let Source { kind, name, takes_more, sha256, file, code } = source;
            let origins =
                if kind == "methods" { &mut plugins.methods } else { &mut plugins.problems };
            origins.insert(name, Origin { sha256, file, takes_more, code });
        }
        let (python, numpy) = self.0.call_method0("versions")?.extract()?;
        Ok(Loaded { plugins, python, numpy })
    }

    /// `content` is that of the request's file.
    pub fn build(&self, request: &ProblemRequest, content: &[u8]) -> PyResult<ReadyProblem> {
        let ProblemRequest { problem, formulation, order, values, clues, file } = request.clone();
        match problem.parse().map_err(bad_input)? {
            ProblemName::BuiltIn(problem) => {
                let formulation = formulation.parse().map_err(bad_input)?;
                let problem = problem
                    .build(formulation, &Instance { order, values, clues })
                    .map_err(raised)?;
                Ok(ReadyProblem { form: Form::new(problem.shape()), problem })
            }
            ProblemName::Plugin(name) => {
                let file = file.map(|file| (file.name, content));
                let parts = self.0.call_method1("problem", (name.stem(), order, file))?;
                let problem = OwnProblem::new(parts.extract()?);
                Ok(ReadyProblem {
                    form: problem.form.clone(),
                    problem: BuiltProblem::plain(Arc::new(problem)),
                })
            }
        }
    }

    /// What the code has warned of while it read files, since this was last called.
    pub fn take_warnings(&self) -> PyResult<Vec<String>> {
        self.0.call_method0("take_warnings")?.extract()
    }

    /// A function of the sets and the start, which gives the points of a method.
    pub fn method(&self, name: &PluginName) -> PyResult<Bound<'py, PyAny>> {
        self.0.call_method1("method", (name.stem(), name.number()))
    }

    pub fn seed_global_generators(&self, seed: u32) -> PyResult<()> {
        self.0.call_method1("seed_global_generators", (seed,)).map(drop)
    }

    /// The cause of an error, with the part of its traceback that lies in the user's code.
    pub fn message(&self, error: PyErr) -> PyResult<String> {
        self.0.call_method1("message", (error.into_value(self.0.py()),))?.extract()
    }
}
