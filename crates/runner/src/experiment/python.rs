//! A process that runs plugins. It gets one line of JSON at a time, and answers with one.
//! `_worker.py` of the Python package is the other side.

use super::model::Plugins;
use crate::terminal::program;
use crate::turns::Deadline;
use anyhow::{Context, Result, bail};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// An answer begins with this, since Python may print while it starts.
const MARK: &str = "magic-dr:";
const TICK: Duration = Duration::from_millis(20);
/// The ticks for which an answer is still waited for, once the deadline has passed.
const LATE_TICKS: u32 = 4;

/// Dropping it ends the process.
pub struct Python {
    process: Child,
    requests: ChildStdin,
    answers: Receiver<String>,
}

/// What the plugins define, and what they run on.
#[derive(Deserialize)]
pub struct Loaded {
    pub plugins: Plugins,
    pub python: String,
    pub numpy: String,
}

impl Python {
    /// `None` if the deadline comes first.
    pub fn load(paths: &[PathBuf], deadline: &Deadline) -> Result<Option<(Self, Loaded)>> {
        let [interpreter, arguments @ ..] = program::python_worker().unwrap_or_default() else {
            bail!(
                "--plugin needs the magic-dr that pip installs; this one was built by Cargo, and has no \
                 Python. Run `pip install .` in the project's folder, and use that magic-dr"
            );
        };
        let mut command = Command::new(interpreter);
        command.args(arguments).arg(std::process::id().to_string());
        // Each worker has one core.
        for name in ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"] {
            command.env(name, std::env::var_os(name).unwrap_or("1".into()));
        }
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process =
            spawned.with_context(|| format!("cannot start {}", interpreter.display()))?;
        let (requests, output) =
            process.stdin.take().zip(process.stdout.take()).context("a pipe is missing")?;
        let (sender, answers) = channel();
        let mut python = Self { process, requests, answers };
        std::thread::Builder::new().spawn(move || {
            let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
            let answer =
                |line: Vec<u8>| Some(String::from_utf8_lossy(&line).split_once(MARK)?.1.to_owned());
            lines.filter_map(answer).try_for_each(|answer| sender.send(answer))
        })?;
        let loaded = python.ask(
            "load",
            json!({ "paths": serde_json::to_value(paths)? }),
            deadline,
            f64::INFINITY,
        )?;
        Ok(loaded.map(|loaded| (python, loaded)))
    }

    /// `None` if there is no answer by the deadline, or within `seconds`. The process is then of no more use.
    pub fn ask<T: DeserializeOwned>(
        &mut self,
        call: &str,
        arguments: Value,
        deadline: &Deadline,
        seconds: f64,
    ) -> Result<Option<T>> {
        // If this fails, the process has ended, and the wait below says how.
        let _ = self.requests.write_all(format!("{}\n", json!([call, arguments])).as_bytes());
        let (began, mut late_ticks) = (Instant::now(), 0);
        while late_ticks < LATE_TICKS && began.elapsed().as_secs_f64() < seconds {
            match self.answers.recv_timeout(TICK) {
                Ok(answer) => {
                    return match serde_json::from_str::<Result<T, String>>(&answer)? {
                        Ok(value) => Ok(Some(value)),
                        Err(message) => bail!(message),
                    };
                }
                Err(RecvTimeoutError::Disconnected) => std::thread::sleep(TICK),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if deadline.has_passed() {
                late_ticks += 1;
            } else if let Some(status) = self.process.try_wait()? {
                bail!("the worker process died ({status})");
            }
        }
        Ok(None)
    }
}

impl Drop for Python {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
