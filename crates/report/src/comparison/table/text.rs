//! The table of costs for the terminal. Each method has a line, so any number of them fit.

use super::{Entry, caveats, engine};
use crate::comparison::ranking::Rank;
use crate::comparison::{MethodComparison, MethodResult};
use crate::profile::Measure;
use magic_common::terminal::words::{LINE_WIDTH, capitalised, paragraph, wrapped};

const IS_ALIGNED_RIGHT: [bool; 7] = [false, true, true, false, true, false, false];

pub fn table(comparison: &MethodComparison) -> String {
    let time = capitalised(comparison.time());
    let header = ["", "Solved", "Projections", "", &time, "", "Engine"].map(String::from);
    let results = comparison.rows.iter().flat_map(|row| &row.results);
    let widths = widths(results.map(fields).chain([header.clone()]));
    let mut text = paragraph(&comparison.heading("work")) + "\n\n";
    text += &line(&header, &widths);
    for row in &comparison.rows {
        text += &(paragraph(&row.name) + "\n");
        for result in &row.results {
            text += &line(&fields(result), &widths);
            let caveats = caveats(result).join("; ");
            for caveat in wrapped(&caveats, LINE_WIDTH - 6) {
                text += &format!("      {caveat}\n");
            }
        }
    }
    format!("{text}\n{}", paragraph(&comparison.legend(&Measure::FAIR, Rank::symbol)))
}

fn fields(result: &MethodResult) -> [String; 7] {
    let [projections, seconds] = Measure::FAIR.map(|measure| Entry::of(result, measure));
    let value = |entry: &Entry| format!("{} {}", entry.rank.symbol(), entry.value);
    let interval = |entry: &Entry| match &*entry.interval {
        "" => String::new(),
        interval => format!("({})", interval.replace(" – ", "–")),
    };
    [
        format!("  {}", result.label),
        format!("{}/{}", result.counts.solved, result.counts.starts),
        value(&projections),
        interval(&projections),
        value(&seconds),
        interval(&seconds),
        engine(result).trim_start_matches("engine ").into(),
    ]
}

/// The column of names gets at most the room that the others leave.
fn widths(lines: impl Iterator<Item = [String; 7]>) -> [usize; 7] {
    let mut widths = [0; 7];
    for fields in lines {
        for (width, field) in widths.iter_mut().zip(fields) {
            *width = field.chars().count().max(*width);
        }
    }
    let others: usize = widths[1..].iter().map(|width| width + 2).sum();
    widths[0] = widths[0].min(LINE_WIDTH.saturating_sub(others));
    widths
}

/// A name that is too long for its column stands on a line of its own.
fn line(fields: &[String; 7], widths: &[usize; 7]) -> String {
    let mut text = String::new();
    for ((field, &width), is_aligned_right) in fields.iter().zip(widths).zip(IS_ALIGNED_RIGHT) {
        if field.chars().count() > width {
            text += &format!("{field}\n{:width$}  ", "");
        } else if is_aligned_right {
            text += &format!("{field:>width$}  ");
        } else {
            text += &format!("{field:<width$}  ");
        }
    }
    text.trim_end().to_owned() + "\n"
}
