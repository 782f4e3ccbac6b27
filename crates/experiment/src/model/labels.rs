//! What tables and figures call methods and problems, and the parameters in their names.

use super::method_name::MethodName;
use super::names::ProblemName;
use super::origin::Origin;
use super::parameters::Argument;
use super::plugin_name::PluginName;
use super::plugins::Plugins;
use magic_common::terminal::words::joined;
use magic_solver::Method;
use std::collections::{BTreeMap, BTreeSet};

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
    /// Whether a table shows `text` as it is, and gives the parameters no columns.
    pub is_one_word: bool,
    /// What the user calls some of the parameters.
    keys: BTreeMap<String, String>,
}

impl Label {
    fn plain(name: &str) -> Self {
        Self {
            stem: name.into(),
            title: name.into(),
            parameters: Vec::new(),
            text: name.into(),
            is_one_word: true,
            keys: BTreeMap::new(),
        }
    }

    fn of_plugin(name: &PluginName, origins: &BTreeMap<String, Origin>) -> Self {
        let origin = origins.get(name.stem());
        let key = origin.and_then(|origin| origin.numbered.as_deref()).unwrap_or("number");
        let numbered = name.number().map(|number| (key.into(), Argument::of_number(number)));
        let parameters = numbered.into_iter().chain(name.arguments().iter().cloned()).collect();
        let mut label = Self {
            parameters,
            text: name.to_string(),
            is_one_word: false,
            ..Self::plain(name.stem())
        };
        if let Some(title) = origin.and_then(|origin| origin.label.as_ref()) {
            label.title.clone_from(title);
            label.text = label.without("");
        }
        label
    }

    /// The labels of some names. A name stands for itself where its label could mean another.
    pub fn of_all<Name: Ord + ToString>(
        names: impl Iterator<Item = Name>,
        label: impl Fn(&Name) -> Self,
    ) -> BTreeMap<Name, Self> {
        let mut labels = BTreeMap::new();
        let mut stems = BTreeMap::<String, BTreeSet<String>>::new();
        let mut texts = BTreeMap::<String, BTreeSet<String>>::new();
        for name in BTreeSet::from_iter(names) {
            let label = label(&name);
            for shown in [&label.title, &label.stem] {
                stems.entry(shown.clone()).or_default().insert(label.stem.clone());
            }
            for shown in [label.text.clone(), name.to_string()] {
                texts.entry(shown).or_default().insert(name.to_string());
            }
            labels.insert(name, label);
        }
        for (name, label) in &mut labels {
            if stems[&label.title].len() > 1 || texts[&label.text].len() > 1 {
                label.title.clone_from(&label.stem);
                label.text = name.to_string();
                label.is_one_word = true;
            }
        }
        labels
    }

    /// Takes the user's texts for its stem, its parameters, and its whole `name`.
    pub fn rename(&mut self, name: &str, texts: &BTreeMap<String, String>) {
        let renamed = self.parameters.iter().filter_map(|(key, _)| texts.get_key_value(key));
        self.keys = renamed.map(|(key, text)| (key.clone(), text.clone())).collect();
        let title = texts.get(&self.stem);
        if title.is_some() || !self.keys.is_empty() {
            self.title = title.unwrap_or(&self.title).clone();
            self.text = self.without("");
            self.is_one_word = false;
        }
        if let Some(text) = texts.get(name).filter(|_| name != self.stem) {
            self.text.clone_from(text);
            self.is_one_word = true;
        }
    }

    /// What a parameter is called in tables and figures.
    pub fn key<'a>(&'a self, key: &'a str) -> &'a str {
        self.keys.get(key).map_or(key, String::as_str)
    }

    /// Such as `beta=0.5, k=2`, without the parameter `left_out`.
    pub fn values_without(&self, left_out: &str) -> String {
        let kept = self.parameters.iter().filter(|(key, _)| key != left_out);
        joined(kept.map(|(key, value)| format!("{}={value}", self.key(key))), ", ")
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
