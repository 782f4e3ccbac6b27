//! Results go to standard output, remarks to standard error. A closed pipe is no failure.

use anyhow::Result;
use std::io::{BufWriter, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Writes a line to standard error.
macro_rules! remark {
    ($($arguments:tt)*) => { $crate::terminal::console::write_remark(&format!($($arguments)*)) };
}
pub(crate) use remark;

pub fn write_remark(text: &str) {
    use std::io::IsTerminal;
    let mut stderr = std::io::stderr().lock();
    let over_progress_bar = if stderr.is_terminal() { "\r\x1b[2K" } else { "" };
    let _ = writeln!(stderr, "{over_progress_bar}{text}");
}

/// Writes `text` to standard output as it is.
pub fn print(text: &str) -> Result<()> {
    stream(|out| anyhow::Ok(out.write_all(text.as_bytes())?))
}

/// Lets `write` write to a buffered standard output. It runs to its end even if the reader has left,
/// so that the exit status stays right.
pub fn stream<T, E: From<anyhow::Error>>(
    write: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let mut out = BufWriter::with_capacity(1 << 16, Patient(std::io::stdout().lock()));
    let outcome = write(&mut out);
    out.flush().map_err(anyhow::Error::from)?;
    outcome
}

static READER_HAS_LEFT: AtomicBool = AtomicBool::new(false);

/// Whether standard output is a closed pipe, so that an endless stream can end.
pub fn reader_has_left() -> bool {
    READER_HAS_LEFT.load(Relaxed)
}

struct Patient<W>(W);

impl<W: Write> Write for Patient<W> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        match self.0.write_all(bytes).and_then(|()| self.0.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(std::io::Error::other(format!("cannot write to standard output: {error}")))
            }
            written => {
                READER_HAS_LEFT.fetch_or(written.is_err(), Relaxed);
                Ok(bytes.len())
            }
        }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
