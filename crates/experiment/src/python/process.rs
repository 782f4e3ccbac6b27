//! The program's end of a worker process.

use super::messages::{self, FileName, Loaded, Message, ProblemRequest, Reply, Request};
use super::worker_end::HEARTBEAT;
use crate::model::{Case, hash};
use anyhow::{Context, Result, anyhow, bail};
use magic_common::terminal::console::remark;
use magic_common::terminal::options::option;
use magic_common::terminal::program;
use magic_common::turns::Deadline;
use std::collections::BTreeSet;
use std::io::BufReader;
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

const TICK: Duration = Duration::from_millis(20);
/// The ticks for which a reply is still waited for, once the deadline has passed.
const LATE_TICKS: u32 = 4;
/// A worker that uses less CPU time between two heartbeats is idle.
const IDLE_SECONDS: f64 = 1e-3;

/// Dropping it ends the process.
pub struct Worker {
    process: Child,
    requests: ChildStdin,
    replies: Receiver<Message<Reply>>,
    /// The problem that it has built last, and that one's order.
    built: Option<(ProblemRequest, usize)>,
    /// The digests of the instance files that it holds.
    files: BTreeSet<u64>,
}

/// How long a reply is waited for. The wall clock does not count, since the machine may sleep.
#[derive(Clone, Copy)]
pub struct Patience {
    pub cpu_seconds: f64,
    /// The time for which the worker may be awake and yet not use the CPU.
    pub idle_seconds: f64,
}

/// Why a request has no reply. Except after `Error`, the worker is then of no more use.
pub enum NoReply {
    Deadline,
    /// It has used up its CPU time: so many seconds.
    OutOfTime(f64),
    /// It waits for something, and does not use the CPU.
    Hung,
    /// It does not even send heartbeats, so the process itself was stopped.
    Stopped,
    Died(anyhow::Error),
    /// The user's code has failed.
    Error(anyhow::Error),
}

impl Patience {
    pub const ENDLESS: Self = Self { cpu_seconds: f64::INFINITY, idle_seconds: f64::INFINITY };

    /// For a start that has so many seconds left. A late iteration may still end, and be saved.
    pub fn for_a_start(seconds: f64) -> Self {
        Self { cpu_seconds: seconds + 1.0, idle_seconds: seconds + 1.0 }
    }

    /// For the first iterations in a worker, which may compile code or load data.
    pub fn for_a_warm_up(time_limit: f64) -> Self {
        Self { cpu_seconds: time_limit + 20.0, idle_seconds: time_limit + 10.0 }
    }
}

impl NoReply {
    pub fn into_error(self) -> anyhow::Error {
        match self {
            Self::Died(error) | Self::Error(error) => error,
            Self::Deadline => anyhow!("the run was stopped while the plugin was loading"),
            Self::OutOfTime(_) | Self::Hung => anyhow!("the plugin hangs"),
            Self::Stopped => anyhow!("the worker process was stopped, and did not go on"),
        }
    }

    pub fn unexpected() -> Self {
        Self::Died(anyhow!("the worker process gave an unexpected reply"))
    }
}

impl Worker {
    /// Starts a process, and has it load the plugins.
    pub fn load(paths: &[PathBuf], deadline: &Deadline) -> Result<(Self, Loaded), NoReply> {
        let mut worker = Self::spawn().map_err(NoReply::Died)?;
        let request = Request::Load { paths: paths.into() };
        match worker.ask(&request, &[], deadline, Patience::ENDLESS)?.body {
            Reply::Loaded(loaded) => Ok((worker, loaded)),
            _ => Err(NoReply::unexpected()),
        }
    }

    fn spawn() -> Result<Self> {
        let [interpreter, arguments @ ..] = program::python_worker().unwrap_or_default() else {
            bail!(
                "{} needs the magic-dr that pip installs; this one was built by Cargo, and has no \
                 Python. Run `pip install .` in the project's folder, and use that magic-dr",
                option("plugin")
            );
        };
        let mut command = Command::new(interpreter);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
        // Each worker has one core.
        for name in ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"] {
            command.env(name, std::env::var_os(name).unwrap_or("1".into()));
        }
        let mut process =
            command.spawn().with_context(|| format!("cannot start {}", interpreter.display()))?;
        let requests = process.stdin.take().context("a pipe is missing")?;
        let mut output = BufReader::new(process.stdout.take().context("a pipe is missing")?);
        let (sender, replies) = channel();
        let worker = Self { process, requests, replies, built: None, files: BTreeSet::new() };
        std::thread::Builder::new().spawn(move || {
            let mut replies = std::iter::from_fn(|| messages::read(&mut output).ok()?);
            replies.try_for_each(|reply| sender.send(reply).ok())
        })?;
        Ok(worker)
    }

    /// Makes the problem of `case` that of the next starts. Returns the first length of its shape.
    /// A problem that is drawn at random needs the `seed` of the start.
    pub fn build(
        &mut self,
        case: &Case,
        seed: Option<u32>,
        deadline: &Deadline,
    ) -> Result<usize, NoReply> {
        let named = case.instance();
        let content = named.and_then(|named| named.content.as_deref());
        let file = named.filter(|_| content.is_some());
        let problem = ProblemRequest {
            problem: case.problem.name().into(),
            formulation: case.formulation.text.into(),
            order: case.order,
            values: named.and_then(|named| named.instance.values.clone()),
            clues: named.map(|named| named.instance.clues.clone()).unwrap_or_default(),
            file: file.map(|named| FileName { name: named.name.clone(), digest: named.digest }),
            seed,
        };
        if let Some((_, order)) = self.built.as_ref().filter(|(built, _)| *built == problem) {
            return Ok(*order);
        }
        self.built = None;
        let is_new = file.is_some_and(|named| self.files.insert(named.digest));
        let attachment = content.filter(|_| is_new).unwrap_or_default();
        let request = Request::Build(problem.clone());
        let Reply::Built { order, warnings } =
            self.ask(&request, attachment, deadline, Patience::ENDLESS)?.body
        else {
            return Err(NoReply::unexpected());
        };
        for warning in warnings {
            remark_once(format!("{}: {warning}", case.instance_name()));
        }
        self.built = Some((problem, order));
        Ok(order)
    }

    pub fn ask(
        &mut self,
        request: &Request,
        attachment: &[u8],
        deadline: &Deadline,
        patience: Patience,
    ) -> Result<Message<Reply>, NoReply> {
        // If the pipe is broken, the process has ended, and the wait says how.
        if let Err(error) = messages::write(&mut self.requests, request, attachment)
            && error.kind() == std::io::ErrorKind::InvalidData
        {
            return Err(NoReply::Error(error.into()));
        }
        let reply = self.wait(deadline, patience)?;
        match reply.body {
            Reply::Error(message) => Err(NoReply::Error(anyhow!(message))),
            _ => Ok(reply),
        }
    }

    /// Time is counted in ticks and heartbeats, of which a sleeping machine has none.
    fn wait(&mut self, deadline: &Deadline, patience: Patience) -> Result<Message<Reply>, NoReply> {
        let mut used = 0.0;
        let mut idle = Duration::ZERO;
        let mut silent = Duration::ZERO;
        let mut late_ticks = 0;
        while late_ticks < LATE_TICKS {
            match self.replies.recv_timeout(TICK) {
                Ok(Message { body: Reply::Heartbeat { cpu_seconds }, .. }) => {
                    if cpu_seconds - used < IDLE_SECONDS {
                        idle += HEARTBEAT;
                    }
                    used = cpu_seconds;
                    silent = Duration::ZERO;
                }
                Ok(reply) => return Ok(reply),
                Err(RecvTimeoutError::Timeout) => silent += TICK,
                Err(RecvTimeoutError::Disconnected) => std::thread::sleep(TICK),
            }
            if deadline.has_passed() {
                late_ticks += 1;
            } else if let Ok(Some(status)) = self.process.try_wait() {
                return Err(NoReply::Died(anyhow!("the worker process died ({status})")));
            } else if used > patience.cpu_seconds {
                return Err(NoReply::OutOfTime(used));
            } else if idle.as_secs_f64() > patience.idle_seconds {
                return Err(NoReply::Hung);
            } else if silent.as_secs_f64() > patience.idle_seconds {
                return Err(NoReply::Stopped);
            }
        }
        Err(NoReply::Deadline)
    }
}

/// Every worker builds a problem anew, and warns of the same things.
fn remark_once(text: String) {
    static SAID: Mutex<BTreeSet<u64>> = Mutex::new(BTreeSet::new());
    if SAID.lock().unwrap_or_else(PoisonError::into_inner).insert(hash::of_text(&text)) {
        remark!("{text}");
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
