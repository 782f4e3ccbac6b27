//! The puzzles of a file, as a folder keeps them.

use super::hash;
use super::names::ProblemName;
use magic_solver::catalogue::Instance;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

#[derive(Debug)]
pub struct NamedInstance {
    /// The name of its file and its line, such as `top95.txt:17`.
    pub name: String,
    pub instance: Instance,
    /// Why it has no solution. It is then not run.
    pub contradiction: Option<String>,
    /// For a user's problem, its whole file, with one character for each byte.
    pub content: Option<String>,
    /// A hash of the instance, and not of its name.
    pub digest: u64,
}

impl NamedInstance {
    pub fn new(name: String, instance: Instance, contradiction: Option<String>) -> Self {
        let values = instance.values.iter().flatten().map(|&value| value as u64);
        let clues = instance.clues.iter().flat_map(|&(cell, value)| [cell as u64, value as u64]);
        let digest = hash::of_words(
            [instance.order as u64, instance.clues.len() as u64]
                .into_iter()
                .chain(clues)
                .chain(values),
        );
        Self { name, instance, contradiction, content: None, digest }
    }

    pub fn with_content(self, content: Option<String>) -> Self {
        Self { digest: content.as_deref().map_or(self.digest, hash::of_text), content, ..self }
    }
}

#[derive(Debug)]
pub struct FileContents {
    pub problem: ProblemName,
    pub name: String,
    pub instances: Vec<NamedInstance>,
    /// A hash of its instances and their names.
    pub digest: u64,
}

/// Files are told apart by their problem and name. A folder never has two that differ in content alone.
#[derive(Clone, Copy, Debug)]
pub struct File(&'static FileContents);

impl File {
    /// Each distinct file is kept for good, so that a cell can be copied.
    pub fn new(problem: ProblemName, name: String, instances: Vec<NamedInstance>) -> Self {
        static FILES: Mutex<BTreeMap<(ProblemName, u64), File>> = Mutex::new(BTreeMap::new());
        let words = instances.iter().flat_map(|one| [hash::of_text(&one.name), one.digest]);
        let digest = hash::of_words(words.chain([hash::of_text(&name)]));
        let keep = || Self(Box::leak(Box::new(FileContents { problem, name, instances, digest })));
        *FILES
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry((problem, digest))
            .or_insert_with(keep)
    }

    pub fn contents(self) -> &'static FileContents {
        self.0
    }

    /// The index and the order of each instance that is run.
    pub fn to_run(self) -> impl Iterator<Item = (u32, usize)> {
        let instances = (0..).zip(&self.0.instances).filter(|(_, one)| one.contradiction.is_none());
        instances.map(|(index, one)| (index, one.instance.order))
    }
}

impl std::ops::Deref for File {
    type Target = FileContents;

    fn deref(&self) -> &FileContents {
        self.0
    }
}

impl Ord for File {
    fn cmp(&self, other: &Self) -> Ordering {
        match std::ptr::eq(self.0, other.0) {
            true => Ordering::Equal,
            false => (self.problem, &self.name).cmp(&(other.problem, &other.name)),
        }
    }
}

impl PartialOrd for File {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for File {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for File {}
