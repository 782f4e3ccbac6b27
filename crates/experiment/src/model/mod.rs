//! What an experiment is made of: cases, the protocol, records and seeds. No file is touched here.

mod by_name;
mod case;
pub mod defaults;
mod device;
mod errors;
mod group;
pub mod hash;
mod instances;
mod labels;
mod limits;
mod method_name;
mod names;
mod origin;
mod parameters;
mod plugin_name;
mod plugins;
mod protocol;
mod record;
pub(crate) mod seeds;
mod selection;
mod shard;
pub mod spelling;
mod starts;
mod stored;
mod work;

pub use case::Case;
pub use device::Device;
pub use errors::{Errors, sampled_iterations};
pub use group::{Group, Series, Subject, places};
pub use instances::{File, NamedInstance};
pub use labels::Label;
pub use limits::{IterationLimit, Limits};
pub use method_name::MethodName;
pub use names::{BuiltInProblem, FormulationName, ProblemName};
pub use origin::{Origin, Probe};
pub use parameters::{Argument, expand_names};
pub use plugin_name::{PluginName, is_well_formed};
pub use plugins::{Code, Plugins};
pub use protocol::{Plan, Planned, Protocol};
pub use record::{Record, RecordedSolution, Status, stored_seconds};
pub use selection::Selection;
pub use shard::Shard;
pub use starts::Starts;
pub use work::{Engine, Tolerance, WorkDone};

pub(crate) use plugins::advice_on_edits;
