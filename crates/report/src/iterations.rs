//! The field's usual table: the starts that each method solves, and their iterations.

use super::facets::{Facet, Facets, caption};
use super::overall::{TITLES, entries};
use super::profile::Measure;
use super::summary::{Summary, note_on_traps};
use crate::markup::Table;
use magic_experiment::model::Tolerance;

pub fn table(summary: &Summary) -> Table {
    let tallies = || summary.groups.iter().map(|group| &group.tally);
    let is_foreign = tallies().any(|tally| tally.foreign > 0);
    let limits = match &summary.manifest {
        Some(manifest) if !is_foreign => format!(" within {} per start", manifest.settings.limits),
        _ => String::new(),
    };
    let traps = note_on_traps(tallies());
    let subjects = summary.by_subject();
    let groups = Vec::from_iter(subjects.values().flatten());
    let mut cases = Vec::new();
    for (subject, groups) in &subjects {
        // A method knows the tolerance only once one of its starts has run.
        let tolerances = groups.iter().filter_map(|one| one.profile.tolerance);
        let tolerance = tolerances.reduce(Tolerance::spanning);
        cases.extend(
            groups.iter().map(|one| Facet::of_a_case(summary, subject, &one.name, tolerance)),
        );
    }
    let cases = Facets::of(&cases);
    let names = summary.methods();
    let mut methods =
        Facets::of_methods(&Vec::from_iter(names.iter().map(|name| summary.label(name))));
    if !cases.titles.is_empty() {
        methods.name_a_single_one_in_the_caption();
    }
    let content = format!("the starts solved{limits}, and the iterations of those starts.{traps}");
    let mut table = Table {
        label: "iterations".into(),
        caption: caption([&cases, &methods], &content),
        keys: [&cases.titles[..], &methods.titles].concat(),
        titles: TITLES.map(String::from).into(),
        is_grouped: true,
        ..Table::default()
    };
    for (case, group) in groups.iter().enumerate() {
        let method = names.partition_point(|&name| *name < group.group.method);
        let entries = entries(&group.tally, Some(Measure::Iterations));
        table.add_row(cases.values(case).chain(methods.values(method)).chain(entries));
    }
    if tallies().any(|tally| tally.solved() > 0 && tally.stopped().next().is_some()) {
        let note =
            "Where starts were stopped, the iterations are those of the quicker starts only.";
        table.notes.push(note.into());
    }
    table
}
