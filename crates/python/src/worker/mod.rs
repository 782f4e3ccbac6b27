//! The main loop of a worker process, which answers the program's requests.

mod plugins;
mod replay;
mod start;
mod tolerance;

pub use replay::Replay;

use crate::errors::{bad_input, failure};
use plugins::{ReadyProblem, UsersCode};
use pyo3::prelude::*;
use runner::api::worker::{
    Message, Outcome, Reply, Request, StartReply, Stopwatch, WorkDone, WorkerEnd,
};
use start::PluginStart;
use std::collections::BTreeMap;

/// The pipes to the program. Once it is made, the standard input and output may be redirected.
#[pyclass(module = "magic_dr._native")]
pub struct Pipes(WorkerEnd);

#[pymethods]
impl Pipes {
    #[new]
    fn new() -> PyResult<Self> {
        Ok(Self(WorkerEnd::open()?))
    }

    /// Answers requests until the program has gone.
    fn serve(&mut self, plugins: Bound<PyAny>) -> PyResult<()> {
        let mut worker =
            Worker { code: UsersCode(plugins), files: BTreeMap::new(), problem: None, start: None };
        while let Some(request) = self.0.next_request()? {
            let wants_snapshot = matches!(request.body, Request::Snapshot);
            let reply = worker
                .answer(request)
                .or_else(|error| worker.code.message(error).map(Reply::Error))?;
            let snapshot =
                worker.start.as_ref().filter(|_| wants_snapshot).map(PluginStart::snapshot);
            self.0.reply(&reply, &snapshot.unwrap_or_default())?;
        }
        Ok(())
    }
}

struct Worker<'py> {
    code: UsersCode<'py>,
    /// The content of each instance file, by its digest.
    files: BTreeMap<u64, Vec<u8>>,
    problem: Option<ReadyProblem>,
    start: Option<PluginStart>,
}

impl Worker<'_> {
    fn answer(&mut self, Message { body, attachment }: Message<Request>) -> PyResult<Reply> {
        match body {
            Request::Load { paths } => self.code.load(paths).map(Reply::Loaded),
            Request::Build(request) => {
                self.start = None;
                self.problem = None;
                let content = match &request.file {
                    Some(file) => &self.files.entry(file.digest).or_insert(attachment)[..],
                    None => &[],
                };
                let problem = self.problem.insert(self.code.build(&request, content)?);
                Ok(Reply::Built {
                    order: problem.form.shape()[0],
                    warnings: self.code.take_warnings()?,
                })
            }
            Request::Begin { method, seed, detect_traps } => {
                self.begin(&method, seed, detect_traps, &attachment)
            }
            Request::Advance { iterations } => {
                let start = self.start.as_mut().ok_or_else(|| bad_input("no start has begun"))?;
                start.advance(self.code.0.py(), iterations)?;
                Ok(Reply::Progress(start.progress()))
            }
            Request::Snapshot => Ok(Reply::Snapshot),
            Request::Probe { method } => {
                let method = method.parse().map_err(bad_input)?;
                start::probe(&self.code, self.built_problem()?, &method).map(Reply::Probe)
            }
        }
    }

    fn built_problem(&self) -> PyResult<&ReadyProblem> {
        self.problem.as_ref().ok_or_else(|| bad_input("no problem is built"))
    }

    fn begin(
        &mut self,
        method: &str,
        seed: u32,
        detect_traps: bool,
        snapshot: &[u8],
    ) -> PyResult<Reply> {
        self.start = None;
        let method = method.parse().map_err(bad_input)?;
        let stopwatch = Stopwatch::of_the_process();
        let start = match PluginStart::begin(
            &self.code,
            self.built_problem()?,
            &method,
            seed,
            detect_traps,
        ) {
            Ok(start) => start,
            Err(error) => {
                return Ok(Reply::Progress(StartReply {
                    outcome: Outcome::Failed(failure(self.code.0.py(), error)?),
                    projections: Some(0),
                    seconds: stopwatch.seconds(),
                    work: WorkDone::in_python(),
                    ..StartReply::default()
                }));
            }
        };
        self.start = if snapshot.is_empty() { Some(start) } else { start.restore(snapshot)? };
        Ok(match &self.start {
            Some(start) => Reply::Progress(start.progress()),
            None => Reply::BadSnapshot(magic_solver::Error::BadSnapshot.to_string()),
        })
    }
}
