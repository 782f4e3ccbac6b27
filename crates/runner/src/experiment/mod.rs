//! The experiment. Data flows one way: plan → searches → records → summary → outputs.

pub mod cluster;
mod markup;
pub mod model;
mod offers;
mod paper;
pub mod python;
pub mod recognition;
mod remaining;
pub mod report;
pub mod run;
mod searches;
mod statistics;
pub mod store;
