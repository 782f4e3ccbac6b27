//! Fills a puzzle with free values, and says what is known about the result.

use super::outcome::{OnSquare, Outcome};
use super::question::Solution;
use crate::terminal::words::{counted, joined};
use crate::turns::Workers;
use anyhow::Result;
use magic_solver::{Completion, FreePuzzle};
use std::collections::HashSet;

/// The search gives up after this many repeats in a row.
const REPEATS: usize = 50;

pub fn run(
    puzzle: &FreePuzzle,
    seed: u64,
    count: usize,
    workers: &mut Workers,
    take: OnSquare,
) -> Result<Outcome> {
    let (mut seen, mut repeats, mut worst) = (HashSet::new(), 0, None::<Completion>);
    let outcome = loop {
        let seed = seed.wrapping_add(((seen.len() * REPEATS + repeats) as u64) << 32);
        let puzzle = puzzle.clone();
        let found = workers.one(move |deadline| puzzle.solve(seed, || !deadline.has_passed()))?;
        let Some(completion) = found.transpose()?.flatten() else {
            break Outcome::unproved(seen.len(), count, &format!(" {}", workers.deadline.ending()));
        };
        repeats += 1;
        if seen.insert(completion.square.clone()) {
            take(Solution::Free(completion.square.clone()), "free")?;
            repeats = 0;
        }
        let is_unique = completion.is_unique;
        worst = worst.filter(|worst| !blemishes(worst).is_empty()).or(Some(completion));
        if seen.len() == count {
            break Outcome::default();
        } else if is_unique {
            break Outcome::too_few(1, count, "");
        } else if repeats == REPEATS {
            let why = format!(": the last {repeats} finds were all repeats");
            break Outcome::too_few(seen.len(), count, &why);
        }
    };
    Ok(Outcome {
        remark: worst.as_ref().map(remark),
        unique: worst.map(|worst| worst.is_unique),
        ..outcome
    })
}

fn blemishes(completion: &Completion) -> Vec<String> {
    let counts = [
        (completion.fractions, "fraction"),
        (completion.not_positive, "zero or negative number"),
        (completion.repeats, "repeat"),
    ];
    counts
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, noun)| counted(count, noun))
        .collect()
}

fn remark(completion: &Completion) -> String {
    let (sum, blemishes) = (completion.square.line_sum(), joined(blemishes(completion), ", "));
    let choice = match completion.is_unique {
        true => format!("The sums leave only one completion, with the sum {sum}."),
        false => format!("The sums leave many completions; this one has the sum {sum}."),
    };
    match (blemishes.is_empty(), completion.blemish_is_forced) {
        (true, _) => choice,
        (false, true) => format!(
            "{choice} Distinct positive whole numbers cannot fill the blanks: they got {blemishes}."
        ),
        (false, false) => format!(
            "{choice} No distinct positive whole numbers were found for the blanks: they got {blemishes}."
        ),
    }
}
