//! The users' code, as `magic_dr._worker.Plugins` holds it.

use crate::arguments::in_python;
use crate::errors::{bad_input, raised};
use crate::own_problem::OwnProblem;
use crate::points::Form;
use magic_solver::catalogue::{BuiltProblem, Instance};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use runner::api::worker::{Loaded, Origin, PluginName, ProblemName, ProblemRequest, Signature};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

pub struct UsersCode<'py>(pub Bound<'py, PyAny>);

/// It is read from a `magic_dr._sources.Source`.
#[derive(FromPyObject)]
struct Source {
    kind: String,
    name: String,
    has_extra_argument: bool,
    is_random: bool,
    same_draws: Vec<String>,
    label: Option<String>,
    keywords: Vec<String>,
    required: Vec<String>,
    takes_any_keyword: bool,
    defaults: BTreeMap<String, String>,
    sha256: String,
    file: Option<String>,
    code: BTreeMap<String, String>,
    former_code: BTreeMap<String, String>,
}

/// A problem, and the form in which the users' functions see its points.
pub struct ReadyProblem {
    pub problem: BuiltProblem,
    pub form: Form,
    /// The same problem, if it is a user's.
    pub own: Option<Arc<OwnProblem>>,
}

impl<'py> UsersCode<'py> {
    pub fn load(&self, paths: Vec<PathBuf>) -> PyResult<Loaded> {
        let (python, numpy) = self.0.call_method0("versions")?.extract()?;
        let mut loaded = Loaded { python, numpy, ..Loaded::default() };
        for source in self.0.call_method1("load", (paths,))?.extract::<Vec<Source>>()? {
            let Source { name, has_extra_argument, is_random, sha256, file, code, .. } = source;
            let Source { keywords, required, takes_any_keyword, defaults, .. } = source;
            let (origins, signatures) = match source.kind.as_str() {
                "methods" => (&mut loaded.plugins.methods, &mut loaded.method_signatures),
                _ => (&mut loaded.plugins.problems, &mut loaded.problem_signatures),
            };
            let is_numbered = source.kind == "methods" && has_extra_argument;
            let origin = Origin {
                sha256,
                file,
                has_extra_argument,
                is_random,
                code,
                former_code: source.former_code,
                same_draws: source.same_draws.into_iter().collect(),
                label: source.label,
                numbered: if is_numbered { keywords.first().cloned() } else { None },
            };
            origins.insert(name.clone(), origin);
            signatures.insert(name, Signature { keywords, required, takes_any_keyword, defaults });
        }
        Ok(loaded)
    }

    /// `content` is that of the request's file.
    pub fn build(&self, request: &ProblemRequest, content: &[u8]) -> PyResult<ReadyProblem> {
        let ProblemRequest { problem, formulation, order, values, clues, file, seed } =
            request.clone();
        match problem.parse().map_err(bad_input)? {
            ProblemName::BuiltIn(problem) => {
                let formulation = formulation.parse().map_err(bad_input)?;
                let problem = problem
                    .build(formulation, &Instance { order, values, clues })
                    .map_err(raised)?;
                Ok(ReadyProblem { form: Form::new(problem.shape()), problem, own: None })
            }
            ProblemName::Plugin(name) => {
                let file = file.map(|file| (file.name, content));
                let arguments = (name.stem(), self.keywords(&name)?, order, file, seed);
                let own = Arc::new(OwnProblem::new(
                    self.0.call_method1("problem", arguments)?.extract()?,
                ));
                Ok(ReadyProblem {
                    form: own.form.clone(),
                    problem: BuiltProblem::plain(own.clone()),
                    own: Some(own),
                })
            }
        }
    }

    fn keywords(&self, name: &PluginName) -> PyResult<Bound<'py, PyDict>> {
        let keywords = PyDict::new(self.0.py());
        for (key, value) in name.arguments() {
            keywords.set_item(key, in_python(self.0.py(), value)?)?;
        }
        Ok(keywords)
    }

    /// What the code has warned of while it read files, since this was last called.
    pub fn take_warnings(&self) -> PyResult<Vec<String>> {
        self.0.call_method0("take_warnings")?.extract()
    }

    /// A function of the sets and the start, which gives the points of a method.
    pub fn method(&self, name: &PluginName) -> PyResult<Bound<'py, PyAny>> {
        self.0.call_method1("method", (name.stem(), name.number(), self.keywords(name)?))
    }

    pub fn seed_global_generators(&self, seed: u32) -> PyResult<()> {
        self.0.call_method1("seed_global_generators", (seed,)).map(drop)
    }

    /// The cause of an error, with the part of its traceback that lies in the user's code.
    pub fn message(&self, error: PyErr) -> PyResult<String> {
        self.0.call_method1("message", (error.into_value(self.0.py()),))?.extract()
    }
}
