//! The field's usual table: the starts that each method solves, and their iterations.

use super::summary::{Summary, note_on_traps};
use super::tally::Iterations;
use crate::markup::{Table, success_entry};
use magic_common::terminal::words::significant;

pub fn table(summary: &Summary) -> Table {
    let tallies = || summary.groups.iter().map(|group| &group.tally);
    let is_foreign = tallies().any(|tally| tally.foreign > 0);
    let limits = match &summary.manifest {
        Some(manifest) if !is_foreign => format!(" within {} per start", manifest.settings.limits),
        _ => String::new(),
    };
    let traps = note_on_traps(tallies());
    let mut table = Table {
        label: "iterations".into(),
        caption: format!("The starts solved{limits}, and the iterations of those starts.{traps}"),
        keys: ["Case", "Method"].map(String::from).into(),
        titles: ["Solved", "Mean", "Least", "Median", "Greatest"].map(String::from).into(),
        ..Table::default()
    };
    for (subject, groups) in summary.by_subject() {
        for group in groups {
            let tally = &group.tally;
            let case = format!("{} {}", summary.kind(&subject), group.name);
            let method = summary.label(&group.group.method).text.clone();
            let solved =
                success_entry(tally.solved(), (tally.open(), "open"), tally.starts(), true);
            let numbers = match tally.iterations() {
                Some(Iterations { least, greatest, mean, quartiles: [_, median, _] }) => {
                    [significant(mean), least.to_string(), median.to_string(), greatest.to_string()]
                }
                None => ["–"; 4].map(String::from),
            };
            table.add_row([case, method, solved].into_iter().chain(numbers));
        }
    }
    if tallies().any(|tally| tally.solved() > 0 && tally.stopped().next().is_some()) {
        let note =
            "Where starts were stopped, the iterations are those of the quicker starts only.";
        table.notes.push(note.into());
    }
    table
}
