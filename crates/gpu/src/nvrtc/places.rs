//! Where people have NVRTC.

use std::collections::BTreeSet;
use std::env;
use std::path::PathBuf;

/// The names of versions 13 and 12.
pub const NAMES: &[&str] = if cfg!(windows) {
    &["nvrtc64_130_0.dll", "nvrtc64_120_0.dll"]
} else {
    &["libnvrtc.so.13", "libnvrtc.so.12", "libnvrtc.so"]
};
const SEARCH_PATH: &str = if cfg!(windows) { "PATH" } else { "LD_LIBRARY_PATH" };
/// The variables that name a conda environment or a toolkit, and the folders of libraries in those.
const ROOTS: [&str; 3] = ["CONDA_PREFIX", "CUDA_HOME", "CUDA_PATH"];
const IN_A_ROOT: &[&str] =
    if cfg!(windows) { &["Library/bin", "bin/x64", "bin"] } else { &["lib", "lib64"] };

/// The libraries that exist in `folders`, on the search path, and in conda or a toolkit.
pub fn files(folders: &[PathBuf]) -> Vec<PathBuf> {
    let search_path = env::var_os(SEARCH_PATH).unwrap_or_default();
    let roots = ROOTS.iter().filter_map(env::var_os).map(PathBuf::from);
    let in_roots = roots.flat_map(|root| IN_A_ROOT.iter().map(move |folder| root.join(folder)));
    let on_the_path = env::split_paths(&search_path).filter(|path| !path.as_os_str().is_empty());
    let folders = folders.iter().cloned().chain(on_the_path).chain(in_roots);
    let paths = folders.flat_map(|folder| NAMES.iter().map(move |name| folder.join(name)));
    let mut seen = BTreeSet::new();
    paths.filter(|path| path.canonicalize().is_ok_and(|file| seen.insert(file))).collect()
}
