//! The worker processes that run plugins. The Python package has their main loop.

pub mod messages;
mod process;
mod worker_end;

pub use process::{NoReply, Worker};
pub use worker_end::WorkerEnd;

pub(crate) use process::Patience;
