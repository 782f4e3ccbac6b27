//! The records of each case, reduced to what the tables and figures need.

use super::profile::Profile;
use crate::experiment::model::{
    Case, Device, Engine, File, MethodName, Protocol, Record, RecordedSolution, Series, Starts,
    Status,
};
use crate::experiment::paper;
use crate::experiment::statistics::{Work, quantile};
use crate::experiment::store::{CaseRows, Manifest, Results};
use crate::terminal::words::some_of;
use crate::terminal::words::{self, amount, counted, duration};
use std::collections::BTreeSet;

#[derive(Clone)]
pub struct CaseSummary {
    pub case: Case,
    /// The stored starts of each status, indexed by it.
    starts: [Vec<Work>; Status::ALL.len()],
    /// The open starts that the manifest only implies.
    not_begun: usize,
    /// The starts that the manifest plans for the case. A sum has none.
    pub planned: Starts,
    /// What the row of a group is called: an order, or a file with the number of its instances.
    pub name: String,
    /// Whether a group has only a sample of its file's instances.
    pub is_a_sample: bool,
    /// Starts that the settings of the manifest cannot have made.
    pub foreign: usize,
    /// The solution of the first solved start, with the case of that start.
    pub solution: Option<(Case, RecordedSolution)>,
    /// Whether a start has errors, as those on a problem with a tolerance do.
    pub has_errors: bool,
    pub profile: Profile,
    /// The seconds of all starts on each device, indexed by it.
    seconds_on: [f64; Device::ALL.len()],
}

pub struct Summary {
    /// Equal instances of a file have the same rows, so only the first of them is here.
    pub cases: Vec<CaseSummary>,
    /// The instances that repeat an earlier one. Only summary.csv has them.
    pub repeats: Vec<CaseSummary>,
    /// The cases, with the instances of each file summed up. Tables and figures show these.
    pub groups: Vec<CaseSummary>,
    pub manifest: Option<Manifest>,
    /// What to say of solutions that only a plugin can check.
    pub unchecked: Option<String>,
}

/// Open starts of neighbouring cases, in words.
pub struct OpenWork {
    /// `binary orders 7–16`
    pub cases: String,
    /// `1000 starts, each run for … so far`
    pub work: String,
}

/// The work of a start that has not begun.
const NO_WORK: Work = Work { start: 0, seconds: 0.0, iterations: 0 };

impl CaseSummary {
    fn of(rows: CaseRows, settings: Option<&Protocol>) -> Self {
        let case = rows.case;
        let mut starts: [Vec<Work>; Status::ALL.len()] = Default::default();
        let mut seconds_on = [0.0; Device::ALL.len()];
        for &Record { start, seconds, iterations, status, device, .. } in rows.stored() {
            seconds_on[device as usize] += seconds;
            starts[status as usize].push(Work { start, seconds, iterations });
        }
        let foreign = settings.map_or(0, |settings| {
            let planned =
                settings.planned(case).map_or(Starts::NONE, |planned| settings.starts_of(planned));
            rows.stored().filter(|row| !settings.explains(row, planned)).count()
        });
        Self {
            case: case.clone(),
            starts,
            not_begun: rows.count_not_begun(),
            planned: rows.planned,
            name: String::new(),
            is_a_sample: false,
            foreign,
            solution: rows
                .stored()
                .find_map(|row| row.solution.clone())
                .map(|solution| (case.clone(), solution)),
            has_errors: rows.stored().any(|row| row.errors.is_some()),
            profile: Profile::default(),
            seconds_on,
        }
    }

    /// The sum of some parts. It takes its group from the first.
    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self> + Clone) -> Self {
        let parts = || parts.clone().into_iter();
        Self {
            case: parts().next().expect("a sum has a part").case.group(),
            starts: std::array::from_fn(|status| {
                parts().flat_map(|part| &part.starts[status]).copied().collect()
            }),
            not_begun: parts().map(|part| part.not_begun).sum(),
            planned: Starts::NONE,
            name: String::new(),
            is_a_sample: false,
            foreign: parts().map(|part| part.foreign).sum(),
            solution: parts().find_map(|part| part.solution.clone()),
            has_errors: parts().any(|part| part.has_errors),
            profile: parts().next().map(|part| part.profile).unwrap_or_default(),
            seconds_on: Device::ALL.map(|device| parts().map(|part| part.seconds_on(device)).sum()),
        }
    }

    pub fn seconds_on(&self, device: Device) -> f64 {
        self.seconds_on[device as usize]
    }

    /// Where its starts have run. It is `None` if none has.
    pub fn device(&self) -> Option<Device> {
        Device::ALL.into_iter().filter(|&device| self.seconds_on(device) > 0.0).reduce(Device::and)
    }

    /// The stored starts of one status.
    pub fn with(&self, status: Status) -> &[Work] {
        &self.starts[status as usize]
    }

    /// The stored starts.
    pub fn all(&self) -> impl Iterator<Item = &Work> {
        self.starts.iter().flatten()
    }

    /// The starts that have begun, each with its status.
    pub fn begun(&self) -> impl Iterator<Item = (Status, &Work)> {
        let with_status = |status| self.with(status).iter().map(move |work| (status, work));
        let all = Status::ALL.into_iter().flat_map(with_status);
        all.filter(|&(status, work)| status != Status::Open || work.iterations > 0)
    }

    /// The starts that more work might yet solve.
    pub fn stopped(&self) -> impl Iterator<Item = &Work> {
        Status::ALL
            .into_iter()
            .filter(|status| !status.is_final())
            .flat_map(|status| self.with(status))
            .chain(std::iter::repeat_n(&NO_WORK, self.not_begun))
    }

    /// The work of the open starts. Those that are only implied are given once.
    pub fn open_work(&self) -> impl Iterator<Item = &Work> {
        self.with(Status::Open).iter().chain((self.not_begun > 0).then_some(&NO_WORK))
    }

    pub fn starts(&self) -> usize {
        self.starts.iter().map(Vec::len).sum::<usize>() + self.not_begun
    }

    pub fn solved(&self) -> usize {
        self.with(Status::Solved).len()
    }

    pub fn open(&self) -> usize {
        self.with(Status::Open).len() + self.not_begun
    }

    /// The mean and the longest time of the solved starts.
    pub fn times(&self) -> Option<(f64, f64)> {
        let seconds = self.with(Status::Solved).iter().map(|work| work.seconds);
        let longest = seconds.clone().reduce(f64::max)?;
        Some((seconds.sum::<f64>() / self.solved() as f64, longest))
    }

    /// Whether the times leave out open starts, which are the slow ones.
    pub fn times_too_low(&self) -> bool {
        self.solved() > 0 && self.open() > 0
    }

    pub fn total_seconds(&self) -> f64 {
        self.all().fold(0.0, |total, work| total + work.seconds)
    }

    /// The time of all starts, failed and open ones too, for each solution.
    pub fn expected_seconds(&self) -> Option<f64> {
        (self.solved() > 0).then(|| self.total_seconds() / self.solved() as f64)
    }

    /// The three quartiles of the iterations of the solved starts.
    pub fn iteration_quartiles(&self) -> Option<[f64; 3]> {
        let mut counts: Vec<f64> =
            self.with(Status::Solved).iter().map(|work| work.iterations as f64).collect();
        (!counts.is_empty()).then(|| [0.25, 0.5, 0.75].map(|share| quantile(&mut counts, share)))
    }
}

impl Summary {
    pub fn of(results: &Results) -> Self {
        let is_repeat =
            |summary: &CaseSummary| summary.case.instance().is_some_and(|named| named.is_repeat);
        let all = results.cases().map(|rows| CaseSummary::of(rows, results.settings()));
        let (repeats, cases): (Vec<_>, Vec<_>) = all.partition(is_repeat);
        let manifest = results.manifest.as_ref();
        let work = manifest.map(Manifest::work).unwrap_or_default();
        let group = |parts: &[CaseSummary]| {
            let case = &parts[0].case;
            let profile = Profile::of(case, work.get(&*case.group_key()).copied(), manifest);
            let sample = results.settings().and_then(|settings| sample_size(case, settings));
            CaseSummary {
                profile,
                name: row_name(case, sample),
                is_a_sample: sample.is_some(),
                ..CaseSummary::sum(parts)
            }
        };
        let groups = cases.chunk_by(|a, b| a.case.is_in_the_group_of(&b.case)).map(group).collect();
        Self {
            cases,
            repeats,
            groups,
            manifest: results.manifest.clone(),
            unchecked: results.unchecked(),
        }
    }

    /// The values of one key among the groups, sorted.
    pub fn distinct<'a, T: Ord>(&'a self, key: impl Fn(&'a Case) -> Option<T>) -> Vec<T> {
        let keys = self.groups.iter().filter_map(|summary| key(&summary.case));
        BTreeSet::from_iter(keys).into_iter().collect()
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
        self.distinct(|case| Some(&case.method))
    }

    pub fn series(&self, series: &Series) -> impl Iterator<Item = &CaseSummary> {
        self.groups.iter().filter(move |summary| summary.case.series() == *series)
    }

    /// The cases that a group sums up.
    pub fn parts(&self, group: &Case) -> &[CaseSummary] {
        let from = &self.cases[self.cases.partition_point(|part| part.case.group() < *group)..];
        &from[..from.partition_point(|part| part.case.is_in_the_group_of(group))]
    }

    pub fn get(&self, case: &Case) -> Option<&CaseSummary> {
        self.groups
            .binary_search_by(|summary| summary.case.cmp(case))
            .ok()
            .map(|at| &self.groups[at])
    }

    /// A sentence for a table or figure of seconds. The paper's own experiment needs none.
    pub fn engines(&self, among: impl Fn(&Case) -> bool) -> Option<String> {
        let is_usual = |group: &CaseSummary| {
            group.case.method.name() == paper::METHOD && group.profile.engine == Engine::Fused
        };
        let shown = || self.groups.iter().filter(|group| among(&group.case));
        let engines = BTreeSet::from_iter(shown().map(|group| group.profile.engine));
        let entry = |&engine: &Engine| {
            let cases = shown()
                .filter(|group| group.profile.engine == engine)
                .map(|group| group.case.to_string());
            let cases = if engines.len() > 1 {
                format!(" ({})", words::some_of(cases.collect(), ", "))
            } else {
                String::new()
            };
            format!("{}{cases}", engine.name())
        };
        (!self.groups.iter().all(is_usual))
            .then(|| format!("Engine: {}.", words::joined(engines.iter().map(entry), "; ")))
    }

    /// Cases of a series share an entry when their open starts have had about the same time.
    pub fn open_work(&self, among: impl Fn(&Case) -> bool) -> Vec<OpenWork> {
        let open: Vec<_> = self
            .groups
            .iter()
            .filter(|summary| among(&summary.case) && summary.open() > 0)
            .collect();
        let typical = |summary: &CaseSummary| {
            let total: f64 = summary.with(Status::Open).iter().map(|work| work.seconds).sum();
            (total / summary.open() as f64).max(0.01)
        };
        let alike = |a: &&CaseSummary, b: &&CaseSummary| {
            (a.case.series(), a.case.file.is_some()) == (b.case.series(), b.case.file.is_some())
                && (typical(a) / typical(b)).ln().abs() < 1.0
        };
        open.chunk_by(alike).map(describe).collect()
    }
}

fn distinct_instances(file: &File, order: usize) -> usize {
    file.distinct().filter(|&(_, its_order)| its_order == order).count()
}

/// The number of instances of a group, if they are only a sample.
fn sample_size(group: &Case, settings: &Protocol) -> Option<usize> {
    let all = distinct_instances(group.file.as_ref()?, group.order);
    let cases = settings.group_of(group);
    (cases.len() < all && cases.iter().any(|planned| planned.sample.is_some()))
        .then_some(cases.len())
}

/// An order, or a file with the number of its instances that count.
fn row_name(group: &Case, sample: Option<usize>) -> String {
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

/// `orders 3–5`, `on a.dat, b.dat`, or `on 40 files`.
pub fn places<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> String {
    let files = BTreeSet::from_iter(cases.clone().filter_map(|case| case.file.as_ref()));
    match files.len() {
        0 => words::orders(&Vec::from_iter(cases.map(|case| case.order))),
        1..=3 => format!("on {}", words::joined(files.iter().map(|file| &file.name), ", ")),
        count => format!("on {count} files"),
    }
}

fn describe(cases: &[&CaseSummary]) -> OpenWork {
    let starts: Vec<&Work> = cases.iter().flat_map(|summary| summary.open_work()).collect();
    let open = cases.iter().map(|summary| summary.open()).sum();
    let span = |of: fn(&Work) -> f64, text: fn(f64) -> String| {
        let [least, most] = [f64::min, f64::max]
            .map(|pick| text(starts.iter().map(|work| of(work)).reduce(pick).unwrap_or(0.0)));
        if least == most { least } else { format!("{least} to {most}") }
    };
    let so_far = if starts.iter().all(|work| work.iterations == 0) {
        "not begun".into()
    } else {
        let iterations = span(|work| work.iterations as f64, amount);
        format!("{} and {iterations} iterations each so far", span(|work| work.seconds, duration))
    };
    OpenWork {
        cases: format!(
            "{} {}",
            cases[0].case.series(),
            places(cases.iter().map(|summary| &summary.case))
        ),
        work: format!("{}, {so_far}", counted(open, "start")),
    }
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
