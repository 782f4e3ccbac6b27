//! What tables and figures call methods and problems, and the parameters in their names.

use super::method_name::MethodName;
use super::names::ProblemName;
use super::origin::Origin;
use super::parameters::Argument;
use super::plugin_name::PluginName;
use super::plugins::Plugins;
use crate::terminal::words::joined;
use magic_solver::Method;
use std::collections::BTreeMap;

/// The name of a method or a problem, taken apart.
#[derive(Clone)]
pub struct Label {
    /// The name without its parameters, such as `aamr` or `relaxed`.
    pub stem: String,
    /// What is shown in its place: a plugin's `label`, or else the stem.
    pub title: String,
    pub parameters: Vec<(String, Argument)>,
    /// The whole name as it is shown.
    pub text: String,
}

impl Label {
    fn plain(name: &str) -> Self {
        Self { stem: name.into(), title: name.into(), parameters: Vec::new(), text: name.into() }
    }

    fn of_plugin(name: &PluginName, origins: &BTreeMap<String, Origin>) -> Self {
        let origin = origins.get(name.stem());
        let key = origin.and_then(|origin| origin.numbered.as_deref()).unwrap_or("number");
        let numbered = name.number().map(|number| (key.into(), Argument::of_number(number)));
        let parameters = numbered.into_iter().chain(name.arguments().iter().cloned()).collect();
        let mut label = Self { parameters, text: name.to_string(), ..Self::plain(name.stem()) };
        // A label that two plugins share would not tell them apart.
        let is_its_own = |title: &&String| {
            origins.values().filter(|other| other.label.as_ref() == Some(title)).count() == 1
        };
        if let Some(title) = origin.and_then(|origin| origin.label.as_ref()).filter(is_its_own) {
            label.title.clone_from(title);
            label.text = label.without("");
        }
        label
    }

    /// Such as `beta=0.5, k=2`, without the parameter `left_out`.
    pub fn values_without(&self, left_out: &str) -> String {
        let kept = self.parameters.iter().filter(|(key, _)| key != left_out);
        joined(kept.map(|(key, value)| format!("{key}={value}")), ", ")
    }

    /// The title and the values of all parameters but one.
    pub fn without(&self, left_out: &str) -> String {
        match self.values_without(left_out) {
            values if values.is_empty() => self.title.clone(),
            values => format!("{} ({values})", self.title),
        }
    }
}

impl Plugins {
    pub fn label_of_method(&self, method: &MethodName) -> Label {
        let name = method.name();
        if let Some(name) = method.plugin() {
            return Label::of_plugin(name, &self.methods);
        }
        // A family is listed with the symbol of its parameter, as in `relaxed-L`.
        let in_family = |family: &&str| {
            let (stem, symbol) = family.rsplit_once('-')?;
            let number = name.strip_prefix(stem)?.strip_prefix('-')?.parse().ok()?;
            let parameters = vec![(symbol.into(), Argument::of_number(number))];
            Some(Label { parameters, text: name.into(), ..Label::plain(stem) })
        };
        Method::NAMES.iter().find_map(in_family).unwrap_or_else(|| Label::plain(name))
    }

    pub fn label_of_problem(&self, problem: &ProblemName) -> Label {
        match problem.plugin() {
            Some(name) => Label::of_plugin(name, &self.problems),
            None => Label::plain(problem.name()),
        }
    }
}
