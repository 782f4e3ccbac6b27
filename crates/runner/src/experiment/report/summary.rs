//! The records of each cell, reduced to what the tables and figures need.

use super::profile::Profile;
use crate::experiment::model::{Cell, Engine, MethodName, RecordedSolution, Series, Status};
use crate::experiment::paper;
use crate::experiment::statistics::{Work, quantile};
use crate::experiment::store::{Manifest, Results};
use crate::terminal::words::{self, amount, counted, duration};

#[derive(Clone)]
pub struct CellSummary {
    pub cell: Cell,
    /// The starts of each status, indexed by it.
    starts: [Vec<Work>; Status::ALL.len()],
    /// Starts that the settings of the manifest cannot have made.
    pub foreign: usize,
    /// From the first solved start, with its cell.
    pub solution: Option<(Cell, RecordedSolution)>,
    /// Whether a start has errors, as those on a problem with a tolerance do.
    pub has_errors: bool,
    pub profile: Profile,
}

pub struct Summary {
    pub cells: Vec<CellSummary>,
    /// The same, with the instances of each file summed up. Tables and figures show these.
    pub groups: Vec<CellSummary>,
    pub manifest: Option<Manifest>,
    /// What to say of solutions that only a plugin can check.
    pub unchecked: Option<String>,
}

/// Open starts of neighbouring cells, in words.
pub struct OpenWork {
    /// `binary orders 7–16`
    pub cells: String,
    /// `1000 starts, each run for … so far`
    pub work: String,
}

impl CellSummary {
    /// It has the group of the first.
    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self> + Clone) -> Self {
        let parts = || parts.clone().into_iter();
        Self {
            cell: parts().next().expect("a sum has a part").cell.group(),
            starts: std::array::from_fn(|status| {
                parts().flat_map(|part| &part.starts[status]).copied().collect()
            }),
            foreign: parts().map(|part| part.foreign).sum(),
            solution: parts().find_map(|part| part.solution.clone()),
            has_errors: parts().any(|part| part.has_errors),
            profile: parts().next().map(|part| part.profile).unwrap_or_default(),
        }
    }

    pub fn with(&self, status: Status) -> &[Work] {
        &self.starts[status as usize]
    }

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
    }

    pub fn starts(&self) -> usize {
        self.starts.iter().map(Vec::len).sum()
    }

    pub fn solved(&self) -> usize {
        self.with(Status::Solved).len()
    }

    pub fn open(&self) -> usize {
        self.with(Status::Open).len()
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

    /// Of the solved starts.
    pub fn iteration_quartiles(&self) -> Option<[f64; 3]> {
        let mut counts: Vec<f64> =
            self.with(Status::Solved).iter().map(|work| work.iterations as f64).collect();
        (!counts.is_empty()).then(|| [0.25, 0.5, 0.75].map(|share| quantile(&mut counts, share)))
    }
}

impl Summary {
    pub fn of(results: &Results) -> Self {
        let cells = results.cells().map(|(cell, rows)| {
            let mut summary = CellSummary {
                cell: cell.clone(),
                starts: Default::default(),
                foreign: 0,
                solution: None,
                has_errors: false,
                profile: Profile::default(),
            };
            for row in rows {
                summary.starts[row.status as usize].push(Work {
                    start: row.start,
                    seconds: row.seconds,
                    iterations: row.iterations,
                });
                summary.has_errors |= row.errors.is_some();
                summary.foreign +=
                    usize::from(results.settings().is_some_and(|ours| !ours.explains(row)));
                summary.solution =
                    summary.solution.or_else(|| Some((cell.clone(), row.solution.clone()?)));
            }
            summary
        });
        let cells = Vec::from_iter(cells);
        let manifest = results.manifest.as_ref();
        let work = manifest.map(Manifest::work).unwrap_or_default();
        let group = |parts: &[CellSummary]| {
            let cell = &parts[0].cell;
            let profile = Profile::of(cell, work.get(&*cell.group_key()).copied(), manifest);
            CellSummary { profile, ..CellSummary::sum(parts) }
        };
        let groups = cells.chunk_by(|a, b| a.cell.is_in_the_group_of(&b.cell)).map(group).collect();
        Self { cells, groups, manifest: results.manifest.clone(), unchecked: results.unchecked() }
    }

    /// The values of one key among the groups, sorted.
    pub fn distinct<'a, T: Ord>(&'a self, key: impl Fn(&'a Cell) -> Option<T>) -> Vec<T> {
        let keys = self.groups.iter().filter_map(|summary| key(&summary.cell));
        keys.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    /// The number of different CPUs that the manifest names.
    pub fn cpus(&self) -> usize {
        self.manifest.as_ref().map_or(0, |manifest| manifest.distinct(|run| run.cpu.clone()).len())
    }

    pub fn is_pooled(&self) -> bool {
        self.manifest.as_ref().is_some_and(|manifest| !manifest.settings.pooled.is_empty())
    }

    pub fn methods(&self) -> Vec<&MethodName> {
        self.distinct(|cell| Some(&cell.method))
    }

    pub fn series(&self, series: &Series) -> impl Iterator<Item = &CellSummary> {
        self.groups.iter().filter(move |summary| summary.cell.series() == *series)
    }

    /// The instances of a group. Where each start draws its own problem, each is one.
    pub fn instances(&self, group: &CellSummary) -> usize {
        if group.profile.is_random { group.starts() } else { self.parts(&group.cell).len() }
    }

    /// The cells that a group sums up.
    pub fn parts(&self, group: &Cell) -> &[CellSummary] {
        let from = &self.cells[self.cells.partition_point(|one| one.cell.group() < *group)..];
        &from[..from.partition_point(|one| one.cell.is_in_the_group_of(group))]
    }

    pub fn get(&self, cell: &Cell) -> Option<&CellSummary> {
        self.groups
            .binary_search_by(|summary| summary.cell.cmp(cell))
            .ok()
            .map(|at| &self.groups[at])
    }

    /// A sentence for a table or figure of seconds. The paper's own experiment needs none.
    pub fn engines(&self, among: impl Fn(&Cell) -> bool) -> Option<String> {
        let is_usual = |one: &CellSummary| {
            one.cell.method.name() == paper::METHOD && one.profile.engine == Engine::Fused
        };
        let shown = || self.groups.iter().filter(|one| among(&one.cell));
        let engines = std::collections::BTreeSet::from_iter(shown().map(|one| one.profile.engine));
        let entry = |&engine: &Engine| {
            let cells =
                shown().filter(|one| one.profile.engine == engine).map(|one| one.cell.to_string());
            let cells = if engines.len() > 1 {
                format!(" ({})", words::some_of(cells.collect(), ", "))
            } else {
                String::new()
            };
            format!("{}{cells}", engine.name())
        };
        (!self.groups.iter().all(is_usual))
            .then(|| format!("Engine: {}.", words::joined(engines.iter().map(entry), "; ")))
    }

    /// Cells of a series share an entry when their open starts have had about the same time.
    pub fn open_work(&self, among: impl Fn(&Cell) -> bool) -> Vec<OpenWork> {
        let open: Vec<_> = self
            .groups
            .iter()
            .filter(|summary| among(&summary.cell) && summary.open() > 0)
            .collect();
        let typical = |summary: &CellSummary| {
            let total: f64 = summary.with(Status::Open).iter().map(|work| work.seconds).sum();
            (total / summary.open() as f64).max(0.01)
        };
        let alike = |a: &&CellSummary, b: &&CellSummary| {
            (a.cell.series(), a.cell.file.is_some()) == (b.cell.series(), b.cell.file.is_some())
                && (typical(a) / typical(b)).ln().abs() < 1.0
        };
        open.chunk_by(alike).map(describe).collect()
    }
}

/// `orders 3–5`, `on a.dat, b.dat`, or `on 40 files`.
pub fn places<'a>(cells: impl Iterator<Item = &'a Cell> + Clone) -> String {
    let files =
        std::collections::BTreeSet::from_iter(cells.clone().filter_map(|cell| cell.file.as_ref()));
    match files.len() {
        0 => words::orders(&Vec::from_iter(cells.map(|cell| cell.order))),
        1..=3 => format!("on {}", words::joined(files.iter().map(|file| &file.name), ", ")),
        count => format!("on {count} files"),
    }
}

fn describe(cells: &[&CellSummary]) -> OpenWork {
    let starts: Vec<&Work> = cells.iter().flat_map(|summary| summary.with(Status::Open)).collect();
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
        cells: format!(
            "{} {}",
            cells[0].cell.series(),
            places(cells.iter().map(|summary| &summary.cell))
        ),
        work: format!("{}, {so_far}", counted(starts.len(), "start")),
    }
}
