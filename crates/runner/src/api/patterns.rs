//! Patterns such as `*.txt`. The shells of Windows do not expand them, and neither does TOML.

use glob::{MatchOptions, Pattern};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

const OPTIONS: MatchOptions = MatchOptions {
    case_sensitive: !cfg!(windows),
    require_literal_separator: true,
    require_literal_leading_dot: true,
};

/// The paths with each pattern replaced by its matches.
pub fn expand_all(paths: &[PathBuf]) -> Vec<PathBuf> {
    let mut expanded = Vec::new();
    for path in paths {
        expanded.extend(matches(Path::new(""), path).unwrap_or_else(|| vec![path.clone()]));
    }
    expanded
}

/// What `path` names in `folder`, in sorted order, if it names anything. A file of that very name
/// comes first. Only `*` and `?` are special, since brackets are common in the names of files.
pub fn matches(folder: &Path, path: &Path) -> Option<Vec<PathBuf>> {
    let literal = folder.join(path);
    if literal.exists() {
        return Some(vec![literal]);
    }
    let mut found = Vec::new();
    walk(folder, &Vec::from_iter(path), &mut found);
    found.sort();
    found.dedup();
    (!found.is_empty()).then_some(found)
}

/// Adds what `parts` name below `place`. The walk of the `glob` crate would panic on a name that is
/// not UTF-8, and would never match a hidden file.
fn walk(place: &Path, parts: &[&OsStr], found: &mut Vec<PathBuf>) {
    let Some((part, later)) = parts.split_first() else {
        found.extend(place.symlink_metadata().is_ok().then(|| place.into()));
        return;
    };
    let text = part.to_string_lossy();
    // The `?` of a Windows prefix such as `\\?\C:` is no wildcard.
    if !text.contains(['*', '?']) || text.starts_with(r"\\") {
        return walk(&place.join(part), later, found);
    }
    let is_recursive = text == "**";
    if is_recursive && !later.is_empty() {
        walk(place, later, found);
    }
    let wildcards = if is_recursive { "*".into() } else { text.replace('[', "[[]") };
    let Ok(pattern) = Pattern::new(&wildcards) else { return };
    let folder = if place.as_os_str().is_empty() { Path::new(".") } else { place };
    let Ok(entries) = folder.read_dir() else {
        // A folder that cannot be listed stays in the list, so that reading it gives the error.
        found.extend(folder.is_dir().then(|| folder.into()));
        return;
    };
    for name in entries.flatten().map(|entry| entry.file_name()) {
        if !pattern.matches_with(&name.to_string_lossy(), OPTIONS) {
            continue;
        }
        let path = place.join(name);
        if !is_recursive {
            walk(&path, later, found);
        } else if path.is_dir() {
            found.extend(later.is_empty().then(|| path.clone()));
            walk(&path, parts, found);
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;
    use std::os::unix::ffi::OsStrExt;

    #[test]
    fn patterns_match_hidden_names_and_those_that_are_not_utf8() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir_all(folder.path().join("a/b")).unwrap();
        let names = [&b"a/1.txt"[..], b"a/\xff.txt", b"a/\xff.csv", b"a/.h1.txt", b"a/b/[2].txt"];
        let paths = names.map(|name| folder.path().join(OsStr::from_bytes(name)));
        paths.iter().for_each(|path| std::fs::write(path, "").unwrap());
        for (pattern, wanted) in [
            ("a/*.txt", &[0, 1][..]),
            ("a/.h*.txt", &[3]),
            ("*/b/[?].txt", &[4]),
            ("**/*.txt", &[0, 4, 1]),
            ("a/*.json", &[]),
        ] {
            let found = matches(folder.path(), Path::new(pattern)).unwrap_or_default();
            assert_eq!(found, Vec::from_iter(wanted.iter().map(|&at| paths[at].clone())));
        }
    }
}
