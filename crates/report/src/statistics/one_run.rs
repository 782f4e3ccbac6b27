//! A fixed start: all starts of a method are one run, whose counts are exact.

use super::start::{Ending, Start};
use super::verdict::{Side, Verdict};

/// It holds for this start only, and is not for seconds.
pub fn verdict(runs: [Start; 2]) -> Verdict {
    for side in Side::BOTH {
        let [winner, loser] = side.first(runs);
        // A run that was stopped needs more than it has had.
        let least_need = loser.work + f64::from(loser.is_stopped());
        if winner.is_solved() && (loser.ending == Ending::Lost || winner.work < least_need) {
            return Verdict::Wins(side);
        }
    }
    if runs.iter().any(|run| run.is_stopped()) {
        Verdict::TooLittleWasRun
    } else {
        Verdict::TheSame
    }
}

/// Whether these starts only repeat each other. Each has its work, its ending and its sampled
/// errors. Equal work alone does not show it, since random starts often need the same iterations.
pub fn is_one_run<T: PartialEq>(starts: impl IntoIterator<Item = T>) -> bool {
    let mut starts = starts.into_iter();
    let (Some(first), Some(second)) = (starts.next(), starts.next()) else { return false };
    second == first && starts.all(|start| start == first)
}
