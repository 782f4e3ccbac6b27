//! The defaults of a request that a command written for the user leaves out.

use crate::paper;

pub const PROBLEMS: &str = paper::PROBLEM;
pub const METHODS: &str = paper::METHOD;
pub const STARTS: &str = "100";
pub const TIME_LIMIT: &str = "1800s";
pub const MAX_ITERATIONS: &str = "none";
pub const SEED: &str = "0";
pub const KERNEL: &str = "auto";
pub const SHARD: &str = "1/1";
pub const OUT: &str = "results/latest";
