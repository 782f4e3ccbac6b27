//! The requests about squares, and `verify`.

use super::read;
use super::request::request;
use super::subject::{ReadRequest, Subject, UNNAMED};
use anyhow::{Context, Result};
use magic_common::terminal::Interrupt;
use magic_common::turns::{Deadline, Threads};
use magic_puzzles::input::squares::{self, Values};
use magic_puzzles::output::Format;
use magic_puzzles::question::Rules;
use magic_puzzles::verdict::{Judge, Verdict};
use magic_solver::{Formulation, Fraction, Kind, Method};
use std::collections::BTreeSet;

request! {
    RulesRequest {
        /// The numbers of the square: a range such as 11..26 or -4..4, a list, or `any`
        /// [default: 1..n²]
        values: Option<Values> = read::values, "VALUES";
        /// The sum of every line, such as 100 or 15/2. Without --values, any numbers may be used
        sum: Option<Fraction> = read::fraction, "S";
        /// The kind of square: magic, semi-magic, pandiagonal, associative, or a list of them
        /// [default: magic]
        kind: BTreeSet<Kind> = read::names::<Kind>, "KIND,...";
    }
}

request! {
    EffortRequest {
        /// The number of threads. The answer does not depend on it [default: the usable cores]
        threads: Option<usize> = read::threads, "THREADS";
        /// The wall time after which the search gives up, such as 90, 90s, 30m or 2h
        time_limit: f64 = read::time_limit, "TIME", "1m";
    }
}

request! {
    FindRequest {
        /// How many distinct squares to print
        count: u32 = read::count::<1_000_000>, "K", "1";
        /// Print every solution, using the exact search. This suits small or nearly full puzzles
        all: bool = read::flag, "";
        /// With --all, leave out rotations and reflections
        up_to_symmetry: bool = read::flag, "";
        /// The method. In the binary formulation, auto is dr. Choose auto or one of:
        method: Option<Method> = read::method_or_auto, "METHOD", "auto";
        /// The formulation: integer or binary
        formulation: Formulation = read::parsed::<Formulation>, "FORMULATION", "integer";
        /// The random seed. The same seed gives the same answer, with any number of threads
        seed: u64 = read::seed, "SEED", "0";
    }
}

request! {
    PrintRequest {
        /// How to print the squares: text, csv, json, latex or markdown
        format: Format = |value| read::choice(Format::NAMES, value), "FORMAT", "text";
    }
}

request! {
    CountRequest {
        /// Count rotations and reflections of a solution as one
        up_to_symmetry: bool = read::flag, "";
    }
}

impl RulesRequest {
    pub(super) fn rules(&self) -> Rules {
        Rules {
            values: self.values.clone(),
            sum: self.sum,
            kinds: self.kind.iter().copied().collect(),
        }
    }
}

impl EffortRequest {
    pub(super) fn start_threads(&self, interrupt: &Interrupt) -> Threads {
        let deadline = Deadline::new(self.time_limit, interrupt);
        Threads::new(self.threads.unwrap_or_else(num_cpus::get), deadline)
    }
}

/// Calls `take` with the verdict on each square, and with whether there are several squares.
/// Returns the remark on how the file was read, if there is one.
pub fn verify(
    subject: Subject,
    rules: &RulesRequest,
    reading: &ReadRequest,
    take: &mut dyn FnMut(Verdict, bool) -> Result<()>,
) -> Result<Option<String>> {
    let rules = rules.rules();
    let read_as = reading.read_as;
    let mut judge = Judge::new(rules.clone());
    if let Subject::Array(array) = subject {
        let grid = array.square(read_as, rules.are_free(), false).context(UNNAMED)?;
        return take(judge.judge(&grid)?, false).map(|()| None);
    }
    let document = subject.document()?;
    let mut grids = squares::read_full(&document, rules.hints(read_as)).peekable();
    let mut is_first = true;
    while let Some(grid) = grids.next() {
        // A file that goes wrong right after its first square gets no verdict.
        grids.next_if(|next| is_first && next.is_err()).transpose()?;
        take(
            judge.judge(&grid?).with_context(|| document.name.clone())?,
            !is_first || grids.peek().is_some(),
        )?;
        is_first = false;
    }
    Ok(document.remark())
}
