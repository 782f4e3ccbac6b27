//! Fills a puzzle with free values, and says what is known about the result.

use super::outcome::{OnSquare, Outcome};
use super::question::Solution;
use anyhow::Result;
use magic_common::terminal::words::{counted, joined};
use magic_common::turns::Threads;
use magic_solver::{Completion, FreePuzzle};
use std::collections::HashSet;

/// The search gives up after this many repeats in a row.
const REPEATS: usize = 50;

pub fn run(
    puzzle: &FreePuzzle,
    seed: u64,
    count: usize,
    threads: &mut Threads,
    take: OnSquare,
) -> Result<Outcome> {
    let mut seen = HashSet::new();
    let mut repeats = 0;
    // The remark is about the first completion with an unwanted number, or else about the last.
    let mut worst: Option<Completion> = None;
    let outcome = loop {
        let seed = seed.wrapping_add(((seen.len() * REPEATS + repeats) as u64) << 32);
        let puzzle = puzzle.clone();
        let found = threads.one(move |deadline| puzzle.solve(seed, || !deadline.has_passed()))?;
        let Some(completion) = found.transpose()?.flatten() else {
            break Outcome::unproved(seen.len(), count, &format!(" {}", threads.deadline.ending()));
        };
        repeats += 1;
        if seen.insert(completion.square.clone()) {
            take(Solution::Free(completion.square.clone()), "free")?;
            repeats = 0;
        }
        let is_unique = completion.is_unique;
        if worst.as_ref().is_none_or(|worst| unwanted_numbers(worst).is_empty()) {
            worst = Some(completion);
        }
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

/// Counts the numbers that are not distinct positive whole numbers, such as "2 fractions".
fn unwanted_numbers(completion: &Completion) -> Vec<String> {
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
    let sum = completion.square.line_sum();
    let choice = if completion.is_unique {
        format!("The sums leave only one completion, with the sum {sum}.")
    } else {
        format!("The sums leave many completions; this one has the sum {sum}.")
    };
    let unwanted = joined(unwanted_numbers(completion), ", ");
    if unwanted.is_empty() {
        return choice;
    }
    let failure = if completion.blemish_is_forced {
        "Distinct positive whole numbers cannot fill the blanks"
    } else {
        "No distinct positive whole numbers were found for the blanks"
    };
    format!("{choice} {failure}: they got {unwanted}.")
}
