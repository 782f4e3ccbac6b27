//! What an experiment is made of: cells, the protocol, records and seeds. No file is touched here.

mod by_name;
mod cell;
pub mod defaults;
mod elsewhere;
pub mod hash;
mod instances;
mod limits;
mod names;
pub mod plugins;
mod protocol;
mod record;
pub mod seeds;
mod selection;
mod shard;
pub mod spelling;
mod stored;

pub use cell::{Cell, Series};
pub use instances::{File, NamedInstance};
pub use limits::{IterationLimit, Limits};
pub use names::{FormulationName, ProblemName};
pub use plugins::{Code, Plugins};
pub use protocol::{Plan, Planned, Protocol};
pub use record::{Record, Status, stored_seconds};
pub use selection::Selection;
pub use shard::Shard;
