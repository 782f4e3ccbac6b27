//! methods.tex: floats for `\input` that need no package, and fit the page of an `article`.

use super::{Entry, Grid};
use crate::experiment::markup::latex;
use crate::experiment::report::comparison::MethodComparison;
use crate::experiment::report::comparison::ranking::Rank;
use crate::experiment::report::floats::{breakable, in_one_file, pages};
use crate::experiment::report::profile::Measure;
use crate::terminal::words::{joined, shortened};
use std::ops::Range;

const METHODS_PER_FLOAT: usize = 5;
/// The lines of small print that fit in a float, with room for the caption.
const LINES_PER_FLOAT: usize = 56;
/// The characters of small print that fit in a line of a column.
const COLUMN_WIDTH: usize = 16;

pub fn floats(comparison: &MethodComparison) -> String {
    let mut floats = Vec::new();
    for measure in Measure::FAIR {
        let grid = comparison.grid(measure);
        let caption = latex(&comparison.caption(measure, Rank::symbol));
        let mut number = 0;
        for first in (0..grid.methods.len()).step_by(METHODS_PER_FLOAT) {
            let methods = first..grid.methods.len().min(first + METHODS_PER_FLOAT);
            for rows in pages(&heights(&grid, &methods), LINES_PER_FLOAT) {
                number += 1;
                floats.push(float(&grid, rows, &methods, &caption, number));
            }
        }
    }
    in_one_file(&floats)
}

/// The lines of small print that each row takes.
fn heights(grid: &Grid, methods: &Range<usize>) -> Vec<usize> {
    let lines = |text: &String| text.chars().count().div_ceil(COLUMN_WIDTH);
    let heights = grid.rows.iter().map(|(name, entries)| {
        let of_entries =
            entries[methods.clone()].iter().map(|entry| entry.1.iter().map(lines).sum());
        2 + of_entries.fold(2 * lines(&row_title(name)), usize::max)
    });
    heights.collect()
}

fn row_title(name: &str) -> String {
    shortened(name, 60)
}

fn float(
    grid: &Grid,
    rows: Range<usize>,
    methods: &Range<usize>,
    caption: &str,
    number: usize,
) -> String {
    let mut body = String::new();
    for (name, entries) in &grid.rows[rows] {
        let entries = entries[methods.clone()].iter().map(|(cost, lines)| entry(cost, lines));
        body += &line(&row_title(name), entries);
    }
    let titles = grid.methods[methods.clone()].iter().map(|method| breakable(method));
    let header = line("Case", titles);
    let columns = r"p{0.15\linewidth}".repeat(methods.len());
    let measure = grid.measure.name();
    format!(
        r"\begin{{table}}[htbp]
  \centering\footnotesize\setlength{{\tabcolsep}}{{2pt}}
  \begin{{tabular}}{{@{{}}p{{0.18\linewidth}}{columns}@{{}}}}
    \hline
{header}    \hline
{body}    \hline
  \end{{tabular}}
  \caption{{{caption}}}
  \label{{tab:{measure}-{number}}}
\end{{table}}
"
    )
}

/// Columns of type `p` begin at the top of their row.
fn line(title: &str, entries: impl Iterator<Item = String>) -> String {
    let entries = joined(entries.map(|entry| format!(r" & \raggedleft {entry}")), "");
    format!("    \\raggedright {}{entries} \\tabularnewline\n", breakable(title))
}

fn entry(cost: &Entry, small_print: &[String]) -> String {
    let value = match cost.rank {
        Rank::Unmarked => latex(&cost.value),
        rank => format!(r"{}\,\textbf{{{}}}", latex(rank.symbol()), latex(&cost.value)),
    };
    let lines = joined(small_print.iter().map(|line| latex(line) + r"\par "), "");
    format!(r"\mbox{{{value}}}\par\tiny {lines}\footnotesize\vspace{{-6pt}}\mbox{{}}")
}
