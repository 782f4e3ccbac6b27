//! The experiment on a Slurm cluster. `docs/cluster.md` describes a campaign.

mod environment;
mod jobs;
mod ledger;
mod round;
mod sbatch_options;
mod sending;
mod slurm;
mod stage;
mod status;
mod submit;

pub use ledger::Settings;
pub use sbatch_options::SbatchOptions;
pub use status::status;
pub use submit::{carry_on, print_scripts, submit};
