//! What a folder knows of users' methods and problems, so that it can tell when they have changed.

use super::case::Case;
use super::method_name::MethodName;
use super::names::{BuiltInProblem, ProblemName};
use super::origin::{Origin, Probe};
use super::parameters::Argument;
use super::plugin_name::PluginName;
use anyhow::{Result, anyhow, ensure};
use magic_common::terminal::options::flag;
use magic_common::terminal::words::{joined, some_of};
use magic_solver::Method;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plugins {
    /// The origin of each method, by the name that its plugin defines.
    pub methods: BTreeMap<String, Origin>,
    pub problems: BTreeMap<String, Origin>,
    /// The probe of each group that runs in Python, by the key of the group.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub probes: BTreeMap<String, Probe>,
    /// Each is `METHOD on PROBLEM`, where a seed does not determine the outcome.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub not_replayable: BTreeSet<String>,
    /// What had changed when `--accept-edits` let the results go on, in words.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub accepted_edits: BTreeSet<String>,
    /// The names whose `None` arrived as text, as it did up to format version 3.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub none_as_text: BTreeSet<String>,
    /// The earlier versions whose rows may stand beside those of the present one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    superseded: Vec<Version>,
}

/// One thing that is known of one version of the plugins.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Version {
    Source { name: String, origin: Origin },
    Probe { group: String, probe: Probe },
}

/// What an invocation needs to run plugins.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Code {
    pub paths: Vec<PathBuf>,
    pub python: String,
    pub numpy: String,
    #[serde(default)]
    pub accept_edits: bool,
}

pub fn advice_on_edits() -> String {
    format!(
        "To keep both versions apart, give the edited one another name. To go on anyway, give {}",
        flag("accept_edits")
    )
}

impl Version {
    /// What has changed between two versions of one thing, if anything.
    fn change(&self, other: &Self) -> Option<String> {
        match (self, other) {
            (Self::Source { name, origin }, Self::Source { origin: other, .. }) => {
                origin.change(other, name)
            }
            (Self::Probe { group, probe }, Self::Probe { probe: other, .. }) => {
                probe.change(other, group)
            }
            _ => None,
        }
    }

    fn is_the_same_as(&self, other: &Self) -> bool {
        let is_of_one_thing = match (self, other) {
            (Self::Source { name, .. }, Self::Source { name: other, .. }) => name == other,
            (Self::Probe { group, .. }, Self::Probe { group: other, .. }) => group == other,
            _ => false,
        };
        is_of_one_thing && self.change(other).is_none()
    }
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
        let Some(stem) = method.plugin().map(PluginName::stem) else { return Ok(()) };
        if !self.methods.contains_key(stem) {
            return Err(unknown(stem.parse::<Method>().err(), &self.methods));
        }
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
                self.problems.get(name.stem()).is_some_and(|origin| origin.has_extra_argument)
            }
        }
    }

    /// Whether each start draws a problem of its own.
    pub fn is_random(&self, problem: &ProblemName) -> bool {
        let origin = problem.plugin().and_then(|name| self.problems.get(name.stem()));
        origin.is_some_and(|origin| origin.is_random)
    }

    /// The name from which the seeds of a problem derive.
    pub fn name_for_seeds(&self, problem: &ProblemName) -> String {
        let known = problem.plugin().and_then(|name| Some((name, self.problems.get(name.stem())?)));
        match known {
            Some((name, origin)) => name.without(&origin.same_draws),
            None => problem.name().into(),
        }
    }

    /// Whether the method or the problem of `case` is among these.
    pub fn is_used_by(&self, case: &Case) -> bool {
        case.method.plugin().is_some_and(|name| self.methods.contains_key(name.stem()))
            || case.problem.plugin().is_some_and(|name| self.problems.contains_key(name.stem()))
    }

    /// The first name of `case` whose `None` arrived as text.
    pub fn with_none_as_text<'a>(&self, case: &'a Case) -> Option<&'a str> {
        names_with_none(case).find(|&name| self.none_as_text.contains(name))
    }

    pub fn is_replayable(&self, case: &Case) -> bool {
        self.not_replayable.is_empty() || !self.not_replayable.contains(&pairing(case))
    }

    /// Notes that a seed does not determine the outcome. Gives the remark, unless that was known.
    pub fn note_as_not_replayable(&mut self, case: &Case) -> Option<String> {
        self.not_replayable.insert(pairing(case)).then(|| {
            format!(
                "The rows of {} cannot be replayed: the same seed gave other points on a second \
                 run. To seed a generator of your own, make it inside the function, with \
                 np.random.default_rng(np.random.randint(2**31)).",
                pairing(case)
            )
        })
    }

    /// Whether two rows of one start may have different outcomes.
    pub fn may_disagree_on(&self, case: &Case) -> bool {
        case.runs_in_python() && (!self.accepted_edits.is_empty() || !self.is_replayable(case))
    }

    /// Sentences on what limits the trust in these rows.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.accepted_edits.is_empty() {
            let edits = some_of(self.accepted_edits.iter().cloned().collect(), "; ");
            warnings.push(format!(
                "Rows of different versions of a plugin may be mixed, since edits were accepted: \
                 {edits}."
            ));
        }
        if !self.not_replayable.is_empty() {
            let pairings = some_of(self.not_replayable.iter().cloned().collect(), ", ");
            warnings.push(format!("The rows of {pairings} cannot be replayed from their seeds."));
        }
        warnings
    }

    /// Our version and `other`'s, of each thing that both know and that differs.
    fn differences(&self, other: &Self) -> Vec<(Version, Version)> {
        let mut pairs = Vec::new();
        for (ours, theirs) in [(&self.methods, &other.methods), (&self.problems, &other.problems)] {
            for (name, origin) in theirs {
                let version = |origin: &Origin| Version::Source {
                    name: name.clone(),
                    origin: origin.clone(),
                };
                pairs.extend(ours.get(name).map(|ours| (version(ours), version(origin))));
            }
        }
        for (group, probe) in &other.probes {
            let version =
                |probe: &Probe| Version::Probe { group: group.clone(), probe: probe.clone() };
            pairs.extend(self.probes.get(group).map(|ours| (version(ours), version(probe))));
        }
        pairs.retain(|(ours, theirs)| ours.change(theirs).is_some());
        pairs
    }

    fn supersedes(&self, version: &Version) -> bool {
        self.superseded.iter().any(|earlier| earlier.is_the_same_as(version))
    }

    /// Lets the rows of an earlier source stand beside ours, since it is known to be the same code.
    pub fn supersede(&mut self, name: &str, origin: &Origin) {
        self.superseded.push(Version::Source { name: name.into(), origin: origin.clone() });
    }

    /// Lets the rows of `earlier` stand beside ours, and notes what has changed.
    pub fn accept_edits_since(&mut self, earlier: &Self) {
        for (ours, theirs) in self.differences(earlier) {
            if !self.supersedes(&theirs) && !earlier.supersedes(&ours) {
                self.accepted_edits.extend(theirs.change(&ours));
                self.superseded.push(theirs);
            }
        }
    }

    /// Adds what `other` knows. `here` and `there` name the two in a refusal.
    pub fn extend(&mut self, other: &Self, here: &str, there: &str) -> Result<()> {
        for (name, theirs) in &other.problems {
            ensure!(
                self.problems.get(name).is_none_or(|ours| ours.same_draws == theirs.same_draws),
                "the `same_draws` of {name} are not the same in {here} and in {there}, so its \
                 starts have other seeds. Use a new folder"
            );
        }
        let mut changes = Vec::new();
        let mut replaced = BTreeSet::new();
        for (ours, theirs) in self.differences(other) {
            if other.supersedes(&ours) {
                let (Version::Source { name, .. } | Version::Probe { group: name, .. }) = ours;
                replaced.insert(name);
            } else if !self.supersedes(&theirs) {
                changes.extend(ours.change(&theirs));
            }
        }
        ensure!(
            changes.is_empty(),
            "a plugin is not the same in {here} and in {there}: {}. {}",
            some_of(changes, "; "),
            advice_on_edits()
        );
        for (ours, theirs) in
            [(&mut self.methods, &other.methods), (&mut self.problems, &other.problems)]
        {
            for (name, origin) in theirs {
                let is_older =
                    |ours: &Origin| ours.is_of_version_2() || ours.is_the_former_of(origin);
                if replaced.contains(name) || ours.get(name).is_none_or(is_older) {
                    ours.insert(name.clone(), origin.clone());
                } else if let Some(known) = ours.get_mut(name) {
                    known.label.clone_from(&origin.label);
                    known.numbered = origin.numbered.clone().or(known.numbered.take());
                }
            }
        }
        for (group, probe) in &other.probes {
            let says_more = |ours: &Probe| {
                ours.errors.is_empty()
                    && !probe.errors.is_empty()
                    && ours.change(probe, group).is_none()
            };
            if replaced.contains(group) || self.probes.get(group).is_none_or(says_more) {
                self.probes.insert(group.clone(), probe.clone());
            }
        }
        self.not_replayable.extend(other.not_replayable.iter().cloned());
        self.none_as_text.extend(other.none_as_text.iter().cloned());
        self.accepted_edits.extend(other.accepted_edits.iter().cloned());
        for version in &other.superseded {
            if !self.supersedes(version) {
                self.superseded.push(version.clone());
            }
        }
        Ok(())
    }
}

pub fn names_with_none(case: &Case) -> impl Iterator<Item = &str> {
    let names = case.method.plugin().into_iter().chain(case.problem.plugin());
    let has_none =
        |name: &&PluginName| name.arguments().iter().any(|(_, it)| *it == Argument::None);
    names.filter(has_none).map(PluginName::text)
}

fn pairing(case: &Case) -> String {
    format!("{} on {}", case.method, case.problem)
}
