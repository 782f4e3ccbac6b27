//! `--instances`: files of puzzles, or the copies that a result folder keeps of them.

use super::file_names::{UnnamedFile, content_of, names};
use super::plugins::Loader;
use super::puzzle_files::PuzzleReader;
use anyhow::{Result, bail, ensure};
use magic_common::terminal::console::remark;
use magic_experiment::model::{File, NamedInstance, ProblemName};
use magic_experiment::store::Results;
use magic_puzzles::input::Document;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

pub struct Reading<'a> {
    pub problems: Vec<ProblemName>,
    pub reader: PuzzleReader,
    pub out: &'a Path,
    pub plugins: &'a Loader,
}

/// A file with its instances for each problem. Their names still lack that of the file.
struct ReadFile<'a> {
    path: &'a Path,
    file: UnnamedFile,
    instances: Vec<Vec<NamedInstance>>,
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

impl Reading<'_> {
    /// The files for each problem, and by their names the paths that were read.
    pub fn files(&self, paths: &[PathBuf]) -> Result<(BTreeSet<File>, BTreeMap<String, PathBuf>)> {
        let mut files = BTreeSet::new();
        let mut copies = BTreeMap::new();
        let mut read: Vec<ReadFile> = Vec::new();
        let mut seen = BTreeSet::new();
        for path in paths {
            if !path.exists() && !is_standard_input(path) {
                files.extend(self.copies(path, &mut copies)?);
            } else if seen.insert(std::path::absolute(path)?) {
                read.push(self.read(path)?);
            }
        }
        let has_stored = !read.is_empty() && self.out.is_dir();
        let manifest = if has_stored { Results::manifest_of(self.out)? } else { None };
        let stored = manifest.map(|manifest| manifest.settings.files).unwrap_or_default();
        let names = names(&Vec::from_iter(read.iter().map(|read| &read.file)), &stored)?;

        let mut paths = BTreeMap::new();
        for (ReadFile { path, file, instances }, name) in read.into_iter().zip(names) {
            for (problem, mut instances) in self.problems.iter().zip(instances) {
                for instance in &mut instances {
                    instance.name.insert_str(0, &name);
                }
                let named =
                    File::new(problem.clone(), name.clone(), Some(file.folder()), instances);
                let is_the_same = |other: File| other.digest == named.digest;
                ensure!(
                    files.replace(named.clone()).is_none_or(is_the_same),
                    "two files are named {name}"
                );
            }
            // Standard input cannot be read again, so a later command uses the folder's copy.
            if !is_standard_input(path) {
                paths.insert(name, path.to_owned());
            }
        }
        Ok((files, paths))
    }

    fn read<'p>(&self, path: &'p Path) -> Result<ReadFile<'p>> {
        let plugins = self.problems.iter().filter(|problem| problem.plugin().is_some()).count();
        let has_built_in = plugins < self.problems.len();
        ensure!(
            !is_standard_input(path) || plugins + usize::from(has_built_in) == 1,
            "standard input can be read only once; save it as a file to use it for all these \
             problems"
        );
        let document = has_built_in.then(|| Document::open(path)).transpose()?;
        let mut read = ReadFile { path, file: UnnamedFile::at(path)?, instances: Vec::new() };
        for problem in &self.problems {
            let instances = match document.as_ref().filter(|_| problem.built_in().is_some()) {
                Some(document) => self.reader.instances(document, problem, &self.problems)?,
                None => {
                    let named = self.plugins.instance(problem, &read.file.name(1), path)?;
                    vec![NamedInstance { name: String::new(), ..named }]
                }
            };
            read.file.add_content(content_of(&instances, ""));
            read.instances.push(instances);
        }
        if let Some(remark) = document.and_then(|document| document.remark()) {
            remark!("{remark}");
        }
        Ok(read)
    }

    /// A path that does not exist names a copy: in the folder that it lies in, or else in `--out`.
    fn copies(
        &self,
        path: &Path,
        known: &mut BTreeMap<PathBuf, BTreeSet<File>>,
    ) -> Result<Vec<File>> {
        let around = path.ancestors().skip(1).filter(|folder| Results::exist_in(folder));
        for folder in around.chain([self.out]).filter(|folder| folder.is_dir()) {
            if !known.contains_key(folder) {
                let manifest = Results::manifest_of(folder)?;
                known.insert(
                    folder.into(),
                    manifest.map(|manifest| manifest.settings.files).unwrap_or_default(),
                );
            }
            let fits = |file: &&File| path.ends_with(file.name.trim_start_matches("./"));
            let copy = |problem: &ProblemName| {
                known[folder]
                    .iter()
                    .filter(fits)
                    .filter(|file| file.problem == *problem)
                    .max_by_key(|file| file.name.len())
            };
            if let Some(copies) = self.problems.iter().map(copy).collect::<Option<Vec<_>>>() {
                if !path.starts_with(folder) {
                    remark!(
                        "{} does not exist, so its copy in {} is used.",
                        path.display(),
                        folder.display()
                    );
                }
                return Ok(copies.into_iter().cloned().collect());
            }
        }
        bail!(
            "cannot read {}: there is no such file, and no copy of it in {}",
            path.display(),
            self.out.display()
        )
    }
}
