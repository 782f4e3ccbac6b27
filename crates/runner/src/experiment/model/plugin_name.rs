//! The name of a user's method or problem.

use super::hash;
use super::parameters::{Argument, Sweep};
use anyhow::{Result, ensure};
use std::fmt;
use std::sync::Arc;

/// Longer names would not fit in any table.
const MAX_LENGTH: usize = 200;

/// A name in its one spelling, such as `mine`, `mine-0.5` or `mine[first=1,second=0.5]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PluginName(Arc<str>);

impl PluginName {
    /// `None` unless the text begins with a well-formed name.
    pub(super) fn read(text: &str) -> Result<Option<Self>> {
        let sweep = Sweep::read(text)?;
        let lower_case = sweep.name.to_lowercase();
        let name = match split_number(&lower_case) {
            (stem, _) if !is_well_formed(stem) => return Ok(None),
            (stem, None) => stem.to_owned(),
            (stem, Some(number)) => {
                let digits = number.to_string();
                ensure!(digits.len() <= 20, "the number in {text} has more than 20 characters");
                format!("{stem}-{digits}")
            }
        };
        ensure!(sweep.combinations() == 1, "{text} must have one value for each key here");
        let name = name + &sweep.brackets()[0];
        ensure!(name.len() <= MAX_LENGTH, "{name} is past the limit of {MAX_LENGTH} characters");
        Ok(Some(Self(name.into())))
    }

    pub fn text(&self) -> &str {
        &self.0
    }

    fn before_the_brackets(&self) -> &str {
        self.0.split_once('[').map_or(&self.0, |(name, _)| name)
    }

    /// The name that the plugin defines.
    pub fn stem(&self) -> &str {
        split_number(self.before_the_brackets()).0
    }

    /// The 0.5 of `mine-0.5`.
    pub fn number(&self) -> Option<f64> {
        split_number(self.before_the_brackets()).1
    }

    /// The keyword arguments in its brackets.
    pub fn arguments(&self) -> Vec<(&str, Argument)> {
        let values = Sweep::read(&self.0).map(|sweep| sweep.values).unwrap_or_default();
        values.into_iter().filter_map(|(key, mut values)| Some((key, values.pop()?))).collect()
    }

    /// A short text that every file system takes, and that tells the names apart even without case.
    pub fn for_a_file(&self) -> String {
        match self.before_the_brackets() {
            name if name == self.text() => name.into(),
            name => format!("{name}-{:016x}", hash::of_text(&self.0)),
        }
    }
}

impl fmt::Display for PluginName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// Small letters, digits and `_`, in words that begin with a letter and are joined by `-`.
pub fn is_well_formed(name: &str) -> bool {
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_lowercase())
            && word.bytes().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == b'_')
    };
    name.len() <= 40 && name.split('-').all(is_word)
}

fn split_number(name: &str) -> (&str, Option<f64>) {
    for (hyphen, _) in name.match_indices('-') {
        if let Some(number) = name[hyphen + 1..].parse().ok().filter(|x: &f64| x.is_finite()) {
            return (&name[..hyphen], Some(number));
        }
    }
    (name, None)
}
