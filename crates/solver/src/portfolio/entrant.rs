use crate::exact::ExactSearch;
use crate::problems::squares::{Puzzle, Square};
use crate::search::{Algorithm, Search, Status};

/// An entrant asks whether to go on each time that it has updated about so many coordinates.
const COORDINATES_PER_BATCH: usize = 1 << 19;
/// The exact search asks after so many steps.
const STEPS_PER_BATCH: u64 = 20_000;
/// The work of one step of the exact search.
const WORK_PER_STEP: u64 = 25;

/// One competitor in a [`Race`](super::Race): a random start, or the exact search.
pub struct Entrant {
    puzzle: Puzzle,
    searcher: Searcher,
    /// Why an automatic race has it. Entrants run in this order.
    pub(super) role: Role,
    /// The round ends at this many iterations, or at this much work.
    goal: u64,
    allowance: u64,
    work_before_round: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Exchange,
    Main,
    /// Among the associative squares only.
    Associative,
    Exact,
}

enum Searcher {
    /// The search is drawn in the first `run`, on the caller's thread.
    Start {
        algorithm: Algorithm,
        seed: u64,
        batch: u64,
        search: Option<Box<Search>>,
    },
    Exact {
        search: ExactSearch,
        found: Option<Square>,
    },
}

impl Entrant {
    pub(super) fn start(
        puzzle: &Puzzle,
        algorithm: Algorithm,
        seed: u64,
        dimension: usize,
    ) -> Self {
        let batch = (COORDINATES_PER_BATCH / dimension).max(1) as u64;
        Self::new(puzzle, Searcher::Start { algorithm, seed, batch, search: None }, Role::Main)
    }

    pub(super) fn exact(puzzle: &Puzzle, search: ExactSearch) -> Self {
        Self::new(puzzle, Searcher::Exact { search, found: None }, Role::Exact)
    }

    fn new(puzzle: &Puzzle, searcher: Searcher, role: Role) -> Self {
        Self { puzzle: puzzle.clone(), searcher, role, goal: 0, allowance: 0, work_before_round: 0 }
    }

    /// Makes this round's iterations, asking `go_on` every millisecond or so. Gives the square if
    /// it finds one. After a `false` from `go_on`, later squares depend on timing.
    pub fn run(&mut self, mut go_on: impl FnMut() -> bool) -> Option<&Square> {
        match &mut self.searcher {
            Searcher::Start { algorithm, seed, batch, search } => {
                if search.is_none() && self.allowance > 0 && go_on() {
                    // The race has ruled out every error.
                    *search = Search::new(&self.puzzle, *algorithm, *seed).ok().map(Box::new);
                }
                let search = search.as_mut()?;
                while search.status() == Status::Running
                    && search.iterations() < self.goal
                    && search.work() - self.work_before_round < self.allowance
                    && go_on()
                {
                    search.advance((self.goal - search.iterations()).min(*batch));
                }
                search.square()
            }
            Searcher::Exact { search, found } => {
                let mut batches =
                    (0..self.allowance / WORK_PER_STEP / STEPS_PER_BATCH).take_while(|_| go_on());
                *found = batches.find_map(|_| search.advance(STEPS_PER_BATCH, 1).pop());
                found.as_ref()
            }
        }
    }

    /// The name of its method, or `exact`.
    pub fn name(&self) -> &'static str {
        match self.searcher {
            Searcher::Start { algorithm, .. } => algorithm.method.name(),
            Searcher::Exact { .. } => "exact",
        }
    }

    fn search(&self) -> Option<&Search> {
        match &self.searcher {
            Searcher::Start { search, .. } => search.as_deref(),
            Searcher::Exact { .. } => None,
        }
    }

    /// The number of solutions, if it is an exact search that has given them all.
    pub(super) fn total(&self) -> Option<u64> {
        let Searcher::Exact { search, .. } = &self.searcher else { return None };
        search.is_finished().then(|| search.count())
    }

    pub(super) fn grant_iterations(&mut self, at_least: u64, cut_off: u64) {
        let Searcher::Start { batch, .. } = self.searcher else { return };
        let goal = (self.goal + at_least.max(4 * batch)).min(cut_off);
        self.grant_work(u64::MAX);
        self.goal = goal;
    }

    pub(super) fn grant_work(&mut self, allowance: u64) {
        self.work_before_round += self.work_in_round();
        self.goal = u64::MAX;
        self.allowance = allowance;
    }

    pub(super) fn limit_work(&mut self, allowance: u64) {
        self.allowance = allowance;
    }

    pub(super) fn work_in_round(&self) -> u64 {
        self.search().map_or(0, Search::work) - self.work_before_round
    }

    /// Whether it has ended, or deduction has filled cells of `puzzle` since it began.
    pub(super) fn is_spent(&self, puzzle: &Puzzle) -> bool {
        self.search().is_some_and(|search| search.status() != Status::Running)
            || self.puzzle.blanks() > puzzle.blanks()
    }

    pub(super) fn iterations(&self) -> u64 {
        self.search().map_or(0, Search::iterations)
    }
}
