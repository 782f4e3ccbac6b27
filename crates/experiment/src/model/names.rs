//! The names of problems and formulations. They sort in the order of the solver's table.

use super::plugin_name::PluginName;
use crate::paper;
use anyhow::{Context, Result, ensure};
use magic_common::terminal::words::joined;
use magic_solver::Error;
use magic_solver::catalogue::{BuiltProblem, Definition, Files, Instance, PROBLEMS};
use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};
use std::{fmt, str::FromStr};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProblemName {
    BuiltIn(BuiltInProblem),
    /// Its code runs only in a worker process.
    Plugin(PluginName),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BuiltInProblem {
    /// Its index in the solver's table.
    entry: u8,
    /// Its place among the names of that entry.
    place: u8,
    name: Arc<str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FormulationName {
    /// Formulations are numbered as they first occur in the table.
    pub rank: u8,
    pub text: &'static str,
}

impl BuiltInProblem {
    pub fn definition(&self) -> &'static Definition {
        &PROBLEMS[usize::from(self.entry)]
    }

    /// What a file of its instances holds, if it takes files.
    pub fn files(&self) -> Option<Files> {
        (self.definition().files)(&self.name)
    }

    pub fn build(
        &self,
        formulation: FormulationName,
        instance: &Instance,
    ) -> Result<BuiltProblem, Error> {
        let Definition { usual_formulations, other_formulations, build, .. } = self.definition();
        if !usual_formulations
            .iter()
            .chain(*other_formulations)
            .any(|&name| name == formulation.text)
        {
            return Err(Error::Invalid(format!("{} has no {formulation} formulation", self.name)));
        }
        build(&self.name, formulation.text, instance)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        PROBLEMS.iter().flat_map(|definition| definition.names).copied()
    }
}

impl FromStr for BuiltInProblem {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower_case = text.trim().to_lowercase();
        let known = PROBLEMS.iter().zip(0..).find_map(|(definition, entry)| {
            let name = (definition.spell)(&lower_case)?;
            let place = definition.names.iter().take_while(|&&other| other != name).count();
            Some(Self { entry, place: place as u8, name: name.into() })
        });
        known.with_context(|| {
            format!("unknown problem {text:?}; choose from {}", joined(Self::names(), ", "))
        })
    }
}

static THE_PAPERS: LazyLock<ProblemName> =
    LazyLock::new(|| paper::PROBLEM.parse().expect("it is in the table"));

impl ProblemName {
    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(problem) => &problem.name,
            Self::Plugin(name) => name.text(),
        }
    }

    pub fn built_in(&self) -> Option<&BuiltInProblem> {
        if let Self::BuiltIn(problem) = self { Some(problem) } else { None }
    }

    pub fn plugin(&self) -> Option<&PluginName> {
        if let Self::Plugin(name) = self { Some(name) } else { None }
    }

    pub fn for_a_file(&self) -> String {
        self.plugin().map_or_else(|| self.name().into(), PluginName::for_a_file)
    }

    /// The name without its parameters.
    pub fn stem(&self) -> &str {
        self.plugin().map_or(self.name(), PluginName::stem)
    }

    /// Whether `other` is this problem, perhaps with further parameters.
    pub fn includes(&self, other: &Self) -> bool {
        match (self.plugin(), other.plugin()) {
            (Some(ours), Some(theirs)) => ours.includes(theirs),
            _ => self == other,
        }
    }

    pub fn is_the_papers(&self) -> bool {
        *self == *THE_PAPERS
    }

    /// What its solution is called.
    pub fn noun(&self) -> String {
        self.built_in().map_or("solution".into(), |ours| (ours.definition().noun)(&ours.name))
    }

    pub fn usual_formulations(&self) -> BTreeSet<FormulationName> {
        let names = self.built_in().map(|problem| problem.definition().usual_formulations);
        names.unwrap_or(&[FormulationName::CUSTOM]).iter().flat_map(|name| name.parse()).collect()
    }
}

impl Default for ProblemName {
    fn default() -> Self {
        THE_PAPERS.clone()
    }
}

/// Whether a plugin defines the name is checked later.
impl FromStr for ProblemName {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let error = match text.parse() {
            Ok(problem) => return Ok(Self::BuiltIn(problem)),
            Err(error) => error,
        };
        let name = PluginName::read(text)?.filter(|name| name.number().is_none());
        let is_built_in =
            name.as_ref().is_some_and(|name| name.stem().parse::<BuiltInProblem>().is_ok());
        ensure!(!is_built_in, "{text}: a built-in problem takes no parameters");
        name.map(Self::Plugin).ok_or(error)
    }
}

impl FormulationName {
    /// The one formulation of a plugin's problem.
    pub const CUSTOM: &str = "custom";

    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<FormulationName>> = LazyLock::new(|| {
            let mut seen = BTreeSet::new();
            let names = PROBLEMS.iter().flat_map(|definition| {
                [definition.usual_formulations, definition.other_formulations].concat()
            });
            let distinct = names.chain([FormulationName::CUSTOM]).filter(|&name| seen.insert(name));
            distinct.zip(0..).map(|(text, rank)| FormulationName { rank, text }).collect()
        });
        &ALL
    }
}

impl FromStr for FormulationName {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let known = Self::all().iter().find(|name| name.text.eq_ignore_ascii_case(text.trim()));
        known.copied().with_context(|| {
            format!("unknown formulation {text:?}; choose from {}", joined(Self::all(), ", "))
        })
    }
}

impl fmt::Display for ProblemName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for FormulationName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}
