use super::entrant::{Entrant, Role};
use crate::methods::Method;
use crate::problems::squares::Puzzle;
use crate::search::Algorithm;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

const MAX_ENTRANTS: usize = 32;
/// All entrants together keep about this many coordinates at most.
const MAX_COORDINATES: usize = 1 << 22;

/// The entrants of a race.
pub(super) struct Entrants {
    /// The puzzle, with the cells that deduction has filled.
    pub(super) puzzle: Puzzle,
    pub(super) list: Vec<Entrant>,
    rounds: u32,
    dimension: usize,
    seeds: SplitMix64,
    retired_iterations: u64,
}

impl Entrants {
    pub(super) fn new(puzzle: &Puzzle, dimension: usize, seed: u64) -> Self {
        let seeds = SplitMix64::seed_from_u64(seed);
        Self {
            puzzle: puzzle.clone(),
            list: Vec::new(),
            rounds: 0,
            dimension,
            seeds,
            retired_iterations: 0,
        }
    }

    pub(super) fn begin_round(&mut self, cut_off: u64) {
        let puzzle = self.puzzle.clone();
        self.retire(|entrant| entrant.is_spent(&puzzle) || entrant.iterations() >= cut_off);
        self.rounds = self.rounds.saturating_add(1);
    }

    fn retire(&mut self, ended: impl FnMut(&mut Entrant) -> bool) {
        self.retired_iterations +=
            self.list.extract_if(.., ended).map(|entrant| entrant.iterations()).sum::<u64>();
    }

    /// The number of starts that this round should have.
    pub(super) fn size(&self) -> usize {
        2usize
            .saturating_pow(self.rounds / 2)
            .min((MAX_COORDINATES / self.dimension).clamp(2, MAX_ENTRANTS))
    }

    pub(super) fn iterations(&self) -> u64 {
        self.retired_iterations + self.list.iter().map(Entrant::iterations).sum::<u64>()
    }

    fn enter(&mut self, role: Role, puzzle: &Puzzle, algorithm: Algorithm) {
        let mut entrant = Entrant::start(puzzle, algorithm, self.seeds.next_u64(), self.dimension);
        entrant.role = role;
        self.list.push(entrant);
    }

    /// Adds or retires starts until `role` has `wanted` of them.
    pub(super) fn fill_role(&mut self, role: Role, puzzle: &Puzzle, method: Method, wanted: usize) {
        let mut count = 0;
        self.retire(|entrant| {
            count += usize::from(entrant.role == role);
            entrant.role == role && count > wanted
        });
        for _ in count..wanted {
            self.enter(role, puzzle, Algorithm::integer(method));
        }
    }

    /// Prepares a round in which all starts use one method.
    pub(super) fn line_up(&mut self, algorithm: Algorithm, cut_off: u64) {
        let puzzle = self.puzzle.clone();
        for _ in self.list.len()..self.size() {
            self.enter(Role::Main, &puzzle, algorithm);
        }
        let at_least = match algorithm.method {
            // A damped start needs a few iterations per cell to settle, and most of them are cheap.
            Method::Damped => 16 * self.dimension,
            Method::Exchange => 16 * self.puzzle.order(),
            _ => 0,
        };
        for entrant in &mut self.list {
            entrant.grant_iterations(at_least as u64, cut_off);
        }
    }
}
