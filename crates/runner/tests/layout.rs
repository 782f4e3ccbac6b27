//! Within a crate, imports run one way, as `docs/architecture.md` says. Cargo checks the rest.

use std::collections::BTreeSet;
use std::path::Path;

type Module = Vec<String>;

/// Each path in `code` that begins with `crate` or `super`, from the root of the crate.
fn paths(module: &[String], code: &str) -> Vec<Module> {
    let code = code.replace("::", " : ").replace(|c| "(<>)&;[]|!=.".contains(c), " , ");
    let code = code.replace('{', " { ").replace('}', " } ").replace(',', " , ");
    let mut paths = Vec::new();
    let mut groups: Vec<Option<Module>> = Vec::new();
    let mut path: Option<Module> = None;
    let mut goes_on = false;
    for word in code.split_whitespace() {
        let follows_colons = std::mem::replace(&mut goes_on, word == ":");
        match (word, &mut path) {
            (":", _) => {}
            ("{", _) => groups.push(path.clone().filter(|_| follows_colons)),
            ("super", Some(path)) if follows_colons => drop(path.pop()),
            (_, Some(path)) if follows_colons => path.push(word.into()),
            _ => {
                paths.extend(path.take());
                path = match (word, groups.last()) {
                    ("}", _) => groups.pop().and(None),
                    ("crate", _) => Some(Vec::new()),
                    ("super", _) => module.split_last().map(|(_, parent)| parent.into()),
                    (_, Some(Some(group))) => Some([&group[..], &[word.into()]].concat()),
                    _ => None,
                };
            }
        }
    }
    paths
}

/// Each module at or below `path` with each path that it names. Comments and tests are left out.
fn imports(path: &Path, module: Module) -> Vec<(Module, Module)> {
    if let Ok(entries) = path.read_dir() {
        let below = entries.flatten().flat_map(|entry| {
            let name = entry.path().file_stem().unwrap().to_str().unwrap().to_owned();
            let own = Vec::from_iter((!["mod", "lib"].contains(&&*name)).then_some(name));
            imports(&entry.path(), [module.clone(), own].concat())
        });
        return below.filter(|(module, _)| !module.contains(&"tests".into())).collect();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.split("#[cfg(test)]").next().unwrap().lines();
    let code = Vec::from_iter(lines.filter(|line| !line.trim_start().starts_with("//"))).join(" ");
    paths(&module, &code).into_iter().map(|path| (module.clone(), path)).collect()
}

fn of_crate(name: &str) -> Vec<(Module, Module)> {
    imports(&Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../{name}/src")), Vec::new())
}

/// Each of `layers` may name only itself and those before it.
fn check(imports: &[(Module, Module)], layers: &str) {
    let layer = |path: &Module| {
        let name = path.first()?;
        Some(layers.split(' ').position(|layer| layer == name).ok_or(name.clone()))
    };
    let pairs = imports.iter().filter_map(|(from, to)| Some((layer(from)?, layer(to)?, from, to)));
    for (ours, theirs, from, to) in pairs {
        assert!(ours.is_ok() && theirs.is_ok() && theirs <= ours, "{from:?} uses {to:?}");
    }
}

#[test]
fn the_solver() {
    let basics = "aligned vectors named kernel error start elimination";
    let folders = "sets methods problems engines search exact portfolio";
    let mut imports = of_crate("solver");
    imports.retain(|(from, _)| !from.is_empty());
    check(&imports, &format!("{basics} {folders}"));
}

#[test]
fn the_experiment() {
    let parts = "paper model python store recognition searches remaining offers run cluster";
    check(&of_crate("experiment"), parts);
}

/// A folder's `mod.rs` and its files may use each other.
#[test]
fn no_files_of_one_folder_use_each_other_in_a_circle() {
    let crates = ["solver", "common", "experiment", "report", "puzzles", "runner"];
    let mut imports = Vec::new();
    for name in crates {
        let in_crate = |path: Module| [vec![name.to_owned()], path].concat();
        imports.extend(of_crate(name).into_iter().map(|(from, to)| (in_crate(from), in_crate(to))));
    }
    let mut uses = BTreeSet::from_iter(imports.iter().filter_map(|(from, to)| {
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        Some((from.get(..=shared)?, to.get(..=shared)?))
    }));
    assert!(uses.len() > 100);
    // What remains after removing every use of a file that uses no other is a circle.
    while let Some(&leaf) = uses.iter().find(|(_, to)| uses.iter().all(|(from, _)| from != to)) {
        uses.remove(&leaf);
    }
    assert!(uses.is_empty(), "{uses:?}");
}

#[test]
fn paths_are_seen_in_every_spelling() {
    let code = "use super::{a::B, c}; fn f() { super::super::d::g(); crate::e::H::new() }";
    let found = paths(&["x", "y", "z"].map(String::from), code);
    for path in ["x::y::a::B", "x::y::c", "x::d::g", "e::H::new"] {
        assert!(found.iter().any(|module| module.join("::") == path), "{path}: {found:?}");
    }
}
