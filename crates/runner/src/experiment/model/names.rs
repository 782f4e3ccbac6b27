//! The names of the solver's table of problems, as small values that sort in the order of the table.

use super::{defaults, elsewhere};
use crate::terminal::words::joined;
use anyhow::{Context, Result};
use magic_solver::catalogue::{Definition, Instance, PROBLEMS};
use magic_solver::{Error, Problem};
use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::{fmt, str::FromStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProblemName {
    /// Its entry in the table, and its place among the names of that entry.
    rank: (u8, u8),
    pub text: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FormulationName {
    /// Formulations are numbered as they first occur in the table.
    pub rank: u8,
    pub text: &'static str,
}

/// Each distinct name is kept for good, so that a cell can be copied.
pub fn kept(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let name = names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
    names.insert(name);
    name
}

impl ProblemName {
    pub fn definition(self) -> &'static Definition {
        PROBLEMS.get(usize::from(self.rank.0)).unwrap_or(&elsewhere::DEFINITION)
    }

    /// A problem of a plugin.
    pub fn external(name: &str) -> Self {
        Self { rank: (u8::MAX, 0), text: kept(name) }
    }

    pub fn is_external(self) -> bool {
        self.rank.0 == u8::MAX
    }

    /// What its solution is called.
    pub fn noun(self) -> String {
        (self.definition().noun)(self.text)
    }

    pub fn pose(
        self,
        formulation: FormulationName,
        instance: &Instance,
    ) -> Result<Arc<dyn Problem>, Error> {
        if !self.definition().formulations.iter().any(|names| names.contains(&formulation.text)) {
            return Err(Error::Invalid(format!("{self} has no {formulation} formulation")));
        }
        (self.definition().pose)(self.text, formulation.text, instance)
    }

    pub fn usual_formulations(self) -> BTreeSet<FormulationName> {
        self.definition().formulations[0].iter().flat_map(|name| name.parse()).collect()
    }
}

impl Default for ProblemName {
    fn default() -> Self {
        static DEFAULT: LazyLock<ProblemName> =
            LazyLock::new(|| defaults::PROBLEMS.parse().expect("it is in the table"));
        *DEFAULT
    }
}

impl FromStr for ProblemName {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase();
        let known = PROBLEMS.iter().zip(0..).find_map(|(definition, entry)| {
            let text = kept(&(definition.spell)(&name)?);
            let place = definition.names.iter().take_while(|&&other| other != text).count();
            Some(Self { rank: (entry, place as u8), text })
        });
        let names = PROBLEMS.iter().flat_map(|definition| definition.names);
        known.with_context(|| {
            format!("unknown problem {text:?}; choose from {}", joined(names, ", "))
        })
    }
}

impl FormulationName {
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<FormulationName>> = LazyLock::new(|| {
            let mut seen = BTreeSet::new();
            let names = PROBLEMS.iter().flat_map(|definition| definition.formulations.concat());
            let distinct = names.chain([elsewhere::CUSTOM]).filter(|&name| seen.insert(name));
            distinct.zip(0..).map(|(text, rank)| FormulationName { rank, text }).collect()
        });
        &ALL
    }
}

impl FromStr for FormulationName {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let known = Self::all().iter().find(|one| one.text.eq_ignore_ascii_case(text.trim()));
        known.copied().with_context(|| {
            format!("unknown formulation {text:?}; choose from {}", joined(Self::all(), ", "))
        })
    }
}

impl fmt::Display for ProblemName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}

impl fmt::Display for FormulationName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}
