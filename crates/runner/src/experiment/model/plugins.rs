//! The names of users' methods and problems, and what a folder knows of their code.

use super::names::ProblemName;
use anyhow::{Result, ensure};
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

/// Small letters, digits and `_`, in words that begin with a letter and are joined by `-`.
pub fn is_well_formed(name: &str) -> bool {
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_lowercase())
            && word.bytes().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == b'_')
    };
    name.len() <= 40 && name.split('-').all(is_word)
}

/// `mine-0.5` is `mine`, and 0.5.
pub fn split_parameter(name: &str) -> (&str, Option<f64>) {
    let splits = name.match_indices('-').map(|(at, _)| (&name[..at], &name[at + 1..]));
    let mut numbers = splits.filter_map(|(stem, rest)| {
        Some((stem, rest.parse().ok().filter(|x: &f64| x.is_finite())?))
    });
    numbers.next().map_or((name, None), |(stem, number)| (stem, Some(number)))
}

pub fn is_our_method(stem: &str) -> bool {
    let family =
        |name: &'static str| name.trim_end_matches(char::is_uppercase).trim_end_matches('-');
    stem == "auto" || Method::NAMES.iter().any(|name| family(name) == stem)
}

/// One of ours, or else one that a plugin may have.
pub fn any_method(text: &str) -> Result<Method> {
    let name = text.trim().to_lowercase();
    Ok(match split_parameter(&name) {
        (stem, _) if is_our_method(stem) || !is_well_formed(stem) => text.parse()?,
        (stem, None) => Method::external(stem),
        (stem, Some(number)) => {
            ensure!(
                number.to_string().len() <= 20,
                "the number in {name} has more than 20 characters"
            );
            Method::external(&format!("{stem}-{number}"))
        }
    })
}

pub fn any_problem(text: &str) -> Result<ProblemName> {
    let name = text.trim().to_lowercase();
    text.parse()
        .or_else(|error| is_well_formed(&name).then(|| ProblemName::external(&name)).ok_or(error))
}

impl Plugins {
    pub fn is_empty(&self) -> bool {
        self.methods.is_empty() && self.problems.is_empty()
    }

    /// Refuses a name that is neither ours nor among these.
    pub fn check_method(&self, method: Method) -> Result<()> {
        let (stem, parameter) = split_parameter(method.name());
        match self.methods.get(stem) {
            _ if !method.is_external() => {}
            Some(origin) => ensure!(
                origin.takes_more || parameter.is_none(),
                "{method}: the function {stem} has no third argument for a parameter"
            ),
            None => drop(method.name().parse::<Method>()?),
        }
        Ok(())
    }

    pub fn check_problem(&self, problem: ProblemName) -> Result<()> {
        if problem.is_external() && !self.problems.contains_key(problem.text) {
            problem.text.parse::<ProblemName>()?;
        }
        Ok(())
    }

    pub fn takes_files(&self, problem: ProblemName) -> bool {
        self.problems
            .get(problem.text)
            .map_or(problem.definition().files.is_some(), |origin| origin.takes_more)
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
