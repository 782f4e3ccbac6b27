//! Table 1 in the paper's layout, one table per method, as text, Markdown and LaTeX.

use super::summary::{CellSummary, Summary};
use crate::experiment::markup::{TOO_LOW, success_entry};
use crate::experiment::model::{Cell, FormulationName, ProblemName};
use crate::experiment::paper;
use crate::terminal::words::{aligned, capitalised, counted, joined, time};
use magic_solver::Method;

/// Its text is made of fixed words and numbers only, never of a user's own.
pub struct Table {
    label: String,
    /// Each has a column of successes and one of times.
    formulations: Vec<FormulationName>,
    pub caption: String,
    pub rows: Vec<Vec<String>>,
    pub notes: Vec<String>,
}

pub fn tables(summary: &Summary) -> Vec<Table> {
    let keys = summary.distinct(|cell| Some((cell.problem, cell.method)));
    keys.into_iter().map(|(problem, method)| Table::of(summary, problem, method)).collect()
}

impl Table {
    fn of(summary: &Summary, problem: ProblemName, method: Method) -> Self {
        let belongs = |cell: Cell| (cell.problem, cell.method) == (problem, method);
        let cells = || summary.cells.iter().filter(|cell| belongs(cell.cell));
        let formulations: Vec<FormulationName> = match problem.text {
            paper::PROBLEM => paper::FORMULATIONS.iter().flat_map(|name| name.parse()).collect(),
            _ => summary.distinct(|cell| belongs(cell).then_some(cell.formulation)),
        };
        let mut counts = cells().map(CellSummary::starts);
        let starts = counts.next().filter(|&first| counts.all(|count| count == first));
        let row = |order: usize| {
            let entries = formulations.iter().flat_map(|&formulation| {
                let cell = summary.get(Cell { problem, formulation, method, order });
                cell.map_or(["not run".into(), "–".into()], |cell| {
                    entries(cell, starts.is_none())
                })
            });
            [order.to_string()].into_iter().chain(entries).collect()
        };
        let mut notes: Vec<String> = (summary.open_work(belongs).into_iter())
            .map(|open| format!("Open, neither solved nor failed: {}: {}.", open.cells, open.work))
            .collect();
        let of_starts =
            starts.map_or(String::new(), |starts| format!(" from {}", counted(starts, "start")));
        notes.extend(cells().any(CellSummary::times_too_low).then(|| TOO_LOW.into()));
        let mut within = String::new();
        if let Some(manifest) = &summary.manifest {
            let (limits, shard) = (manifest.settings.limits, manifest.settings.shard);
            match cells().map(|cell| cell.foreign).sum() {
                0 => {
                    within = format!(" within {limits} per start");
                    notes.extend((shard.count > 1).then(|| format!("Shard {shard} only.")));
                }
                foreign => notes.push(format!(
                    "No common limit is known: {} came from a run with other settings.",
                    counted(foreign, "start")
                )),
            }
            let cpus = manifest.distinct(|run| run.cpu.clone()).len();
            notes.extend((cpus > 1).then(|| format!("The times come from {cpus} different CPUs.")));
        }
        Self {
            label: format!("{problem}-{method}"),
            caption: format!(
                "{}: {}s found{of_starts}{within}, and mean (max) CPU time of the solved starts.",
                method.title(),
                problem.noun()
            ),
            rows: summary.orders(belongs).into_iter().map(row).collect(),
            notes,
            formulations,
        }
    }

    pub fn header(&self) -> Vec<String> {
        let titles = |one: &FormulationName| {
            ["success", "time"].map(|what| format!("{} {what}", capitalised(one.text)))
        };
        ["Order".into()].into_iter().chain(self.formulations.iter().flat_map(titles)).collect()
    }

    /// The header and the rows, each column padded to one width.
    fn aligned(&self) -> Vec<Vec<String>> {
        aligned([self.header()].into_iter().chain(self.rows.clone()).collect())
    }

    pub fn text(&self) -> String {
        let rows = self.aligned().into_iter().map(|row| row.join("   "));
        let notes: String = self.notes.iter().flat_map(|note| [note, "\n"]).collect();
        format!("{}\n\n{}\n\n{notes}", self.caption, joined(rows, "\n"))
    }

    pub fn markdown(&self) -> String {
        let mut rows = self.aligned();
        rows.insert(1, rows[0].iter().map(|title| "-".repeat(title.len() - 1) + ":").collect());
        let rows = rows.into_iter().map(|row| format!("| {} |", row.join(" | ")));
        let notes: String = self.notes.iter().flat_map(|note| ["\n", note, "\n"]).collect();
        format!("{}\n\n{}\n{notes}", self.caption, joined(rows, "\n"))
    }

    /// A float for `\input`, which needs no package.
    pub fn latex(&self) -> String {
        let rows: String =
            self.rows.iter().map(|row| format!("    {} \\\\\n", row.join(" & "))).collect();
        let notes: String = self
            .notes
            .iter()
            .map(|note| format!("  \\par\\smallskip{{\\footnotesize {note}\\par}}\n"))
            .collect();
        let count = self.formulations.len();
        let titles = self.formulations.iter().zip(1..).map(|(one, number)| {
            let bar = if number < count { "|" } else { "" };
            format!(r" & \multicolumn{{2}}{{c{bar}}}{{{}}}", capitalised(one.text))
        });
        let (titles, columns) = (joined(titles, ""), "|rr".repeat(count));
        let subtitles = " & Success & Time".repeat(count);
        let latex = format!(
            r"\begin{{table}}[htbp]
  \centering\small
  \begin{{tabular}}{{r{columns}}}
    \hline
   {titles} \\
    Order{subtitles} \\
    \hline
{rows}    \hline
  \end{{tabular}}
  \caption{{{}}}
  \label{{tab:{}}}
{notes}\end{{table}}
",
            self.caption, self.label
        );
        latex.replace('–', "--").replace('µ', r"$\mu$").replace('>', "$>$")
    }
}

fn entries(cell: &CellSummary, say_of_how_many: bool) -> [String; 2] {
    let open = (cell.open(), "open");
    [success_entry(cell.solved(), open, cell.starts(), say_of_how_many), time_entry(cell)]
}

pub fn time_entry(cell: &CellSummary) -> String {
    let mark = if cell.times_too_low() { "> " } else { "" };
    cell.times().map_or("–".into(), |(mean, max)| format!("{mark}{} ({})", time(mean), time(max)))
}
