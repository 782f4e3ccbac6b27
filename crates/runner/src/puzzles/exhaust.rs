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
    let mut parts = Vec::from_iter(search);
    let mut count = 0;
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
        }
        if workers.deadline.has_passed() {
            let ending = workers.deadline.ending();
            let why = format!("The count is at least {count}: that many were found {ending}.");
            return Ok(Count { count, shortfall: Some(why) });
        }
        // Branches differ too much in size to tell what share of the work is done.
        workers.progress.set_without_share(format!("{} so far", amount(count as f64)));
        // The bits of numbers that are not negative are in the order of the numbers.
        parts.sort_by_cached_key(|part| std::cmp::Reverse(part.share_left().to_bits()));
        let room = most_parts - parts.len();
        let new: Vec<_> = parts.iter_mut().filter_map(ExactSearch::split).take(room).collect();
        parts.extend(new);
    }
}
