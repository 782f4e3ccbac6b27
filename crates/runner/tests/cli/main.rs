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

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// The records of a folder without their seconds.
    fn rows(&self, folder: &str) -> Vec<String> {
        let rows = self.read(&format!("{folder}/records.csv"));
        assert!(!rows.is_empty(), "{folder} has no records");
        rows.lines().skip(1).map(without_seconds).collect()
    }

    fn count(&self, folder: &str, status: &str) -> usize {
        self.read(&format!("{folder}/records.csv")).matches(&format!(",{status},")).count()
    }

    fn copy_in(&self, source: &Path, folder: &str) {
        std::fs::create_dir(self.path(folder)).unwrap();
        for entry in source.read_dir().unwrap().flatten() {
            let name = format!("{folder}/{}", entry.file_name().display());
            if entry.path().is_dir() {
                self.copy_in(&entry.path(), &name);
            } else {
                self.write(&name, std::fs::read(entry.path()).unwrap());
            }
        }
    }
}

fn without_seconds(row: &str) -> String {
    let mut fields: Vec<&str> = row.split(',').collect();
    fields.remove(7);
    // The released versions have no column for the error, which is empty here.
    fields.truncate(10);
    // What format version 1 leaves unsaid, so that rows of both versions can be compared.
    if fields.ends_with(&["magic", ""]) {
        fields.truncate(8);
    }
    fields.join(",")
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
