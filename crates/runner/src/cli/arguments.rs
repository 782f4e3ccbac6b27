//! The commands, their arguments and their help.

use super::flags::Flags;
use super::puzzles::{File, Find, Search};
use crate::api::{
    CountRequest, ExperimentRequest, ReportRequest, RulesRequest, SubmitRequest, SudokuRequest,
};
use std::path::PathBuf;

const AFTER_HELP: &str = "\
Examples:
  magic-dr --orders 3..16                    the paper's experiment, for five minutes
  magic-dr --orders 3..5 --out results/mine  a small one; the same command resumes it
  magic-dr --config experiments/paper.toml   a preset
  magic-dr --problems queens --orders 8,20   another problem
  magic-dr solve 100 | magic-dr verify -     find a square and check it

Exit status: 0 done; 1 not magic, not found or impossible; 2 bad usage, bad input or a file
error; 130 interrupted.";

/// Magic squares by the Douglas–Rachford algorithm. Without a command, runs the experiment of
/// Aragón Artacho and Segura Martínez (2019), and writes its records, tables and figures.
#[derive(clap::Parser)]
#[command(name = "magic-dr", version, after_help = AFTER_HELP)]
#[command(args_override_self = true, args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub experiment: Flags<ExperimentRequest>,
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Merge result folders, and write their tables and figures again. No start is run
    #[command(after_help = "\
Examples:
  magic-dr report results/latest
  magic-dr report part-1 part-2 --out results/whole
  magic-dr report from-a-spreadsheet.csv --out results/restored")]
    Report {
        /// Result folders or records files. The shards of `submit` are read with their folder
        #[arg(required = true, value_name = "DIR")]
        inputs: Vec<PathBuf>,
        #[command(flatten)]
        report: Flags<ReportRequest>,
    },
    /// Run the experiment as a Slurm job array, then `report`
    #[command(after_help = "\
A report job follows the array, and sends again what a time limit left open. `magic-dr status DIR`
shows the state at any time.

Examples:
  magic-dr submit --shards 100 --out results/full -- --partition long --time 8:00:00
  magic-dr submit --config experiments/paper.toml --shards 500 --dry-run")]
    Submit {
        #[command(flatten)]
        submit: Flags<SubmitRequest>,
        #[command(flatten)]
        experiment: Flags<ExperimentRequest>,
        /// These options go to sbatch for the array. The report job gets the same account and
        /// partition, but not the same resources
        #[arg(last = true, value_name = "SBATCH OPTIONS")]
        sbatch: Vec<String>,
    },
    /// Show the decided and open starts of a result folder, and the state of its shards
    Status {
        /// The result folder [default: that of the experiment]
        #[arg(value_name = "DIR")]
        folder: Option<PathBuf>,
    },
    /// Print magic squares found from random starts
    #[command(after_help = "\
Examples:
  magic-dr solve 1000 > square.txt
  magic-dr solve 4 --values 11..26 --count 3 --format json
  magic-dr solve 4 --sum 100
  magic-dr solve 4 --kind pandiagonal --all
  magic-dr solve 5 --method dr --formulation binary")]
    Solve {
        /// The number of rows: up to 3000. Methods other than exchange have a limit of 1000 or less
        #[arg(allow_negative_numbers = true)]
        order: String,
        #[command(flatten)]
        find: Find,
    },
    /// Print a completion of a partly filled square
    #[command(after_help = "\
A blank is . _ ? -, a letter, an empty field, or 0 unless 0 is among the values.

Examples:
  magic-dr complete puzzle.csv
  echo '[[4,0,0],[0,0,7],[0,0,0]]' | magic-dr complete -
  echo '[[7,0,15],[0,0,0],[0,9,0]]' | magic-dr complete - --values any")]
    Complete {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        find: Find,
    },
    /// Print the number of squares of an order, or of completions of a puzzle
    #[command(mut_arg("file", |file| {
        file.value_name("ORDER|FILE")
            .help("The order of an empty square, or a puzzle as `complete` reads it")
    }))]
    #[command(
        allow_negative_numbers = true,
        after_help = "\
It tries all possibilities, so it suits small or nearly full puzzles.

Examples:
  magic-dr count 4 --up-to-symmetry
  magic-dr count 5 --kind pandiagonal
  magic-dr count puzzle.csv"
    )]
    Count {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        count: Flags<CountRequest>,
        #[command(flatten)]
        search: Search,
    },
    /// Say whether a square is magic and of which kinds, or else what is wrong with it
    #[command(after_help = "\
Examples:
  magic-dr verify square.csv
  echo '[[4,9,2],[3,5,7],[8,1,6]]' | magic-dr verify -
  magic-dr verify square.csv --values any --kind pandiagonal
  magic-dr solve 4 --values 11..26 | magic-dr verify - --values 11..26")]
    Verify {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        rules: Flags<RulesRequest>,
    },
    /// Solve Sudoku puzzles. Each gets one line, with its solution or the word `unsolved`
    #[command(after_help = "\
The puzzles have side 4, 9, 16 or 25, and stand one on each line or as grids. The command does not
check whether a solution is unique.

Examples:
  magic-dr sudoku puzzles.txt
  magic-dr sudoku puzzles.txt --starts 10 --max-iterations 10000 --formulation integer")]
    Sudoku {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        sudoku: Flags<SudokuRequest>,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(magic-dr completions bash)")]
    Completions { shell: clap_complete::Shell },
}
