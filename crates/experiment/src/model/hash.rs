//! A hash that no version of Rust or of a library changes. Seeds depend on it: never change it.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

pub fn scramble(word: u64) -> u64 {
    SplitMix64::seed_from_u64(word).next_u64()
}

pub fn of_words(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0, |hash, word| scramble(hash ^ word))
}

pub fn of_text(text: &str) -> u64 {
    of_words(text.bytes().map(u64::from))
}
