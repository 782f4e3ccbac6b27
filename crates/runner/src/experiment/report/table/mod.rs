//! Table 1 in the paper's layout, one table per method, as text, Markdown and LaTeX.

mod latex;

use super::summary::{GroupSummary, Summary, note_on_repeats, open_work, places};
use super::tally::Tally;
use crate::experiment::markup::{TOO_LOW, markdown, success_entry};
use crate::experiment::model::{
    Device, File, FormulationName, Group, MethodName, ProblemName, Status, Tolerance,
};
use crate::experiment::paper;
use crate::experiment::store::Manifest;
use crate::terminal::words::{aligned, capitalised, counted, joined, some_of, time};
use std::collections::BTreeMap;

const NOT_RUN: &str = "not run";

/// The cases of one problem and method: at the orders, or else on the files.
pub struct Table {
    label: String,
    has_files: bool,
    /// Each has a column of successes and one of times.
    formulations: Vec<FormulationName>,
    pub caption: String,
    pub rows: Vec<Vec<String>>,
    pub notes: Vec<String>,
    /// The notes that hold for any table of these starts.
    pub warnings: Vec<String>,
}

pub fn tables(summary: &Summary) -> Vec<Table> {
    let keys = summary.distinct(|case| Some((&case.problem, case.file.is_some(), &case.method)));
    keys.into_iter()
        .map(|(problem, has_files, method)| Table::of(summary, problem, has_files, method))
        .collect()
}

impl Table {
    fn of(summary: &Summary, problem: &ProblemName, has_files: bool, method: &MethodName) -> Self {
        let belongs = |case: &Group| {
            (&case.problem, case.file.is_some(), &case.method) == (problem, has_files, method)
        };
        let groups = Vec::from_iter(summary.groups.iter().filter(|group| belongs(&group.group)));
        let formulations: Vec<FormulationName> = if problem.is_the_papers() && !has_files {
            paper::FORMULATIONS.iter().flat_map(|name| name.parse()).collect()
        } else {
            summary.distinct(|case| belongs(case).then_some(case.formulation))
        };
        let mut counts = summary
            .cases
            .iter()
            .filter(|part| belongs(&part.case.group()))
            .map(|part| part.tally.starts());
        let common_starts = counts.next().filter(|&first| counts.all(|count| count == first));

        let say_of_how_many = common_starts.is_none() || has_files;
        let places = summary.distinct(|case| {
            belongs(case).then_some(Group { formulation: formulations[0], ..case.clone() })
        });
        let rows = places
            .iter()
            .map(|place| row(summary, place, &formulations, say_of_how_many))
            .collect();

        let mut notes = Vec::new();
        for open in open_work(groups.iter().copied()) {
            notes.push(format!("Open, neither solved nor failed: {}: {}.", open.cases, open.work));
        }
        notes.extend(notes_on_the_starts(summary, &groups));
        notes.extend(notes_on_the_settings(summary, &groups));
        let warnings = notes.iter().filter(|note| *note != TOO_LOW).cloned().collect();
        notes.extend(summary.engines(&groups));

        let instances = if has_files { "-instances" } else { "" };
        let label = format!("{}-{}{instances}", problem.for_a_file(), method.for_a_file());
        let caption = caption(summary, &groups, common_starts);
        Self { label, has_files, formulations, caption, rows, notes, warnings }
    }

    fn first_title(&self) -> &'static str {
        if self.has_files { "Instances" } else { "Order" }
    }

    pub fn header(&self) -> Vec<String> {
        let titles = |formulation: &FormulationName| {
            ["success", "time"].map(|what| format!("{} {what}", capitalised(formulation.text)))
        };
        [self.first_title().into()]
            .into_iter()
            .chain(self.formulations.iter().flat_map(titles))
            .collect()
    }

    /// The header and the rows, each column padded to one width.
    fn aligned(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let rows = self.rows.iter().map(|row| row.iter().map(|entry| escape(entry)).collect());
        aligned([self.header()].into_iter().chain(rows).collect())
    }

    /// It leaves out the columns of a formulation that was not asked for.
    pub fn text(&self) -> String {
        let mut rows = self.aligned(str::to_owned);
        for success in (0..self.formulations.len()).rev().map(|index| 1 + 2 * index) {
            if self.rows.iter().all(|row| row[success] == NOT_RUN) {
                for row in &mut rows {
                    row.drain(success..success + 2);
                }
            }
        }
        let rows = rows.into_iter().map(|row| row.join("   "));
        let notes: String = self.notes.iter().flat_map(|note| [note, "\n"]).collect();
        format!("{}\n\n{}\n\n{notes}", self.caption, joined(rows, "\n"))
    }

    pub fn markdown(&self) -> String {
        let mut rows = self.aligned(markdown);
        rows.insert(1, rows[0].iter().map(|title| "-".repeat(title.len() - 1) + ":").collect());
        let rows = rows.into_iter().map(|row| format!("| {} |", row.join(" | ")));
        let notes: String =
            self.notes.iter().map(|note| format!("\n{}\n", markdown(note))).collect();
        format!("{}\n\n{}\n{notes}", markdown(&self.caption), joined(rows, "\n"))
    }
}

/// The name and the entries of one order or file.
fn row(
    summary: &Summary,
    place: &Group,
    formulations: &[FormulationName],
    say_of_how_many: bool,
) -> Vec<String> {
    let groups = Vec::from_iter(
        formulations
            .iter()
            .map(|&formulation| summary.get(&Group { formulation, ..place.clone() })),
    );
    let largest = groups.iter().flatten().max_by_key(|group| group.tally.starts());
    let mut row = Vec::from_iter(largest.map(|group| group.name.clone()));
    for group in groups {
        row.extend(
            group.map_or([NOT_RUN.into(), "–".into()], |group| entries(group, say_of_how_many)),
        );
    }
    row
}

/// The starts that the settings of the manifest cannot have made.
fn foreign_starts(groups: &[&GroupSummary]) -> usize {
    groups.iter().map(|group| group.tally.foreign).sum()
}

/// `groups` are those of one table, and `starts` is their number of starts if they share one.
fn caption(summary: &Summary, groups: &[&GroupSummary], starts: Option<usize>) -> String {
    let Group { problem, method, file, .. } = &groups[0].group;
    let noun = problem.noun();
    let mut caption = format!("{}: {noun}s", method.title());
    let is_named_by_its_noun = problem.plugin().is_none()
        && noun.to_lowercase().contains(&problem.name().replace('+', " "));
    if !is_named_by_its_noun {
        caption += &format!(" of {problem}");
    }
    caption += " found";
    if let Some(starts) = starts {
        let each = if file.is_some() { " on each instance" } else { "" };
        caption += &format!(" from {}{each}", counted(starts, "start"));
    }
    if let Some(manifest) = &summary.manifest
        && foreign_starts(groups) == 0
    {
        caption += &format!(" within {} per start", manifest.settings.limits);
    }
    let time = match &groups_by_device(groups).into_keys().collect::<Vec<_>>()[..] {
        [] => Device::Cpu.time(),
        [device] => device.time(),
        _ => "time",
    };
    format!("{caption}, and mean (max) {time} of the solved starts.")
}

fn groups_by_device<'a>(groups: &[&'a GroupSummary]) -> BTreeMap<Device, Vec<&'a Group>> {
    let mut by_device = BTreeMap::<Device, Vec<&Group>>::new();
    for group in groups {
        if let Some(device) = group.tally.device() {
            by_device.entry(device).or_default().push(&group.group);
        }
    }
    by_device
}

/// Says which times are of which device, unless all are CPU time.
fn note_on_devices(groups: &[&GroupSummary]) -> Option<String> {
    let by_device = groups_by_device(groups);
    if by_device.keys().all(|&device| device == Device::Cpu) {
        return None;
    }
    let mut clauses = Vec::new();
    for (device, cases) in by_device {
        let of_each_series = cases.chunk_by(|a, b| a.series() == b.series()).map(|cases| {
            format!("{} {}", cases[0].series(), places(cases.iter().map(|group| group.subject())))
        });
        clauses.push(format!("{} for {}", device.time(), joined(of_each_series, " and ")));
    }
    Some(format!(
        "The times are {}. GPU time is the time for which a start ran on the card, beside others.",
        clauses.join("; ")
    ))
}

fn notes_on_the_starts(summary: &Summary, groups: &[&GroupSummary]) -> Vec<String> {
    let Group { problem, method, .. } = &groups[0].group;
    let mut notes = Vec::new();
    if groups.iter().any(|group| group.tally.times_too_low()) {
        notes.push(TOO_LOW.into());
    }
    if problem.plugin().is_some() {
        notes.extend(summary.unchecked.clone());
    }
    let failed: usize = groups.iter().map(|group| group.tally.with(Status::Failed).len()).sum();
    if failed > 0 {
        notes.push(format!(
            "{} of {method} failed, since a point was not finite or the generator returned.",
            counted(failed, "start")
        ));
    }
    notes.extend(note_on_devices(groups));
    notes.extend(tolerances(groups.iter().copied()));
    notes
}

fn notes_on_the_settings(summary: &Summary, groups: &[&GroupSummary]) -> Vec<String> {
    let Some(Manifest { settings, .. }) = &summary.manifest else { return Vec::new() };
    let Group { problem, file, .. } = &groups[0].group;
    let mut notes = Vec::new();
    let foreign = foreign_starts(groups);
    if foreign > 0 {
        notes.push(format!(
            "No common limit is known: {} came from a run with other settings.",
            counted(foreign, "start")
        ));
    } else if settings.shard.count > 1 {
        notes.push(format!("Shard {} only.", settings.shard));
    }
    if file.is_some() {
        notes.extend(contradictory(settings.files.iter().filter(|file| file.problem == *problem)));
    }
    notes.extend(note_on_repeats(groups.iter().filter_map(|group| group.group.file.as_ref())));
    if groups.iter().any(|group| group.group.runs_in_python()) {
        notes.extend(settings.plugins.warnings());
    }
    let cpus = summary.cpus();
    if cpus > 1 {
        notes.push(format!("The times come from {cpus} different CPUs."));
    }
    let cards = summary.cards();
    if cards > 1
        && groups
            .iter()
            .any(|group| group.tally.device().is_some_and(|device| device != Device::Cpu))
    {
        notes.push(format!("The GPU times come from {cards} different cards."));
    }
    notes
}

/// A sentence on what counts as solved, if the groups of one problem have a tolerance.
fn tolerances<'a>(groups: impl Iterator<Item = &'a GroupSummary>) -> Option<String> {
    let groups = Vec::from_iter(groups.filter(|group| group.tally.has_errors));
    let problem = &groups.first()?.group.problem;
    let tolerance =
        groups.iter().filter_map(|group| group.profile.tolerance).reduce(Tolerance::spanning);
    Some(match tolerance {
        Some(tolerance) => format!(
            "A start of {problem} is solved when its error is within the tolerance of {tolerance}."
        ),
        None => format!(
            "A start of {problem} is solved within a tolerance that the records do not give."
        ),
    })
}

fn contradictory<'a>(files: impl Iterator<Item = &'a File>) -> Option<String> {
    let instances =
        files.flat_map(|file| &file.instances).filter(|named| named.contradiction.is_some());
    let names = Vec::from_iter(instances.map(|named| named.name.clone()));
    (!names.is_empty()).then(|| {
        format!("Not run, since their clues contradict each other: {}.", some_of(names, ", "))
    })
}

fn entries(group: &GroupSummary, say_of_how_many: bool) -> [String; 2] {
    let open = (group.tally.open(), "open");
    [
        success_entry(group.tally.solved(), open, group.tally.starts(), say_of_how_many),
        time_entry(&group.tally),
    ]
}

pub fn time_entry(tally: &Tally) -> String {
    let mark = if tally.times_too_low() { "> " } else { "" };
    tally
        .times()
        .map_or("–".into(), |(mean, max)| format!("{mark}{} ({})", time(mean), time(max)))
}
