//! The rows of a folder in memory, with the manifest that says what they mean. The rows of planned
//! starts that have not begun are implied, and are not stored.

use super::cell_rows::{CellRows, Wanted};
use super::known_cells::KnownCells;
use super::{Manifest, Run, errors_file, records_reader};
use crate::experiment::model::{Cell, File, Planned, Protocol, Record, Starts, Status, seeds};
use crate::terminal::words::{counted, joined};
use anyhow::{Result, anyhow, ensure};
use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Results {
    /// Absent for a bare records file.
    pub manifest: Option<Manifest>,
    cells: BTreeMap<Cell, BTreeMap<u32, Record>>,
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
            let seed = results.settings().filter(|one| one.pooled.is_empty()).map(|one| one.seed);
            let plugins =
                results.settings().map(|settings| settings.plugins.clone()).unwrap_or_default();
            let mut cells = KnownCells::new(&files, &plugins);
            records_reader::read(&records, &mut cells, |row| {
                seed.map_or(Ok(()), |seed| check_seed(&row, seed))?;
                results.insert(row)
            })?;
            let errors = records.with_file_name(errors_file::FILE);
            if records.ends_with(Self::FILE) && errors.exists() {
                errors_file::read(&errors, &mut cells, |stored| results.attach(stored))?;
            }
        }
        Ok(results)
    }

    /// A line of errors.csv that fits no row is that of an earlier turn of its start.
    fn attach(&mut self, stored: errors_file::StoredErrors) {
        let row = self.cells.get_mut(stored.cell).and_then(|rows| rows.get_mut(&stored.start));
        let row = row.filter(|row| row.iterations == stored.iterations);
        if let Some(errors) = row.and_then(|row| row.errors.as_mut()) {
            errors.samples = stored.samples;
        }
    }

    /// During a run, that of this invocation.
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
            "{name} holds records but no manifest.json, so their settings are unknown; choose another \
         --out, or read them with `magic-dr report`"
        );
        let manifest = self.manifest.get_or_insert_with(|| Manifest::new(request.clone()));
        manifest.settings.plugins.extend(&request.plugins, &name, "this command")?;
        manifest.settings.extend(request, &name, "this command").map_err(|difference| {
        anyhow!("{difference}, so the rows cannot share a folder. Repeat what the folder has, or choose another --out")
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
        match self.cells.entry(row.cell.clone()).or_default().entry(row.start) {
            Entry::Vacant(new) => _ = new.insert(row),
            Entry::Occupied(mut known) => {
                known.get().check_same_seed(&row)?;
                if !settings.is_some_and(|settings| settings.plugins.may_disagree_on(&row.cell)) {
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
            self.cells.get(&row.cell).filter(|_| row.cell.runs_in_python())?.get(&row.start)?;
        known.check_same_trajectory(row).err()?;
        let plugins = &mut self.manifest.as_mut()?.settings.plugins;
        if plugins.may_disagree_on(&row.cell) {
            None
        } else {
            plugins.note_as_not_replayable(&row.cell)
        }
    }

    /// Stores a row that has just run. An open start that is being replayed keeps its earlier work
    /// on record until the replay passes it.
    pub fn update(&mut self, row: Record) -> Result<()> {
        if row.status == Status::Open {
            return self.insert(row);
        }
        self.cells.entry(row.cell.clone()).or_default().insert(row.start, row);
        Ok(())
    }

    pub fn retain(&mut self, keep: impl Fn(&Cell) -> bool) {
        self.cells.retain(|cell, _| keep(cell));
        self.manifest.iter_mut().for_each(|manifest| manifest.settings.retain(&keep));
    }

    /// The stored rows.
    pub fn into_rows(self) -> impl Iterator<Item = Record> {
        self.cells.into_values().flat_map(BTreeMap::into_values)
    }

    /// Makes the rows say what the manifest plans: a start that has no final status is open exactly
    /// if it is short of today's limits.
    pub fn reconcile(&mut self) -> Result<()> {
        let Some(Manifest { settings, .. }) = &self.manifest else { return Ok(()) };
        for row in self.cells.values_mut().flat_map(BTreeMap::values_mut) {
            if settings.pooled.is_empty() {
                check_seed(row, settings.seed)?;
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
            self.rows().filter(|row| row.cell.problem.plugin().is_some() && row.solution.is_some());
        let problems = Vec::from_iter(rows.map(|row| &row.cell.problem));
        (!problems.is_empty()).then(|| format!(
            "The plugin checked {} of {} during the run. Without it, those could not be checked again.",
            counted(problems.len(), "solution"),
            joined(BTreeSet::from_iter(problems), ", ")
        ))
    }

    /// The settings, unless they imply no row. The starts of a pool come from several seeds.
    fn plan(&self) -> Option<&Protocol> {
        self.settings().filter(|settings| settings.pooled.is_empty())
    }

    fn implies(&self, row: &Record) -> bool {
        self.plan().is_some_and(|plan| {
            plan.planned(&row.cell)
                .is_some_and(|planned| plan.starts_of(planned).contains(row.start))
                && row.start_seed == seeds::start_seed(plan.seed, &row.cell, row.start)
        })
    }

    fn view<'a>(
        &'a self,
        cell: &'a Cell,
        planned: Option<&Planned>,
        stored: Option<&'a BTreeMap<u32, Record>>,
    ) -> CellRows<'a> {
        static NONE: BTreeMap<u32, Record> = BTreeMap::new();
        let plan = self.plan();
        CellRows {
            cell,
            planned: plan
                .zip(planned)
                .map_or(Starts::NONE, |(plan, planned)| plan.starts_of(planned)),
            seed: plan.map_or(0, |plan| plan.seed),
            stored: stored.unwrap_or(&NONE),
        }
    }

    pub fn rows_of<'a>(&'a self, cell: &'a Cell) -> CellRows<'a> {
        self.view(cell, self.plan().and_then(|plan| plan.planned(cell)), self.cells.get(cell))
    }

    /// Every cell that has a stored or an implied row, in their order.
    pub fn cells(&self) -> impl Iterator<Item = CellRows<'_>> {
        let mut planned = self.plan().into_iter().flat_map(|plan| &plan.cells).peekable();
        let mut stored = self.cells.iter().peekable();
        let all = std::iter::from_fn(move || {
            let next =
                [planned.peek().map(|planned| &planned.cell), stored.peek().map(|(cell, _)| *cell)];
            let cell = next.into_iter().flatten().min()?;
            let rows = stored.next_if(|(other, _)| *other == cell).map(|(_, rows)| rows);
            Some(self.view(cell, planned.next_if(|planned| planned.cell == *cell), rows))
        });
        all.filter(|rows| !rows.planned.is_empty() || rows.stored().next().is_some())
    }

    /// The stored rows.
    pub fn rows(&self) -> impl Iterator<Item = &Record> {
        self.cells.values().flat_map(BTreeMap::values)
    }

    /// One row for each start.
    pub fn records(&self) -> impl Iterator<Item = Record> {
        self.cells().flat_map(CellRows::records)
    }

    /// The starts that a request selects and that have reached none of its limits.
    pub fn wanted_by<'a>(&'a self, request: &'a Protocol) -> impl Iterator<Item = Wanted<'a>> {
        request.cells.iter().map(|Planned { cell, starts, .. }| {
            let rows = self.rows_of(cell);
            let is_wanted = |row: &&Record| {
                row.start < *starts
                    && row.status == Status::Open
                    && request.limits.status(row) == Status::Open
            };
            let mut not_begun =
                Vec::from_iter(rows.not_begun().iter().map(|all| all.below(*starts)));
            not_begun.retain(|starts| !starts.is_empty());
            Wanted { cell, begun: rows.stored().filter(is_wanted).collect(), not_begun }
        })
    }
}

fn check_seed(row: &Record, seed: u64) -> Result<()> {
    let Record { cell, start, start_seed, .. } = row;
    let expected = seeds::start_seed(seed, cell, *start);
    ensure!(
        *start_seed == expected,
        "{cell}, start {start} has the start_seed {start_seed}, but the manifest's seed {seed} gives {expected}"
    );
    Ok(())
}
