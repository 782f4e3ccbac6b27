//! What an experiment is made of: cells, the protocol, records and seeds. No file is touched here.

mod by_name;
mod cell;
pub mod defaults;
mod errors;
pub mod hash;
mod instances;
mod limits;
mod method_name;
mod names;
mod origin;
mod parameters;
mod plugin_name;
mod plugins;
mod protocol;
mod record;
pub mod seeds;
mod selection;
mod shard;
pub mod spelling;
mod stored;
mod work;

pub use cell::{Cell, Series};
pub use errors::{Errors, sampled_iterations};
pub use instances::{File, NamedInstance};
pub use limits::{IterationLimit, Limits};
pub use method_name::MethodName;
pub use names::{BuiltInProblem, FormulationName, ProblemName};
pub use origin::{Origin, Probe};
pub use parameters::{Argument, expand_names};
pub use plugin_name::{PluginName, is_well_formed};
pub use plugins::{ADVICE_ON_EDITS, Code, Plugins};
pub use protocol::{Plan, Planned, Protocol};
pub use record::{Record, RecordedSolution, Status, stored_seconds};
pub use selection::Selection;
pub use shard::Shard;
pub use work::{Engine, Tolerance, WorkDone};
