//! Table 1 in the paper's layout: the successes and their times. A sweep is one table.

use super::summary::{GroupSummary, Summary, note_on_repeats, note_on_traps};
use super::tally::Tally;
use crate::markup::{TOO_LOW, Table, success_entry};
use crate::paper;
use magic_common::terminal::words::{capitalised, counted, joined, listed, some_of, time};
use magic_experiment::model::{
    Device, File, FormulationName, Group, MethodName, Status, Tolerance,
};
use magic_experiment::store::Manifest;
use std::collections::{BTreeMap, BTreeSet};

pub const NOT_RUN: &str = "not run";
/// More methods than this stand in the rows, and not side by side.
const MOST_METHODS_ACROSS: usize = 8;
/// The further notes on open starts are summed up in one.
const MOST_NOTES: usize = 6;

/// The tables, and the notes that hold for any table of their starts.
#[derive(Default)]
pub struct Table1 {
    pub tables: Vec<Table>,
    pub warnings: Vec<String>,
    /// The index of the table that has just the paper's problem and method.
    pub of_the_paper: Option<usize>,
}

/// The groups of one table. On a built-in problem they have one method, or the values of one
/// method. On a plugin's problem they have all its values and all methods.
struct Block<'a> {
    summary: &'a Summary,
    groups: Vec<&'a GroupSummary>,
}

impl Table1 {
    pub fn of(summary: &Summary) -> Self {
        let mut blocks = BTreeMap::<_, Vec<&GroupSummary>>::new();
        // `reduced` is a method of its own, beside the sweep of `reduced-L`.
        let sweep = |method: &MethodName| {
            let label = summary.label(method);
            (&label.stem, label.parameters.is_empty() && method.plugin().is_none())
        };
        let mut first_of_its_sweep = BTreeMap::new();
        for method in summary.methods() {
            first_of_its_sweep.entry(sweep(method)).or_insert(method);
        }
        for group in &summary.groups {
            let Group { problem, method, file, .. } = &group.group;
            let method = problem.built_in().map(|_| first_of_its_sweep[&sweep(method)]);
            let problem = (problem.plugin().map(|name| name.stem()), problem.built_in());
            blocks.entry((problem, file.is_some(), method)).or_default().push(group);
        }
        let mut all = Self::default();
        for groups in blocks.into_values() {
            let block = Block { summary, groups };
            let mut table = block.table();
            table.notes = block.notes();
            for note in table.notes.iter().filter(|note| *note != TOO_LOW) {
                if !all.warnings.contains(note) {
                    all.warnings.push(note.clone());
                }
            }
            table.notes.extend(summary.engines(&block.groups));
            if block.first().has_the_papers_problem()
                && block.first().method.name() == paper::METHOD
            {
                all.of_the_paper = Some(all.tables.len());
            }
            all.tables.push(table);
        }
        all
    }
}

impl Block<'_> {
    fn first(&self) -> &Group {
        &self.groups[0].group
    }

    fn distinct<'a, T: Ord>(&'a self, key: impl Fn(&'a Group) -> T) -> Vec<T> {
        BTreeSet::from_iter(self.groups.iter().map(|summary| key(&summary.group)))
            .into_iter()
            .collect()
    }

    /// The number of starts, if all cases share one.
    fn common_starts(&self) -> Option<usize> {
        let cases = self.groups.iter().flat_map(|group| self.summary.cases_of(group));
        let mut counts = cases.map(|case| case.tally.starts());
        counts.next().filter(|&first| counts.all(|count| count == first))
    }

    fn formulations(&self) -> Vec<FormulationName> {
        if self.first().problem.is_the_papers() && self.first().file.is_none() {
            return paper::FORMULATIONS.iter().flat_map(|name| name.parse()).collect();
        }
        self.distinct(|group| group.formulation)
    }

    fn table(&self) -> Table {
        let Self { summary, groups } = self;
        let first = self.first();
        let methods = self.distinct(|group| &group.method);
        let formulations = self.formulations();
        let has_problems = self.distinct(|group| &group.problem).len() > 1;
        let is_a_plugins = first.problem.plugin().is_some();
        let has_methods_across = is_a_plugins && methods.len() <= MOST_METHODS_ACROSS;
        let has_methods_down = !has_methods_across && methods.len() > 1;

        let mut table = Table { caption: self.caption(), label: self.label(), ..Table::default() };
        table.subtitles = vec!["Success", "Time"];
        table.keys.extend(has_problems.then(|| "Parameters".into()));
        table.keys.extend(has_methods_down.then(|| "Method".into()));
        table
            .keys
            .push(if first.file.is_some() { "Instances" } else { summary.view.order() }.into());
        table.titles = if has_methods_across {
            methods.iter().map(|method| summary.label(method).text.clone()).collect()
        } else {
            formulations.iter().map(|formulation| capitalised(formulation.text)).collect()
        };

        let mut rows = BTreeMap::<_, Vec<Option<&GroupSummary>>>::new();
        for &summary in groups {
            let Group { problem, formulation, method, file, order } = &summary.group;
            let column = if has_methods_across {
                methods.iter().position(|other| *other == method)
            } else {
                formulations.iter().position(|other| other == formulation)
            };
            let row = rows.entry((problem, has_methods_down.then_some(method), file, order));
            row.or_insert_with(|| vec![None; table.titles.len()])[column.unwrap_or(0)] =
                Some(summary);
        }
        let say_of_how_many = self.common_starts().is_none() || first.file.is_some();
        for ((problem, method, ..), groups) in rows {
            let values = has_problems.then(|| summary.problem(problem).values_without(""));
            let values =
                values.map(|values| if values.is_empty() { "default".into() } else { values });
            let method = method.map(|method| summary.label(method).text.clone());
            let largest = groups.iter().flatten().max_by_key(|group| group.tally.starts());
            let keys =
                values.into_iter().chain(method).chain(largest.map(|group| group.name.clone()));
            let entries = groups.iter().flat_map(|group| match group {
                Some(group) => entries(group, say_of_how_many),
                None => [NOT_RUN.into(), "–".into()],
            });
            table.add_row(keys.chain(entries));
        }
        table
    }

    fn label(&self) -> String {
        let Group { problem, method, file, .. } = self.first();
        let instances = if file.is_some() { "-instances" } else { "" };
        match problem.plugin() {
            Some(name) => format!("{}{instances}", name.stem()),
            None => format!("{}-{}{instances}", problem.for_a_file(), method.for_a_file()),
        }
    }

    fn caption(&self) -> String {
        let Self { summary, groups } = self;
        let Group { problem, method, file, .. } = self.first();
        let noun = problem.noun();
        let has_one_method = self.distinct(|group| &group.method).len() == 1;
        let is_renamed = summary.label(method).text != method.name();
        let mut caption = match method.built_in() {
            _ if problem.plugin().is_some() => capitalised(&noun) + "s",
            Some(method) if has_one_method && !is_renamed => format!("{}: {noun}s", method.title()),
            _ if has_one_method => format!("{}: {noun}s", summary.label(method).text),
            _ => format!("{}: {noun}s", summary.label(method).title),
        };
        let is_named_by_its_noun = problem.plugin().is_none()
            && !summary.is_renamed(problem)
            && noun.to_lowercase().contains(&problem.name().replace('+', " "));
        if !is_named_by_its_noun {
            let label = summary.problem(problem);
            let has_one_problem = self.distinct(|group| &group.problem).len() == 1;
            caption += &format!(" of {}", if has_one_problem { &label.text } else { &label.title });
        }
        caption += " found";
        if let Some(starts) = self.common_starts() {
            let each = if file.is_some() { " on each instance" } else { "" };
            caption += &format!(" from {}{each}", counted(starts, "start"));
        }
        if let Some(manifest) = &summary.manifest
            && foreign_starts(groups) == 0
        {
            caption += &format!(" within {} per start", manifest.settings.limits);
        }
        let time = match &Vec::from_iter(groups_by_device(groups).into_keys())[..] {
            [] => Device::Cpu.time(),
            [device] => device.time(),
            _ => "time",
        };
        let traps = note_on_traps(groups.iter().map(|group| &group.tally));
        format!("{caption}, and mean (max) {time} of the solved starts.{traps}")
    }

    fn notes(&self) -> Vec<String> {
        let open = self.summary.open_work(self.groups.iter().copied());
        let note = |open: &String| format!("Open, neither solved nor failed: {open}.");
        let mut notes = Vec::from_iter(open.iter().take(MOST_NOTES).map(note));
        if open.len() > MOST_NOTES {
            notes.push("Further cases have open starts too. summary.csv has their work.".into());
        }
        notes.extend(notes_on_the_starts(self.summary, &self.groups));
        notes.extend(notes_on_the_settings(self.summary, &self.groups));
        notes
    }
}

/// The starts that the settings of the manifest cannot have made.
fn foreign_starts(groups: &[&GroupSummary]) -> usize {
    groups.iter().map(|group| group.tally.foreign).sum()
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
fn note_on_devices(summary: &Summary, groups: &[&GroupSummary]) -> Option<String> {
    let by_device = groups_by_device(groups);
    if by_device.keys().all(|&device| device == Device::Cpu) {
        return None;
    }
    let mut clauses = Vec::new();
    for (device, cases) in by_device {
        let of_each_series =
            cases.chunk_by(|a, b| a.series() == b.series()).map(|cases| summary.name_of(cases));
        clauses.push(format!("{} for {}", device.time(), joined(of_each_series, " and ")));
    }
    Some(format!(
        "The times are {}. GPU time is the time for which a start ran on the card, beside others.",
        clauses.join("; ")
    ))
}

fn note_on_children(summary: &Summary, groups: &[&GroupSummary]) -> Option<String> {
    let with_children = groups.iter().filter(|group| group.profile.has_uncounted_children);
    let methods =
        BTreeSet::from_iter(with_children.map(|it| &summary.label(&it.group.method).text));
    (!methods.is_empty()).then(|| {
        format!(
            "Child processes were still alive while {} ran. The seconds miss their work, so there \
             is no verdict in time.",
            listed(&Vec::from_iter(methods))
        )
    })
}

fn notes_on_the_starts(summary: &Summary, groups: &[&GroupSummary]) -> Vec<String> {
    let problem = &groups[0].group.problem;
    let mut notes = Vec::new();
    if groups.iter().any(|group| group.tally.times_too_low()) {
        notes.push(TOO_LOW.into());
    }
    if problem.plugin().is_some() {
        notes.extend(summary.unchecked.clone());
    }
    let failed: usize = groups.iter().map(|group| group.tally.with(Status::Failed).len()).sum();
    if failed > 0 {
        let failing = groups.iter().filter(|group| !group.tally.with(Status::Failed).is_empty());
        let methods = BTreeSet::from_iter(failing.map(|group| &group.group.method));
        let method =
            listed(&Vec::from_iter(methods.iter().map(|method| &summary.label(method).text)));
        notes.push(format!(
            "{} of {method} failed, since a point was not finite or the generator returned.",
            counted(failed, "start")
        ));
    }
    notes.extend(note_on_devices(summary, groups));
    notes.extend(note_on_children(summary, groups));
    notes.extend(tolerances(summary, groups.iter().copied()));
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
        notes.extend(contradictory(
            settings.files.iter().filter(|file| file.problem.stem() == problem.stem()),
        ));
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
fn tolerances<'a>(
    summary: &Summary,
    groups: impl Iterator<Item = &'a GroupSummary>,
) -> Option<String> {
    let groups = Vec::from_iter(groups.filter(|group| group.tally.has_errors));
    let problem = &summary.problem(&groups.first()?.group.problem).title;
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
