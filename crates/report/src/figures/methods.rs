//! All methods in one panel: the share solved against work, and the performance profile.

use super::curve::{Curve, Shape, Steps};
use super::figure::{Figure, Panel, STOPPED_STARTS};
use super::marks::Mark;
use crate::comparison::{ComparisonRow, MethodComparison, MethodResult, Rule};
use crate::profile::Measure;
use crate::statistics::instances::Need;
use crate::summary::{GroupSummary, Summary, note_on_missing};
use magic_common::terminal::words::{capitalised, counted, joined, listed, some_of};
use magic_experiment::model::Device;
use std::collections::{BTreeMap, BTreeSet};

const LOWER_BOUNDS: &str = "A curve ends, or turns thin, where it is only a lower bound, since \
                            a case of unknown cost may lie there.";

/// The notes of a panel of these groups.
fn notes<'a>(
    summary: &Summary,
    groups: impl Iterator<Item = &'a GroupSummary>,
    measure: Measure,
) -> Vec<String> {
    let mut engines = BTreeMap::<_, BTreeSet<_>>::new();
    let mut open = 0;
    let mut missing = Vec::new();
    for group in groups {
        if !measure.applies_to(group.profile) {
            missing.push(&summary.label(&group.group.method).text);
        }
        engines.entry(group.profile.engine).or_default().insert(&group.group.method);
        open += group.tally.open();
    }
    let mut notes = Vec::from_iter(note_on_missing(missing));
    if measure == Measure::Seconds {
        let uses = engines.iter().map(|(engine, all)| {
            let labels = Vec::from_iter(all.iter().map(|method| &summary.label(method).text));
            format!("{} for {}", engine.name(), listed(&labels))
        });
        notes.push(format!("Engine: {}.", joined(uses, "; ")));
    }
    if open > 0 {
        notes.push(format!("Still open: {}.", counted(open, "start")));
    }
    notes
}

pub fn solved(summary: &Summary) -> Figure {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for (subject, groups) in summary.by_subject().into_iter().filter(|(_, all)| all.len() > 1) {
        let methods = Vec::from_iter(groups.iter().map(|summary| &summary.group.method));
        let key = (subject.problem, subject.formulation, subject.file.is_some(), methods);
        alike.entry(key).or_default().push(groups);
    }
    let panels = |subjects: &Vec<_>| {
        summary
            .view
            .measures()
            .into_iter()
            .map(|measure| solved_panel(summary, subjects, measure))
            .collect()
    };
    Figure::of_rows(alike.values().map(panels).collect())
}

/// Each subject has a group for each of the same methods.
fn solved_panel(summary: &Summary, subjects: &[Vec<&GroupSummary>], measure: Measure) -> Panel {
    let methods = summary.methods_of_the_whole();
    let mut curves = Vec::new();
    for index in 0..subjects[0].len() {
        let groups = Vec::from_iter(subjects.iter().map(|groups| groups[index]));
        if groups.iter().all(|group| measure.applies_to(group.profile)) {
            let method = &groups[0].group.method;
            let tallies = Vec::from_iter(groups.iter().map(|group| &group.tally));
            let mark = Mark::of(method, &methods);
            let shape = Shape::Steps(Steps::of_starts(&tallies, measure));
            curves.push(Curve { label: summary.label(method).text.clone(), mark, shape });
        }
    }
    let groups = || subjects.iter().flatten().copied();
    let places = summary.view.places(subjects.iter().map(|groups| groups[0].group.subject()));
    let title = format!("{} {places}", summary.kind(&subjects[0][0].group.subject()));
    let x_title = measure.title(Device::of_all(groups().flat_map(|group| group.tally.device())));
    let notes = notes(summary, groups(), measure);
    Panel::of_steps(title, [&x_title, "Starts solved (%)"], measure, curves, notes, STOPPED_STARTS)
}

pub fn performance_profile(comparison: &MethodComparison, summary: &Summary) -> Figure {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for row in
        comparison.rows.iter().filter(|row| row.results.len() > 1 && !row.is_over_all_files())
    {
        let methods = Vec::from_iter(row.results.iter().map(|result| &result.method));
        alike.entry(methods).or_default().push(row);
    }
    let panels = |rows: &Vec<&ComparisonRow>| {
        summary
            .view
            .measures()
            .into_iter()
            .map(|measure| profile_panel(summary, rows, measure))
            .collect()
    };
    Figure::of_rows(alike.values().map(panels).collect())
}

/// After Dolan and Moré: the share of the cases in which a method costs at most so many times the
/// least. The same methods ran in all `rows`.
fn profile_panel(summary: &Summary, rows: &[&ComparisonRow], measure: Measure) -> Panel {
    let has_the_measure =
        |&index: &usize| rows.iter().all(|row| measure.applies_to(row.results[index].profile));
    let drawn = Vec::from_iter((0..rows[0].results.len()).filter(has_the_measure));
    let mut cases = Vec::new();
    for row in rows {
        let mut instances = BTreeMap::<_, Vec<Need>>::new();
        let costs = drawn.iter().flat_map(|&index| row.results[index].cost(measure));
        for (key, need) in costs.flat_map(|cost| &cost.of_instances) {
            instances.entry(key).or_default().push(*need);
        }
        cases.extend(instances.into_values().filter(|needs| needs.len() == drawn.len()));
    }
    let least =
        |needs: &Vec<Need>| needs.iter().map(|need| need.most).fold(f64::INFINITY, f64::min);
    let least = Vec::from_iter(cases.iter().map(least));
    let methods = summary.methods_of_the_whole();
    let mut curves = Vec::new();
    for (place, &index) in drawn.iter().enumerate() {
        let MethodResult { method, label, .. } = &rows[0].results[index];
        let needs = cases.iter().map(|needs| needs[place]).zip(least.iter().copied());
        let shape = Shape::Steps(profile_steps(needs));
        curves.push(Curve { label: label.clone(), mark: Mark::of(method, &methods), shape });
    }
    if curves.iter().filter_map(Curve::steps).all(|curve| curve.steps.is_empty()) {
        curves.clear();
    }
    let has_instances =
        rows.iter().any(|row| row.subject.file.is_some() || row.rule == Rule::Median);
    let noun = if has_instances {
        "instance"
    } else if rows.iter().any(|row| row.rule == Rule::MedianOfStarts) {
        "start"
    } else {
        "case"
    };
    let y_title = format!("{}s (%)", capitalised(noun));
    let mut kinds = Vec::from_iter(rows.iter().map(|row| match row.subject.problem.plugin() {
        // The values of a sweep are too many for a title.
        Some(_) => summary.problem(&row.subject.problem).title.clone(),
        None => row.kind.clone(),
    }));
    kinds.dedup();
    let subjects = BTreeSet::from_iter(rows.iter().map(|row| &row.subject));
    let groups = summary.groups.iter().filter(|group| subjects.contains(&group.group.subject()));
    let title = format!("{}: {}", counted(cases.len(), noun), some_of(kinds, ", "));
    let x_title = format!("Cost over the best, in {}", measure.name());
    let notes = notes(summary, groups, measure);
    Panel::of_steps(title, [&x_title, &y_title], measure, curves, notes, LOWER_BOUNDS)
}

/// Each case has the need of this method, and the least work with which any method solves it.
fn profile_steps(cases: impl ExactSizeIterator<Item = (Need, f64)>) -> Steps {
    let weight = 1.0 / cases.len() as f64;
    let mut events = Vec::new();
    let mut known_to = f64::INFINITY;
    for (need, least) in cases.filter(|(_, least)| least.is_finite()) {
        match need.value() {
            Some(value) => events.push((value / least, weight)),
            None => known_to = known_to.min((need.least / least).max(1.0)),
        }
    }
    Steps::new(events, known_to.is_finite().then_some(known_to))
}
