//! The program as users run it: real processes, files and signals.

mod busy_cluster;
mod cases;
mod collections;
mod comparing;
mod crashes;
mod exact;
mod experiment;
mod gpu;
mod limits;
mod on_a_stand_in;
mod patterns;
mod problems;
mod published;
mod real_slurm;
mod release;
mod report;
mod resume;
mod squares;
mod submit;
mod sudoku;
mod verdicts;
mod views;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_magic-dr");

/// A scratch working directory.
struct Desk(tempfile::TempDir);

struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), out, err }
    }
}

impl Ran {
    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    fn remarks(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in:\n{}", self.err);
        self
    }
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `line` is split as a shell would.
    fn command(&self, line: &str) -> Command {
        // scripts/other_platforms.sh names the emulator that runs a program for another CPU.
        let emulator = std::env::var_os("MAGIC_DR_EMULATOR");
        let mut command = Command::new(emulator.clone().unwrap_or(PROGRAM.into()));
        command.args(emulator.map(|_| PROGRAM));
        command.args(shlex::split(line).unwrap()).current_dir(&self.0).env_remove("CARGO_PKG_NAME");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, line: &str) -> Ran {
        self.feed(line, "")
    }

    fn feed(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
        child.wait_with_output().unwrap().into()
    }

    #[track_caller]
    fn read(&self, name: &str) -> String {
        match std::fs::read_to_string(self.path(name)) {
            Ok(text) => text,
            Err(error) => panic!("cannot read {name}: {error}"),
        }
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// The records of a folder, with every column but the seconds.
    #[track_caller]
    fn rows(&self, folder: &str) -> Vec<String> {
        let records = self.read(&format!("{folder}/records.csv"));
        let mut reader = csv::Reader::from_reader(records.as_bytes());
        let seconds = reader.headers().unwrap().iter().position(|name| name == "seconds").unwrap();
        let without_seconds = |row: csv::Result<csv::StringRecord>| {
            let mut fields = Vec::from_iter(row.as_ref().unwrap());
            fields.remove(seconds);
            fields.join(",")
        };
        reader.records().map(without_seconds).collect()
    }

    #[track_caller]
    fn count(&self, folder: &str, status: &str) -> usize {
        self.read(&format!("{folder}/records.csv")).matches(&format!(",{status},")).count()
    }

    /// For a run that may not have written its records yet.
    #[cfg(unix)]
    fn has_reached(&self, folder: &str, status: &str, count: usize) -> bool {
        self.path(folder).join("records.csv").exists() && self.count(folder, status) >= count
    }

    fn copy_in(&self, source: &Path, folder: &str) {
        std::fs::create_dir(self.path(folder)).unwrap();
        for entry in source.read_dir().unwrap().map(Result::unwrap) {
            let name = format!("{folder}/{}", entry.file_name().display());
            if entry.path().is_dir() {
                self.copy_in(&entry.path(), &name);
            } else {
                self.write(&name, std::fs::read(entry.path()).unwrap());
            }
        }
    }
}

/// Whether `row` is an `older` row, with the columns that later format versions have added.
fn extends(row: &str, older: &str) -> bool {
    row.strip_prefix(older).is_some_and(|added| added.is_empty() || added.starts_with(','))
}

#[track_caller]
fn assert_extends(rows: &[String], older: &[impl AsRef<str>]) {
    assert_eq!(rows.len(), older.len());
    for (row, older) in rows.iter().zip(older) {
        assert!(extends(row, older.as_ref()), "{row} was {}", older.as_ref());
    }
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[cfg(unix)]
#[track_caller]
fn wait_until(condition: impl Fn() -> bool) {
    use std::time::{Duration, Instant};
    let began = Instant::now();
    while !condition() {
        assert!(began.elapsed() < Duration::from_secs(120), "waited in vain");
        std::thread::sleep(Duration::from_millis(10));
    }
}
