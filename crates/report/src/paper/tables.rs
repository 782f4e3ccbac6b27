//! The comparison as two tables: the successes, and the times.

use super::comparison::{Agreement, Comparison, PaperRow};
use crate::markup::{TOO_LOW, Table, or_dash, success_entry};
use magic_common::terminal::words::{amount, per_cent, significant};

const SUCCESSES: [&str; 7] = [
    "Paper, of 100",
    "Ours, within its work",
    "Verdict",
    "95 % interval",
    "p (Holm)",
    "Its work (estimate)",
    "Ours, at our limit",
];

impl Comparison {
    /// There is none unless the paper's method ran on one of its cases. `traps` ends a caption.
    pub fn tables(&self, traps: &str) -> Vec<Table> {
        let rows =
            Vec::from_iter(self.rows.iter().filter(|row| row.verdict != Agreement::NotInPaper));
        if rows.is_empty() {
            return Vec::new();
        }
        let timed = Vec::from_iter(
            rows.iter()
                .copied()
                .filter(|row| row.solved_at_our_limit > 0 || row.paper_mean_seconds.is_some()),
        );
        let mut tables = vec![table_of_successes(&rows, traps)];
        tables.extend((!timed.is_empty()).then(|| table_of_times(&timed)));
        tables
    }
}

fn table_of_successes(rows: &[&PaperRow], traps: &str) -> Table {
    let mut table = Table {
        label: "paper-successes".into(),
        caption: format!(
            "Solved starts beside the paper's. This program makes far more iterations in a second. \
             So the verdict counts the starts solved within the paper's work, which is an \
             estimate of the iterations that it made in 1800 s.{traps}"
        ),
        keys: vec!["Case".into()],
        titles: SUCCESSES.map(String::from).into(),
        ..Table::default()
    };
    for row in rows {
        table.add_row(successes(row));
    }
    table.notes.push(
        "The interval is Wilson's, and p is Fisher's exact test with Holm's correction. “Agrees” \
         means no difference at the 5 % level. A ? is illegible in our copy of the paper."
            .into(),
    );
    table
}

fn table_of_times(rows: &[&PaperRow]) -> Table {
    let mut table = Table {
        label: "paper-times".into(),
        caption: "The mean (max) time of the solved starts, beside the paper's. The ratio is the \
                  paper's mean over ours within its work, across different machines."
            .into(),
        keys: vec!["Case".into()],
        titles: ["Paper's time", "Our time", "Ratio"].map(String::from).into(),
        ..Table::default()
    };
    for row in rows {
        table.add_row(times(row));
    }
    if rows.iter().any(|row| row.time.contains("GPU")) {
        table.notes.push("GPU time gets no ratio.".into());
    }
    if rows.iter().any(|row| row.time.starts_with('>')) {
        table.notes.push(TOO_LOW.into());
    }
    table
}

fn successes(row: &PaperRow) -> [String; 8] {
    let count = |solved, unknown, word| success_entry(solved, (unknown, word), row.starts, true);
    let within = row.solved_within_estimate.zip(row.undecided_within_estimate);
    let interval = row.wilson_low.zip(row.wilson_high);
    [
        format!("{} {}", row.formulation, row.order),
        row.paper_solved.map_or("?".into(), |solved| solved.to_string()),
        or_dash(within.map(|(solved, undecided)| count(solved, undecided, "undecided"))),
        row.verdict
            .words()
            .trim_start_matches("no verdict: ")
            .trim_end_matches(" in our copy")
            .into(),
        or_dash(
            interval.map(|(low, high)| format!("{}–{} %", per_cent(low, 0), per_cent(high, 0))),
        ),
        or_dash(row.p_holm.map(|p| if p < 0.001 { "< 0.001".into() } else { format!("{p:.3}") })),
        or_dash(row.paper_iterations_estimate.map(|iterations| amount(iterations as f64))),
        count(row.solved_at_our_limit, row.open, "open"),
    ]
}

fn times(row: &PaperRow) -> [String; 4] {
    let longest = row.paper_max_seconds.map_or("?".into(), |max| format!("{max:.2} s"));
    let open = if row.open > 0 { format!(", {} open", row.open) } else { String::new() };
    [
        format!("{} {}", row.formulation, row.order),
        or_dash(row.paper_mean_seconds.map(|mean| format!("{mean:.2} s ({longest})"))),
        row.time.clone() + &open,
        or_dash(row.time_ratio_across_machines.map(significant)),
    ]
}
