//! The puzzles of a file, as a folder keeps them.

use super::hash;
use super::names::ProblemName;
use magic_solver::catalogue::Instance;
use std::cmp::Ordering;
use std::collections::HashSet;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct NamedInstance {
    /// The name of its file and its line, such as `top95.txt:17`.
    pub name: String,
    pub instance: Instance,
    /// Why it has no solution. It is then not run.
    pub contradiction: Option<String>,
    /// For a user's problem, its whole file.
    pub content: Option<Arc<[u8]>>,
    /// A hash of the instance, and not of its name.
    pub digest: u64,
    /// Whether an earlier instance of its file is equal to it. It then has the same seeds and rows.
    pub is_repeat: bool,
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
        Self { name, instance, contradiction, content: None, digest, is_repeat: false }
    }

    /// An instance of a user's problem.
    pub fn of_content(name: String, order: usize, content: Vec<u8>) -> Self {
        // Seeds derive from the digest, which is that of the text that the manifest stores.
        let digest = hash::of_text(&as_text(&content));
        let instance = Instance { order, ..Instance::default() };
        Self {
            name,
            instance,
            contradiction: None,
            content: Some(content.into()),
            digest,
            is_repeat: false,
        }
    }
}

/// One character for each byte.
pub(super) fn as_text(content: &[u8]) -> String {
    content.iter().copied().map(char::from).collect()
}

#[derive(Debug)]
pub struct FileContents {
    pub problem: ProblemName,
    pub name: String,
    pub instances: Vec<NamedInstance>,
    /// A hash of the name of the folder in which it was found. Format version 2 has none.
    pub folder: Option<u64>,
    /// A hash of its instances and their names.
    pub digest: u64,
}

/// A file of instances. Files are told apart by their problem and their name, because a folder
/// never has two that differ only in their content.
#[derive(Clone, Debug)]
pub struct File(Arc<FileContents>);

impl File {
    pub fn new(
        problem: ProblemName,
        name: String,
        folder: Option<u64>,
        mut instances: Vec<NamedInstance>,
    ) -> Self {
        let mut seen = HashSet::new();
        for named in &mut instances {
            named.is_repeat = !seen.insert(named.digest);
        }
        let words = instances.iter().flat_map(|named| [hash::of_text(&named.name), named.digest]);
        let digest = hash::of_words(words.chain([hash::of_text(&name)]));
        Self(Arc::new(FileContents { problem, name, instances, folder, digest }))
    }

    /// The number of instances that are run although they repeat an earlier one.
    pub fn repeats(&self) -> usize {
        self.instances
            .iter()
            .filter(|named| named.is_repeat && named.contradiction.is_none())
            .count()
    }

    /// The index and the order of each instance that can be run and is not a repeat.
    pub fn distinct(&self) -> impl Iterator<Item = (u32, usize)> {
        self.to_run().filter(|&(index, _)| !self.instances[index as usize].is_repeat)
    }

    /// The indices of `count` different instances, drawn from `seed`. A larger sample contains
    /// every smaller one, and no name or place of an instance counts. `None` if that is all of
    /// them.
    pub fn sample(&self, count: u32, seed: u64) -> Option<Vec<u32>> {
        let lot = |index: u32| hash::of_words([seed, self.instances[index as usize].digest]);
        let mut indices = Vec::from_iter(self.distinct().map(|(index, _)| index));
        if indices.len() <= count as usize {
            return None;
        }
        indices.sort_by_cached_key(|&index| lot(index));
        indices.truncate(count as usize);
        Some(indices)
    }

    /// The index and the order of each instance that is run.
    pub fn to_run(&self) -> impl Iterator<Item = (u32, usize)> {
        let numbered = (0..).zip(&self.0.instances);
        let solvable = numbered.filter(|(_, named)| named.contradiction.is_none());
        solvable.map(|(index, named)| (index, named.instance.order))
    }
}

impl std::ops::Deref for File {
    type Target = FileContents;

    fn deref(&self) -> &FileContents {
        &self.0
    }
}

impl Ord for File {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        (&self.problem, &self.name).cmp(&(&other.problem, &other.name))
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
