//! report.html: one page that needs no other file. The templates escape all text.

use super::Report;
use super::comparison::{Pair, Rule};
use super::figures;
use super::panel_files::{
    self, CONVERGENCE, FIGURE_11, GROWTH, ITERATIONS, PROFILE, Panels, SOLVED, SWEEPS,
};
use super::summary::Summary;
use super::tally::Tally;
use crate::paper;
use anyhow::Result;
use magic_common::terminal::words::{counted, duration, joined, listed};
use magic_experiment::model::Device;
use magic_experiment::model::spelling::{self, Manner};
use magic_experiment::store::Manifest;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::collections::BTreeSet;
use std::path::Path;

pub fn render(report: &Report) -> Result<String> {
    let Report { summary, table1, beside_the_paper, comparison: with_the_paper, methods, .. } =
        report;
    let total =
        |of: fn(&Tally) -> usize| summary.cases.iter().map(|case| of(&case.tally)).sum::<usize>();
    let starts = total(Tally::starts);
    let solved = total(Tally::solved);
    let open = total(Tally::open);
    let (squares, squares_note) = figures::squares::drawings(summary);
    let problems = listed(&summary.distinct(|group| Some(&summary.problem(&group.problem).title)));
    let is_only_the_papers = with_the_paper.rows.len() == summary.cases.len();
    let title = if is_only_the_papers {
        paper::TITLE.into()
    } else {
        format!("Projection methods on {problems}")
    };
    let compares_methods = report.compares_methods();
    let opens_with_the_paper = report.is_the_papers() && !compares_methods;
    // With several methods, what shows each one apart is folded away.
    let section = |title: &str, content: Markup| {
        if compares_methods {
            html! { details { summary { (title) } (content) } }
        } else {
            html! { h2 { (title) } (content) }
        }
    };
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
                @if opens_with_the_paper {
                    p { "A run of the experiment in " (paper::CITATION) "." }
                }
                div.verdict {
                    @if opens_with_the_paper {
                        (paragraphs(with_the_paper.in_plain_words()))
                        (paragraphs(with_the_paper.sentences()))
                    }
                    (paragraphs(methods.sentences()))
                    @if let Some(manifest) = &summary.manifest {
                        (paragraphs(manifest.settings.plugins.warnings()))
                    }
                    p {
                        (counted(starts, "start")) " in " (time_spent(summary)) ": "
                        (solved) " solved, " (open) " open."
                        @if open > 0 {
                            " An open start has not reached a limit yet, and is not a failure."
                        }
                    }
                }
                @if open > 0 && !summary.is_pooled() { (how_to_go_on(report)) }
                @if compares_methods { (comparison_of_methods(report)?) }
                @if !compares_methods { (figure("Convergence", report, CONVERGENCE)?) }
                (section("Table 1", html! { @for table in &table1.tables { (table) } }))
                @if !beside_the_paper.is_empty() {
                    (section("Beside the paper", html! {
                        @if compares_methods {
                            p { "The paper is " (paper::CITATION) "." }
                            (paragraphs(with_the_paper.sentences()))
                        }
                        @for table in beside_the_paper { (table) }
                    }))
                }
                @if let Some(panels) = panels(report, FIGURE_11)? {
                    (section("Figure 11: solved starts against time", panels))
                }
                @if let Some(panels) = panels(report, ITERATIONS)? {
                    (section("Solved starts against iterations", html! {
                        p { "The iterations that a start needs are the same on every machine." }
                        (panels)
                    }))
                }
                (section("Iterations", html! { (report.iterations) }))
                @if let Some(panels) = panels(report, GROWTH)? {
                    (section("Iterations against order", panels))
                }
                @if !compares_methods {
                    (figure("Sweeps", report, SWEEPS)?)
                    @if let Some(note) = methods.note_on_missing() { p.note { (note) } }
                }
                @if !squares.is_empty() || !squares_note.is_empty() {
                    h2 { "Figure 12: a solution of each order" }
                    div.squares { @for square in squares { div.scroll { (square.svg()) } } }
                    p.note {
                        "Each has passed an exact check. " (squares_note)
                        @if let Some(note) = &summary.unchecked { " " (note) }
                    }
                }
                h2 { "Provenance" }
                (provenance(summary))
            }
        }
    };
    Ok(page.into_string() + "\n")
}

/// Such as `2 min of CPU time and 5 h of GPU time`.
fn time_spent(summary: &Summary) -> String {
    let mut parts = Vec::new();
    for device in Device::ALL {
        let seconds =
            summary.cases.iter().fold(0.0, |sum, case| sum + case.tally.seconds_on(device));
        if seconds > 0.0 {
            parts.push(format!("{} of {}", duration(seconds), device.time()));
        }
    }
    if parts.is_empty() { "no time".into() } else { listed(&parts) }
}

fn how_to_go_on(report: &Report) -> Markup {
    let mut groups = report.summary.groups.iter();
    let has_binary_starts = groups.any(|one| one.group.suits_a_gpu() && one.tally.open() > 0);
    html! {
        h2 { "How to go on" }
        p { "The same command continues the open starts. You can add these options to it." }
        ul {
            li { code { "--budget unlimited" } " runs until no start is open." }
            @if has_binary_starts {
                li {
                    code { "--max-iterations paper" }
                    " gives each start only the work that the comparison with the paper needs."
                }
                li { code { "--gpu" } " runs the binary starts on an NVIDIA card." }
            }
        }
        p { "On a cluster with Slurm, " code { "magic-dr submit" } " takes the same options." }
    }
}

fn paragraphs(sentences: Vec<String>) -> Markup {
    html! { @for sentence in sentences { p { (sentence) } } }
}

fn comparison_of_methods(report: &Report) -> Result<Markup> {
    let has_costs = report.methods.rows.iter().any(|row| row.equal_work.is_none());
    let has_restarts = report.methods.has_rule(Rule::Restarts);
    Ok(html! {
        h2 { @if has_costs { "The cost of a solution" } @else { "The least error" } }
        div.costs { @for table in report.methods.tables_for_a_page() { (table) } }
        @if has_restarts {
            p.note { "With restarts, each method has its own cut-off, which methods.csv gives." }
        }
        @for table in &report.overall { (table) }
        (figure("Sweeps", report, SWEEPS)?)
        h2 { "Each method beside the baseline" }
        p {
            "The cost ratio is the method's cost over the baseline's, with its 95 % interval. "
            @if report.methods.rows.iter().any(|row| row.rule.is_a_median()) {
                "Without restarts, it is the ratio of the geometric means. "
            }
            "The last column says which of the two solves more starts (McNemar, Holm, 5 %)."
        }
        (Pair::html(&report.methods.pairs))
        (figure("Convergence", report, CONVERGENCE)?)
        (figure("Solved starts against work", report, SOLVED)?)
        @if let Some(panels) = panels(report, PROFILE)? {
            h2 { "Performance profile" }
            p {
                "The share of the cases or instances in which a method's estimated cost is at most "
                "so many times the least."
            }
            (panels)
        }
    })
}

/// A figure under its heading, unless it is empty.
fn figure(heading: &str, report: &Report, figure: Panels) -> Result<Markup> {
    Ok(html! { @if let Some(panels) = panels(report, figure)? { h2 { (heading) } (panels) } })
}

/// Each panel above the names of its files. `None` if the figure is empty.
fn panels(
    report: &Report,
    Panels { name, figure, has_pictures }: Panels,
) -> Result<Option<Markup>> {
    let Some(figure) = figure(report).and_then(|figure| figure.unless_empty()) else {
        return Ok(None);
    };
    let extensions = if has_pictures { ".tex, .svg, .png" } else { ".tex" };
    Ok(Some(html! {
        div.panels {
            @for (number, panel) in (1..).zip(figure.shown()) {
                figure {
                    (PreEscaped(panel.canvas().svg()?))
                    figcaption.note { (panel_files::stem(name, number)) (extensions) }
                }
            }
        }
    }))
}

fn provenance(summary: &Summary) -> Markup {
    let foreign: usize = summary.cases.iter().map(|case| case.tally.foreign).sum();
    let Some(manifest) = &summary.manifest else {
        return html! {
            p { "The records came without a manifest, so their settings are unknown." }
        };
    };
    let Manifest { settings, runs, .. } = manifest;
    let pythons = runs.iter().filter_map(|run| run.python.as_ref().zip(run.numpy.as_ref()));
    let origins = settings.plugins.methods.iter().chain(&settings.plugins.problems);
    let out = ["--out", "results/repeat"];
    let manner = Manner { view: summary.view.without_latex().as_options(), ..Manner::default() };
    let dates =
        runs.iter().map(|run| &run.started).min().zip(runs.iter().map(|run| &run.ended).max());
    html! {
        @if foreign > 0 {
            p {
                "What follows does not hold for " (counted(foreign, "start"))
                " that came from a run with other settings."
            }
        }
        dl {
            dt { "Seed" } dd { (settings.seeds()) }
            dt { "Limit per start" } dd { (settings.limits) }
            dt { "Trap detection" } dd { @if settings.trap_detection { "on" } @else { "off" } }
            @if let Some((first, last)) = dates {
                @let versions = manifest.distinct(|run| run.program_version.clone());
                dt { "Program" } dd { "magic-dr " (versions.join(", ")) }
                dt { "CPU" } dd { (manifest.distinct(|run| run.cpu.clone()).join("; ")) }
                @for gpu in manifest.distinct(|run| run.gpu.clone()).into_iter().flatten() {
                    dt { "GPU" }
                    dd {
                        (gpu.card) ", with compute capability " (gpu.compute_capability)
                        ", a driver for CUDA " (gpu.driver) " and NVRTC " (gpu.nvrtc)
                    }
                }
                @for (python, numpy) in BTreeSet::from_iter(pythons) {
                    dt { "Python" } dd { (python) ", with NumPy " (numpy) }
                }
                @for (name, origin) in origins { dt { (name) } dd { "SHA-256 " (origin.sha256) } }
                dt { "Kernel" } dd { (manifest.distinct(|run| run.kernel.clone()).join(", ")) }
                dt { "Threads" } dd { (joined(manifest.distinct(|run| run.threads), ", ")) }
                dt { "Run" } dd { (first) " to " (last) ", in " (counted(runs.len(), "invocation")) }
            }
        }
        @if settings.pooled.is_empty() {
            p { "This runs the same starts to their end, with the same rows apart from times:" }
            pre {
                (spelling::to_finish("magic-dr", settings, &manner, Path::new(""), &out))
            }
        }
    }
}
