//! A start as the rules of comparison see it.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Solved,
    /// It is trapped or has failed, so more work would not solve it.
    Lost,
    AtALimit,
    Open,
}

#[derive(Clone, Copy)]
pub struct Start {
    /// Its iterations, projections or nanoseconds, as they were recorded. It is at least 1.
    pub work: f64,
    pub ending: Ending,
}

impl Start {
    pub fn new(work: f64, ending: Ending) -> Self {
        Self { work: work.max(1.0), ending }
    }

    pub fn is_solved(self) -> bool {
        self.ending == Ending::Solved
    }

    /// Whether more work might yet solve it.
    pub fn is_stopped(self) -> bool {
        matches!(self.ending, Ending::AtALimit | Ending::Open)
    }

    /// The least work with which it could be solved.
    pub fn least_need(self) -> f64 {
        if self.ending == Ending::Lost { f64::INFINITY } else { self.work }
    }

    /// The most work that it could need.
    pub fn most_need(self) -> f64 {
        if self.is_solved() { self.work } else { f64::INFINITY }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { work: factor * self.work, ..self }
    }
}
