//! Each method over all cases of a problem: its solved starts, and their work.

use super::facets::{Facet, Facets, caption};
use super::profile::Measure;
use super::summary::{GroupSummary, Summary, note_on_missing};
use super::tally::Tally;
use crate::markup::{Table, success_entry};
use crate::statistics::quantile;
use magic_common::terminal::words::{counted, significant, time};
use magic_experiment::model::{Device, MethodName, Status};
use std::collections::{BTreeMap, BTreeSet};

/// The titles of [`entries`].
pub const TITLES: [&str; 5] = ["Solved", "Mean", "Least", "Median", "Greatest"];

/// One table for each problem and formulation that has a solved start.
pub fn tables(summary: &Summary) -> Vec<Table> {
    let mut problems = BTreeMap::<_, Vec<&GroupSummary>>::new();
    for one in &summary.groups {
        problems.entry((one.group.problem.stem(), one.group.formulation)).or_default().push(one);
    }
    problems.retain(|_, groups| groups.iter().any(|one| one.tally.solved() > 0));
    let numbered = problems.values().zip(1..);
    numbered.map(|(groups, number)| table(summary, groups, format!("overall-{number}"))).collect()
}

fn table(summary: &Summary, groups: &[&GroupSummary], label: String) -> Table {
    let measure = summary.view.work();
    let mut by_method = BTreeMap::<&MethodName, Vec<&GroupSummary>>::new();
    for &one in groups {
        by_method.entry(&one.group.method).or_default().push(one);
    }
    let methods =
        Facets::of_methods(&Vec::from_iter(by_method.keys().map(|name| summary.label(name))));
    let cases = groups.iter().map(|one| {
        Facet::of_a_case(summary, &one.group.subject(), &one.name, one.profile.tolerance)
    });
    let cases = Facets::of(&Vec::from_iter(cases));
    let count = BTreeSet::from_iter(groups.iter().map(|one| one.group.subject())).len();
    let work = match measure {
        Measure::Seconds => Device::of_all(groups.iter().flat_map(|one| one.tally.device())).time(),
        _ => measure.name(),
    };
    let over =
        if count > 1 { format!(", over all {}", counted(count, "case")) } else { String::new() };
    let mut table = Table {
        label,
        caption: caption([&cases, &methods], &format!("the {work} of the solved starts{over}.")),
        keys: methods.titles.clone(),
        titles: TITLES.map(String::from).into(),
        is_grouped: true,
        ..Table::default()
    };
    let mut missing = Vec::new();
    for (index, (method, groups)) in by_method.iter().enumerate() {
        let tally = Tally::sum(groups.iter().map(|one| &one.tally));
        let has_the_measure =
            groups.iter().all(|one| one.tally.solved() == 0 || measure.applies_to(one.profile));
        if !has_the_measure {
            missing.push(&summary.label(method).text);
        }
        let entries = entries(&tally, has_the_measure.then_some(measure));
        table.add_row(methods.values(index).chain(entries));
    }
    if groups.iter().any(|one| one.tally.stopped().next().is_some()) {
        table.notes.push(
            "Where starts were stopped, the numbers are those of the quicker starts only.".into(),
        );
    }
    if by_method.values().any(|groups| groups.len() < count) {
        table.notes.push("Not every method ran on every case.".into());
    }
    table.notes.extend(note_on_missing(missing));
    table
}

/// The number solved, and the work of those starts. Without a measure, the work is dashes.
pub fn entries(tally: &Tally, measure: Option<Measure>) -> Vec<String> {
    let solved = success_entry(tally.solved(), (tally.open(), "open"), tally.starts(), true);
    let numbers = measure.and_then(|measure| numbers(tally, measure));
    let numbers = numbers.unwrap_or_else(|| ["–"; 4].map(String::from));
    [solved].into_iter().chain(numbers).collect()
}

/// The mean, the least, the median and the greatest work of the solved starts.
fn numbers(tally: &Tally, measure: Measure) -> Option<[String; 4]> {
    let mut work = Vec::from_iter(tally.with(Status::Solved).iter().map(|work| measure.of(work)));
    let mean = (!work.is_empty()).then(|| work.iter().sum::<f64>() / work.len() as f64)?;
    let [least, median, greatest] = [0.0, 0.5, 1.0].map(|share| quantile(&mut work, share));
    Some(match measure {
        Measure::Seconds => [mean, least, median, greatest].map(time),
        _ => [significant(mean), least.to_string(), median.to_string(), greatest.to_string()],
    })
}
