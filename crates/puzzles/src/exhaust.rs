//! Runs the exact search on threads. It works in rounds, so that the order of its squares does not
//! depend on the threads.

use super::question::Solution;
use anyhow::Result;
use magic_common::terminal::words::amount;
use magic_common::turns::Threads;
use magic_solver::{ExactSearch, Puzzle, Square};

/// The search is split into at most this many parts.
const PARTS: usize = 128;
/// The steps that each part makes in a round.
const STEPS: u64 = 100_000;
/// The squares of one round have about this many cells at most.
const CELLS: usize = 1 << 22;

pub struct Count {
    pub count: u64,
    /// What to say of a search that was cut short. The count is then a lower bound.
    pub shortfall: Option<String>,
}

/// What one part of the search did in a round.
struct Advanced {
    part: ExactSearch,
    counted: u64,
    squares: Vec<Square>,
}

/// Counts the solutions. With `take` it lists them, for as long as that returns true.
pub fn run(
    puzzle: &Puzzle,
    up_to_symmetry: bool,
    threads: &mut Threads,
    mut take: Option<&mut dyn FnMut(Solution) -> Result<bool>>,
) -> Result<Count> {
    let order = puzzle.order();
    let puzzle = puzzle.clone();
    let begin = if take.is_some() { ExactSearch::listing } else { ExactSearch::counting };
    let search = threads.one(move |_| begin(&puzzle, up_to_symmetry))?.transpose()?;
    let squares_per_round = (CELLS / (order * order)).max(1);
    let most_parts = PARTS.min(squares_per_round);
    let mut parts = Vec::from_iter(search);
    let mut count = 0;
    loop {
        let expected = parts.len();
        let ended = threads.round(parts, move |_, mut part, deadline| {
            let before = part.count();
            let steps = if deadline.has_passed() { 0 } else { STEPS };
            let squares = part.advance(steps, squares_per_round / most_parts);
            Advanced { counted: part.count() - before, squares, part }
        })?;
        let is_whole = ended.len() == expected && expected > 0;
        parts = Vec::new();
        for Advanced { part, counted, squares } in ended {
            if let Some(take) = &mut take {
                for square in squares {
                    if !threads.progress.suspend(|| take(Solution::Fixed(square)))? {
                        return Ok(Count { count, shortfall: None });
                    }
                }
            }
            count += counted;
            if !part.is_finished() {
                parts.push(part);
            }
        }
        if is_whole && parts.is_empty() {
            return Ok(Count { count, shortfall: None });
        }
        if threads.deadline.has_passed() {
            let ending = threads.deadline.ending();
            let why = format!("The count is at least {count}: that many were found {ending}.");
            return Ok(Count { count, shortfall: Some(why) });
        }
        // Branches differ too much in size to tell what share of the work is done.
        threads.progress.set_without_share(format!("{} so far", amount(count as f64)));
        // The largest parts are split first. Floats that are not negative sort like their bits.
        parts.sort_by_cached_key(|part| std::cmp::Reverse(part.share_left().to_bits()));
        let room = most_parts - parts.len();
        let new: Vec<_> = parts.iter_mut().filter_map(ExactSearch::split).take(room).collect();
        parts.extend(new);
    }
}
