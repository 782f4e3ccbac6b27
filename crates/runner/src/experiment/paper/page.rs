//! The comparison as a part of report.html.

use super::comparison::{Agreement, Comparison, Row};
use crate::experiment::markup::{TOO_LOW, grid, or_dash, success_entry};
use crate::terminal::words::{amount, per_cent, significant};
use maud::{Markup, html};

impl Comparison {
    /// Its section of report.html. `None` unless the paper's method was run.
    pub fn section(&self) -> Option<Markup> {
        self.rows.iter().any(|row| row.method == super::METHOD).then(|| tables(&self.rows))
    }
}

fn tables(rows: &[Row]) -> Markup {
    let cases = rows.iter().filter(|row| row.verdict != Agreement::NotInPaper);
    let timed =
        cases.clone().filter(|row| row.solved_at_our_limit > 0 || row.paper_mean_seconds.is_some());
    let header = [
        "Case",
        "Paper, of 100",
        "Ours, within its work",
        "Verdict",
        "95 % interval",
        "p (Holm)",
        "Its work (estimate)",
        "Ours, at our limit",
    ];
    html! {
        h2 { "Beside the paper" }
        p {
            "This program makes far more iterations in a second than the paper's. So the verdict "
            "counts the starts solved within the paper's work, which is an estimate of the "
            "iterations that it made in 1800 s."
        }
        (grid(header, cases.map(successes)))
        p.note {
            "The interval is Wilson's, and p is Fisher's exact test with Holm's correction. "
            "“Agrees” means no difference at the 5 % level. A ? is illegible in our copy of the "
            "paper."
        }
        (grid(["Case", "Paper's time", "Our time", "Ratio"], timed.map(times)))
        p.note {
            "Times are the mean (max) of the solved starts. The ratio is the paper's mean over "
            "ours within its work, across different machines."
            @if rows.iter().any(|row| row.time.contains("GPU")) { " GPU time gets no ratio." }
            @if rows.iter().any(|row| row.time.starts_with('>')) { " " (TOO_LOW) }
        }
    }
}

fn successes(row: &Row) -> [String; 8] {
    let count = |solved, unknown, word| success_entry(solved, (unknown, word), row.starts, true);
    let within = row.solved_within_estimate.zip(row.undecided_within_estimate);
    let interval = row.wilson_low.zip(row.wilson_high);
    [
        format!("{} {}", row.formulation, row.order),
        row.paper_solved.map_or("?".into(), |solved| solved.to_string()),
        or_dash(within.map(|(solved, undecided)| count(solved, undecided, "undecided"))),
        row.verdict.words().trim_start_matches("no verdict: ").into(),
        or_dash(
            interval.map(|(low, high)| format!("{}–{} %", per_cent(low, 0), per_cent(high, 0))),
        ),
        or_dash(row.p_holm.map(|p| if p < 0.001 { "< 0.001".into() } else { format!("{p:.3}") })),
        or_dash(row.paper_iterations_estimate.map(|iterations| amount(iterations as f64))),
        count(row.solved_at_our_limit, row.open, "open"),
    ]
}

fn times(row: &Row) -> [String; 4] {
    let longest = row.paper_max_seconds.map_or("?".into(), |max| format!("{max:.2} s"));
    let open = if row.open > 0 { format!(", {} open", row.open) } else { String::new() };
    [
        format!("{} {}", row.formulation, row.order),
        or_dash(row.paper_mean_seconds.map(|mean| format!("{mean:.2} s ({longest})"))),
        row.time.clone() + &open,
        or_dash(row.time_ratio_across_machines.map(significant)),
    ]
}
