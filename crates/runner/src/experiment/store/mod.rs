//! The result folder. `docs/result-folder.md` describes its files.

mod cell_rows;
pub mod checkpoint;
mod cpu;
mod errors_file;
mod files;
mod folder;
mod journal;
mod known_cells;
mod manifest;
pub mod merge;
pub mod pool;
mod records_reader;
mod records_writer;
mod results;

pub use cell_rows::{CellRows, Wanted};
pub use files::{Durability, replace_file};
pub use folder::Folder;
pub use manifest::{Manifest, Run};
pub use results::Results;
