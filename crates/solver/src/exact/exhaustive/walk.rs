//! A depth-first walk through a plan, which can pause and give away a part of its work.

use super::plan::ChoicePlan;
use super::pool::Pool;
use super::tail::Tail;
use std::ops::Range;
use std::sync::Arc;

pub(super) trait Walker: Send {
    /// Uses up `steps`, but stops after `most` fillings. Returns how many it passed.
    fn advance(&mut self, steps: &mut u64, most: u64) -> u64;

    /// The grid of the filling at which it stopped.
    fn grid(&self) -> Vec<i64>;

    fn is_finished(&self) -> bool;

    /// Gives away the untried choices of its highest level that has any.
    fn split(&mut self) -> Option<Box<dyn Walker>>;

    /// The share of all work that it has left, if all choices of a level took equally long.
    fn share_left(&self) -> f64;
}

#[derive(Clone, Copy, Default)]
struct Frame<P> {
    unused: P,
    untried: P,
}

#[derive(Clone)]
pub(super) struct Walk<P> {
    plan: Arc<ChoicePlan>,
    /// One per level. Only the first `depth` are in use.
    frames: Vec<Frame<P>>,
    depth: usize,
    /// For each level, and each forced cell, the sum of its formula over the earlier choices.
    partial: Vec<i64>,
    /// The value of each blank, and then −1 for "exceeds no cell".
    values: Vec<i64>,
    /// Whether the plan has no choice, and its one filling is yet to be reported.
    is_filled: bool,
    tail: Option<Tail>,
}

impl<P: Pool + Send + 'static> Walk<P> {
    pub(super) fn new(plan: ChoicePlan, only_counts: bool) -> Self {
        let mut unused = P::full(&plan);
        let plan = Arc::new(plan);
        let constants: Vec<i64> = plan.forced.iter().map(|forced| forced.constant).collect();
        let mut values = vec![-1; plan.cells.len() + 1];
        let at_once = 0..plan.levels.first().map_or(plan.forced.len(), |level| level.forced.start);
        let fits = place(&plan, at_once, constants.iter().copied(), &mut unused, &mut values);
        let mut walk = Self {
            frames: vec![Frame { unused, untried: P::default() }; plan.levels.len()],
            depth: usize::from(fits && !plan.levels.is_empty()),
            partial: constants.repeat(plan.levels.len()),
            is_filled: fits && plan.levels.is_empty(),
            tail: only_counts.then(|| Tail::of(&plan)).flatten(),
            values,
            plan,
        };
        if walk.depth > 0 {
            walk.frames[0].untried = walk.choices(0);
        }
        walk
    }

    fn choices(&self, depth: usize) -> P {
        let plan = &*self.plan;
        let level = &plan.levels[depth];
        let partial = &self.partial[depth * plan.forced.len() + level.forced.start..];
        let above = |exceeding| self.frames[depth].unused.choices(level, partial, exceeding, plan);
        let choices = above(self.values[level.chosen.above]);
        match plan.complement {
            Some(total) if depth == 0 => choices.without(above(total / 2)),
            _ => choices,
        }
    }
}

/// Gives some forced cells their values, from the `sums` of their formulas. Returns false if a cell
/// cannot have its value.
#[inline(always)]
fn place<P: Pool>(
    plan: &ChoicePlan,
    cells: Range<usize>,
    sums: impl Iterator<Item = i64>,
    unused: &mut P,
    values: &mut [i64],
) -> bool {
    plan.forced[cells].iter().zip(sums).all(|(forced, sum)| {
        let value = match forced.divisor {
            1 => sum,
            divisor if sum % divisor == 0 => sum / divisor,
            _ => return false,
        };
        values[forced.blank.index] = value;
        value > values[forced.blank.above] && unused.take(value, plan)
    })
}

impl<P: Pool + Send + 'static> Walker for Walk<P> {
    fn advance(&mut self, steps: &mut u64, most: u64) -> u64 {
        let plan = &*self.plan;
        let frames = &mut self.frames[..];
        let values = &mut self.values[..];
        let width = plan.forced.len();
        let mut depth = self.depth;
        let mut left = *steps;
        let mut fillings = u64::from(std::mem::take(&mut self.is_filled));
        while depth > 0 && left > 0 && fillings < most {
            let frame = &mut frames[depth - 1];
            let level = &plan.levels[depth - 1];
            let Some(value) = frame.untried.pop(plan) else {
                depth -= 1;
                continue;
            };
            left -= 1;
            let mut unused = frame.unused;
            unused.take(value, plan);
            values[level.chosen.index] = value;
            let (ours, later) = self.partial.split_at_mut(depth * width);
            let ours = &ours[(depth - 1) * width + level.forced.start..];
            let sums = ours
                .iter()
                .zip(&level.coefficients)
                .map(|(sum, coefficient)| sum + coefficient * value);
            if !place(plan, level.forced.clone(), sums.clone(), &mut unused, values) {
                continue;
            }
            let Some(next) = plan.levels.get(depth) else {
                fillings += plan.weight(values);
                continue;
            };
            let theirs = &mut later[level.forced.start..width];
            for (to, sum) in theirs.iter_mut().zip(sums) {
                *to = sum;
            }
            if let Some(tail) = self.tail.as_mut().filter(|tail| tail.depth == depth)
                && let Some(unused) = unused.bits()
            {
                let tally = tail.count(unused, &theirs[level.forced.len()..]);
                fillings += tally.fillings * plan.weight(values);
                left = left.saturating_sub(tally.steps);
                continue;
            }
            let untried = unused.choices(
                next,
                &theirs[level.forced.len()..],
                values[next.chosen.above],
                plan,
            );
            frames[depth] = Frame { unused, untried };
            depth += usize::from(untried != P::default());
        }
        self.depth = depth;
        *steps = left;
        fillings
    }

    fn grid(&self) -> Vec<i64> {
        self.plan.grid(&self.values)
    }

    fn is_finished(&self) -> bool {
        self.depth == 0 && !self.is_filled
    }

    fn split(&mut self) -> Option<Box<dyn Walker>> {
        let above = &self.frames[..self.depth.saturating_sub(1)];
        let highest = above.iter().position(|frame| frame.untried != P::default())?;
        let part = Self { depth: highest + 1, ..self.clone() };
        self.frames[highest].untried = P::default();
        Some(Box::new(part))
    }

    fn share_left(&self) -> f64 {
        let of_level = |below: f64, depth: usize| {
            (below + f64::from(self.frames[depth].untried.count()))
                / f64::from(self.choices(depth).count().max(1))
        };
        (0..self.depth).rev().fold(0.0, of_level)
    }
}
