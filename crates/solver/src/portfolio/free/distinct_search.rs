//! Damped Douglas–Rachford between the sums and the distinct positive whole numbers. The free cells
//! of each iterate give an exact filling, and the best of these is kept.

use super::defects::Scorer;
use crate::exact::Space;
use crate::problems::squares::Fraction;
use crate::sets::{Affine, Allowed, Distinct, Fixed, Projection};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Successive starts take these in turn.
const DAMPINGS: [f64; 3] = [0.1, 0.02, 0.3];
/// The iterations of the first search, times the number of blanks.
const BUDGET: usize = 300_000;
/// Searches for a smaller sum. Each has this share of the budget.
const BISECTIONS: usize = 12;

/// How bad a filling is. The weight counts first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Score {
    /// The weight of its defects.
    weight: usize,
    /// The sum of its absolute values.
    size: f64,
}

const WORST: Score = Score { weight: usize::MAX, size: 0.0 };

pub(super) struct DistinctSearch<'a> {
    space: &'a Space<'a>,
    scorer: &'a Scorer,
    sums: Affine,
    distinct: Distinct,
    constants: Fixed,
    random: SplitMix64,
    /// The best choice of the free cells so far.
    best_choice: Vec<i64>,
    best_score: Score,
    filling: Vec<Fraction>,
}

impl<'a> DistinctSearch<'a> {
    pub(super) fn new(space: &'a Space, scorer: &'a Scorer, seed: u64) -> Self {
        let unknowns = space.blanks.len() + 1;
        let sums = Affine::of_line_sums(space.equations.iter().map(|equation| {
            let mut normal = vec![0.0; unknowns];
            for &(unknown, factor) in &equation.terms {
                normal[unknown] += factor as f64;
            }
            (normal, equation.total as f64)
        }));
        let taken =
            space.puzzle.given.values().chain(scorer.constants.iter().map(|(_, value)| value));
        Self {
            space,
            scorer,
            sums,
            distinct: Distinct::new(
                scorer.movable.clone(),
                Allowed::new(taken.filter_map(|value| value.whole()).collect()),
            ),
            constants: Fixed::new(
                scorer.constants.iter().map(|&(blank, value)| (blank, value.rounded_to_f64())),
            ),
            random: SplitMix64::seed_from_u64(seed),
            best_choice: vec![0; unknowns],
            best_score: WORST,
            filling: Vec::new(),
        }
    }

    /// Searches, and returns the best values for the blanks that it has found.
    pub(super) fn run(
        mut self,
        least_sum: Option<i64>,
        blemish_is_forced: bool,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Vec<Fraction> {
        let blanks = self.space.blanks.len();
        if self.space.free().next().is_some() {
            let budget = (BUDGET / (blanks + 8)).max(1500);
            if !self.search(None, if blemish_is_forced { budget / 4 } else { budget }, go_on) {
                self.polish(budget, go_on);
            } else if self.space.constant(blanks).is_none() {
                self.lower_the_sum(least_sum.unwrap_or(0) as f64, budget / BISECTIONS, go_on);
            }
        }
        self.space.fill(&self.best_choice, &mut self.filling);
        self.filling
    }

    /// Returns whether it found a better filling that has no defect to spare.
    fn search(&mut self, sum: Option<f64>, budget: usize, go_on: &mut dyn FnMut() -> bool) -> bool {
        let blanks = self.space.blanks.len();
        let unavoidable = self.scorer.unavoidable();
        let iterations_per_start = 200 + 10 * blanks;
        let range = 2.0 * self.space.puzzle.shape.order().pow(2) as f64;
        let [mut x, mut a, mut b] = [(); 3].map(|()| vec![0.0; blanks + 1]);
        let mut choice = vec![0; blanks + 1];
        for iteration in (0..budget).take_while(|iteration| iteration % 64 != 0 || go_on()) {
            if iteration % iterations_per_start == 0 {
                x.fill_with(|| range * self.random.random::<f64>());
            }
            a.copy_from_slice(&x);
            self.sums.project(&mut a);
            for i in 0..=blanks {
                b[i] = 2.0 * a[i] - x[i];
            }
            self.distinct.project(&mut b);
            self.constants.project(&mut b);
            b[blanks] = sum.unwrap_or(b[blanks]);
            let damping = DAMPINGS[iteration / iterations_per_start % DAMPINGS.len()];
            for i in 0..=blanks {
                x[i] += b[i] - a[i] + damping * (a[i] - x[i]);
                choice[i] = b[i] as i64;
            }
            let before = self.best_score;
            if self.consider(&choice) < before && self.best_score.weight <= unavoidable {
                return true;
            }
        }
        false
    }

    fn consider(&mut self, choice: &[i64]) -> Score {
        if self.space.fill(choice, &mut self.filling).is_none() {
            return WORST;
        }
        let size = self.filling.iter().map(|value| value.rounded_to_f64().abs()).sum();
        let score = Score { weight: self.scorer.defects(&self.filling).weight(), size };
        if score < self.best_score {
            self.best_score = score;
            self.best_choice = choice.to_vec();
        }
        score
    }

    fn lower_the_sum(&mut self, mut low: f64, budget: usize, go_on: &mut dyn FnMut() -> bool) {
        let puzzle = self.space.puzzle;
        let given: f64 = puzzle.given.values().map(|value| value.rounded_to_f64()).sum();
        for _ in 0..BISECTIONS {
            let high = (self.best_score.size + given) / puzzle.shape.order() as f64;
            let middle = ((low + high - 1.0) / 2.0).floor();
            if middle < low {
                break;
            } else if !self.search(Some(middle), budget, go_on) {
                low = middle + 1.0;
            }
        }
    }

    /// Changes one free cell at a time, and keeps most changes that add no defect.
    fn polish(&mut self, budget: usize, go_on: &mut dyn FnMut() -> bool) {
        let free = Vec::from_iter(self.space.free());
        let mut score = self.best_score;
        let mut choice = self.best_choice.clone();
        for _ in (0..budget).take_while(|iteration| iteration % 64 != 0 || go_on()) {
            let cell = free[self.random.random_range(0..free.len())];
            let reach = 1 << self.random.random_range(0..6);
            let old = choice[cell];
            choice[cell] += self.random.random_range(-reach..=reach);
            let new = self.consider(&choice);
            let is_slightly_worse = new.weight <= score.weight.saturating_add(1);
            let odds = if new.weight > score.weight { 30 } else { 3 };
            if new <= score || is_slightly_worse && self.random.random_ratio(1, odds) {
                score = new;
            } else {
                choice[cell] = old;
            }
        }
    }
}
