//! The result folder. `docs/result-folder.md` describes its files.

mod case_rows;
pub(crate) mod checkpoint;
mod cpu;
mod errors_file;
mod files;
mod folder;
mod journal;
mod known_cases;
mod manifest;
pub mod merge;
mod open_starts;
pub mod pool;
mod records_edits;
mod records_reader;
mod records_writer;
mod results;
mod versions;

pub use case_rows::CaseRows;
pub use files::{Durability, replace_file};
pub use folder::Folder;
pub use manifest::{Manifest, Run};
pub use open_starts::{OpenStarts, OpenWork};
pub use results::Results;

pub(crate) use case_rows::Wanted;
pub(crate) use manifest::CardUsed;
