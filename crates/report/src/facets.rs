//! What tells the cases or the methods of a table apart. What varies gets a column, and what is
//! the same for all goes into the caption.

use crate::markup::with_powers_of_ten;
use crate::summary::Summary;
use magic_common::terminal::words::{capitalised, joined};
use magic_experiment::model::{Argument, Label, Subject, Tolerance};
use std::collections::BTreeMap;

/// The columns come in this order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    Problem,
    Formulation,
    Method,
    Parameter(String),
    Order,
    Instances,
    Tolerance,
    EqualWork,
}

/// One aspect of one case or method.
#[derive(Clone)]
pub struct Facet {
    aspect: Aspect,
    /// The title of its column, and its entry there.
    title: String,
    value: String,
    /// Both in running text, such as `order 5`.
    phrase: String,
}

/// The facets of some cases, or of some methods.
pub struct Facets {
    /// The phrases that hold for all of them.
    pub common: Vec<String>,
    /// The titles of the aspects that vary.
    pub titles: Vec<String>,
    /// For each case or method, its facet of each of those aspects.
    varying: Vec<Vec<Option<Facet>>>,
}

impl Facet {
    /// Its value needs no other word.
    fn named(aspect: Aspect, title: &str, value: &str) -> Self {
        Self { aspect, title: title.into(), value: value.into(), phrase: value.into() }
    }

    fn of_a_parameter(label: &Label, (key, value): &(String, Argument)) -> Self {
        let title = label.key(key).to_owned();
        let value = with_powers_of_ten(&value.to_string());
        Self {
            aspect: Aspect::Parameter(key.clone()),
            phrase: format!("{title}={value}"),
            title,
            value,
        }
    }

    /// `place` is the order, or the name of the instances.
    pub fn of_a_case(
        summary: &Summary,
        subject: &Subject,
        place: &str,
        tolerance: Option<Tolerance>,
    ) -> Vec<Self> {
        let label = summary.problem(&subject.problem);
        let name = if label.is_one_word { &label.text } else { &label.title };
        let mut facets = vec![Self::named(Aspect::Problem, "Problem", name)];
        if subject.problem.plugin().is_none() {
            let noun = subject.problem.noun();
            if noun.starts_with(&**name) && !summary.is_renamed(&subject.problem) {
                facets[0].phrase = capitalised(&noun) + "s";
            }
            facets.push(Self::named(Aspect::Formulation, "Formulation", subject.formulation.text));
        } else if !label.is_one_word {
            facets.extend(label.parameters.iter().map(|one| Self::of_a_parameter(label, one)));
        }
        facets.push(match subject.file {
            Some(_) => Self::named(Aspect::Instances, "Instances", place),
            None => Self {
                phrase: summary.view.places([subject.clone()]),
                ..Self::named(Aspect::Order, summary.view.order(), place)
            },
        });
        if let Some(tolerance) = tolerance {
            let value = with_powers_of_ten(&tolerance.to_string());
            let phrase = format!("tolerance {value}");
            facets.push(Self { phrase, ..Self::named(Aspect::Tolerance, "Tolerance", &value) });
        }
        facets
    }

    pub fn of_equal_work(work: &str) -> Self {
        Self { phrase: format!("within {work}"), ..Self::named(Aspect::EqualWork, "Within", work) }
    }
}

impl Facets {
    pub fn of(items: &[Vec<Facet>]) -> Self {
        let facet = |item: &Vec<Facet>, aspect: &Aspect| {
            item.iter().find(|facet| facet.aspect == *aspect).cloned()
        };
        let mut facets =
            Self { common: Vec::new(), titles: Vec::new(), varying: vec![Vec::new(); items.len()] };
        for (aspect, example) in
            BTreeMap::from_iter(items.iter().flatten().map(|facet| (&facet.aspect, facet)))
        {
            let column = Vec::from_iter(items.iter().map(|item| facet(item, aspect)));
            if column
                .iter()
                .all(|facet| facet.as_ref().is_some_and(|facet| facet.value == example.value))
            {
                facets.common.push(example.phrase.clone());
                continue;
            }
            facets.titles.push(example.title.clone());
            for (item, facet) in facets.varying.iter_mut().zip(column) {
                item.push(facet);
            }
        }
        facets
    }

    /// A parameter that has one value for its method stays with the method's name.
    pub fn of_methods(labels: &[&Label]) -> Self {
        let mut uses = BTreeMap::<&str, usize>::new();
        let mut settings = BTreeMap::<(&str, &str, String), usize>::new();
        for label in labels.iter().filter(|label| !label.is_one_word) {
            *uses.entry(&label.stem).or_default() += 1;
            for (key, value) in &label.parameters {
                *settings.entry((&label.stem, key, value.to_string())).or_default() += 1;
            }
        }
        let of_a_method = |label: &&Label| {
            if label.is_one_word || uses[&*label.stem] == 1 {
                return vec![Facet::named(Aspect::Method, "Method", &label.text)];
            }
            let (fixed, swept): (Vec<_>, Vec<_>) =
                label.parameters.iter().partition(|(key, value)| {
                    settings[&(&*label.stem, &**key, value.to_string())] == uses[&*label.stem]
                });
            let fixed =
                joined(fixed.into_iter().map(|one| Facet::of_a_parameter(label, one).phrase), ", ");
            let name = if fixed.is_empty() {
                label.title.clone()
            } else {
                format!("{} ({fixed})", label.title)
            };
            let swept = swept.into_iter().map(|one| Facet::of_a_parameter(label, one));
            [Facet::named(Aspect::Method, "Method", &name)].into_iter().chain(swept).collect()
        };
        let items = Vec::from_iter(labels.iter().map(of_a_method));
        match labels {
            // A table needs something to name its rows by.
            [_] => Self {
                common: Vec::new(),
                titles: vec!["Method".into()],
                varying: vec![items.concat().into_iter().map(Some).collect()],
            },
            _ => Self::of(&items),
        }
    }

    /// For a table that has other keys.
    pub fn name_a_single_one_in_the_caption(&mut self) {
        if let [only] = &mut self.varying[..] {
            self.common.extend(only.drain(..).flatten().map(|facet| facet.phrase));
            self.titles.clear();
        }
    }

    /// The entries of one item under the titles. One that it lacks is a dash.
    pub fn values(&self, item: usize) -> impl Iterator<Item = String> {
        self.varying[item]
            .iter()
            .map(|facet| facet.as_ref().map_or("–".into(), |facet| facet.value.clone()))
    }

    /// What tells one item from the others, in running text.
    pub fn phrase(&self, item: usize) -> String {
        let phrases = self.varying[item].iter().flatten().map(|facet| &facet.phrase);
        match joined(phrases, ", ") {
            phrase if phrase.is_empty() && !self.titles.is_empty() => "default".into(),
            phrase => phrase,
        }
    }
}

/// A sentence about what the cases and the methods have in common. `content` begins in lower case.
pub fn caption(facets: [&Facets; 2], content: &str) -> String {
    match joined(facets.iter().flat_map(|facets| &facets.common), ", ") {
        common if common.is_empty() => capitalised(content),
        common => format!("{}: {content}", as_a_beginning(&common)),
    }
}

/// Our own words get a capital letter. A name keeps the case that its user gave it.
pub fn as_a_beginning(phrase: &str) -> String {
    let is_ours = ["order ", "tolerance ", "within "].iter().any(|word| phrase.starts_with(word));
    if is_ours { capitalised(phrase) } else { phrase.into() }
}
