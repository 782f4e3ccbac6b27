//! The records of each case, reduced to what the tables and figures need.

use super::names::Names;
use super::profile::Profile;
use super::tally::Tally;
use super::view::View;
use crate::paper;
use crate::statistics::one_run::is_one_run;
use crate::statistics::quantile;
use magic_common::terminal::options::option_with;
use magic_common::terminal::words::{self, counted, some_of};
use magic_experiment::model::{
    Case, Engine, Errors, File, Group, Label, MethodName, Plugins, ProblemName, Protocol, Record,
    RecordedSolution, Starts, Status, Subject, hash,
};
use magic_experiment::store::{CaseRows, Manifest, OpenStarts, OpenWork, Results};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

pub struct CaseSummary {
    pub case: Case,
    pub tally: Tally,
    /// The starts that the manifest plans for it.
    pub planned: Starts,
    /// The solution of its first solved start.
    pub solution: Option<RecordedSolution>,
    /// The median over its starts of the factor by which the error fell in a late iteration.
    pub late_rate: Option<f64>,
    /// Whether its starts only repeat each other, since the problem has a fixed start.
    pub is_one_run: bool,
    /// The errors of each start by its number, if the case has errors and no solved start.
    pub errors: BTreeMap<u32, Errors>,
    /// The stopped starts whose error no longer falls.
    pub stalled: usize,
}

pub struct GroupSummary {
    pub group: Group,
    pub tally: Tally,
    /// What its row is called: an order, or a file with the number of its instances.
    pub name: String,
    /// Whether it has only a sample of its file's instances.
    pub is_a_sample: bool,
    pub profile: Profile,
    pub open: OpenStarts,
    /// Where its cases stand among those of the summary.
    cases: Range<usize>,
}

pub struct Summary {
    /// Equal instances of a file have the same rows, so only the first of them is here.
    pub cases: Vec<CaseSummary>,
    /// The instances that repeat an earlier one. Only summary.csv has them.
    pub repeats: Vec<CaseSummary>,
    /// The cases, with the instances of each file summed up. Tables and figures show these.
    pub groups: Vec<GroupSummary>,
    pub manifest: Option<Manifest>,
    pub view: View,
    /// What to say of solutions that only a plugin can check.
    pub unchecked: Option<String>,
    pub names: Names,
}

impl CaseSummary {
    fn of(rows: CaseRows, profile: Profile, settings: Option<&Protocol>) -> Self {
        let mut rates =
            Vec::from_iter(rows.stored().filter_map(|row| row.errors.as_ref()?.late_rate()));
        let begun = rows.stored().filter(|row| row.has_begun());
        let has_samples = |row: &Record| row.errors.iter().any(|errors| !errors.samples.is_empty());
        let runs =
            begun.clone().map(|row| (row.status, row.iterations, row.projections, &row.errors));
        let is_unsolved = begun.clone().all(|row| row.status != Status::Solved);
        let sampled = begun.clone().filter(|row| is_unsolved && has_samples(row));
        Self {
            errors: sampled.filter_map(|row| Some((row.start, *row.errors.clone()?))).collect(),
            stalled: begun.clone().filter(|row| row.has_stalled()).count(),
            is_one_run: begun.clone().all(has_samples) && is_one_run(runs),
            case: rows.case.clone(),
            tally: Tally::of(rows, profile, settings),
            planned: rows.planned,
            solution: rows.stored().find_map(|row| row.solution.clone()),
            late_rate: (!rates.is_empty()).then(|| quantile(&mut rates, 0.5)),
        }
    }
}

impl Summary {
    pub fn of(results: &Results, view: &View) -> Self {
        let settings = results.settings();
        let manifest = results.manifest.as_ref();
        let work = results.work();
        let no_plugins = Plugins::default();
        let plugins = settings.map_or(&no_plugins, |settings| &settings.plugins);
        let all = Vec::from_iter(results.groups());
        let left_out = manifest.iter().flat_map(|manifest| &manifest.methods_left_out);
        let methods = all.iter().map(|cases| cases[0].case.method.clone());
        let methods = methods.chain(left_out.flat_map(|name| name.parse()));
        let problems = all.iter().map(|cases| cases[0].case.problem.clone());
        let mut summary = Self {
            cases: Vec::new(),
            repeats: Vec::new(),
            groups: Vec::new(),
            manifest: results.manifest.clone(),
            view: view.clone(),
            unchecked: results.unchecked(),
            names: Names::of(methods, problems, plugins, view),
        };
        for cases in &all {
            let group = cases[0].case.group.clone();
            let profile = Profile::of(cases, work(cases[0].case), manifest);
            let first = summary.cases.len();
            for &rows in cases {
                let list =
                    if rows.case.is_a_repeat() { &mut summary.repeats } else { &mut summary.cases };
                list.push(CaseSummary::of(rows, profile, settings));
            }
            let open = OpenStarts::of(cases);
            let cases = first..summary.cases.len();
            if cases.is_empty() {
                continue;
            }
            let sample = settings.and_then(|settings| sample_size(&group, settings));
            summary.groups.push(GroupSummary {
                tally: Tally::sum(summary.cases[cases.clone()].iter().map(|case| &case.tally)),
                name: row_name(&group, sample),
                is_a_sample: sample.is_some(),
                group,
                profile,
                open,
                cases,
            });
        }
        summary
    }

    /// The values of one key among the groups, sorted.
    pub fn distinct<'a, T: Ord>(&'a self, key: impl Fn(&'a Group) -> Option<T>) -> Vec<T> {
        let keys = self.groups.iter().filter_map(|summary| key(&summary.group));
        BTreeSet::from_iter(keys).into_iter().collect()
    }

    /// The groups of each subject, in the order of their methods.
    pub fn by_subject(&self) -> BTreeMap<Subject, Vec<&GroupSummary>> {
        let mut subjects = BTreeMap::<Subject, Vec<_>>::new();
        for summary in &self.groups {
            subjects.entry(summary.group.subject()).or_default().push(summary);
        }
        subjects
    }

    /// The number of different CPUs that the manifest names.
    pub fn cpus(&self) -> usize {
        self.manifest.as_ref().map_or(0, |manifest| manifest.distinct(|run| run.cpu.clone()).len())
    }

    /// The number of different cards that the manifest names.
    pub fn cards(&self) -> usize {
        let runs = self.manifest.iter().flat_map(|manifest| &manifest.runs);
        BTreeSet::from_iter(runs.flat_map(|run| &run.gpu).map(|gpu| &gpu.card)).len()
    }

    pub fn is_pooled(&self) -> bool {
        self.manifest.as_ref().is_some_and(|manifest| !manifest.settings.pooled.is_empty())
    }

    pub fn methods(&self) -> Vec<&MethodName> {
        self.distinct(|group| Some(&group.method))
    }

    /// The same, with those of the folder that this is a part of.
    pub fn methods_of_the_whole(&self) -> Vec<&MethodName> {
        self.names.methods.keys().collect()
    }

    pub fn label(&self, method: &MethodName) -> &Label {
        &self.names.methods[method]
    }

    pub fn problem(&self, problem: &ProblemName) -> &Label {
        &self.names.problems[problem]
    }

    /// A subject's problem and formulation in a few words, with the label of a plugin's problem.
    pub fn kind(&self, subject: &Subject) -> String {
        match subject.problem {
            ProblemName::Plugin(_) => self.problem(&subject.problem).text.clone(),
            _ if self.is_renamed(&subject.problem) => {
                format!("{} {}", self.problem(&subject.problem).text, subject.formulation)
            }
            ProblemName::BuiltIn(_) => subject.kind(),
        }
    }

    pub fn is_renamed(&self, problem: &ProblemName) -> bool {
        self.problem(problem).text != problem.name()
    }

    /// Some groups of one series in a few words, such as `binary reduced orders 6–8`.
    pub fn name_of(&self, groups: &[&Group]) -> String {
        let places = self.view.places(groups.iter().map(|group| group.subject()));
        let kind = self.kind(&groups[0].subject());
        match &*self.label(&groups[0].method).text {
            paper::METHOD => format!("{kind} {places}"),
            method => format!("{kind} {method} {places}"),
        }
    }

    /// The open starts of some groups. Each entry names its cases, and then their work.
    pub fn open_work<'a>(&self, groups: impl Iterator<Item = &'a GroupSummary>) -> Vec<String> {
        let in_words = |open: OpenWork| format!("{}: {}", self.name_of(&open.groups), open.work);
        OpenWork::of(groups.map(|group| &group.open)).into_iter().map(in_words).collect()
    }

    /// Whether there are cases, and each has a plugin's problem.
    pub fn has_only_plugins_problems(&self) -> bool {
        !self.names.problems.is_empty()
            && self.names.problems.keys().all(|problem| problem.plugin().is_some())
    }

    /// Ends each LaTeX label, so that those of two folders differ. It stays the same while a run
    /// is continued, and in a copy of the folder.
    pub fn tag(&self) -> String {
        let groups = self.groups.iter().map(|summary| hash::of_text(&summary.group.key()));
        let mut decided =
            self.cases.iter().filter_map(|case| case.tally.with(Status::Solved).first());
        // No two runs measure the same nanoseconds.
        let first = decided.next().or_else(|| self.cases.first()?.tally.all().next());
        format!(
            "{:06x}",
            hash::of_words(groups.chain(first.map(|work| work.seconds.to_bits()))) >> 40
        )
    }

    pub fn cases_of(&self, group: &GroupSummary) -> &[CaseSummary] {
        &self.cases[group.cases.clone()]
    }

    /// A sentence for a table or figure of seconds. The paper's own experiment needs none.
    pub fn engines(&self, shown: &[&GroupSummary]) -> Option<String> {
        let is_usual = |summary: &GroupSummary| {
            summary.group.method.name() == paper::METHOD && summary.profile.engine == Engine::Fused
        };
        if self.groups.iter().all(is_usual) {
            return None;
        }
        let mut engines = BTreeMap::<Engine, Vec<String>>::new();
        for summary in shown {
            engines
                .entry(summary.profile.engine)
                .or_default()
                .push(self.name_of(&[&summary.group]));
        }
        let has_several = engines.len() > 1;
        let entries = engines.into_iter().map(|(engine, groups)| {
            if has_several {
                format!("{} ({})", engine.name(), some_of(groups, ", "))
            } else {
                engine.name().into()
            }
        });
        Some(format!("Engine: {}.", words::joined(entries, "; ")))
    }
}

fn distinct_instances(file: &File, order: usize) -> usize {
    file.distinct().filter(|&(_, its_order)| its_order == order).count()
}

/// The number of instances of a group, if they are only a sample.
fn sample_size(group: &Group, settings: &Protocol) -> Option<usize> {
    let all = distinct_instances(group.file.as_ref()?, group.order);
    let cases = settings.cases_of(group);
    (cases.len() < all && cases.iter().any(|planned| planned.sample.is_some()))
        .then_some(cases.len())
}

/// An order, or a file with the number of its instances that count.
fn row_name(group: &Group, sample: Option<usize>) -> String {
    let Some(file) = &group.file else { return group.order.to_string() };
    let all = file.distinct().count();
    let of_this_order = distinct_instances(file, group.order);
    let count = match sample {
        Some(size) => format!("a sample of {size} of {of_this_order}"),
        None => of_this_order.to_string(),
    };
    match all {
        1 => file.name.clone(),
        _ if all == of_this_order => format!("{} ({count})", file.name),
        _ => format!("{} ({count} of order {})", file.name, group.order),
    }
}

/// A sentence for a caption, since the paper lets such starts run on.
pub fn note_on_traps<'a>(tallies: impl IntoIterator<Item = &'a Tally>) -> String {
    match tallies.into_iter().map(|tally| tally.with(Status::Trapped).len()).sum() {
        0 => String::new(),
        trapped => format!(" Trap detection ended {}.", counted(trapped, "start")),
    }
}

/// Names the methods that have no projections, and so are missing from a table or a figure.
pub fn note_on_missing<'a>(labels: impl IntoIterator<Item = &'a String>) -> Option<String> {
    let labels = Vec::from_iter(BTreeSet::from_iter(labels));
    let (calls, it) = if labels.len() == 1 { ("calls", "it has") } else { ("call", "they have") };
    (!labels.is_empty()).then(|| {
        format!(
            "{} {calls} no set, so {it} no projections. With {}, every method is shown.",
            words::listed(&labels),
            option_with("measure", "iterations")
        )
    })
}

/// Says how many instances of these files repeat an earlier one, if any do.
pub fn note_on_repeats<'a>(files: impl Iterator<Item = &'a File>) -> Option<String> {
    let files = BTreeSet::from_iter(files);
    let counts =
        files.iter().map(|file| (file.repeats(), &file.name)).filter(|&(count, _)| count > 0);
    let counts = Vec::from_iter(counts.map(|(count, name)| format!("{count} in {name}")));
    (!counts.is_empty()).then(|| {
        format!("Equal instances count once. The repeats are left out: {}.", some_of(counts, ", "))
    })
}
