//! `solve`, `complete` and `count`.

use super::error::Error;
use super::squares::{CountRequest, EffortRequest, FindRequest, PrintRequest, RulesRequest};
use super::subject::{ReadRequest, Subject, UNNAMED};
use anyhow::{Context, Result, bail, ensure};
use magic_common::terminal::Interrupt;
use magic_common::terminal::options::{flag, option, option_with};
use magic_common::terminal::words::counted;
use magic_common::turns::Threads;
use magic_puzzles::input::{ReadAs, squares};
use magic_puzzles::outcome::{OnSquare, Outcome};
use magic_puzzles::output::Printer;
use magic_puzzles::question::{Question, Rules};
use magic_puzzles::{exhaust, find, free};
use magic_solver::{Algorithm, Formulation, Method};
use std::io::Write;

/// The cells of all squares asked for, which are kept to tell them apart.
pub const MAX_CELLS: usize = 10_000_000;

/// A puzzle that has been read, to be solved or counted. Its clock is running.
pub struct Task {
    /// `None` if the time ran out while it was read.
    puzzle: Option<ReadPuzzle>,
    threads: Threads,
    /// The remarks on how the puzzle was read.
    pub remarks: Vec<String>,
}

struct ReadPuzzle {
    question: Result<Question, magic_solver::Error>,
    order: usize,
    has_decimals: bool,
    /// What to try if it is impossible.
    advice: String,
}

impl ReadPuzzle {
    fn of(subject: Subject, rules: Rules, read_as: Option<ReadAs>) -> Result<(Self, Vec<String>)> {
        let mut remarks = Vec::new();
        let (grid, name) = match subject {
            Subject::Order(order) => {
                let question = rules.empty(order);
                return Ok((
                    Self { question, order, has_decimals: false, advice: String::new() },
                    remarks,
                ));
            }
            Subject::Array(array) => {
                (array.square(read_as, rules.are_free(), true).context(UNNAMED)?, UNNAMED.into())
            }
            Subject::Document(document) => {
                let grid = squares::read_partial(&document, rules.hints(read_as))?;
                remarks.extend(document.remark());
                (grid, document.into_name())
            }
        };
        let rules = rules.and_those_of(&grid, false).context(name)?;
        let question = rules.with_clues_of(&grid).map(|(question, remark)| {
            remarks.extend(remark.map(String::from));
            question
        });
        let mut advice = String::new();
        if rules.values.is_none() && !rules.are_free() {
            let any = option_with("values", "any");
            advice = format!(" `{any}` allows other numbers than 1 to {}.", grid.cells.len());
        }
        Ok((Self { question, order: grid.order, has_decimals: grid.has_decimals, advice }, remarks))
    }

    fn question(&self) -> Result<&Question> {
        Ok(self.question.as_ref().map_err(Clone::clone)?)
    }

    fn search(
        &self,
        request: &FindRequest,
        threads: &mut Threads,
        take: OnSquare,
    ) -> Result<Outcome> {
        let FindRequest { all, up_to_symmetry, method, formulation, seed, .. } = *request;
        let count = request.count as usize;
        let order = self.order;
        ensure!(all || !up_to_symmetry, "{} needs {}", flag("up_to_symmetry"), flag("all"));
        ensure!(!all || count == 1, "{} cannot be used with {}", flag("all"), option("count"));
        let question = self.question()?;
        ensure!(
            count * order * order <= MAX_CELLS,
            "{count} squares of order {order} are past the limit of {MAX_CELLS} cells in all"
        );
        let method = method.or((formulation != Formulation::Integer).then(Method::default));
        match (question, method.map(|method| Algorithm::new(formulation, method))) {
            (Question::Free(_), _) if all => {
                bail!(
                    "{} needs fixed values, since free values allow infinitely many squares",
                    flag("all")
                )
            }
            (Question::Free(_), Some(_)) => {
                bail!("{} and {} need fixed values", option("method"), option("formulation"))
            }
            (Question::Free(puzzle), None) => free::run(puzzle, seed, count, threads, take),
            (_, Some(_)) if all => {
                bail!(
                    "{} uses the exact search, and takes no {} or {}",
                    flag("all"),
                    option("method"),
                    option("formulation")
                )
            }
            (Question::Fixed(puzzle), None) if all => {
                let mut take = |square| take(square, "exact").map(|()| true);
                match exhaust::run(puzzle, up_to_symmetry, threads, Some(&mut take))? {
                    exhaust::Count { shortfall: Some(why), .. } => Ok(Outcome::short(why)),
                    exhaust::Count { count: 0, .. } => {
                        bail!(magic_solver::Error::Impossible(
                            "an exhaustive search finds no solution".into()
                        ))
                    }
                    all => Ok(Outcome::with_remark(format!(
                        "That is all: {}.",
                        counted(all.count as usize, "solution")
                    ))),
                }
            }
            (Question::Fixed(puzzle), algorithm) => {
                find::run(puzzle, algorithm, seed, count, threads, take)
            }
        }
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

impl Task {
    pub fn read(
        subject: Subject,
        rules: &RulesRequest,
        reading: &ReadRequest,
        effort: &EffortRequest,
        interrupt: &Interrupt,
    ) -> Result<Self> {
        let mut threads = effort.start_threads(interrupt);
        let rules = rules.rules();
        let read_as = reading.read_as;
        let (puzzle, remarks) =
            threads.one(move |_| ReadPuzzle::of(subject, rules, read_as))?.transpose()?.unzip();
        Ok(Self { puzzle, threads, remarks: remarks.unwrap_or_default() })
    }

    /// `None` if there will be nothing to print.
    pub fn printer<'a>(&self, how: &PrintRequest, to: &'a mut dyn Write) -> Option<Printer<'a>> {
        let puzzle = self.puzzle.as_ref()?;
        Some(Printer::new(how.format, puzzle.question.clone().ok()?, puzzle.has_decimals, to))
    }

    pub fn solve(&mut self, request: &FindRequest, take: OnSquare) -> Result<Outcome, Error> {
        let Some(puzzle) = &self.puzzle else { return Ok(self.unread()) };
        puzzle.search(request, &mut self.threads, take).map_err(|error| puzzle.typed(error))
    }

    /// A puzzle that is plainly impossible has the count 0, with the reason as the remark. If the
    /// outcome has a shortfall, the count is a lower bound.
    pub fn count(&mut self, request: &CountRequest) -> Result<(u64, Outcome)> {
        let Some(puzzle) = &self.puzzle else { return Ok((0, self.unread())) };
        let count = puzzle.question().and_then(|question| match question {
            Question::Fixed(fixed) => {
                exhaust::run(fixed, request.up_to_symmetry, &mut self.threads, None)
            }
            Question::Free(_) => bail!(
                "counting needs fixed values; with free values, `complete` says whether there is \
                 only one completion"
            ),
        });
        match count.map_err(|error| puzzle.typed(error)) {
            Ok(exhaust::Count { count, shortfall }) => {
                Ok((count, Outcome { shortfall, ..Outcome::default() }))
            }
            Err(Error::Impossible(reason)) => Ok((0, Outcome::with_remark(reason))),
            Err(Error::BadInput(error)) => Err(error),
        }
    }

    fn unread(&self) -> Outcome {
        Outcome::unproved(
            0,
            1,
            &format!(" {}: the puzzle was still being read", self.threads.deadline.ending()),
        )
    }
}
