//! Typed requests, answers and errors. The command line, TOML and Python all come through here.

mod config;
mod contents;
mod error;
mod experiment;
mod file_names;
mod instances;
mod merging;
mod patterns;
mod planning;
mod plugins;
mod publishing;
mod puzzle_files;
mod read;
mod report;
mod request;
mod squares;
mod subject;
mod submit;
mod sudoku;
mod task;
mod value;
mod view;

/// What the main loop of a worker process needs.
pub mod worker {
    pub use magic_common::turns::{Stopwatch, children};
    pub use magic_experiment::model::{
        Argument, Engine, Errors, MethodName, Origin, PluginName, Plugins, Probe, ProblemName,
        Tolerance, WorkDone,
    };
    pub use magic_experiment::python::WorkerEnd;
    pub use magic_experiment::python::messages::{
        FileName, Loaded, Message, Outcome, ProblemRequest, Reply, Request, Signature, StartReply,
    };
}

pub use contents::Contents;
pub use error::Error;
pub use experiment::ExperimentRequest;
pub use magic_common::terminal::Interrupt;
pub use magic_common::terminal::options::{Mention, on_the_command_line, set_spelling};
pub use magic_common::terminal::program::{set_launcher, set_nvrtc_folders, set_python_worker};
pub use magic_experiment::model::{BuiltInProblem, FormulationName};
pub use magic_puzzles::input::{Array, Element};
pub use magic_puzzles::outcome::Outcome;
pub use magic_puzzles::question::{Solution, whole_cells};
pub use magic_puzzles::sudoku::Answer;
pub use magic_report::View;
pub use publishing::Published;
pub use read::order;
pub use report::{ReportRequest, StatusRequest};
pub use request::{Keyword, Request};
pub use squares::{CountRequest, EffortRequest, FindRequest, PrintRequest, RulesRequest, verify};
pub use subject::{ReadRequest, Subject};
pub use submit::SubmitRequest;
pub use sudoku::SudokuRequest;
pub use task::{MAX_CELLS, Task};
pub use value::Value;
