use crate::api::{Interrupt, Outcome};
use magic_common::terminal::console::remark;

/// How a command ended, if not with an error.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Done = 0,
    /// Not magic, not found, or impossible.
    No = 1,
    Interrupted = 130,
}

impl Exit {
    /// Prints the remarks on a search, and returns the status with which it ends.
    pub fn after(outcome: &Outcome, interrupt: &Interrupt) -> Self {
        for remark in outcome.remark.iter().chain(&outcome.shortfall) {
            remark!("{remark}");
        }
        match outcome.shortfall {
            None => Self::Done,
            Some(_) if interrupt.raised() => Self::Interrupted,
            Some(_) => Self::No,
        }
    }
}
