//! The worker's end of its pipes to the program.

use super::messages::{self, Message, Reply, Request};
use magic_common::turns::Stopwatch;
use std::fs::File;
use std::io::{self, BufReader};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub(super) const HEARTBEAT: Duration = Duration::from_millis(100);

pub struct WorkerEnd {
    requests: BufReader<File>,
    replies: Arc<Mutex<Replies>>,
}

struct Replies {
    pipe: File,
    /// It runs while a request is being worked on.
    stopwatch: Option<Stopwatch>,
}

impl WorkerEnd {
    /// It keeps copies of the standard input and output, so the caller may redirect those.
    pub fn open() -> io::Result<Self> {
        let requests = BufReader::new(copy_of(io::stdin())?);
        let replies =
            Arc::new(Mutex::new(Replies { pipe: copy_of(io::stdout())?, stopwatch: None }));
        let shared = replies.clone();
        std::thread::Builder::new().spawn(move || beat(&shared))?;
        Ok(Self { requests, replies })
    }

    /// `None` once the program has gone.
    pub fn next_request(&mut self) -> io::Result<Option<Message<Request>>> {
        let request = messages::read(&mut self.requests)?;
        locked(&self.replies).stopwatch = Some(Stopwatch::of_the_process());
        Ok(request)
    }

    pub fn reply(&self, reply: &Reply, attachment: &[u8]) -> io::Result<()> {
        let mut replies = locked(&self.replies);
        replies.stopwatch = None;
        messages::write(&mut replies.pipe, reply, attachment)
    }
}

fn locked(replies: &Mutex<Replies>) -> MutexGuard<'_, Replies> {
    replies.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Reports the CPU time of a long request, whatever the user's code is doing. If nobody listens any
/// more, the program was killed, and this process ends too.
fn beat(replies: &Mutex<Replies>) {
    loop {
        std::thread::sleep(HEARTBEAT);
        let mut replies = locked(replies);
        let Some(stopwatch) = replies.stopwatch else { continue };
        let heartbeat = Reply::Heartbeat { cpu_seconds: stopwatch.seconds() };
        if messages::write(&mut replies.pipe, &heartbeat, &[]).is_err() {
            std::process::exit(1);
        }
    }
}

#[cfg(unix)]
fn copy_of(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

#[cfg(windows)]
fn copy_of(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}
