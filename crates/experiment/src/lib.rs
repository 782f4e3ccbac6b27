//! The experiment of magic-dr: what a run is, running it, storing it, and sending it to Slurm. It
//! is not a public interface.
//!
//! Data flows one way: plan → searches → records. Begin with [`model::Plan`] and
//! [`model::Record`], and then read [`run::run`]. Tables and figures are made elsewhere, from
//! [`store::Results`].

#![allow(missing_docs, reason = "it is not a public interface")]

pub mod cluster;
pub mod model;
mod offers;
pub mod paper;
pub mod python;
pub mod recognition;
mod remaining;
pub mod run;
mod searches;
pub mod store;
