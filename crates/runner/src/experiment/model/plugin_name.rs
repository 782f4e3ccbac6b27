//! The name of a user's method or problem.

use anyhow::{Result, ensure};
use std::fmt;
use std::sync::Arc;

/// A name in its one spelling, such as `mine` or `mine-0.5`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PluginName(Arc<str>);

impl PluginName {
    /// `None` unless the text is a well-formed name, perhaps with a number after a hyphen.
    pub(super) fn read(text: &str) -> Result<Option<Self>> {
        let text = text.trim().to_lowercase();
        let name = match split_number(&text) {
            (stem, _) if !is_well_formed(stem) => return Ok(None),
            (stem, None) => stem.to_owned(),
            (stem, Some(number)) => {
                let digits = number.to_string();
                ensure!(digits.len() <= 20, "the number in {text} has more than 20 characters");
                format!("{stem}-{digits}")
            }
        };
        Ok(Some(Self(name.into())))
    }

    pub fn text(&self) -> &str {
        &self.0
    }

    /// The name that the plugin defines.
    pub fn stem(&self) -> &str {
        split_number(&self.0).0
    }

    /// The 0.5 of `mine-0.5`.
    pub fn number(&self) -> Option<f64> {
        split_number(&self.0).1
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
