//! How this program was installed: the command that runs it again, and what lies beside it.

use super::shell::Shell;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

static LAUNCHER: OnceLock<PathBuf> = OnceLock::new();

/// For a front end whose process is an interpreter: the script that starts the program.
pub fn set_launcher(path: PathBuf) {
    let _ = LAUNCHER.set(path);
}

pub fn path() -> std::io::Result<PathBuf> {
    LAUNCHER.get().map_or_else(std::env::current_exe, std::path::absolute)
}

/// The command with which the user has called the program, as shell text.
pub fn as_typed() -> String {
    if std::env::var("CARGO_PKG_NAME").is_ok_and(|name| name == "runner") {
        return "cargo run --release -p runner --".into();
    }
    match LAUNCHER.get().map(|path| path.into()).or_else(|| std::env::args_os().next()) {
        Some(path) => Shell::NATIVE.program(&path.to_string_lossy()),
        None => "magic-dr".into(),
    }
}

static PYTHON: OnceLock<Vec<OsString>> = OnceLock::new();

/// For the Python package: the command that starts a worker process for plugins.
pub fn set_python_worker(command: Vec<OsString>) {
    let _ = PYTHON.set(command);
}

pub fn python_worker() -> Option<&'static [OsString]> {
    PYTHON.get().map(Vec::as_slice)
}

static NVRTC_FOLDERS: OnceLock<Vec<PathBuf>> = OnceLock::new();

/// For the Python package: the folders into which pip may have put NVRTC.
pub fn set_nvrtc_folders(folders: Vec<PathBuf>) {
    let _ = NVRTC_FOLDERS.set(folders);
}

pub fn nvrtc_folders() -> &'static [PathBuf] {
    NVRTC_FOLDERS.get().map_or(&[], Vec::as_slice)
}
