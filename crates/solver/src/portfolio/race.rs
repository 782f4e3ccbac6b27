//! Independent starts racing for a square, with a winner that no timing can change.

use super::auto::{Auto, short_exact_search};
use super::entrant::Entrant;
use super::entrants::Entrants;
use crate::error::Error;
use crate::exact::Deduction;
use crate::methods::Method;
use crate::problems::squares::{Puzzle, Square};
use crate::problems::{Formulation, Problem};
use crate::search::Algorithm;

/// Deduction's share of a round, for each of up to eight entrants: about as long as one's own.
const DEDUCTION_EFFORT: u64 = 1_500_000;

/// Finds a square that solves `puzzle`, on this thread: the first that a [`Race`] with this seed
/// finds. Gives `None` once the starts have made about `max_iterations` iterations together.
///
/// ```
/// use magic_solver::{Algorithm, Formulation, Method, Puzzle, solve};
///
/// let puzzle = Puzzle::new(6)?.with_clues([(0, 0, 36), (5, 5, 1)])?;
/// let damped = Algorithm::new(Formulation::Integer, Method::Damped);
/// let square = solve(&puzzle, damped, 0, 10_000_000)?.expect("found in time");
/// assert_eq!((square.cells()[0], square.cells()[35]), (36, 1));
/// assert!(puzzle.verify(square.cells()).is_ok());
/// # Ok::<(), magic_solver::Error>(())
/// ```
pub fn solve(
    puzzle: &Puzzle,
    algorithm: Algorithm,
    seed: u64,
    max_iterations: u64,
) -> Result<Option<Square>, Error> {
    let mut race = Race::new(puzzle, algorithm, seed)?;
    while race.iterations() < max_iterations {
        if let Some(square) = race.run_round(&mut || true)? {
            return Ok(Some(square));
        }
    }
    Ok(None)
}

/// Starts that advance in rounds of a fixed number of iterations. A caller may run the entrants of
/// a round on any threads; taking their squares in the order of the slice makes the outcome depend
/// on the seed alone. Their number grows from round to round, so an easy puzzle pays for one start.
pub struct Race {
    entrants: Entrants,
    algorithm: Algorithm,
    deduction: Option<Deduction>,
    auto: Option<Auto>,
}

/// The iterations after which a start is replaced. `docs/methods.md` says how the rule for the
/// reduced method was fitted.
fn cut_off(algorithm: Algorithm, order: usize) -> u64 {
    if algorithm.formulation == Formulation::Binary && algorithm.method.is_plain_reduced() {
        (50_000.0 * 6f64.powi(order as i32 - 5)).ceil() as u64
    } else {
        u64::MAX
    }
}

impl Race {
    /// With the damped method, cells that the clues force are filled in between the rounds.
    pub fn new(puzzle: &Puzzle, algorithm: Algorithm, seed: u64) -> Result<Self, Error> {
        let entrants = Entrants::new(puzzle, algorithm.build(puzzle)?.dimension(), seed);
        let deduction =
            if algorithm.method == Method::Damped { Deduction::new(puzzle)? } else { None };
        Ok(Self { entrants, algorithm, deduction, auto: None })
    }

    /// A race of the methods that suit the puzzle, in the integer formulation. Which they are, and
    /// so the square of a seed, may change between releases.
    pub fn auto(puzzle: &Puzzle, seed: u64) -> Result<Self, Error> {
        Self::auto_with(puzzle, seed, true)
    }

    pub(super) fn auto_with(puzzle: &Puzzle, seed: u64, head_start: bool) -> Result<Self, Error> {
        let auto = Some(Auto::new(puzzle, head_start)?);
        let algorithm = Algorithm::integer(Method::Damped);
        let entrants = Entrants::new(puzzle, puzzle.order().pow(2), seed);
        Ok(Self { entrants, algorithm, deduction: Deduction::new(puzzle)?, auto })
    }

    /// Replaces the entrants that have ended, and gives each its iterations for a new round.
    /// The error is a proof that there is no solution.
    pub fn next_round(&mut self) -> Result<&mut [Entrant], Error> {
        let entrants = &mut self.entrants;
        let algorithm = self.algorithm;
        if let Some(deduction) = &mut self.deduction {
            entrants.puzzle =
                deduction.advance(DEDUCTION_EFFORT * (entrants.list.len() as u64).min(8))?;
        }
        if let Some(auto) = &mut self.auto {
            auto.review(entrants, self.deduction.as_ref().map_or(0, Deduction::effort))?;
        }
        let cut_off = cut_off(algorithm, entrants.puzzle.order());
        entrants.begin_round(cut_off);
        match &mut self.auto {
            Some(auto) => auto.line_up(entrants),
            None => entrants.line_up(algorithm, cut_off),
        }
        Ok(&mut entrants.list)
    }

    /// Runs the next round on this thread, up to its first square.
    pub(super) fn run_round(
        &mut self,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Square>, Error> {
        Ok(self.next_round()?.iter_mut().find_map(|entrant| entrant.run(&mut *go_on).cloned()))
    }

    /// The entrants of this round, for threads that must own them. Put them back before the next.
    #[doc(hidden)]
    pub fn entrants(&mut self) -> &mut Vec<Entrant> {
        &mut self.entrants.list
    }

    /// The iterations of all starts so far.
    pub fn iterations(&self) -> u64 {
        self.entrants.iterations()
    }

    /// Whether the exact search takes part, now or later, so that the race may become
    /// [exhausted](Self::is_exhausted).
    pub fn can_prove(&self) -> bool {
        self.auto.is_some() && short_exact_search(&self.entrants.puzzle).is_some()
    }

    /// Whether the rounds before this one have given every solution.
    pub fn is_exhausted(&self) -> bool {
        self.auto.as_ref().is_some_and(|auto| auto.is_exhausted)
    }
}
