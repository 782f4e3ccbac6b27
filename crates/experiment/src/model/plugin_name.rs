//! The name of a user's method or problem.

use super::hash;
use super::parameters::{Argument, Sweep};
use anyhow::{Result, ensure};
use magic_common::terminal::words::joined;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

/// Longer names would not fit in any table.
const MAX_LENGTH: usize = 200;

/// A name in its one spelling, such as `mine`, `mine-0.5` or `mine[first=1,second=0.5]`.
#[derive(Clone, Debug)]
pub struct PluginName(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    text: String,
    stem: String,
    number: Option<f64>,
    /// Sorted by their keys.
    arguments: Vec<(String, Argument)>,
}

impl PluginName {
    /// `None` unless the text begins with a well-formed name.
    pub(super) fn read(text: &str) -> Result<Option<Self>> {
        let sweep = Sweep::read(text)?;
        let lower_case = sweep.name.to_lowercase();
        let (stem, number) = split_number(&lower_case);
        let name = match (stem, number) {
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
        let arguments = sweep.values.iter().map(|(&key, values)| (key.into(), values[0].clone()));
        let parts = Parts { text: name, stem: stem.into(), number, arguments: arguments.collect() };
        Ok(Some(Self(parts.into())))
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    fn before_the_brackets(&self) -> &str {
        self.text().split_once('[').map_or(self.text(), |(name, _)| name)
    }

    /// The name that the plugin defines.
    pub fn stem(&self) -> &str {
        &self.0.stem
    }

    /// The 0.5 of `mine-0.5`.
    pub fn number(&self) -> Option<f64> {
        self.0.number
    }

    /// The keyword arguments in its brackets.
    pub fn arguments(&self) -> &[(String, Argument)] {
        &self.0.arguments
    }

    /// Its text without the arguments of these keys.
    pub fn without(&self, keys: &BTreeSet<String>) -> String {
        let kept = self.arguments().iter().filter(|(key, _)| !keys.contains(key));
        let kept = joined(kept.map(|(key, value)| format!("{key}={value}")), ",");
        let name = self.before_the_brackets();
        if kept.is_empty() { name.into() } else { format!("{name}[{kept}]") }
    }

    /// Whether `other` has this name's stem, and every value that this name gives.
    pub fn includes(&self, other: &Self) -> bool {
        self.stem() == other.stem()
            && self.number().is_none_or(|number| other.number() == Some(number))
            && self.arguments().iter().all(|argument| other.arguments().contains(argument))
    }

    /// A short text that every file system takes, and that tells the names apart even without case.
    pub fn for_a_file(&self) -> String {
        match self.before_the_brackets() {
            name if name == self.text() => name.into(),
            name => format!("{name}-{:016x}", hash::of_text(self.text())),
        }
    }
}

/// The values of parameters are sorted as numbers.
impl Ord for PluginName {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        let number = |name: &Self| name.number().unwrap_or(f64::NEG_INFINITY);
        let by_arguments = || {
            let pairs = self.arguments().iter().zip(other.arguments());
            let mut orders = pairs.map(|(a, b)| a.0.cmp(&b.0).then_with(|| a.1.compare(&b.1)));
            let lengths = self.arguments().len().cmp(&other.arguments().len());
            orders.find(|order| order.is_ne()).unwrap_or(lengths)
        };
        self.stem()
            .cmp(other.stem())
            .then(number(self).total_cmp(&number(other)))
            .then_with(by_arguments)
            .then_with(|| self.text().cmp(other.text()))
    }
}

impl PartialOrd for PluginName {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for PluginName {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

impl Eq for PluginName {}

impl fmt::Display for PluginName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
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

#[cfg(test)]
mod tests {
    use super::*;

    fn name(text: &str) -> PluginName {
        PluginName::read(text).unwrap().unwrap()
    }

    #[test]
    fn values_sort_as_numbers() {
        let sorted =
            "m m[a=-1] m[a=1e-8] m[a=0.9] m[a=0.9,b=1] m[a=0.95] m[a=5] m[a=50] m[a=x] m-2 m-10";
        let names = BTreeSet::from_iter(sorted.rsplit(' ').map(name));
        assert_eq!(joined(names, " "), sorted);
    }

    #[test]
    fn a_name_includes_those_with_its_values() {
        let whole = name("ell[m=5,n=2]");
        assert!(
            ["ell", "ell[m=5.0]", "ell[n=2,m=5]"].iter().all(|part| name(part).includes(&whole))
        );
        assert!(!["el", "ell[m=50]", "ell[k=5]"].iter().any(|other| name(other).includes(&whole)));
        assert_eq!(whole.without(&["m".into()].into()), "ell[n=2]");
    }
}
