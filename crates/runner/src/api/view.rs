//! The keywords that change only the report. The experiment and `report` share them.

use super::read;
use super::value::Value;
use anyhow::{Context, Result, ensure};
use magic_report::Measure;
use std::collections::BTreeMap;

const MOST_LABELS: usize = 1000;

pub type Labels = BTreeMap<String, String>;

pub fn measure(value: &Value) -> Result<Measure> {
    read::choice(&Measure::ALL.map(|measure| (measure.name(), measure)), value)
}

/// The name and the text of `NAME=TEXT`. A name may have `=` within its brackets.
fn name_and_text(entry: &str) -> Option<(&str, &str)> {
    let is_outside_brackets =
        |&at: &usize| entry[..at].matches('[').count() == entry[..at].matches(']').count();
    let at = entry.match_indices('=').map(|(at, _)| at).find(is_outside_brackets)?;
    let (name, text) = (entry[..at].trim(), entry[at + 1..].trim());
    (!name.is_empty() && !text.is_empty()).then_some((name, text))
}

pub fn labels(value: &Value) -> Result<Labels> {
    let mut labels = Labels::new();
    for item in value.items() {
        let entry = item.word()?;
        let (name, text) = name_and_text(&entry)
            .with_context(|| format!("expected NAME=TEXT, such as order=n, and not {entry:?}"))?;
        ensure!(
            !entry.contains(char::is_control),
            "{entry:?} holds a line break or another control character"
        );
        ensure!(labels.insert(name.into(), text.into()).is_none(), "{name} is given twice");
    }
    ensure!(labels.len() <= MOST_LABELS, "that is past the limit of {MOST_LABELS} labels");
    Ok(labels)
}

pub fn latex_labels(value: &Value) -> Result<Labels> {
    let labels = labels(value)?;
    for (name, code) in &labels {
        check_latex(code).with_context(|| format!("{name}={code}"))?;
    }
    Ok(labels)
}

/// Refuses the slips that would spoil the whole table around the code.
fn check_latex(code: &str) -> Result<()> {
    let mut depth = 0;
    let mut is_in_maths = false;
    let mut characters = code.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => ensure!(characters.next().is_some(), "it ends with a backslash"),
            '{' => depth += 1,
            '}' => depth -= 1,
            '$' => is_in_maths = !is_in_maths,
            _ => ensure!(!"%&#".contains(character), "write \\{character} for {character}"),
        }
        ensure!(depth >= 0, "a brace closes that was not opened");
    }
    ensure!(depth == 0, "a brace is not closed");
    ensure!(!is_in_maths, "a $ is not closed");
    Ok(())
}

/// Defines a request as [`request`](super::request::request) does, and adds these keywords. The
/// request must have a `baseline`.
macro_rules! request_with_a_view {
    ($request:ident { $($keywords:tt)+ }) => {
        $crate::api::request::request! {
            $request {
                $($keywords)+
                /// The work by which the report compares the methods: projections, iterations or
                /// seconds [default: projections, or seconds where a method makes none]
                measure: Option<magic_report::Measure> = $crate::api::view::measure, "WORK";
                /// Compare the methods on one instance by their cost with restarts. Without
                /// restarts, the report compares the starts as they ran
                restarts: bool = $crate::api::read::flag, "", "true";
                /// Plain text for a method, a problem, a parameter or `order`, in all tables and
                /// figures. Give the option once for each name
                label: $crate::api::view::Labels = $crate::api::view::labels, "NAME=TEXT...";
                /// The same as LaTeX, such as 'dr=$T_\lambda$', for the .tex files alone
                latex_label: $crate::api::view::Labels = $crate::api::view::latex_labels, "NAME=CODE...";
            }
        }

        impl $request {
            pub fn view(&self) -> magic_report::View {
                magic_report::View {
                    baseline: self.baseline.clone(),
                    measure: self.measure,
                    is_without_restarts: !self.restarts,
                    labels: self.label.clone(),
                    latex_labels: self.latex_label.clone(),
                }
            }
        }
    };
}
pub(super) use request_with_a_view;
