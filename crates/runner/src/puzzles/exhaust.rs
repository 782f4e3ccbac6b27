//! Runs the exact search on threads, in rounds, so that the order of its squares does not depend on them.

use super::question::Solution;
use crate::terminal::words::amount;
use crate::turns::Workers;
use anyhow::Result;
use magic_solver::{ExactSearch, Puzzle};

/// The search is kept in this many parts, each of which makes this many steps in a round.
const PARTS: usize = 128;
const STEPS: u64 = 100_000;
/// The squares of one round have about this many cells at most.
const CELLS: usize = 1 << 22;

pub struct Count {
    pub count: u64,
    /// What to say of a search that was cut short. The count is then a lower bound.
    pub shortfall: Option<String>,
}

/// Counts the solutions. With `take` it lists them, for as long as that returns true.
pub fn run(
    puzzle: &Puzzle,
    up_to_symmetry: bool,
    workers: &mut Workers,
    mut take: Option<&mut dyn FnMut(Solution) -> Result<bool>>,
) -> Result<Count> {
    let (order, puzzle) = (puzzle.order(), puzzle.clone());
    let begin = if take.is_some() { ExactSearch::listing } else { ExactSearch::counting };
    let search = workers.one(move |_| begin(&puzzle, up_to_symmetry))?.transpose()?;
    let squares = (CELLS / (order * order)).max(1);
    let most_parts = PARTS.min(squares);
    let (mut parts, mut count, mut share_done) = (Vec::from_iter(search), 0, 0.0);
    loop {
        let expected = parts.len();
        let ended = workers.round(parts, move |_, mut part, deadline| {
            let (before, steps) = (part.count(), if deadline.has_passed() { 0 } else { STEPS });
            let found = part.advance(steps, squares / most_parts);
            (part.count() - before, found, part)
        })?;
        let is_whole = ended.len() == expected && expected > 0;
        parts = Vec::new();
        for (more, found, part) in ended {
            if let Some(take) = &mut take {
                for square in found {
                    if !workers.progress.suspend(|| take(Solution::Fixed(square)))? {
                        return Ok(Count { count, shortfall: None });
                    }
                }
            }
            count += more;
            parts.extend((!part.is_finished()).then_some(part));
        }
        if is_whole && parts.is_empty() {
            return Ok(Count { count, shortfall: None });
        } else if is_whole {
            share_done = (1.0 - parts.iter().map(ExactSearch::share_left).sum::<f64>()).max(0.0);
        }
        let percent = format!("about {:.1} %", (1e2 * share_done).min(99.9));
        if workers.deadline.has_passed() {
            let ending = workers.deadline.ending();
            let why = format!(
                "The count is at least {count}: {percent} of the cases were searched {ending}."
            );
            return Ok(Count { count, shortfall: Some(why) });
        }
        workers
            .progress
            .set(share_done, format!("{} so far; {percent} searched", amount(count as f64)));
        // The bits of numbers that are not negative are in the order of the numbers.
        parts.sort_by_cached_key(|part| std::cmp::Reverse(part.share_left().to_bits()));
        let room = most_parts - parts.len();
        let new: Vec<_> = parts.iter_mut().filter_map(ExactSearch::split).take(room).collect();
        parts.extend(new);
    }
}
