//! Patterns such as `*.txt`. The shells of Windows do not expand them, and neither does TOML.

use glob::{MatchOptions, Pattern};
use std::path::{Path, PathBuf};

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
    let text = path.to_str().filter(|text| text.contains(['*', '?']))?;
    let wildcards = text.replace('[', "[[]");
    let pattern = Path::new(&Pattern::escape(folder.to_str()?)).join(wildcards);
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let mut found = Vec::new();
    for entry in glob::glob_with(pattern.to_str()?, options).ok()? {
        // A folder that cannot be listed stays in the list, so that reading it gives the error.
        found.push(entry.unwrap_or_else(|error| error.path().into()));
    }
    found.sort();
    (!found.is_empty()).then_some(found)
}
