//! Runs a race of starts, round by round, until it has enough distinct squares.

use super::exhaust;
use super::outcome::{OnSquare, Outcome};
use super::question::Solution;
use anyhow::Result;
use magic_common::terminal::words::{amount, duration};
use magic_common::turns::Threads;
use magic_solver::{Algorithm, Entrant, Puzzle, Race, Square};
use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The search gives up after this many repeats in a row, and as many again for each square found.
const REPEATS: usize = 200;
/// After this many repeats in all, a listing finds new squares sooner than random starts do.
const REPEATS_BEFORE_LISTING: usize = 2000;
const NO_MORE: &str = ". An exhaustive search finds no more";

/// Without an algorithm, the methods are chosen automatically.
pub fn run(
    puzzle: &Puzzle,
    algorithm: Option<Algorithm>,
    seed: u64,
    count: usize,
    threads: &mut Threads,
    take: OnSquare,
) -> Result<Outcome> {
    let deadline = threads.deadline.clone();
    let own_puzzle = puzzle.clone();
    let begin = move |_: &_| match algorithm {
        Some(algorithm) => Race::new(&own_puzzle, algorithm, seed),
        None => Race::auto(&own_puzzle, seed),
    };
    let Some(mut race) = threads.one(begin)?.transpose()? else {
        return Ok(Outcome::unproved(0, count, &format!(" {}", deadline.ending())));
    };
    let mut seen = HashSet::new();
    let mut finds = 0;
    let mut repeats = 0;
    let mut is_small = None;
    loop {
        let found = seen.len();
        let iterations = amount(race.iterations() as f64);
        let limit = duration(deadline.seconds);
        threads.progress.set(
            deadline.elapsed() / deadline.seconds,
            format!("{found} of {count} found after {iterations} iterations; gives up at {limit}"),
        );
        race = match threads.one(move |_| race.next_round().map(drop).map(|()| race))? {
            Some(race) => race?,
            None => {
                let why = format!(" {} ({iterations} iterations)", deadline.ending());
                return Ok(Outcome::unproved(found, count, &why));
            }
        };
        for (square, method) in round(race.entrants(), count == 1, threads)? {
            repeats += 1;
            finds += 1;
            if count == 1 || seen.insert(Solution::Fixed(square.clone())) {
                threads.progress.suspend(|| take(Solution::Fixed(square), method))?;
                repeats = 0;
            }
            if count == 1 || seen.len() == count {
                return Ok(Outcome::default());
            } else if repeats == REPEATS * (1 + seen.len()) && !race.can_prove() {
                let why = format!(": the last {repeats} finds were all repeats");
                return Ok(Outcome::unproved(seen.len(), count, &why));
            }
        }
        if race.is_exhausted() {
            return Ok(Outcome::too_few(seen.len(), count, NO_MORE));
        } else if finds - seen.len() >= REPEATS_BEFORE_LISTING
            && *is_small.get_or_insert_with(|| race.can_prove())
        {
            return list_the_rest(puzzle, seen, count, threads, take);
        }
    }
}

fn list_the_rest(
    puzzle: &Puzzle,
    mut seen: HashSet<Solution>,
    count: usize,
    threads: &mut Threads,
    take: OnSquare,
) -> Result<Outcome> {
    let mut take_if_new = |square: Solution| {
        if seen.insert(square.clone()) {
            take(square, "exact")?;
        }
        Ok(seen.len() < count)
    };
    Ok(match exhaust::run(puzzle, false, threads, Some(&mut take_if_new))?.shortfall {
        _ if seen.len() == count => Outcome::default(),
        None => Outcome::too_few(seen.len(), count, NO_MORE),
        Some(_) => Outcome::unproved(seen.len(), count, &format!(" {}", threads.deadline.ending())),
    })
}

/// The squares of a round, in the order of the entrants and up to the first that was cut short,
/// so that timing cannot change which they are.
fn round(
    entrants: &mut Vec<Entrant>,
    one_is_enough: bool,
    threads: &mut Threads,
) -> Result<Vec<(Square, &'static str)>> {
    let winner = AtomicUsize::new(usize::MAX);
    let ended = threads.round(std::mem::take(entrants), move |index, mut entrant, deadline| {
        let method = entrant.name();
        let mut is_whole = true;
        let square = entrant.run(|| {
            is_whole = is_whole && index < winner.load(Relaxed) && !deadline.has_passed();
            is_whole
        });
        let found = square.map(|square| (square.clone(), method));
        if found.is_some() && one_is_enough {
            winner.fetch_min(index, Relaxed);
        }
        (entrant, is_whole.then_some(found))
    })?;
    let (returned, finds): (Vec<_>, Vec<_>) = ended.into_iter().unzip();
    *entrants = returned;
    Ok(finds.into_iter().map_while(|find| find).flatten().collect())
}
