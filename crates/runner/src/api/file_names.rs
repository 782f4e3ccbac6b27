//! The names under which a result folder knows its files of instances.

use anyhow::{Result, bail};
use magic_common::terminal::console::remark;
use magic_experiment::model::{File, NamedInstance, hash};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path};

const STANDARD_INPUT: &str = "stdin";

/// A file that has been read, and has no name yet.
pub struct UnnamedFile {
    /// The parts of its absolute path.
    parts: Vec<String>,
    /// For each problem that it was read for, a hash of its instances and their lines.
    contents: Vec<u64>,
}

/// A hash of some instances, without the part of their names that is their file's.
pub fn content_of(instances: &[NamedInstance], file_name: &str) -> u64 {
    let line = |named: &NamedInstance| {
        hash::of_text(named.name.strip_prefix(file_name).unwrap_or_default())
    };
    hash::of_words(instances.iter().flat_map(|named| [line(named), named.digest]))
}

impl UnnamedFile {
    pub fn at(path: &Path) -> Result<Self> {
        let mut parts = Vec::new();
        if path == Path::new("-") {
            parts.push(STANDARD_INPUT.into());
        } else {
            for part in std::path::absolute(path)?.components() {
                if let Component::Normal(part) = part {
                    parts.push(part.to_string_lossy().replace(char::is_control, "?"));
                }
            }
        }
        Ok(Self { parts, contents: Vec::new() })
    }

    pub fn add_content(&mut self, content: u64) {
        self.contents.push(content);
    }

    /// A hash of the name of its folder. It tells another file of one name from an edited one.
    pub fn folder(&self) -> u64 {
        self.parts.iter().rev().nth(1).map_or(0, |folder| hash::of_text(folder))
    }

    /// Its own name with `depth − 1` of its folders. A spreadsheet would take a name that begins
    /// with `=` or the like for a formula, so `./` goes before such a name.
    pub fn name(&self, depth: usize) -> String {
        let name = self.parts[self.parts.len().saturating_sub(depth)..].join("/");
        if name.starts_with(char::is_alphanumeric) { name } else { format!("./{name}") }
    }

    fn could_be_named(&self, name: &str) -> bool {
        self.name(name.trim_start_matches("./").split('/').count()) == name
    }
}

/// A file keeps the name that it has among the `stored` ones. A new file gets its own name, with
/// as many of its folders as tell it from the others.
pub fn names(files: &[&UnnamedFile], stored: &BTreeSet<File>) -> Result<Vec<String>> {
    let mut names = stored_names(files, stored);
    let taken = BTreeSet::from_iter(stored.iter().map(|file| file.name.clone()));
    for depth in 1..=files.iter().map(|file| file.parts.len()).max().unwrap_or(0) {
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        for index in (0..files.len()).filter(|&index| names[index].is_none()) {
            by_name.entry(files[index].name(depth)).or_default().push(index);
        }
        for (name, indices) in by_name {
            if indices.len() == 1 && !taken.contains(&name) {
                names[indices[0]] = Some(name);
            }
        }
    }
    let named = names.into_iter().zip(files).map(|(name, file)| match name {
        Some(name) => Ok(name),
        None => bail!("another file has nearly the name of {}; rename one", file.name(usize::MAX)),
    });
    named.collect()
}

/// The name under which each file is stored already, if it is. The surest signs decide first. An
/// edited file gets its old name, under which it is then refused.
fn stored_names(files: &[&UnnamedFile], stored: &BTreeSet<File>) -> Vec<Option<String>> {
    let mut known =
        Vec::from_iter(stored.iter().map(|file| (file, content_of(&file.instances, &file.name))));
    known.sort_by_key(|(file, _)| std::cmp::Reverse(file.name.len()));
    let signs: [fn(&UnnamedFile, &File, u64) -> bool; 3] = [
        |new, old, content| new.contents.contains(&content) && new.could_be_named(&old.name),
        |new, old, _| {
            old.folder.is_none_or(|folder| folder == new.folder()) && new.could_be_named(&old.name)
        },
        |new, _, content| new.contents.contains(&content),
    ];
    let mut names = vec![None; files.len()];
    let mut claimed = BTreeSet::new();
    for sign in signs {
        for (name, file) in names.iter_mut().zip(files).filter(|(name, _)| name.is_none()) {
            let fits = |&&(old, content): &&(&File, u64)| {
                sign(file, old, content) && !claimed.contains(&old.name)
            };
            let Some((old, _)) = known.iter().find(fits) else { continue };
            if !file.could_be_named(&old.name) {
                remark!(
                    "{} is in the folder already as {}, and keeps that name.",
                    file.name(1),
                    old.name
                );
            }
            claimed.insert(old.name.clone());
            *name = Some(old.name.clone());
        }
    }
    names
}
