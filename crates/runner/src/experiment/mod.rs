//! The experiment. Data flows one way: plan → searches → records → summary → outputs.

mod campaign;
pub mod cluster;
pub mod contents;
mod markup;
pub mod merging;
pub mod model;
mod paper;
pub mod python;
pub mod recognition;
mod remaining;
mod report;
pub mod run;
mod statistics;
pub mod store;
