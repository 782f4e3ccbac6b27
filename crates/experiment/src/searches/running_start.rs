//! One start, wherever it runs. The driver knows no more of it than this.

use crate::model::{Errors, RecordedSolution, Status, WorkDone};
use magic_solver::Solution;
use magic_solver::catalogue::Calls;

/// It runs the starts of one case, one after the other.
pub trait RunningStart {
    fn needs(&self) -> TurnNeeds;

    /// Makes the thread or the process ready. Gives the iterations of a warm-up, if it needs one.
    fn prepare(&mut self) -> Result<Option<u64>, Halt>;

    /// Begins the start of `seed`, or goes on from its snapshot.
    fn begin(
        &mut self,
        seed: u32,
        snapshot: Option<&[u8]>,
        allowance: Allowance,
    ) -> Result<Progress, Halt>;

    fn advance(&mut self, iterations: u64) -> Result<Progress, Halt>;

    /// The CPU time since `begin` was called.
    fn seconds(&self) -> f64;

    /// The work since `begin` was called.
    fn work(&self) -> WorkDone;

    /// The state from which the start can go on later. A generator has none.
    fn snapshot(&mut self) -> Result<Option<Vec<u8>>, Halt>;
}

/// What the driver must know to choose the length of a turn.
#[derive(Clone, Copy)]
pub struct TurnNeeds {
    /// Whether the start has a snapshot. Without one, each turn replays it from its seed.
    pub can_be_saved: bool,
    /// The least seconds of a turn. A shorter turn would be spent on saving the start.
    pub shortest_turn: f64,
    /// Whether even the first iterations are worth a checkpoint.
    pub has_a_long_set_up: bool,
}

/// When a start is ended in the middle of an iteration.
#[derive(Clone, Copy)]
pub enum Allowance {
    /// A little after this many seconds.
    Seconds(f64),
    /// It is a warm-up, and gets much more time than a start with this limit.
    WarmUp { time_limit: f64 },
}

pub struct Progress {
    pub iterations: u64,
    /// The calls of the sets since the seed, unless the method makes none.
    pub projections: Option<u64>,
    /// `Open` while it is running, or else a final status.
    pub status: Status,
    pub solution: Option<RecordedSolution>,
    pub errors: Option<Box<Errors>>,
    /// Why it has failed, if it has.
    pub failure: Option<String>,
}

impl Progress {
    /// The progress of a built-in method on a built-in problem.
    pub fn of(
        status: magic_solver::Status,
        iterations: u64,
        solution: Option<&Solution>,
        calls: Option<Calls>,
    ) -> Self {
        let status = match status {
            magic_solver::Status::Running => Status::Open,
            magic_solver::Status::Solved => Status::Solved,
            _ => Status::Trapped,
        };
        let solution = solution.cloned().map(RecordedSolution::Checked);
        let projections = calls.map(|calls| calls.up_to(iterations));
        Self { iterations, projections, status, solution, errors: None, failure: None }
    }
}

/// Why a start cannot go on.
pub enum Halt {
    /// The run is ending.
    Deadline,
    /// Its time was up in the middle of an iteration.
    OutOfTime,
    /// Its process was stopped from outside, which says nothing about the start.
    Lost(anyhow::Error),
    BadSnapshot(String),
    /// The user's code has failed.
    Fault(anyhow::Error),
}
