//! What finds one square soonest: a race of starts, the automatic choice, and free values.

mod auto;
mod entrant;
mod entrants;
mod free;
mod race;

pub use entrant::Entrant;
pub use free::Completion;
pub use race::{Race, solve};
