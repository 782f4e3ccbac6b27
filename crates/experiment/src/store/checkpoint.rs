//! The state of a start between runs, one file each.
//!
//! A file is `MAGIC`, the start's seed (u32), its seconds (f64), the search's snapshot, and the
//! CRC-32 of all that; numbers are little-endian.

use super::Results;
use super::files::{Durability, PARTIAL, replace_file};
use crate::model::{Case, Group, Record, Status, hash};
use anyhow::{Context, Result, ensure};
use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const MAGIC: &[u8; 8] = b"MAGICDR1";

/// A start that stopped at a limit keeps its checkpoint if it ran this long, so that a higher limit
/// continues it. A shorter one is replayed from its seed.
const SECONDS_WORTH_KEEPING: f64 = 60.0;

pub struct Checkpoint {
    pub seconds: f64,
    pub snapshot: Vec<u8>,
}

pub struct Checkpoints {
    folder: PathBuf,
}

/// Whether a start can have further use for its checkpoint.
pub fn is_needed(row: &Record) -> bool {
    row.status == Status::Open || !row.status.is_final() && row.seconds >= SECONDS_WORTH_KEEPING
}

impl Checkpoints {
    pub fn of(result_folder: &Path) -> Self {
        Self { folder: result_folder.join("checkpoints") }
    }

    pub fn path(&self, row: &Record) -> PathBuf {
        self.folder.join(format!("{}-{}.bin", stem(&row.case), row.start))
    }

    pub fn is_empty(&self) -> bool {
        !self.folder.exists()
    }

    pub fn save(&self, row: &Record, snapshot: &[u8], durability: Durability) -> Result<()> {
        let header = [&MAGIC[..], &row.start_seed.to_le_bytes(), &row.seconds.to_le_bytes()];
        let mut bytes = [&header.concat(), snapshot, &[0; 4]].concat();
        let body = bytes.len() - 4;
        let checksum = crc32fast::hash(&bytes[..body]);
        bytes[body..].copy_from_slice(&checksum.to_le_bytes());
        std::fs::create_dir_all(&self.folder)
            .with_context(|| format!("cannot create {}", self.folder.display()))?;
        replace_file(&self.path(row), &bytes, durability)
    }

    /// `None` if there is no checkpoint; an error if it is damaged.
    pub fn load(&self, row: &Record) -> Result<Option<Checkpoint>> {
        let bytes = match std::fs::read(self.path(row)) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(None),
            bytes => bytes?,
        };
        let parts = || {
            let (body, checksum) = bytes.split_last_chunk()?;
            let (seed, rest) = body.strip_prefix(MAGIC)?.split_first_chunk()?;
            let (seconds, snapshot) = rest.split_first_chunk()?;
            (crc32fast::hash(body) == u32::from_le_bytes(*checksum))
                .then_some((seed, seconds, snapshot))
        };
        let (seed, seconds, snapshot) = parts().context("its checksum is wrong")?;
        ensure!(u32::from_le_bytes(*seed) == row.start_seed, "it belongs to another start");
        Ok(Some(Checkpoint { seconds: f64::from_le_bytes(*seconds), snapshot: snapshot.to_vec() }))
    }

    pub fn remove(&self, row: &Record) {
        let _ = std::fs::remove_file(self.path(row));
    }

    /// Copies the checkpoints of open starts in `results` from other result folders, where they are
    /// ahead of ours. One that cannot be read only costs a replay.
    pub fn adopt(&self, others: &[PathBuf], results: &Results) -> Result<()> {
        let row_named = rows_by_name(results);
        for other in
            others.iter().map(|folder| Self::of(folder)).filter(|other| other.folder != self.folder)
        {
            for entry in std::fs::read_dir(&other.folder).into_iter().flatten().flatten() {
                let row = row_named(&entry.file_name().to_string_lossy());
                let Some(row) = row.filter(|row| row.status == Status::Open) else { continue };
                let Ok(Some(theirs)) = other.load(&row) else { continue };
                if !matches!(self.load(&row), Ok(Some(ours)) if ours.seconds >= theirs.seconds) {
                    let row = Record { seconds: theirs.seconds, ..row };
                    self.save(&row, &theirs.snapshot, Durability::Cached)?;
                }
            }
        }
        Ok(())
    }

    /// Removes what a crash left behind: half-written files, and those of decided starts.
    pub fn tidy(&self, results: &Results) {
        let row_named = rows_by_name(results);
        for entry in std::fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let whole = name.strip_suffix(PARTIAL).unwrap_or(&name);
            if row_named(whole).is_some_and(|row| whole != name || !is_needed(&row)) {
                let _ = std::fs::remove_file(entry.path());
            }
        }
        let _ = std::fs::remove_dir(&self.folder);
    }
}

/// An instance's name may hold anything, so a hash of it stands in the name of the file.
fn stem(case: &Case) -> String {
    let Group { formulation, order, .. } = &case.group;
    let problem = case.problem.for_a_file();
    let method = case.method.for_a_file();
    match case.instance() {
        _ if case.has_the_papers_problem() => format!("{formulation}-{method}-{order}"),
        None => format!("{problem}-{formulation}-{method}-{order}"),
        Some(named) => format!(
            "{problem}-{formulation}-{method}-{order}-{:016x}",
            hash::of_text(&named.name) ^ named.digest
        ),
    }
}

/// Gives the row that a file's name stands for.
fn rows_by_name<'a>(results: &'a Results) -> impl Fn(&str) -> Option<Record> + 'a {
    let cases =
        LazyCell::new(|| BTreeMap::from_iter(results.cases().map(|rows| (stem(rows.case), rows))));
    move |name| {
        let (stem, start) = name.strip_suffix(".bin")?.rsplit_once('-')?;
        cases.get(stem)?.get(start.parse().ok()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{File, NamedInstance, Series};
    use std::collections::BTreeSet;

    #[test]
    fn names_are_valid_on_windows_and_differ_without_case() {
        let methods = ["dr", "relaxed-1e-17", "reduced-0.5", "nul", "m[a=X]", "m[a=x]"];
        let problems = ["magic", "pandiagonal+associative", "con", "p[a=X]", "p[a=x]"];
        let instances = ["a.txt:1", "A.txt:1", "<>:\"/\\|?*", &"long".repeat(100)];
        let mut names = Vec::new();
        for method in methods {
            for problem in problems {
                let series = Series {
                    problem: problem.parse().unwrap(),
                    formulation: "integer".parse().unwrap(),
                    method: method.parse().unwrap(),
                };
                let named = instances.map(|name| NamedInstance::of_content(name.into(), 4, vec![]));
                let file = File::new(series.problem.clone(), "a.txt".into(), None, named.into());
                names.push(stem(&series.at(4)));
                names.extend(file.to_run().map(|(index, _)| stem(&series.on(&file, index))));
            }
        }
        for name in &names {
            let is_safe = |c: char| c.is_ascii_alphanumeric() || "-_.+".contains(c);
            assert!(name.len() < 200 && name.chars().all(is_safe), "{name}");
            // Windows reserves names such as `nul`, and none of those has a hyphen.
            assert!(name.split('.').next().unwrap().contains('-'), "{name}");
        }
        let without_case = BTreeSet::from_iter(names.iter().map(|name| name.to_lowercase()));
        assert_eq!(without_case.len(), names.len());
    }
}
