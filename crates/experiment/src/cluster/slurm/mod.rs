//! Talking to `sbatch` and `squeue`.

mod calls;
mod job;
mod queue;

pub use calls::{Failure, Retries, check_installed};
pub use job::{Job, JobId, literal};
pub use queue::{Queue, State};
