use crate::api::{Interrupt, Outcome};
use crate::terminal::console::remark;

/// How a command ended, short of an error.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Done = 0,
    /// Not magic, not found, or impossible.
    No = 1,
    Interrupted = 130,
}

impl Exit {
    /// Says what there is to say of a search.
    pub fn after(outcome: &Outcome, interrupt: &Interrupt) -> Self {
        outcome.remark.iter().chain(&outcome.shortfall).for_each(|remark| remark!("{remark}"));
        match outcome.shortfall {
            None => Self::Done,
            Some(_) if interrupt.raised() => Self::Interrupted,
            Some(_) => Self::No,
        }
    }
}
