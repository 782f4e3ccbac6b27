//! What a report calls the methods and the problems.

use super::view::{ORDER, View};
use magic_common::terminal::options::option;
use magic_common::terminal::words::listed;
use magic_experiment::model::{Label, MethodName, Plugins, ProblemName};
use std::collections::{BTreeMap, BTreeSet};

pub struct Names {
    pub methods: BTreeMap<MethodName, Label>,
    pub problems: BTreeMap<ProblemName, Label>,
}

fn renamed<Name: ToString>(
    mut labels: BTreeMap<Name, Label>,
    view: &View,
) -> BTreeMap<Name, Label> {
    for (name, label) in &mut labels {
        label.rename(&name.to_string(), &view.labels);
    }
    labels
}

impl Names {
    pub fn of(
        methods: impl Iterator<Item = MethodName>,
        problems: impl Iterator<Item = ProblemName>,
        plugins: &Plugins,
        view: &View,
    ) -> Self {
        Self {
            methods: renamed(
                Label::of_all(methods, |method| plugins.label_of_method(method)),
                view,
            ),
            problems: renamed(
                Label::of_all(problems, |problem| plugins.label_of_problem(problem)),
                view,
            ),
        }
    }

    /// Says which of the user's labels name nothing, and which make two methods look alike.
    pub fn remarks(&self, view: &View) -> Vec<String> {
        let mut short_names = BTreeSet::from([ORDER]);
        for label in self.methods.values().chain(self.problems.values()) {
            short_names.insert(&label.stem);
            short_names.extend(label.parameters.iter().map(|(key, _)| key.as_str()));
        }
        let is_known = |name: &str| {
            short_names.contains(name)
                || self.methods.keys().any(|method| method.name() == name)
                || self.problems.keys().any(|problem| problem.name() == name)
        };
        let mut remarks = Vec::new();
        for (keyword, labels) in [("label", &view.labels), ("latex_label", &view.latex_labels)] {
            for name in labels.keys().filter(|name| !is_known(name)) {
                remarks.push(format!(
                    "{} has no effect on {name}, since nothing in these results has that name. The names are {}.",
                    option(keyword),
                    listed(&Vec::from_iter(&short_names))
                ));
            }
        }
        let mut by_text = BTreeMap::<&String, Vec<&MethodName>>::new();
        for (method, label) in &self.methods {
            by_text.entry(&label.text).or_default().push(method);
        }
        for (text, methods) in by_text.iter().filter(|(_, methods)| methods.len() > 1) {
            remarks.push(format!(
                "{} all have the label {text}, so the tables do not tell them apart.",
                listed(methods)
            ));
        }
        remarks
    }
}
