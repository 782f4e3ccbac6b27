//! The choices that change only the report. No result folder stores them.

use crate::profile::Measure;
use magic_experiment::model::{MethodName, Subject, places};
use std::collections::BTreeMap;

/// The name under which the order can be given a label.
pub const ORDER: &str = "order";

#[derive(Clone, Default)]
pub struct View {
    /// It takes the place of the run's own baseline.
    pub baseline: Option<MethodName>,
    /// Without one, projections decide, unless a method that makes none is not beaten in time.
    pub measure: Option<Measure>,
    /// Whether the starts of one instance are compared as they ran.
    pub is_without_restarts: bool,
    /// Plain text for some methods, problems and parameters, and for the order, by their names.
    pub labels: BTreeMap<String, String>,
    /// LaTeX that takes their place in the .tex files.
    pub latex_labels: BTreeMap<String, String>,
}

impl View {
    /// The work that tables and figures go by.
    pub(crate) fn work(&self) -> Measure {
        self.measure.unwrap_or(Measure::Projections)
    }

    /// That work, and the time beside it.
    pub(crate) fn measures(&self) -> Vec<Measure> {
        let mut measures = vec![self.work(), Measure::Seconds];
        measures.dedup();
        measures
    }

    /// The title of a column or an axis of orders.
    pub(crate) fn order(&self) -> &str {
        self.labels.get(ORDER).map_or("Order", String::as_str)
    }

    /// Such as `orders 3–5`, `n=3–5` or `on a.dat`.
    pub(crate) fn places(&self, subjects: impl IntoIterator<Item = Subject>) -> String {
        let places = places(subjects);
        match (self.labels.get(ORDER), places.split_once(' ')) {
            (Some(symbol), Some(("order" | "orders", orders))) if symbol.chars().count() <= 2 => {
                format!("{symbol}={orders}")
            }
            (Some(word), Some(("order" | "orders", orders))) => format!("{word} {orders}"),
            _ => places,
        }
    }

    /// The same choices without LaTeX, which no folder may store.
    pub fn without_latex(&self) -> Self {
        Self { latex_labels: BTreeMap::new(), ..self.clone() }
    }

    /// The words of a command line that make these choices, apart from the baseline.
    pub fn as_options(&self) -> Vec<String> {
        let mut words = Vec::new();
        if let Some(measure) = self.measure {
            words.extend(["--measure".into(), measure.name().into()]);
        }
        if self.is_without_restarts {
            words.push("--no-restarts".into());
        }
        for (option, labels) in [("--label", &self.labels), ("--latex-label", &self.latex_labels)] {
            for (name, text) in labels {
                words.extend([option.into(), format!("{name}={text}")]);
            }
        }
        words
    }
}
