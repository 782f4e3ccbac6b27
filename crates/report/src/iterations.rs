//! The field's usual table: the starts that each method solves, and their iterations.

use super::facets::{Facet, Facets, caption};
use super::summary::{GroupSummary, Summary, note_on_traps};
use super::tally::Iterations;
use crate::markup::{Table, success_entry};
use magic_common::terminal::words::significant;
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
    // A method knows the tolerance only once one of its starts has run.
    let tolerance = |one: &GroupSummary| {
        let tolerances =
            subjects[&one.group.subject()].iter().filter_map(|one| one.profile.tolerance);
        tolerances.reduce(Tolerance::spanning)
    };
    let cases = groups
        .iter()
        .map(|one| Facet::of_a_case(summary, &one.group.subject(), &one.name, tolerance(one)));
    let cases = Facets::of(&Vec::from_iter(cases));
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
        titles: ["Solved", "Mean", "Least", "Median", "Greatest"].map(String::from).into(),
        is_grouped: true,
        ..Table::default()
    };
    for (case, group) in groups.iter().enumerate() {
        let tally = &group.tally;
        let method = names.partition_point(|&name| *name < group.group.method);
        let solved = success_entry(tally.solved(), (tally.open(), "open"), tally.starts(), true);
        let numbers = match tally.iterations() {
            Some(Iterations { least, greatest, mean, quartiles: [_, median, _] }) => {
                [significant(mean), least.to_string(), median.to_string(), greatest.to_string()]
            }
            None => ["–"; 4].map(String::from),
        };
        table.add_row(
            cases.values(case).chain(methods.values(method)).chain([solved]).chain(numbers),
        );
    }
    if tallies().any(|tally| tally.solved() > 0 && tally.stopped().next().is_some()) {
        let note =
            "Where starts were stopped, the iterations are those of the quicker starts only.";
        table.notes.push(note.into());
    }
    table
}
