//! `--instances`: files of puzzles, or the copies that a result folder keeps of them.

use super::plugins::Loader;
use crate::experiment::model::{BuiltInProblem, File, NamedInstance, ProblemName};
use crate::experiment::store::Results;
use crate::input::sudoku::{Place, Puzzles};
use crate::input::{Document, ReadAs, squares};
use crate::puzzles::question::{Question, Rules};
use crate::terminal::console::remark;
use anyhow::{Context, Result, bail, ensure};
use magic_solver::catalogue::{Files, Instance};
use magic_solver::{Error, Kind, Race, Sudoku};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

const MAX_INSTANCES: usize = 1_000_000;

pub struct Reading<'a> {
    pub problems: Vec<ProblemName>,
    pub read_as: Option<ReadAs>,
    pub field: Option<usize>,
    pub out: &'a Path,
    pub plugins: &'a Loader,
}

/// The line of a puzzle, its content, and why it has no solution.
type Found = (usize, Instance, Option<String>);

impl Reading<'_> {
    /// The files for each problem, and by their names the paths that were read.
    pub fn files(&self, paths: &[PathBuf]) -> Result<(BTreeSet<File>, BTreeMap<String, PathBuf>)> {
        let (present, absent): (Vec<_>, Vec<_>) = paths.iter().partition(|path| path.exists());
        let (mut files, mut copies) = (BTreeSet::new(), BTreeMap::new());
        for path in absent {
            files.extend(self.copies(path, &mut copies)?);
        }
        let named = named(&present)?;
        for (name, path) in &named {
            let is_ours = self.problems.iter().any(|problem| problem.plugin().is_none());
            let document = is_ours.then(|| Document::open(path)).transpose()?;
            for problem in &self.problems {
                let instances = match document.as_ref().filter(|_| problem.plugin().is_none()) {
                    Some(document) => self.instances(document, problem, name)?,
                    None => vec![self.plugins.instance(problem, name, path)?],
                };
                let file = File::new(problem.clone(), name.clone(), instances);
                ensure!(
                    files.replace(file.clone()).is_none_or(|other| other.digest == file.digest),
                    "two files are named {name}"
                );
            }
            document.and_then(|document| document.remark()).inspect(|remark| remark!("{remark}"));
        }
        Ok((files, named))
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
                        "{} is not there; the copy in {} is used.",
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

    fn instances(
        &self,
        document: &Document,
        problem: &ProblemName,
        file: &str,
    ) -> Result<Vec<NamedInstance>> {
        let found = match problem.built_in().and_then(BuiltInProblem::files) {
            Some(Files::Sudoku) => self.sudokus(document)?,
            Some(Files::Squares(kinds)) => self.squares(document, problem, kinds)?,
            None => bail!("{problem} takes no --instances"),
        };
        let mut instances = Vec::new();
        for on_a_line in found.chunk_by(|a, b| a.0 == b.0) {
            for ((line, instance, contradiction), number) in on_a_line.iter().cloned().zip(1..) {
                let name = if on_a_line.len() > 1 {
                    format!("{file}:{line}.{number}")
                } else {
                    format!("{file}:{line}")
                };
                instances.push(NamedInstance::new(name, instance, contradiction));
            }
        }
        Ok(instances)
    }

    fn sudokus(&self, document: &Document) -> Result<Vec<Found>> {
        let puzzles = Puzzles::read(document, self.read_as, self.field)?;
        ensure!(
            puzzles.count <= MAX_INSTANCES,
            "{}: it is past the limit of {MAX_INSTANCES} puzzles",
            document.name
        );
        let found = puzzles.iter().map(|written| {
            let (Place::Line(line) | Place::Grid(line)) = written.place;
            let clues = written
                .cells
                .iter()
                .map(|&digit| i64::from(digit))
                .enumerate()
                .filter(|clue| clue.1 != 0);
            let instance = Instance {
                order: written.cells.len().isqrt(),
                values: None,
                clues: clues.collect(),
            };
            (line, instance, Sudoku::new(written.cells).err().map(|error| error.to_string()))
        });
        Ok(found.collect())
    }

    fn squares(
        &self,
        document: &Document,
        problem: &ProblemName,
        kinds: Vec<Kind>,
    ) -> Result<Vec<Found>> {
        let (rules, mut line_of) = (Rules { kinds, ..Rules::default() }, document.lines());
        let found =
            squares::read_several(document, rules.hints(self.read_as))?.into_iter().map(|grid| {
                let (line, order) = (line_of(grid.offset), grid.order);
                let place = || {
                    format!(
                        "{}, line {line}, as an instance of --problems {problem}",
                        document.name
                    )
                };
                let question =
                    rules.and_those_of(&grid, false).with_context(place)?.with_clues_of(&grid);
                let puzzle = match question {
                    Ok((Question::Fixed(puzzle), _)) => puzzle,
                    Ok(_) => bail!("{}: the experiment needs fixed values", place()),
                    Err(Error::Impossible(reason)) => {
                        let clues =
                            grid.clues().map(|(row, column, value)| (row * order + column, value));
                        return Ok((
                            line,
                            Instance { order, values: None, clues: clues.collect() },
                            Some(reason),
                        ));
                    }
                    Err(error) => return Err(error).with_context(place),
                };
                let clues = puzzle
                    .clues()
                    .iter()
                    .enumerate()
                    .filter_map(|(cell, clue)| Some((cell, (*clue)?)));
                let values = (!puzzle.has_usual_values()).then(|| puzzle.values().to_vec());
                // Beginning a race fills in what the clues force.
                let contradiction = match Race::auto(&puzzle, 0) {
                    Err(Error::Impossible(reason)) => Some(reason),
                    _ => None,
                };
                Ok((line, Instance { order, values, clues: clues.collect() }, contradiction))
            });
        found.collect()
    }
}

/// A file is known by its own name, with as many of its folders as tell it from the others.
fn named(paths: &[&PathBuf]) -> Result<BTreeMap<String, PathBuf>> {
    let whole = paths.iter().map(|&path| Ok((std::path::absolute(path)?, path.clone())));
    let (mut named, mut unnamed) =
        (BTreeMap::new(), Vec::from_iter(whole.collect::<Result<BTreeMap<_, _>>>()?));
    for depth in 1..=unnamed.iter().map(|(whole, _)| whole.components().count()).max().unwrap_or(0)
    {
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        unnamed
            .drain(..)
            .for_each(|path| by_name.entry(name(&path.0, depth)).or_default().push(path));
        for (name, mut paths) in by_name {
            if paths.len() == 1 {
                named.extend(paths.pop().map(|(_, path)| (name, path)))
            } else {
                unnamed.extend(paths)
            }
        }
    }
    unnamed.first().map_or(Ok(named), |(_, path)| {
        bail!("another file has nearly the name of {}; rename one", path.display())
    })
}

/// A spreadsheet would take a name that begins with `=` or the like for a formula, so `./` goes before it.
fn name(path: &Path, depth: usize) -> String {
    let parts =
        Vec::from_iter(path.components().filter(|part| matches!(part, Component::Normal(_))));
    let parts = parts[parts.len().saturating_sub(depth)..]
        .iter()
        .map(|part| part.as_os_str().to_string_lossy());
    let name = Vec::from_iter(parts).join("/").replace(char::is_control, "?");
    if name.starts_with(char::is_alphanumeric) { name } else { format!("./{name}") }
}
