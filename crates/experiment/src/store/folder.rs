//! A result folder that this process alone writes.

use super::files::{Durability, Lock, replace_by_writing, replace_file};
use super::journal::Journal;
use super::{Manifest, Results, errors_file, merge, records_edits, records_writer};
use crate::model::Record;
use anyhow::{Context, Result};
use magic_common::terminal::console::remark;
use magic_common::terminal::options::option;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub struct Folder {
    path: PathBuf,
    records: Journal,
    errors: Journal,
    /// The checksum of the manifest as this process last wrote it. That text has no edits, and to
    /// look for them would take long in a large manifest.
    own_manifest: Option<u32>,
    _lock: Lock,
}

impl Folder {
    /// Creates the folder if need be, and locks it.
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_if_free(path)?.with_context(|| {
            format!(
                "{} is in use by another magic-dr process; wait for it, or choose another {}",
                path.display(),
                option("out")
            )
        })
    }

    pub fn open_if_free(path: &Path) -> Result<Option<Self>> {
        Ok(Lock::take(path)?.map(|lock| Self {
            path: path.into(),
            records: Journal::new(path.join(Results::FILE), records_writer::header()),
            errors: Journal::new(path.join(errors_file::FILE), errors_file::HEADER.into()),
            own_manifest: None,
            _lock: lock,
        }))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The results of the folder and of its submitted shards.
    pub fn read(&self) -> Result<Results> {
        merge::read_whole(&self.path)
    }

    /// Writes the manifest, then the records: sorted, one row per start.
    pub fn save(&mut self, results: &Results) -> Result<()> {
        self.save_all_but_the_records(results)?;
        let write = |file: &mut _| records_writer::write_all(file, results.cases());
        replace_by_writing(&self.records.path, Durability::Synced, write)
    }

    /// Like [`save`](Self::save), but it leaves out the rows of starts that have not begun, which
    /// the manifest implies. The folder is then ready for [`append`](Self::append).
    pub fn save_as_journal(&mut self, results: &Results) -> Result<()> {
        self.save_all_but_the_records(results)?;
        let text = records_writer::header() + &records_writer::lines(results.rows());
        replace_file(&self.records.path, text.as_bytes(), Durability::Synced)
    }

    fn save_all_but_the_records(&mut self, results: &Results) -> Result<()> {
        self.save_manifest(results)?;
        self.keep_if_edited(Results::FILE, &records_edits::is_as_written)?;
        self.records.close();
        self.save_errors(results)
    }

    /// Adds rows to the end of the records. A reader merges the rows of each start.
    pub fn append<'a>(
        &mut self,
        rows: impl Iterator<Item = &'a Record> + Clone,
        durability: Durability,
    ) -> Result<()> {
        // A row must not be on the disk without its errors.
        self.errors.append(&errors_file::lines(rows.clone())?, durability)?;
        self.records.append(records_writer::lines(rows).as_bytes(), durability)
    }

    fn save_errors(&mut self, results: &Results) -> Result<()> {
        let lines = errors_file::lines(results.rows())?;
        if lines.is_empty() && !self.errors.path.exists() {
            return Ok(());
        }
        self.errors.close();
        replace_file(
            &self.errors.path,
            &[errors_file::HEADER.as_bytes(), &lines].concat(),
            Durability::Synced,
        )
    }

    pub fn save_manifest(&mut self, results: &Results) -> Result<()> {
        let Some(manifest) = &results.manifest else { return Ok(()) };
        let is_own = |content: &[u8]| self.own_manifest == Some(crc32fast::hash(content));
        self.keep_if_edited(Manifest::FILE, &|content| {
            is_own(content) || Manifest::is_as_written(content)
        })?;
        let text = manifest.to_json()?;
        self.own_manifest = Some(crc32fast::hash(text.as_bytes()));
        replace_file(&self.path.join(Manifest::FILE), text.as_bytes(), Durability::Synced)
    }

    /// Keeps a copy of a file that holds notes or columns of the user's own, before it is replaced.
    fn keep_if_edited(&self, name: &str, is_as_written: &dyn Fn(&[u8]) -> bool) -> Result<()> {
        let path = self.path.join(name);
        let content = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
            content => content.with_context(|| format!("cannot read {}", path.display()))?,
        };
        if !is_as_written(&content) {
            let mut copies =
                (1..).map(|k| self.path.join(name.replace('.', &format!(".edited-{k}."))));
            let is_free = |copy: &PathBuf| {
                !copy.exists() || fs::read(copy).is_ok_and(|earlier| earlier == content)
            };
            let copy = copies.find(is_free).unwrap_or_default();
            replace_file(&copy, &content, Durability::Synced)?;
            remark!("{} was edited; that version is kept as {}.", path.display(), copy.display());
        }
        Ok(())
    }
}
