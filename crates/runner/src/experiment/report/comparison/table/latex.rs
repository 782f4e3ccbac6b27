//! methods.tex: floats for `\input` that need no package, and fit the page of an `article`.

use super::{Entry, Grid};
use crate::experiment::markup::latex;
use crate::experiment::report::comparison::MethodComparison;
use crate::experiment::report::comparison::result::Rank;
use crate::experiment::report::profile::Measure;
use crate::terminal::words::{joined, shortened};
use std::ops::Range;

const METHODS_PER_FLOAT: usize = 5;
/// The lines of small print that fit in a float, with room for the caption.
const LINES_PER_FLOAT: usize = 56;
/// The characters of small print that fit in a line of a column.
const COLUMN_WIDTH: usize = 16;
/// LaTeX can hold only so many floats back, so the page is cleared after this number.
const FLOATS_IN_WAITING: usize = 12;

pub fn floats(comparison: &MethodComparison) -> String {
    let mut floats = Vec::new();
    for measure in Measure::FAIR {
        let grid = comparison.grid(measure);
        let caption = latex(&comparison.caption(measure));
        let mut number = 0;
        for first in (0..grid.methods.len()).step_by(METHODS_PER_FLOAT) {
            let methods = first..grid.methods.len().min(first + METHODS_PER_FLOAT);
            for rows in pages(&grid, &methods) {
                number += 1;
                floats.push(float(&grid, rows, &methods, &caption, number));
            }
        }
    }
    joined(floats.chunks(FLOATS_IN_WAITING).map(|floats| floats.join("\n")), "\\clearpage\n")
}

/// Splits the rows into parts that fit on a page.
fn pages(grid: &Grid, methods: &Range<usize>) -> Vec<Range<usize>> {
    let lines = |text: &String| text.chars().count().div_ceil(COLUMN_WIDTH);
    let mut pages = Vec::new();
    let mut first = 0;
    let mut filled = 0;
    for (index, (name, entries)) in grid.rows.iter().enumerate() {
        let of_entries =
            entries[methods.clone()].iter().map(|entry| entry.1.iter().map(lines).sum());
        let height = 2 + of_entries.fold(2 * lines(&row_title(name)), usize::max);
        if filled + height > LINES_PER_FLOAT && index > first {
            pages.push(first..index);
            first = index;
            filled = 0;
        }
        filled += height;
    }
    pages.push(first..grid.rows.len());
    pages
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
    let titles = grid.methods[methods.clone()].iter().map(|method| breakable(method.name()));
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

/// A name as LaTeX that can be broken into lines, however long its words are.
fn breakable(name: &str) -> String {
    let word = |word: &str| {
        if word.len() <= 11 {
            return latex(word);
        }
        let mut text = String::new();
        for character in word.chars() {
            text += &latex(&character.to_string());
            // A break is cheaper after a sign than within letters.
            text +=
                if character.is_ascii_alphanumeric() { r"\penalty500{}" } else { r"\penalty0{}" };
        }
        text
    };
    joined(name.split(' ').map(word), " ")
}
