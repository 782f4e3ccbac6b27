//! report.html: one page that needs no other file. The templates escape all text.

use super::Report;
use super::figures::{self, Figure, Measure};
use super::summary::{CellSummary, Summary};
use super::table::{Table, row_name};
use crate::experiment::markup::{grid, or_dash};
use crate::experiment::model::{Cell, spelling};
use crate::experiment::paper;
use crate::terminal::words::{counted, duration, joined, time};
use anyhow::Result;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::path::Path;

pub fn render(report: &Report) -> Result<String> {
    let Report { summary, tables, comparison } = report;
    let total = |of: fn(&CellSummary) -> usize| summary.cells.iter().map(of).sum::<usize>();
    let (starts, solved, open) =
        (total(CellSummary::starts), total(CellSummary::solved), total(CellSummary::open));
    let seconds = summary.cells.iter().fold(0.0, |sum, cell| sum + cell.total_seconds());
    let (squares, squares_note) = figures::squares::drawings(summary);
    let problems = joined(summary.distinct(|cell| Some(cell.problem)), ", ");
    let is_only_the_papers = comparison.rows.len() == summary.cells.len();
    let title = if is_only_the_papers {
        paper::TITLE.into()
    } else {
        format!("Projection methods on {problems}")
    };
    let growth = figures::growth(summary);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(include_str!("report.css"))) }
            }
            body {
                h1 { (title) }
                @if report.is_the_papers() { p { "A run of the experiment in " (paper::CITATION) "." } }
                div.verdict {
                    @if report.is_the_papers() { @for sentence in comparison.sentences() { p { (sentence) } } }
                    p {
                        (counted(starts, "start")) " in " (duration(seconds)) " of CPU time: "
                        (solved) " solved, " (open) " open."
                        @if open > 0 { " An open start has reached no limit yet, and is no failure." }
                    }
                }
                @if summary.methods().len() > 1 {
                    h2 { "The methods compared" }
                    (methods_compared(summary))
                    (panels(&figures::expected(summary))?)
                }
                h2 { "Table 1" }
                @for table in tables { (own_table(table)) }
                @if let Some(section) = comparison.section() { (section) }
                h2 { "Figure 11: solved starts against time" }
                (panels(&figures::cumulative(summary, Measure::Seconds))?)
                h2 { "Solved starts against iterations" }
                p { "No machine changes the iterations that a start needs." }
                (panels(&figures::cumulative(summary, Measure::Iterations))?)
                @if growth.panels().next().is_some() {
                    h2 { "Iterations against order" }
                    (panels(&growth)?)
                }
                h2 { "Figure 12: a solution of each order" }
                div.squares { @for square in squares { div.scroll { (square.svg()) } } }
                p.note { "Each has passed an exact check. " (squares_note) }
                h2 { "Provenance" }
                (provenance(summary))
            }
        }
    };
    Ok(page.into_string() + "\n")
}

fn panels(figure: &Figure) -> Result<Markup> {
    Ok(html! { div.panels { @for panel in figure.panels() { (PreEscaped(panel.svg()?)) } } })
}

pub(super) fn own_table(table: &Table) -> Markup {
    html! {
        p { (table.caption) }
        (grid(table.header(), table.rows.iter().cloned()))
        @for note in &table.notes { p.note { (note) } }
    }
}

fn methods_compared(summary: &Summary) -> Markup {
    let methods = summary.methods();
    let problems = summary.distinct(|cell| Some(Cell { method: Default::default(), ..cell }));
    let entry = |cell: &CellSummary| {
        let open = if cell.open() > 0 { format!(", {} open", cell.open()) } else { String::new() };
        match cell.expected_seconds() {
            Some(seconds) => format!("{} ({}{open})", time(seconds), cell.solved()),
            None => format!("none in {}{open}", time(cell.total_seconds())),
        }
    };
    let rows = problems.into_iter().map(|cell| {
        let entries =
            methods.iter().map(|&method| or_dash(summary.get(Cell { method, ..cell }).map(entry)));
        Vec::from_iter([format!("{} {}", cell.series(), row_name(cell))].into_iter().chain(entries))
    });
    html! {
        p {
            "Expected time to a square: the CPU time of all starts, failed ones too, divided by the squares found. "
            "Their number is in brackets; with few of them, the time is rough."
        }
        (grid(["Cell"].into_iter().chain(methods.iter().map(|method| method.name())), rows))
    }
}

fn provenance(summary: &Summary) -> Markup {
    let foreign: usize = summary.cells.iter().map(|cell| cell.foreign).sum();
    let Some(manifest) = &summary.manifest else {
        return html! { p { "The records came without a manifest, so their settings are unknown." } };
    };
    let (settings, runs) = (&manifest.settings, &manifest.runs);
    let dates =
        runs.iter().map(|run| &run.started).min().zip(runs.iter().map(|run| &run.ended).max());
    html! {
        @if foreign > 0 {
            p { "What follows does not hold for " (counted(foreign, "start")) " that came from a run with other settings." }
        }
        dl {
            dt { "Seed" } dd { (settings.seed) }
            dt { "Limit per start" } dd { (settings.limits) }
            dt { "Trap detection" } dd { @if settings.trap_detection { "on" } @else { "off" } }
            @if let Some((first, last)) = dates {
                dt { "Program" } dd { "magic-dr " (manifest.distinct(|run| run.program_version.clone()).join(", ")) }
                dt { "CPU" } dd { (manifest.distinct(|run| run.cpu.clone()).join("; ")) }
                dt { "Kernel" } dd { (manifest.distinct(|run| run.kernel.clone()).join(", ")) }
                dt { "Threads" } dd { (joined(manifest.distinct(|run| run.threads), ", ")) }
                dt { "Run" } dd { (first) " to " (last) ", in " (counted(runs.len(), "invocation")) }
            }
        }
        p { "This runs the same starts to their end, with the same rows apart from times:" }
        pre { (spelling::to_finish("magic-dr", settings, Path::new(""), &["--out", "results/repeat"])) }
    }
}
