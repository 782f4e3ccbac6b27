//! The rows of a folder in memory, with the manifest that says what they mean. The rows of planned
//! starts that have not begun are implied, and are not stored.

use super::case_rows::{CaseRows, Wanted};
use super::known_cases::KnownCases;
use super::{Manifest, Run, errors_file, records_reader, versions};
use crate::model::{Case, File, Planned, Protocol, Record, Starts, Status, WorkDone};
use anyhow::{Result, anyhow, ensure};
use magic_common::terminal::options::option;
use magic_common::terminal::words::{counted, joined};
use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Results {
    /// Absent for a bare records file.
    pub manifest: Option<Manifest>,
    cases: BTreeMap<Case, BTreeMap<u32, Record>>,
}

impl Results {
    pub const FILE: &str = "records.csv";

    /// The records file that `path`, a folder or a file, stands for.
    pub fn records_path(path: &Path) -> PathBuf {
        if path.is_dir() { path.join(Self::FILE) } else { path.into() }
    }

    /// Whether a folder holds anything that [`read`](Self::read) would read.
    pub fn exist_in(folder: &Path) -> bool {
        folder.join(Self::FILE).exists() || folder.join(Manifest::FILE).exists()
    }

    /// The manifest of a folder, or that beside its records.csv.
    pub fn manifest_of(path: &Path) -> Result<Option<Manifest>> {
        let records = Self::records_path(path);
        let manifest = records.with_file_name(Manifest::FILE);
        (records.ends_with(Self::FILE) && manifest.exists())
            .then(|| Manifest::read(&manifest))
            .transpose()
    }

    /// Reads a folder or a records file. Without a manifest, its instances must be among `files`.
    pub fn read(path: &Path, files: &BTreeSet<File>) -> Result<Self> {
        let records = Self::records_path(path);
        let mut results = Self { manifest: Self::manifest_of(path)?, ..Self::default() };
        let files = results.settings().map_or(files, |settings| &settings.files).clone();
        // A crash can come between a folder's first manifest and its first records.
        if records.exists() || results.manifest.is_none() {
            let plugins =
                results.settings().map(|settings| settings.plugins.clone()).unwrap_or_default();
            let mut cases = KnownCases::new(&files, &plugins);
            records_reader::read(&records, &mut cases, |row| {
                if let Some(plan) = results.plan() {
                    check_seed(&row, plan)?;
                }
                results.insert(row)
            })?;
            let errors = records.with_file_name(errors_file::FILE);
            if records.ends_with(Self::FILE) && errors.exists() {
                errors_file::read(&errors, &mut cases, |stored| results.attach(stored))?;
            }
        }
        Ok(results)
    }

    /// A line of errors.csv that fits no row is that of an earlier turn of its start.
    fn attach(&mut self, stored: errors_file::StoredErrors) {
        let row = self.cases.get_mut(stored.case).and_then(|rows| rows.get_mut(&stored.start));
        let row = row.filter(|row| row.iterations == stored.iterations);
        if let Some(errors) = row.and_then(|row| row.errors.as_mut()) {
            errors.samples = stored.samples;
        }
    }

    /// The last run in the manifest. During a run, it is that of this invocation.
    pub fn last_run(&mut self) -> Option<&mut Run> {
        self.manifest.as_mut()?.runs.last_mut()
    }

    /// Makes the present time the end of this invocation's run.
    pub fn touch_last_run(&mut self) {
        if let Some(run) = self.last_run() {
            run.touch();
        }
    }

    pub fn settings(&self) -> Option<&Protocol> {
        self.manifest.as_ref().map(|manifest| &manifest.settings)
    }

    /// Adds a request to the plan of `folder`, in memory. Returns the folder's new settings.
    pub fn extend(&mut self, request: &Protocol, folder: &Path) -> Result<Protocol> {
        let name = folder.display().to_string();
        ensure!(
            self.manifest.is_some() || !folder.join(Self::FILE).exists(),
            "{name} holds records but no manifest.json, so their settings are unknown; choose \
             another {}, or read them with `magic-dr report`",
            option("out")
        );
        let manifest = self.manifest.get_or_insert_with(|| Manifest::new(request.clone()));
        manifest.settings.plugins.extend(&request.plugins, &name, "this command")?;
        manifest.settings.extend(request, &name, "this command").map_err(|difference| {
            anyhow!(
                "{difference}, so the rows cannot share a folder. Use the folder's setting, or \
                 choose another {}",
                option("out")
            )
        })?;
        let settings = manifest.settings.clone();
        self.reconcile()?;
        Ok(settings)
    }

    pub fn insert(&mut self, row: Record) -> Result<()> {
        if row.has_no_work() && self.implies(&row) {
            return Ok(());
        }
        let settings = self.manifest.as_ref().map(|manifest| &manifest.settings);
        let is_at_a_limit = |row: &Record| {
            settings.map_or(row.status, |settings| settings.limits.status(row)) != Status::Open
        };
        match self.cases.entry(row.case.clone()).or_default().entry(row.start) {
            Entry::Vacant(new) => _ = new.insert(row),
            Entry::Occupied(mut known) => {
                known.get().check_same_seed(&row)?;
                if !settings.is_some_and(|settings| settings.plugins.may_disagree_on(&row.case)) {
                    known.get().check_same_trajectory(&row)?;
                }
                known.get_mut().merge(row, is_at_a_limit);
            }
        }
        Ok(())
    }

    /// If a plugin's start has ended before the iteration that it had reached earlier, notes that
    /// its rows cannot be replayed. Gives the remark, unless that was known.
    pub fn note_if_not_replayed(&mut self, row: &Record) -> Option<String> {
        let known =
            self.cases.get(&row.case).filter(|_| row.case.runs_in_python())?.get(&row.start)?;
        known.check_same_trajectory(row).err()?;
        let plugins = &mut self.manifest.as_mut()?.settings.plugins;
        if plugins.may_disagree_on(&row.case) {
            None
        } else {
            plugins.note_as_not_replayable(&row.case)
        }
    }

    /// Stores a row that has just run. An open start that is being replayed keeps its earlier work
    /// on record until the replay passes it.
    pub fn update(&mut self, row: Record) -> Result<()> {
        if row.status == Status::Open {
            return self.insert(row);
        }
        self.cases.entry(row.case.clone()).or_default().insert(row.start, row);
        Ok(())
    }

    pub fn retain(&mut self, keep: impl Fn(&Case) -> bool) {
        let (kept, dropped): (Vec<_>, Vec<_>) =
            self.cases().map(|rows| rows.case).partition(|case| keep(case));
        let [kept, dropped] = [kept, dropped]
            .map(|cases| BTreeSet::from_iter(cases.into_iter().map(|case| &case.method)));
        let left_out = Vec::from_iter(dropped.difference(&kept).map(ToString::to_string));
        self.cases.retain(|case, _| keep(case));
        if let Some(manifest) = &mut self.manifest {
            manifest.methods_left_out.extend(left_out);
            manifest.settings.retain(&keep);
        }
    }

    /// The stored rows.
    pub fn into_rows(self) -> impl Iterator<Item = Record> {
        self.cases.into_values().flat_map(BTreeMap::into_values)
    }

    /// Makes the rows say what the manifest plans: a start that has no final status is open exactly
    /// if it is short of today's limits.
    pub fn reconcile(&mut self) -> Result<()> {
        let Some(Manifest { settings, .. }) = &self.manifest else { return Ok(()) };
        for row in self.cases.values_mut().flat_map(BTreeMap::values_mut) {
            if settings.pooled.is_empty() {
                check_seed(row, settings)?;
            }
            let late = row.status == Status::TimeLimit
                && row.seconds >= settings.limits.time_limit_seconds;
            if !row.status.is_final() && !late {
                row.status = settings.limits.status(row);
            }
        }
        Ok(())
    }

    /// A sentence on the solutions of users' problems, since reading a folder runs no code.
    pub fn unchecked(&self) -> Option<String> {
        let rows =
            self.rows().filter(|row| row.case.problem.plugin().is_some() && row.solution.is_some());
        let problems = Vec::from_iter(rows.map(|row| &row.case.problem));
        (!problems.is_empty()).then(|| {
            format!(
                "The plugin checked {} of {} during the run. Without the plugin, they could not be \
                 checked again.",
                counted(problems.len(), "solution"),
                joined(BTreeSet::from_iter(problems), ", ")
            )
        })
    }

    /// The settings, unless they imply no row. The starts of a pool come from several seeds.
    fn plan(&self) -> Option<&Protocol> {
        self.settings().filter(|settings| settings.pooled.is_empty())
    }

    fn implies(&self, row: &Record) -> bool {
        self.plan().is_some_and(|plan| {
            plan.planned(&row.case)
                .is_some_and(|planned| plan.starts_of(planned).contains(row.start))
                && row.start_seed == plan.seeds_of(&row.case).of_start(row.start)
        })
    }

    fn view<'a>(
        &'a self,
        case: &'a Case,
        planned: Option<&Planned>,
        stored: Option<&'a BTreeMap<u32, Record>>,
    ) -> CaseRows<'a> {
        static NONE: BTreeMap<u32, Record> = BTreeMap::new();
        let plan = self.plan();
        CaseRows {
            case,
            planned: plan
                .zip(planned)
                .map_or(Starts::NONE, |(plan, planned)| plan.starts_of(planned)),
            plan,
            stored: stored.unwrap_or(&NONE),
        }
    }

    pub fn rows_of<'a>(&'a self, case: &'a Case) -> CaseRows<'a> {
        self.view(case, self.plan().and_then(|plan| plan.planned(case)), self.cases.get(case))
    }

    /// Every case that has a stored or an implied row, in their order.
    pub fn cases(&self) -> impl Iterator<Item = CaseRows<'_>> {
        let mut planned = self.plan().into_iter().flat_map(|plan| &plan.cases).peekable();
        let mut stored = self.cases.iter().peekable();
        let all = std::iter::from_fn(move || {
            let next =
                [planned.peek().map(|planned| &planned.case), stored.peek().map(|(case, _)| *case)];
            let case = next.into_iter().flatten().min()?;
            let rows = stored.next_if(|(other, _)| *other == case).map(|(_, rows)| rows);
            Some(self.view(case, planned.next_if(|planned| planned.case == *case), rows))
        });
        all.filter(|rows| !rows.planned.is_empty() || rows.stored().next().is_some())
    }

    /// The cases of each group.
    pub fn groups(&self) -> impl Iterator<Item = Vec<CaseRows<'_>>> {
        let mut cases = self.cases().peekable();
        std::iter::from_fn(move || {
            let group = &cases.peek()?.case.group;
            Some(std::iter::from_fn(|| cases.next_if(|rows| rows.case.group == *group)).collect())
        })
    }

    /// A function from a case to the work that was done on its group.
    pub fn work(&self) -> impl Fn(&Case) -> WorkDone {
        let manifest = self.manifest.as_ref();
        let stored = manifest.map(Manifest::work).unwrap_or_default();
        move |case| match stored.get(&*case.group.key()) {
            // Starts that have made no iteration do not show what one costs.
            Some(&work) if work.iterations > 0 || case.runs_in_python() => work,
            _ => versions::implied_work(case, manifest),
        }
    }

    /// The stored rows.
    pub fn rows(&self) -> impl Iterator<Item = &Record> {
        self.cases.values().flat_map(BTreeMap::values)
    }

    /// One row for each start.
    pub fn records(&self) -> impl Iterator<Item = Record> {
        self.cases().flat_map(CaseRows::records)
    }

    /// The starts that a request selects and that have reached none of its limits.
    pub fn wanted_by<'a>(&'a self, request: &'a Protocol) -> impl Iterator<Item = Wanted<'a>> {
        request.cases.iter().map(|Planned { case, starts, .. }| {
            let rows = self.rows_of(case);
            let is_wanted = |row: &&Record| {
                row.start < *starts
                    && row.status == Status::Open
                    && request.limits.status(row) == Status::Open
            };
            let mut not_begun =
                Vec::from_iter(rows.not_begun().iter().map(|all| all.below(*starts)));
            not_begun.retain(|starts| !starts.is_empty());
            Wanted { case, begun: rows.stored().filter(is_wanted).collect(), not_begun }
        })
    }
}

fn check_seed(row: &Record, settings: &Protocol) -> Result<()> {
    let Record { case, start, start_seed, .. } = row;
    let seed = settings.seed;
    let expected = settings.seeds_of(case).of_start(*start);
    ensure!(
        *start_seed == expected,
        "{case}, start {start} has the start_seed {start_seed}, but the manifest's seed {seed} \
         gives {expected}"
    );
    Ok(())
}
