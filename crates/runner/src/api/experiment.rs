//! The keywords of the experiment.

use super::read;
use super::view::request_with_a_view;
use magic_experiment::model::{
    FormulationName, IterationLimit, MethodName, ProblemName, Shard, defaults,
};
use magic_puzzles::input::ReadAs;
use magic_solver::Kernel;
use std::collections::BTreeSet;
use std::path::PathBuf;

request_with_a_view! {
    ExperimentRequest {
        /// The problems to run. Kinds of square can be joined by `+`. Choose from:
        problems: BTreeSet<ProblemName> =
            read::names::<ProblemName>, "PROBLEMS", defaults::PROBLEMS;
        /// The orders to run, such as 3..16, 7 or 3,5,8..10. A range includes its end
        /// [default: 3..16, or the orders of the instances]
        orders: Option<BTreeSet<usize>> = read::orders, "ORDERS";
        /// Files of puzzles: Sudoku for the problem `sudoku`, and partly filled squares for a kind
        /// of square. A name may be a pattern such as *.txt, and - is standard input
        instances: Vec<PathBuf> = read::paths, "FILE...";
        /// Run only this many instances of each file. They are drawn at random from --seed
        sample: Option<u32> = read::count::<1_000_000>, "K";
        /// How to read a file of instances that can be read in two ways; see `complete --help`
        read_as: Option<ReadAs> = |value| read::choice(ReadAs::NAMES, value), "HOW";
        /// Which Sudoku to take from a line that has several, counted from 1
        field: Option<u32> = read::count::<1000>, "K";
        /// Python files with your own methods and problems. This needs the magic-dr that pip
        /// installs
        plugin: Vec<PathBuf> = read::paths, "FILE...";
        /// Continue a folder although a plugin has changed. The manifest and the report then say so
        accept_edits: bool = read::flag, "";
        /// The formulations to run: integer, binary, and for Sudoku also rank
        /// [default: the usual ones of each problem]
        formulations: BTreeSet<FormulationName> = read::names::<FormulationName>, "FORMULATIONS";
        /// The methods to run. Choose from:
        methods: BTreeSet<MethodName> = read::names::<MethodName>, "METHODS", defaults::METHODS;
        /// The method with which pairs.csv compares the others [default: dr, or else the first]
        baseline: Option<MethodName> = read::parsed::<MethodName>, "NAME";
        /// The number of random starts for each problem, formulation, method, and order or instance
        starts: u32 = read::count::<1_000_000>, "STARTS", defaults::STARTS;
        /// The most CPU time for one start, such as 90, 90s, 30m or 2h
        time_limit: f64 = read::time_limit, "TIME", defaults::TIME_LIMIT;
        /// The most iterations for one start: a number, or `paper` for an estimate of the
        /// iterations that the paper's program made in 1800 s
        max_iterations: IterationLimit =
            read::parsed::<IterationLimit>, "N", defaults::MAX_ITERATIONS;
        /// The wall time after which this run stops, or `unlimited`
        /// [default: 5m; for `submit`, unlimited]
        budget: Option<f64> = read::budget, "TIME";
        /// End a start as soon as it is trapped. In the paper, it runs on to its limit
        trap_detection: bool = read::flag, "", "true";
        /// The seed from which the seed of every start is derived
        seed: u64 = read::seed, "SEED", defaults::SEED;
        /// The number of threads [default: the number of usable cores]
        threads: Option<usize> = read::threads, "THREADS";
        /// The code that runs: auto, avx512, avx2, portable, or reference (the formulas as written)
        kernel: Kernel = read::parsed::<Kernel>, "KERNEL", defaults::KERNEL;
        /// Run binary `dr` on empty magic squares of orders 3 to 16 on an NVIDIA card. The other
        /// cases run on the threads at the same time
        gpu: bool = read::flag, "";
        /// The result folder. If it holds results already, the run continues them
        out: PathBuf = read::path, "DIR", defaults::OUT;
        /// A TOML file with these options as keys, or the manifest.json of a result folder. Options
        /// on the command line override it
        config: Option<PathBuf> = read::path, "FILE";
        /// Run only share K of N equal shares of the starts
        shard: Shard = read::parsed::<Shard>, "K/N", defaults::SHARD;
    }
}
