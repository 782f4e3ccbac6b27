//! `solve`, `complete`, `count` and `verify`.

use super::error::Error;
use super::read;
use super::request::request;
use super::subject::{ReadRequest, Subject, UNNAMED};
use crate::input::squares::{self, Values};
use crate::puzzles::outcome::{OnSquare, Outcome};
use crate::puzzles::output::{Format, Printer};
use crate::puzzles::question::{Question, Rules};
use crate::puzzles::verdict::{Judge, Verdict};
use crate::puzzles::{exhaust, find, free};
use crate::terminal::Interrupt;
use crate::terminal::words::counted;
use crate::turns::{Deadline, Workers};
use anyhow::{Context, Result, bail, ensure};
use magic_solver::{Algorithm, ExactSearch, Formulation, Fraction, Kind, Method, Race};
use std::collections::BTreeSet;
use std::io::Write;

/// The cells of all squares asked for, which are kept to tell them apart.
pub const MAX_CELLS: usize = 10_000_000;

request! {
    RulesRequest {
        /// The numbers of the square: a range or a list, such as 11..26 or -4..4, or `any` [default: 1..n²]
        values: Option<Values> = read::values, "VALUES";
        /// The sum of every line, such as 100 or 15/2. Without --values, the numbers are then free
        sum: Option<Fraction> = read::parsed::<Fraction>, "S";
        /// magic, semi-magic, pandiagonal, associative, or a list of them [default: magic]
        kind: BTreeSet<Kind> = read::names::<Kind>, "KIND,...";
    }
}

request! {
    EffortRequest {
        /// The answer does not depend on them [default: the usable cores]
        threads: Option<usize> = read::threads, "THREADS";
        /// Wall time before giving up: 90, 90s, 30m, 2h
        time_limit: f64 = read::time_limit, "TIME", "1m";
    }
}

request! {
    FindRequest {
        /// How many distinct squares to print
        count: u32 = read::count::<1_000_000>, "K", "1";
        /// Print every solution, by the exact search: for small or nearly full puzzles
        all: bool = read::flag, "";
        /// With --all, leave out rotations and reflections
        up_to_symmetry: bool = read::flag, "";
        /// auto (which is dr in binary), or a method:
        method: Option<Method> = read::method_or_auto, "METHOD", "auto";
        /// integer or binary
        formulation: Formulation = read::parsed::<Formulation>, "FORMULATION", "integer";
        /// One seed gives one answer, whatever the threads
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
    fn rules(&self) -> Rules {
        Rules {
            values: self.values.clone(),
            sum: self.sum,
            kinds: self.kind.iter().copied().collect(),
        }
    }
}

impl EffortRequest {
    pub(super) fn workers(&self, interrupt: &Interrupt) -> Workers {
        let deadline = Deadline::new(self.time_limit, interrupt);
        Workers::new(self.threads.unwrap_or_else(num_cpus::get), deadline)
    }
}

/// A puzzle that has been read, to be solved or counted.
pub struct Task {
    question: Result<Question, magic_solver::Error>,
    order: usize,
    has_decimals: bool,
    /// What to try if it is impossible.
    advice: String,
    /// What the reading has to tell.
    pub remarks: Vec<String>,
}

impl Task {
    pub fn read(subject: Subject, rules: &RulesRequest, reading: &ReadRequest) -> Result<Self> {
        let (rules, read_as, mut remarks) = (rules.rules(), reading.read_as, Vec::new());
        let grid = match subject {
            Subject::Order(order) => {
                let (question, advice) = (rules.empty(order), String::new());
                return Ok(Self { question, order, has_decimals: false, advice, remarks });
            }
            Subject::Array(array) => {
                array.square(read_as, rules.are_free(), true).context(UNNAMED)?
            }
            subject => {
                let mut document = subject.open()?;
                document.fractions = rules.are_free();
                let grid = squares::read_partial(&document, read_as, rules.order())?;
                remarks.extend(document.remark());
                grid
            }
        };
        let rules = rules.or_those_of(&grid);
        let question = rules.with_clues_of(&grid).map(|(question, remark)| {
            remarks.extend(remark.map(String::from));
            question
        });
        let advice = match rules.values.is_none() && !rules.are_free() {
            true => format!(" `--values any` allows other numbers than 1 to {}.", grid.cells.len()),
            false => String::new(),
        };
        Ok(Self { question, order: grid.order, has_decimals: grid.has_decimals, advice, remarks })
    }

    pub fn printer<'a>(
        &'a self,
        how: &PrintRequest,
        to: &'a mut dyn Write,
    ) -> Result<Printer<'a>, Error> {
        let question = self.question().map_err(|error| self.typed(error))?;
        Ok(Printer::new(how.format, question, self.has_decimals, to))
    }

    pub fn solve(
        &self,
        request: &FindRequest,
        effort: &EffortRequest,
        interrupt: &Interrupt,
        take: OnSquare,
    ) -> Result<Outcome, Error> {
        self.search(request, &mut effort.workers(interrupt), take)
            .map_err(|error| self.typed(error))
    }

    fn search(
        &self,
        request: &FindRequest,
        workers: &mut Workers,
        take: OnSquare,
    ) -> Result<Outcome> {
        let FindRequest { all, up_to_symmetry, method, formulation, seed, .. } = *request;
        let (count, order) = (request.count as usize, self.order);
        ensure!(all || !up_to_symmetry, "--up-to-symmetry needs --all");
        ensure!(!all || count == 1, "--all cannot be used with --count");
        let question = self.question()?;
        ensure!(
            count * order * order <= MAX_CELLS,
            "{count} squares of order {order} are past the limit of {MAX_CELLS} cells in all"
        );
        let method = method.or((formulation != Formulation::Integer).then(Method::default));
        let race = match (question, method) {
            (Question::Free(_), _) if all => {
                bail!("--all needs fixed values, since free ones allow endlessly many squares")
            }
            (Question::Free(_), Some(_)) => bail!("--method and --formulation need fixed values"),
            (Question::Free(puzzle), None) => return free::run(puzzle, seed, count, workers, take),
            (_, Some(_)) if all => {
                bail!("--all is the exact search, and takes no --method or --formulation")
            }
            (Question::Fixed(puzzle), None) if all => {
                return list(ExactSearch::listing(puzzle, up_to_symmetry)?, order, workers, take);
            }
            (Question::Fixed(puzzle), None) => Race::auto(puzzle, seed)?,
            (Question::Fixed(puzzle), Some(method)) => {
                Race::new(puzzle, Algorithm::new(formulation, method), seed)?
            }
        };
        find::run(race, count, workers, take)
    }

    /// A plain impossibility counts as 0, with its reason as the remark. With a shortfall, the count is
    /// a lower bound.
    pub fn count(
        &self,
        request: &CountRequest,
        effort: &EffortRequest,
        interrupt: &Interrupt,
    ) -> Result<(u64, Outcome)> {
        let count = || {
            let Question::Fixed(puzzle) = self.question()? else {
                bail!(
                    "counting needs fixed values; `complete` says whether free ones leave one completion"
                )
            };
            let search = ExactSearch::counting(puzzle, request.up_to_symmetry)?;
            exhaust::run(search, self.order, &mut effort.workers(interrupt), &mut |_, _| Ok(()))
        };
        match count().map_err(|error| self.typed(error)) {
            Ok(exhaust::Count { count, shortfall }) => {
                Ok((count, Outcome { shortfall, ..Outcome::default() }))
            }
            Err(Error::Impossible(reason)) => Ok((0, Outcome::with_remark(reason))),
            Err(Error::BadInput(error)) => Err(error),
        }
    }

    fn question(&self) -> Result<&Question> {
        Ok(self.question.as_ref().map_err(Clone::clone)?)
    }

    fn typed(&self, error: anyhow::Error) -> Error {
        match error.downcast_ref() {
            Some(magic_solver::Error::Impossible(reason)) => {
                Error::Impossible(format!("Impossible: {reason}.{}", self.advice))
            }
            _ => Error::BadInput(error),
        }
    }
}

fn list(
    search: ExactSearch,
    order: usize,
    workers: &mut Workers,
    take: OnSquare,
) -> Result<Outcome> {
    let exhaust::Count { count, shortfall } = exhaust::run(search, order, workers, take)?;
    match (shortfall, counted(count as usize, "solution")) {
        (Some(why), _) => Ok(Outcome::short(why)),
        _ if count == 0 => {
            bail!(magic_solver::Error::Impossible("a search of all cases finds no solution".into()))
        }
        (None, solutions) => Ok(Outcome::with_remark(format!("That is all: {solutions}."))),
    }
}

/// Gives `take` the verdict on each square, and whether there are several. Returns what the reading has
/// to tell.
pub fn verify(
    subject: Subject,
    rules: &RulesRequest,
    reading: &ReadRequest,
    take: &mut dyn FnMut(Verdict, bool) -> Result<()>,
) -> Result<Option<String>> {
    let (rules, read_as) = (rules.rules(), reading.read_as);
    let (mut judge, fractions) = (Judge::new(rules.clone()), rules.are_free());
    if let Subject::Array(array) = subject {
        let grid = array.square(read_as, fractions, false).context(UNNAMED)?;
        return take(judge.judge(&grid)?, false).map(|()| None);
    }
    let mut document = subject.open()?;
    document.fractions = fractions;
    let (mut grids, mut is_first) =
        (squares::read_full(&document, read_as, rules.order()).peekable(), true);
    while let Some(grid) = grids.next() {
        // A file that goes wrong right after its first square gets no verdict.
        grids.next_if(|next| is_first && next.is_err()).transpose()?;
        take(judge.judge(&grid?)?, !is_first || grids.peek().is_some())?;
        is_first = false;
    }
    Ok(document.remark())
}
