//! A file to which whole lines are appended.

use super::files::Durability;
use anyhow::{Context, Result};
use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

pub struct Journal {
    pub path: PathBuf,
    header: String,
    file: Option<File>,
}

impl Journal {
    /// Nothing is written until there are lines. A new file then begins with `header`.
    pub fn new(path: PathBuf, header: String) -> Self {
        Self { path, header, file: None }
    }

    /// It must be closed before its file is replaced.
    pub fn close(&mut self) {
        self.file = None;
    }

    pub fn append(&mut self, lines: &[u8], durability: Durability) -> Result<()> {
        if lines.is_empty() {
            return Ok(());
        }
        self.write(lines, durability)
            .with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn write(&mut self, lines: &[u8], durability: Durability) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            closed => closed.insert(File::options().append(true).create(true).open(&self.path)?),
        };
        let whole = file.metadata()?.len();
        let header = if whole == 0 { self.header.as_bytes() } else { &[] };
        if let Err(error) = file.write_all(header).and_then(|()| file.write_all(lines)) {
            // A line that was written in part is taken back. On Windows that needs another handle.
            let _ =
                File::options().write(true).open(&self.path).and_then(|file| file.set_len(whole));
            return Err(error);
        }
        durability.ensure(file)
    }
}
