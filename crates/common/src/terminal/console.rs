//! Results go to standard output, and remarks to standard error. A closed pipe is not a failure.

use super::interrupt::Interrupt;
use anyhow::Result;
use std::io::{BufWriter, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Writes a line to standard error.
#[macro_export]
macro_rules! remark {
    ($($arguments:tt)*) => { $crate::terminal::console::write_remark(&format!($($arguments)*)) };
}
pub use remark;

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

/// Lets `write` write to a buffered standard output. It runs to its end even if the reader has
/// left, so that the exit status stays right.
pub fn stream<T, E: From<anyhow::Error>>(
    write: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let mut out = BufWriter::with_capacity(1 << 16, IgnoringClosedPipe(std::io::stdout().lock()));
    let outcome = write(&mut out);
    out.flush().map_err(anyhow::Error::from)?;
    outcome
}

static READER_HAS_LEFT: AtomicBool = AtomicBool::new(false);

/// Whether standard output is a closed pipe, so that an endless stream can end.
pub fn reader_has_left() -> bool {
    READER_HAS_LEFT.load(Relaxed)
}

/// Watches standard output from another thread, since long work may write nothing for a while.
pub fn raise_when_the_reader_leaves(interrupt: &Interrupt) {
    let interrupt = interrupt.clone();
    std::thread::spawn(move || {
        while !reader_has_left() {
            READER_HAS_LEFT.fetch_or(is_closed_soon(), Relaxed);
        }
        interrupt.raise();
    });
}

#[cfg(unix)]
fn is_closed_soon() -> bool {
    use nix::poll::{PollFd, PollFlags, poll};
    use std::os::fd::AsFd;
    let stdout = std::io::stdout();
    // macOS watches a file only if some event is asked for. This one never comes on a pipe.
    let mut output = [PollFd::new(stdout.as_fd(), PollFlags::POLLRDBAND)];
    let has_event = poll(&mut output, 50u8).is_ok_and(|events| events > 0);
    // Linux reports a closed pipe as an error, and macOS as a hang-up.
    let closed = PollFlags::POLLERR | PollFlags::POLLHUP;
    let is_closed = output[0].revents().is_some_and(|events| events.intersects(closed));
    if has_event && !is_closed {
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    is_closed
}

/// On Windows, only a failed write shows that the pipe is closed.
#[cfg(not(unix))]
fn is_closed_soon() -> bool {
    std::thread::sleep(std::time::Duration::from_millis(50));
    false
}

struct IgnoringClosedPipe<W>(W);

impl<W: Write> Write for IgnoringClosedPipe<W> {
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
