//! Which methods race when none is named. Shares are counted in
//! [work](crate::engines::Engine::work) and not on a clock, so that one seed gives one answer.

use super::entrant::{Entrant, Role};
use super::entrants::Entrants;
use crate::error::Error;
use crate::exact::ExactSearch;
use crate::methods::Method;
use crate::problems::squares::{Kind, Puzzle};
use crate::search::Algorithm;

/// Up to this order the damped method runs alone on a magic square at first. Its head start covers
/// a quarter of a second with a margin. Released answers depend on it.
const HEAD_START_ORDER: usize = 64;
const HEAD_START: u64 = 260_000_000;
/// The work of a start in a later round: this much, and more for each cell.
const WORK_PER_ROUND: u64 = 4_000_000;
const WORK_PER_CELL: u64 = 400;
/// With at least this many blanks per row, the exchange search is the better bet.
const ROOMY: usize = 5;
/// The exact search joins if the line sums leave at most this many cells to choose.
const FEW_CHOICES: usize = 24;
/// From this order, pandiagonal squares are far easier to find among the associative ones.
const HARD_PANDIAGONAL_ORDER: usize = 9;

pub(super) struct Auto {
    /// The work of the head start, and how much of it the starts have done.
    head_start: u64,
    spent: u64,
    /// What is left of it after deduction, and what the entrants took in the last round.
    left: u64,
    per_entrant: u64,
    /// The blanks of the puzzle when the exact search was last considered.
    blanks_at_last_look: usize,
    pub(super) is_exhausted: bool,
}

impl Auto {
    pub(super) fn new(puzzle: &Puzzle, head_start: bool) -> Result<Self, Error> {
        Algorithm::integer(if puzzle.suits_exchange() { Method::Exchange } else { Method::Damped })
            .check(puzzle)?;
        let suits = puzzle.order() <= HEAD_START_ORDER && puzzle.kinds() == [Kind::Magic];
        let head_start = if head_start && suits { HEAD_START } else { 0 };
        Ok(Self {
            head_start,
            spent: 0,
            left: head_start,
            per_entrant: 0,
            blanks_at_last_look: usize::MAX,
            is_exhausted: false,
        })
    }

    /// Takes in the last round. `deduced` is all the effort of deduction so far.
    pub(super) fn review(&mut self, entrants: &Entrants, deduced: u64) -> Result<(), Error> {
        if self.left > 0 {
            let work: u64 = entrants.list.iter().map(Entrant::work_in_round).sum();
            self.spent += work;
            self.per_entrant = work / entrants.list.len().max(1) as u64;
            self.left = self.head_start.saturating_sub(self.spent + deduced);
        }
        let total = entrants.list.iter().find_map(Entrant::total);
        if total == Some(0) {
            return Err(Error::Impossible("a search of all cases finds no solution".into()));
        }
        self.is_exhausted |= total.is_some();
        Ok(())
    }

    pub(super) fn line_up(&mut self, entrants: &mut Entrants) {
        if self.left > 0 { self.damped_alone(entrants) } else { self.mixed(entrants) }
    }

    /// The round of `--method damped`, cut where one thread would pass the end of the head start.
    fn damped_alone(&mut self, entrants: &mut Entrants) {
        entrants.line_up(Algorithm::integer(Method::Damped), u64::MAX);
        for (earlier, entrant) in (0..).zip(&mut entrants.list) {
            entrant.limit_work(self.left.saturating_sub(earlier * self.per_entrant));
        }
        if self.per_entrant * entrants.list.len() as u64 >= self.left {
            self.head_start = 0;
        }
    }

    fn mixed(&mut self, entrants: &mut Entrants) {
        let puzzle = entrants.puzzle.clone();
        let size = entrants.size();
        let exchange = exchange_starts(&puzzle, size);
        let narrowed = among_the_associative(&puzzle);
        let associative = if narrowed.is_some() { size - size / 4 } else { 0 };
        entrants.fill_role(Role::Exchange, &puzzle, Method::Exchange, exchange);
        entrants.fill_role(
            Role::Associative,
            narrowed.as_ref().unwrap_or(&puzzle),
            Method::Damped,
            associative,
        );
        entrants.fill_role(Role::Main, &puzzle, Method::Damped, size - exchange - associative);
        if puzzle.blanks() < self.blanks_at_last_look
            && let Some(search) = short_exact_search(&puzzle)
        {
            entrants.list.push(Entrant::exact(&puzzle, search));
        }
        self.blanks_at_last_look = puzzle.blanks();
        entrants.list.sort_by_key(|entrant| entrant.role);
        let work = WORK_PER_ROUND + WORK_PER_CELL * puzzle.order().pow(2) as u64;
        for entrant in &mut entrants.list {
            entrant.grant_work(if entrant.role == Role::Exact {
                work * size.div_ceil(3) as u64
            } else {
                work
            });
        }
    }
}

/// How many of `size` starts use the exchange search.
fn exchange_starts(puzzle: &Puzzle, size: usize) -> usize {
    let is_small = puzzle.order() <= HEAD_START_ORDER;
    let is_roomy = puzzle.blanks() >= ROOMY * puzzle.order();
    if !puzzle.suits_exchange() {
        0
    } else if is_small && !is_roomy {
        size.div_ceil(8)
    } else if !is_small && is_roomy || Algorithm::integer(Method::Damped).check(puzzle).is_err() {
        size
    } else {
        size - size / 4
    }
}

/// The same puzzle for an associative square, if that is far easier to solve.
fn among_the_associative(puzzle: &Puzzle) -> Option<Puzzle> {
    let is_hard =
        puzzle.order() >= HARD_PANDIAGONAL_ORDER && puzzle.kinds().contains(&Kind::Pandiagonal);
    if !is_hard || puzzle.is_paired() || puzzle.given().next().is_some() {
        return None;
    }
    let kinds = [puzzle.kinds(), &[Kind::Associative]].concat();
    let narrowed = puzzle.clone().with_kinds(&kinds).ok()?;
    narrowed.check_kinds().is_ok().then_some(narrowed)
}

pub(super) fn short_exact_search(puzzle: &Puzzle) -> Option<ExactSearch> {
    // Each line or pair forces one cell at most.
    let may_be_short =
        puzzle.blanks() <= FEW_CHOICES + puzzle.lines().count() + puzzle.pairs().count();
    if !may_be_short {
        return None;
    }
    ExactSearch::listing(puzzle, false).ok().filter(|search| search.choices() <= FEW_CHOICES)
}
