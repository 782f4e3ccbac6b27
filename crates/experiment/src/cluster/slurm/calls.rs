//! One call of a Slurm command, and how long a failing one is repeated.

use anyhow::{Result, ensure};
use magic_common::terminal::console::remark;
use magic_common::terminal::words::duration;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

/// What Slurm says when its controller is busy or out of reach, in lower case.
const TRANSIENT: [&str; 10] = [
    "timed out",
    "unable to contact",
    "temporarily",
    "zero bytes were transmitted",
    "standby mode",
    "message send failure",
    "message receive failure",
    "connection",
    "protocol authentication error",
    "missing socket",
];
/// The seconds for all failed calls of one command and their pauses. With more, a report job could
/// outlast its five minutes.
const PATIENCE_SECONDS: f64 = 90.0;
/// A call that hangs for this long is ended. Slurm's own time-out is 10 s by default.
const LONGEST_CALL: Duration = Duration::from_secs(45);

#[derive(Debug)]
pub struct Failure {
    pub message: String,
    /// Whether another try may succeed. The call may then have taken effect all the same.
    pub is_transient: bool,
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}

pub fn check_installed() -> Result<()> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    ensure!(
        std::env::split_paths(&path).any(|folder| folder.join("sbatch").is_file()),
        "`sbatch` is not on the PATH; submit from a login node of a Slurm cluster, or see the \
         scripts with --dry-run"
    );
    Ok(())
}

/// What a command has written to its standard output and to its standard error.
pub struct Said {
    pub answer: String,
    pub complaint: String,
}

/// Runs `command` on `input`.
pub fn call(command: &mut Command, input: &str) -> Result<Said, Failure> {
    let name = command.get_program().to_string_lossy().into_owned();
    let failure =
        |what: String, is_transient| Failure { message: format!("{name} {what}"), is_transient };
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child.map_err(|error| failure(format!("cannot be run: {error}"), false))?;
    let read = |pipe: Option<Box<dyn Read + Send>>| {
        let (sender, receiver) = channel();
        std::thread::spawn(move || {
            let mut bytes = Vec::new();
            let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
            sender.send(String::from_utf8_lossy(&bytes).into_owned())
        });
        receiver
    };
    let outputs = [
        child.stdout.take().map(|pipe| Box::new(pipe) as _),
        child.stderr.take().map(|pipe| Box::new(pipe) as _),
    ];
    let outputs = outputs.map(read);
    let began = Instant::now();
    // A command that refuses its options reads nothing; its message says more than this error.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(input.as_bytes()));
    let [Ok(answer), Ok(complaint)] =
        outputs.map(|output| output.recv_timeout(LONGEST_CALL.saturating_sub(began.elapsed())))
    else {
        let _ = child.kill().and_then(|()| child.wait());
        return Err(failure(format!("gave no answer in {} s", LONGEST_CALL.as_secs()), true));
    };
    let status = child.wait().map_err(|error| failure(format!("failed: {error}"), true))?;
    if status.success() {
        return Ok(Said { answer, complaint });
    }
    let said = format!("{complaint}{answer}");
    let is_transient =
        status.code().is_none() || TRANSIENT.iter().any(|sign| said.to_lowercase().contains(sign));
    Err(failure(format!("failed ({status}): {}", said.trim()), is_transient))
}

/// The time that is left for failing calls, and the next pause.
pub struct Retries {
    left: f64,
    pause: f64,
    longest_pause: f64,
}

impl Retries {
    /// Allows `times` the usual seconds, which `MAGIC_DR_SLURM_PATIENCE` can set.
    pub fn new(times: f64) -> Self {
        let given =
            std::env::var("MAGIC_DR_SLURM_PATIENCE").ok().and_then(|text| text.parse().ok());
        let seconds =
            given.filter(|seconds| (0.0..1e6).contains(seconds)).unwrap_or(PATIENCE_SECONDS);
        Self { left: times * seconds, pause: seconds / 90.0, longest_pause: seconds / 3.0 }
    }

    /// Repeats `attempt` while it fails in a transient way, with growing pauses.
    pub fn retry<T>(
        &mut self,
        mut attempt: impl FnMut() -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        loop {
            let began = Instant::now();
            match attempt() {
                Err(failure) => self.pause_after(failure, began)?,
                done => return done,
            }
        }
    }

    /// Gives the failure back if it is not to be tried again.
    pub fn pause_after(&mut self, failure: Failure, began: Instant) -> Result<(), Failure> {
        self.left -= began.elapsed().as_secs_f64() + self.pause;
        if !failure.is_transient || self.left <= 0.0 {
            return Err(failure);
        }
        remark!("{failure}. Trying again in {}.", duration(self.pause));
        std::thread::sleep(Duration::from_secs_f64(self.pause));
        self.pause = (2.0 * self.pause).min(self.longest_pause);
        Ok(())
    }
}
