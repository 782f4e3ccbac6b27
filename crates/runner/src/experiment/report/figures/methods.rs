//! All methods in one panel: the share solved against work, and the performance profile.

use super::Figure;
use super::curve::Curve;
use super::figure::{Plot, STOPPED_STARTS};
use super::marks::Mark;
use crate::experiment::model::{Device, MethodName};
use crate::experiment::report::comparison::{MethodComparison, MethodResult, Row, Rule};
use crate::experiment::report::profile::Measure;
use crate::experiment::report::summary::{GroupSummary, Summary, places};
use crate::experiment::statistics::instances::Need;
use crate::terminal::words::{counted, joined};
use std::collections::{BTreeMap, BTreeSet};

const LOWER_BOUNDS: &str = "A curve ends, or turns thin, where it is only a lower bound, since \
                            a case of unknown cost may lie there.";

/// The notes of a panel of these groups.
fn notes<'a>(groups: impl Iterator<Item = &'a GroupSummary>, measure: Measure) -> Vec<String> {
    let mut engines = BTreeMap::<_, BTreeSet<_>>::new();
    let mut open = 0;
    for summary in groups {
        engines.entry(summary.profile.engine).or_default().insert(&summary.group.method);
        open += summary.tally.open();
    }
    let mut notes = Vec::new();
    if measure == Measure::Seconds {
        let uses = engines
            .iter()
            .map(|(engine, all)| format!("{} for {}", engine.name(), joined(all, ", ")));
        notes.push(format!("Engine: {}.", joined(uses, "; ")));
    }
    if open > 0 {
        notes.push(format!("Still open: {}.", counted(open, "start")));
    }
    notes
}

fn figure(summary: &Summary, plots: Vec<Vec<Plot>>) -> Figure {
    let methods = summary.methods();
    let entry = |&method: &&MethodName| (method.to_string(), Mark::of(method, &methods));
    Figure::of_plots(plots, methods.iter().map(entry).collect())
}

pub fn solved(summary: &Summary) -> Figure {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for (subject, groups) in summary.by_subject().into_iter().filter(|(_, all)| all.len() > 1) {
        let methods = Vec::from_iter(groups.iter().map(|summary| &summary.group.method));
        let key = (subject.problem, subject.formulation, subject.file.is_some(), methods);
        alike.entry(key).or_default().push(groups);
    }
    let panels =
        |subjects: &Vec<_>| Measure::FAIR.map(|measure| solved_plot(summary, subjects, measure));
    figure(summary, alike.values().map(|subjects| panels(subjects).into()).collect())
}

/// Each subject has a group for each of the same methods.
fn solved_plot(summary: &Summary, subjects: &[Vec<&GroupSummary>], measure: Measure) -> Plot {
    let methods = summary.methods();
    let mut curves = Vec::new();
    for index in 0..subjects[0].len() {
        let groups = Vec::from_iter(subjects.iter().map(|groups| groups[index]));
        if groups.iter().all(|group| measure.applies_to(group.profile)) {
            let method = &groups[0].group.method;
            let tallies = Vec::from_iter(groups.iter().map(|group| &group.tally));
            let mark = Mark::of(method, &methods);
            curves.push(Curve::of_starts(method.to_string(), mark, &tallies, measure));
        }
    }
    let groups = || subjects.iter().flatten().copied();
    let places = places(subjects.iter().map(|groups| groups[0].group.subject()));
    Plot {
        title: format!("{} {places}", subjects[0][0].group.subject().kind()),
        x_title: measure.title(Device::of_all(groups().flat_map(|group| group.tally.device()))),
        y_title: "Starts solved (%)",
        measure,
        notes: notes(groups(), measure),
        where_inexact: STOPPED_STARTS,
        curves,
    }
}

pub fn performance_profile(comparison: &MethodComparison, summary: &Summary) -> Figure {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for row in
        comparison.rows.iter().filter(|row| row.results.len() > 1 && !row.is_over_all_files())
    {
        let methods = Vec::from_iter(row.results.iter().map(|result| &result.method));
        alike.entry(methods).or_default().push(row);
    }
    let panels =
        |rows: &Vec<&Row>| Measure::FAIR.map(|measure| profile_plot(summary, rows, measure));
    figure(summary, alike.values().map(|rows| panels(rows).into()).collect())
}

/// After Dolan and Moré: the share of the cases in which a method costs at most so many times the
/// least. The same methods ran in all `rows`.
fn profile_plot(summary: &Summary, rows: &[&Row], measure: Measure) -> Plot {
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
    let methods = summary.methods();
    let mut curves = Vec::new();
    for (place, &index) in drawn.iter().enumerate() {
        let MethodResult { method, label, .. } = &rows[0].results[index];
        let needs = cases.iter().map(|needs| needs[place]).zip(least.iter().copied());
        curves.push(profile_curve(label.clone(), Mark::of(method, &methods), needs));
    }
    let has_instances =
        rows.iter().any(|row| row.subject.file.is_some() || row.rule == Rule::Median);
    let (noun, y_title) =
        if has_instances { ("instance", "Instances (%)") } else { ("case", "Cases (%)") };
    let mut kinds = Vec::from_iter(rows.iter().map(|row| &row.kind));
    kinds.dedup();
    let subjects = BTreeSet::from_iter(rows.iter().map(|row| &row.subject));
    let groups = summary.groups.iter().filter(|group| subjects.contains(&group.group.subject()));
    Plot {
        title: format!("{}: {}", counted(cases.len(), noun), joined(kinds, ", ")),
        x_title: format!("Cost over the best, in {}", measure.name()),
        y_title,
        measure,
        notes: notes(groups, measure),
        where_inexact: LOWER_BOUNDS,
        curves,
    }
}

/// Each case has the need of this method, and the least work with which any method solves it.
fn profile_curve(
    label: String,
    mark: Mark,
    cases: impl ExactSizeIterator<Item = (Need, f64)>,
) -> Curve {
    let weight = 1.0 / cases.len() as f64;
    let mut events = Vec::new();
    let mut known_to = f64::INFINITY;
    for (need, least) in cases.filter(|(_, least)| least.is_finite()) {
        match need.value() {
            Some(value) => events.push((value / least, weight)),
            None => known_to = known_to.min((need.least / least).max(1.0)),
        }
    }
    Curve::new(label, mark, events, known_to.is_finite().then_some(known_to))
}
