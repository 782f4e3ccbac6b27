//! The keywords of the experiment.

use super::read;
use super::request::request;
use crate::experiment::model::{
    FormulationName, IterationLimit, MethodName, ProblemName, Shard, defaults,
};
use crate::input::ReadAs;
use magic_solver::Kernel;
use std::collections::BTreeSet;
use std::path::PathBuf;

request! {
    ExperimentRequest {
        /// A list of problems. Kinds of square can be joined by `+`:
        problems: BTreeSet<ProblemName> = read::names::<ProblemName>, "PROBLEMS", defaults::PROBLEMS;
        /// Orders, inclusive: 3..16, 3-16, 7 or 3,5,8..10 [default: 3..16, or those of the instances]
        orders: Option<BTreeSet<usize>> = read::orders, "ORDERS";
        /// Files of puzzles: Sudoku for `sudoku`, and partial squares for a kind; - is standard input
        instances: Vec<PathBuf> = read::paths, "FILE...";
        /// Run only this many instances of each file, drawn from --seed
        sample: Option<u32> = read::count::<1_000_000>, "K";
        /// How to read a file of instances that allows two readings, as for `complete`
        read_as: Option<ReadAs> = |value| read::choice(ReadAs::NAMES, value), "HOW";
        /// Which Sudoku to take from a line that has several, from 1
        field: Option<u32> = read::count::<1000>, "K";
        /// Python files with your own methods and problems; it needs the magic-dr that pip installs
        plugin: Vec<PathBuf> = read::paths, "FILE...";
        /// Go on in a folder although a plugin has changed; the manifest and the report then say so
        accept_edits: bool = read::flag, "";
        /// A list of integer, binary and (for Sudoku) rank [default: each problem's usual ones]
        formulations: BTreeSet<FormulationName> = read::names::<FormulationName>, "FORMULATIONS";
        /// A list of methods:
        methods: BTreeSet<MethodName> = read::names::<MethodName>, "METHODS", defaults::METHODS;
        /// What pairs.csv sets the other methods beside [default: dr, or else the first]
        baseline: Option<MethodName> = read::parsed::<MethodName>, "NAME";
        /// Random starts for each problem, formulation, method, and order or instance
        starts: u32 = read::count::<1_000_000>, "STARTS", defaults::STARTS;
        /// CPU time per start: 90, 90s, 30m, 2h
        time_limit: f64 = read::time_limit, "TIME", defaults::TIME_LIMIT;
        /// Iterations per start: a number, or `paper` for an estimate of what the paper's 1800 s bought
        max_iterations: IterationLimit = read::parsed::<IterationLimit>, "N", defaults::MAX_ITERATIONS;
        /// Wall time of this invocation, or `unlimited` [default: 5m; for `submit`, unlimited]
        budget: Option<f64> = read::budget, "TIME";
        /// End a start that is trapped. In the paper it runs on to its limit
        trap_detection: bool = read::flag, "", "true";
        /// Every start's seed derives from it
        seed: u64 = read::seed, "SEED", defaults::SEED;
        /// Worker threads [default: the usable cores]
        threads: Option<usize> = read::threads, "THREADS";
        /// auto, avx512, avx2, portable, or reference (the literal product space)
        kernel: Kernel = read::parsed::<Kernel>, "KERNEL", defaults::KERNEL;
        /// The result folder; one that holds results is continued
        out: PathBuf = read::path, "DIR", defaults::OUT;
        /// A TOML file with these options as keys, or the manifest.json of a result folder; the command line wins
        config: Option<PathBuf> = read::path, "FILE";
        /// This invocation's share of the starts
        shard: Shard = read::parsed::<Shard>, "K/N", defaults::SHARD;
    }
}
