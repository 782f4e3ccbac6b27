//! Iterations run in batches, between which a turn looks at the clock.

use std::time::Instant;

/// Longer batches would delay a stop, and shorter ones would spend more time on the clock.
const LONGEST_SECONDS: f64 = 0.002;

/// Calls `advance` with a number of iterations until it returns false. The batches grow from
/// `first`, but stay short beside the `seconds` that are allowed.
pub fn in_batches(first: u64, seconds: f64, mut advance: impl FnMut(u64) -> bool) {
    let short_seconds = LONGEST_SECONDS.min(seconds / 20.0) / 2.0;
    let mut batch = first;
    let mut began = Instant::now();
    while advance(batch) {
        let before = std::mem::replace(&mut began, Instant::now());
        if (began - before).as_secs_f64() < short_seconds {
            batch *= 2;
        }
    }
}
