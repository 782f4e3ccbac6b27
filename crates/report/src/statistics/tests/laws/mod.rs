//! The rules on simulated starts, where the right answer is known. This file draws the starts.

mod least_errors;
mod many_instances;
mod one_instance;
mod one_run;

use crate::statistics::{Ending, Side, Start, Verdict};
use rand::distr::Open01;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use statrs::function::erf::erfc_inv;

const SAMPLES: usize = 300;
const NEVER: f64 = f64::INFINITY;

/// What a law allows and wants. The first method is the cheaper one, if either is.
#[derive(Clone, Copy)]
enum Truth {
    Equal(Option<Outcome>),
    /// The verdicts that are wrong, and the one that is wanted.
    Differ(&'static [Outcome], Option<Outcome>),
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Less,
    More,
    Tie,
    Same,
    Short,
    Trade,
}
use Outcome::*;

const TIED: Truth = Truth::Equal(Some(Tie));
const EQUAL: Truth = Truth::Equal(None);
const CHEAPER: Truth = Truth::Differ(&[More], Some(Less));
const FAR_CHEAPER: Truth = Truth::Differ(&[More, Tie], Some(Less));
const NEVER_CHEAPER: Truth = Truth::Differ(&[Less], None);
const TRADE_OFF: Truth = Truth::Differ(&[Less, More, Tie], Some(Trade));

/// What a law may use to draw one start.
struct Draw {
    random: Xoshiro256PlusPlus,
    /// The number of the start among all those of its method.
    number: usize,
    /// That of its instance. The instances differ a thousandfold.
    hardness: f64,
    /// How well the instance suits the method, if the law has that.
    suitability: f64,
}

impl Draw {
    fn new() -> Self {
        Self {
            random: Xoshiro256PlusPlus::seed_from_u64(0),
            number: 0,
            hardness: 1.0,
            suitability: 1.0,
        }
    }

    fn uniform(&mut self) -> f64 {
        self.random.sample(Open01)
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.uniform()
    }

    /// A need without memory.
    fn lottery(&mut self, mean: f64) -> f64 {
        -mean * self.hardness * self.uniform().ln()
    }

    /// A need that varies by about a tenth.
    fn steady(&mut self, mean: f64) -> f64 {
        mean * self.hardness * self.factor(0.1)
    }

    /// Its logarithm is normal, with this standard deviation.
    fn factor(&mut self, spread: f64) -> f64 {
        let normal = std::f64::consts::SQRT_2 * erfc_inv(2.0 * self.uniform());
        (spread * normal).exp()
    }

    /// `count` starts, which know their numbers.
    fn starts<T>(&mut self, count: usize, method: impl Fn(&mut Self) -> T) -> Vec<T> {
        let start = |number| {
            self.number = number;
            method(self)
        };
        (0..count).map(start).collect()
    }

    fn only(&mut self, share: f64, need: f64) -> f64 {
        if self.uniform() < share { need } else { NEVER }
    }

    /// The budget stops the first eight starts at a random moment.
    fn cut_short(&mut self, need: f64) -> Start {
        let moment = if self.number < 8 { need * self.uniform() } else { NEVER };
        open_at(need, moment)
    }
}

fn ended(need: f64, end: f64, otherwise: Ending) -> Start {
    let (need, end) = (need.ceil(), end.ceil());
    if need <= end { Start::new(need, Ending::Solved) } else { Start::new(end, otherwise) }
}

fn solved(need: f64) -> Start {
    limited(need, NEVER)
}

fn limited(need: f64, limit: f64) -> Start {
    ended(need, limit, Ending::AtALimit)
}

fn open_at(need: f64, moment: f64) -> Start {
    ended(need, moment, Ending::Open)
}

fn lost_at(need: f64, moment: f64) -> Start {
    ended(need, moment, Ending::Lost)
}

type Method = fn(&mut Draw) -> Start;

fn check(name: &str, truth: Truth, mut verdict: impl FnMut() -> Verdict) {
    let outcome = |verdict| match verdict {
        Verdict::Wins(Side::First) => Less,
        Verdict::Wins(Side::Second) => More,
        Verdict::CannotBeToldApart => Tie,
        Verdict::TheSame => Same,
        Verdict::TooLittleWasRun => Short,
        Verdict::TradeOff { .. } => Trade,
    };
    let outcomes = Vec::from_iter((0..SAMPLES).map(|_| outcome(verdict())));
    let (wrong, most_wrong, wanted) = match truth {
        Truth::Equal(wanted) => (&[Less, More][..], SAMPLES / 10, wanted),
        Truth::Differ(wrong, wanted) => (wrong, SAMPLES / 25, wanted),
    };
    let wrong = outcomes.iter().filter(|outcome| wrong.contains(outcome)).count();
    let wanted = wanted.map(|wanted| outcomes.iter().filter(|&&outcome| outcome == wanted).count());
    println!("{name}: of {SAMPLES} verdicts, {wrong} are wrong and {wanted:?} the wanted one");
    assert!(wrong <= most_wrong, "{name}: {wrong} wrong verdicts");
    assert!(wanted.is_none_or(|wanted| 100 * wanted >= 85 * SAMPLES), "{name}: {wanted:?} wanted");
}

/// Says how often an interval holds the true value.
fn check_interval(name: &str, holds: impl Fn(&mut Draw) -> bool) {
    let mut draw = Draw::new();
    let count = (0..SAMPLES).filter(|_| holds(&mut draw)).count();
    println!("{name}: {count} of {SAMPLES} intervals hold");
    assert!(100 * count >= 90 * SAMPLES, "{name}: only {count} intervals hold");
}
