//! The one mechanism for threads, turns of work, the clock and Ctrl-C.
//!
//! A [`Policy`] says which turn is next and takes its result. It runs on the calling thread, so it
//! needs no lock. The turns run on the [`Threads`], and look at their [`Deadline`] between batches.

mod batches;
pub mod children;
mod deadline;
mod stoppable;
mod stopwatch;
mod threads;

pub use batches::in_batches;
pub use deadline::Deadline;
pub use stoppable::{stoppable, unless_stopped};
pub use stopwatch::Stopwatch;
pub use threads::{Policy, Threads, Turn};
