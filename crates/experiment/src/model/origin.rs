//! The two ways to know a plugin again: by what its code says, and by what it does.

use magic_common::terminal::words::listed;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// Where a method or a problem of a plugin comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// The SHA-256 hash of the plugin's source as it stands. Format version 2 has only this hash.
    pub sha256: String,
    /// The name of its file. A function of a script or a notebook has none.
    pub file: Option<String>,
    /// Whether a method has a parameter, or a problem takes files.
    #[serde(rename = "takes_more")]
    pub has_extra_argument: bool,
    /// Whether it is a problem that each start draws anew.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_random: bool,
    /// The SHA-256 hashes of the code without comments and layout: of the plugin itself under
    /// `__main__`, and of each of the user's modules that it imports under that module's name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub code: BTreeMap<String, String>,
    /// The hashes that format version 3 gives the same code on this Python, if they differ.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub former_code: BTreeMap<String, String>,
    /// The parameters of a problem that do not enter its seeds.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub same_draws: BTreeSet<String>,
    /// What tables and figures call it. To change this is no edit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// The argument of a method that gets the number of a name such as `mine-0.5`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub numbered: Option<String>,
}

impl Origin {
    pub fn is_of_version_2(&self) -> bool {
        self.code.is_empty()
    }

    /// Whether this is how format version 3 knows the code of `other`.
    pub(super) fn is_the_former_of(&self, other: &Self) -> bool {
        !other.former_code.is_empty()
            && changed_modules(&self.code, &other.former_code).next().is_none()
    }

    /// What differs between two origins of the plugin `name`, if anything.
    pub(super) fn change(&self, other: &Self, name: &str) -> Option<String> {
        if self.is_of_version_2() || other.is_of_version_2() {
            return (self.sha256 != other.sha256).then(|| {
                format!(
                    "the source of {name} has changed (perhaps only in a comment, but format \
                     version 2 cannot tell)"
                )
            });
        }
        if self.is_random != other.is_random {
            return Some(format!("only one version of {name} is drawn at random"));
        }
        if self.is_the_former_of(other) || other.is_the_former_of(self) {
            return None;
        }
        let changed = changed_modules(&self.code, &other.code);
        let places = Vec::from_iter(changed.map(|module| match (module.as_str(), &other.file) {
            ("__main__", Some(file)) => file.clone(),
            ("__main__", None) => "its function, or in something that the function names".into(),
            _ => format!("the module {module}"),
        }));
        (!places.is_empty())
            .then(|| format!("the code of {name} has changed in {}", listed(&places)))
    }
}

fn changed_modules<'a>(
    ours: &'a BTreeMap<String, String>,
    theirs: &'a BTreeMap<String, String>,
) -> impl Iterator<Item = &'a String> {
    // On Windows, format version 3 counts Python's own compiled modules among the user's.
    let may_be_pythons = |module: &str| {
        module.starts_with('_')
            || ["pyexpat", "select", "unicodedata", "winsound"].contains(&module)
    };
    let modules = BTreeSet::from_iter(ours.keys().chain(theirs.keys()));
    modules.into_iter().filter(move |&module| match (ours.get(module), theirs.get(module)) {
        (Some(ours), Some(theirs)) => ours != theirs,
        _ => !may_be_pythons(module),
    })
}

/// A few numbers that sum up the tested points of one fixed start.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Probe {
    /// The Euclidean length of the point at each of `ITERATIONS`, as far as the start got.
    lengths: Vec<f64>,
    /// The length of each point along one fixed, irregular direction.
    components: Vec<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    /// What the problem's own `error` gives for each point. Format version 3 has none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<f64>,
}

impl Probe {
    pub const SEED: u32 = 1;
    pub const ITERATIONS: [u64; 6] = [0, 1, 2, 4, 8, 16];
    /// Another library or CPU may round differently, so only about six digits count.
    const PRECISION: f64 = 1e-6;

    /// Adds the point of the next iteration. Returns false if it is too large to sum up.
    pub fn add(&mut self, point: &[f64]) -> bool {
        let direction = magic_solver::catalogue::random_point(0, point.len());
        let length = point.iter().map(|x| x * x).sum::<f64>().sqrt();
        let component: f64 =
            point.iter().zip(direction).map(|(x, weight)| x * (weight - 0.5)).sum();
        let nine_digits = |value: f64| format!("{value:.8e}").parse().unwrap_or(value);
        if length.is_finite() {
            self.lengths.push(nine_digits(length));
            self.components.push(nine_digits(component));
        }
        length.is_finite()
    }

    /// The first iteration at which two probes differ.
    pub fn first_difference(&self, other: &Self) -> Option<u64> {
        // A point that converges to zero is soon all rounding, so earlier points set the scale.
        let mut scale = 0f64;
        for (index, iteration) in Self::ITERATIONS.into_iter().enumerate() {
            scale = self.lengths.get(index).map_or(scale, |length| scale.max(*length));
            let agree = |ours: &[f64], theirs: &[f64]| match (ours.get(index), theirs.get(index)) {
                (Some(ours), Some(theirs)) => (ours - theirs).abs() <= Self::PRECISION * scale,
                (ours, theirs) => ours == theirs,
            };
            if !agree(&self.lengths, &other.lengths) || !agree(&self.components, &other.components)
            {
                return Some(iteration);
            }
        }
        None
    }

    pub(super) fn change(&self, other: &Self, group: &str) -> Option<String> {
        let [ours, theirs] = [self, other].map(|probe| probe.tolerance.unwrap_or(0.0));
        if (ours - theirs).abs() > Self::PRECISION * ours {
            return Some(format!("the tolerance of {group} has changed"));
        }
        let of_points = self.first_difference(other).map(|iteration| ("points", iteration));
        let of_errors = self.first_other_error(other).map(|iteration| ("errors", iteration));
        let (what, iteration) = of_points.or(of_errors)?;
        Some(format!(
            "{group} gives other {what} from iteration {iteration} on (the cause may be its code, \
             a data file or a library)"
        ))
    }

    /// The first iteration at which both probes have an error, and those differ.
    pub fn first_other_error(&self, other: &Self) -> Option<u64> {
        // An error far below the tolerance may be all rounding.
        let mut scale = self.tolerance.unwrap_or(0.0) / Self::PRECISION.sqrt();
        let differ = |(ours, theirs): (&f64, &f64)| {
            scale = scale.max(*ours);
            (ours - theirs).abs() > Self::PRECISION * scale
        };
        let index = self.errors.iter().zip(&other.errors).position(differ)?;
        Self::ITERATIONS.get(index).copied()
    }
}
