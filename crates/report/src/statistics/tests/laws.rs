//! The two rules on simulated starts, where the right answer is known.

use super::known_answers::paired;
use crate::statistics::instances::Median;
use crate::statistics::restarts::Restarts;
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
    Short,
    Trade,
}
use Outcome::*;

const TIED: Truth = Truth::Equal(Some(Tie));
const EQUAL: Truth = Truth::Equal(None);
const CHEAPER: Truth = Truth::Differ(&[More], Some(Less));
const FAR_CHEAPER: Truth = Truth::Differ(&[More, Tie], Some(Less));
const TRADE_OFF: Truth = Truth::Differ(&[Less, More, Tie], Some(Trade));

/// What a law may use to draw one start.
struct Draw {
    random: Xoshiro256PlusPlus,
    /// The number of the start among all those of its method.
    number: usize,
    /// That of its instance. The instances differ a thousandfold.
    hardness: f64,
}

impl Draw {
    fn new() -> Self {
        Self { random: Xoshiro256PlusPlus::seed_from_u64(0), number: 0, hardness: 1.0 }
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
        let normal = std::f64::consts::SQRT_2 * erfc_inv(2.0 * self.uniform());
        mean * self.hardness * (0.1 * normal).exp()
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
        Verdict::CostsLess(Side::First) => Less,
        Verdict::CostsLess(Side::Second) => More,
        Verdict::CannotBeToldApart => Tie,
        Verdict::TooLittleWasRun => Short,
        Verdict::TradeOff { .. } => Trade,
    };
    let outcomes = Vec::from_iter((0..SAMPLES).map(|_| outcome(verdict())));
    let (wrong, most_wrong, wanted) = match truth {
        Truth::Equal(wanted) => (&[Less, More][..], SAMPLES / 10, wanted),
        Truth::Differ(wrong, wanted) => (wrong, SAMPLES / 100, wanted),
    };
    let wrong = outcomes.iter().filter(|outcome| wrong.contains(outcome)).count();
    let wanted = wanted.map(|wanted| outcomes.iter().filter(|&&outcome| outcome == wanted).count());
    println!("{name}: of {SAMPLES} verdicts, {wrong} are wrong and {wanted:?} the wanted one");
    assert!(wrong <= most_wrong, "{name}: {wrong} wrong verdicts");
    assert!(wanted.is_none_or(|wanted| 100 * wanted >= 88 * SAMPLES), "{name}: {wanted:?} wanted");
}

fn hundred_starts(draw: &mut Draw, method: Method) -> Restarts {
    let start = |number| {
        draw.number = number;
        method(draw)
    };
    Restarts::of((0..100).map(start).collect())
}

fn on_one_instance(name: &str, truth: Truth, methods: [Method; 2]) {
    let mut draw = Draw::new();
    check(name, truth, || {
        Restarts::verdict(methods.map(|method| hundred_starts(&mut draw, method)).each_ref())
    });
}

fn on_many(name: &str, truth: Truth, [instances, starts]: [usize; 2], methods: [Method; 2]) {
    let mut draw = Draw::new();
    check(name, truth, || {
        let mut samples = [vec![Vec::new(); instances], vec![Vec::new(); instances]];
        for instance in 0..instances {
            draw.hardness = 10f64.powf(draw.between(1.0, 4.0));
            for (sample, method) in samples.iter_mut().zip(methods) {
                for start in 0..starts {
                    draw.number = instance * starts + start;
                    sample[instance].push(method(&mut draw));
                }
            }
        }
        paired(&samples).verdict()
    });
}

const WITHOUT_MEMORY: Method = |draw| solved(draw.lottery(500.0));
const FEW_SOLUTIONS: Method = |draw| limited(draw.lottery(30_000.0), 1000.0);
const FEW_QUICK: Method = |draw| {
    let need = draw.lottery(20.0);
    lost_at(draw.only(0.05, need), 20_000.0)
};

#[test]
fn equal_methods_on_one_instance_rarely_get_a_verdict() {
    on_one_instance("without memory", TIED, [WITHOUT_MEMORY; 2]);
    on_one_instance("few solutions", EQUAL, [FEW_SOLUTIONS; 2]);
    on_one_instance("a few quick starts among lost ones", EQUAL, [FEW_QUICK; 2]);
    let near_their_end: Method = |draw| limited(draw.steady(1000.0), 900.0);
    on_one_instance("cut by the limit near their end", EQUAL, [near_their_end; 2]);
    let by_the_budget: Method = |draw| open_at(draw.lottery(500.0), draw.between(50.0, 900.0));
    on_one_instance("one is cut by the budget", EQUAL, [WITHOUT_MEMORY, by_the_budget]);
    let steady: Method = |draw| solved(draw.steady(1000.0));
    let scattered: Method = |draw| limited(draw.steady(1000.0), draw.between(500.0, 1200.0));
    on_one_instance("one has scattered time limits", EQUAL, [steady, scattered]);
}

#[test]
fn the_cheaper_method_on_one_instance_wins_unless_the_limit_hides_it() {
    let lucky: Method = |draw| limited(draw.lottery(500.0), 2000.0);
    let less_lucky: Method = |draw| limited(draw.lottery(1500.0), 2000.0);
    on_one_instance("3 times as cheap", CHEAPER, [lucky, less_lucky]);
    let quick: Method = |draw| solved(draw.steady(180.0));
    let half_cut: Method = |draw| limited(draw.steady(1800.0), 1800.0);
    on_one_instance("the limit cuts the other", FAR_CHEAPER, [quick, half_cut]);
    let all_cut: Method = |draw| limited(draw.steady(1800.0), 1000.0);
    on_one_instance("the other solves none", FAR_CHEAPER, [quick, all_cut]);
    let lost: Method = |_| lost_at(NEVER, 20_000.0);
    on_one_instance("the other is always lost", FAR_CHEAPER, [WITHOUT_MEMORY, lost]);
    let dearer: Method = |draw| limited(draw.lottery(3000.0), 1000.0);
    let hidden: Method = |draw| limited(draw.steady(1300.0), 1000.0);
    let too_little = Truth::Differ(&[Less], Some(Short));
    on_one_instance("the limit hides the cheaper method", too_little, [dearer, hidden]);
    fn with_open_starts<const MEAN: u32>(draw: &mut Draw) -> Start {
        let need = draw.steady(MEAN.into());
        draw.cut_short(need)
    }
    let methods = [with_open_starts::<1000>, with_open_starts::<10_000>];
    on_one_instance("a few open starts", FAR_CHEAPER, methods);
}

const BY_LUCK: Method = |draw| solved(draw.lottery(1.0));
const SURELY: Method = |draw| solved(draw.steady(1.0));

#[test]
fn equal_methods_on_many_instances_rarely_get_a_verdict() {
    let within_3000: Method = |draw| limited(draw.lottery(1.0), 3000.0);
    on_many("100 problems", TIED, [100, 1], [within_3000; 2]);
    on_many("12 instances of 10 starts", TIED, [12, 10], [BY_LUCK; 2]);
    on_many("8 problems", TIED, [8, 1], [BY_LUCK; 2]);
    let within_300: Method = |draw| limited(draw.lottery(1.0), 300.0);
    on_many("other limits", EQUAL, [100, 1], [within_3000, within_300]);
    let by_the_budget: Method = |draw| open_at(draw.lottery(1.0), 200.0);
    on_many(
        "one is cut by the budget",
        Truth::Equal(Some(Short)),
        [100, 1],
        [BY_LUCK, by_the_budget],
    );
}

#[test]
fn the_cheaper_method_on_many_instances_wins() {
    on_many("twice as cheap", CHEAPER, [12, 10], [BY_LUCK, |draw| solved(draw.lottery(2.0))]);
    on_many("10 % cheaper", CHEAPER, [100, 1], [SURELY, |draw| solved(draw.steady(1.1))]);
    let quick: Method = |draw| limited(draw.steady(1.0), 15_000.0);
    let often_cut: Method = |draw| limited(draw.steady(10.0), 15_000.0);
    on_many("the limit cuts the other", FAR_CHEAPER, [20, 1], [quick, often_cut]);
    let runs_on: Method =
        |draw| limited(if draw.hardness < 1800.0 { draw.hardness } else { NEVER }, 10_000.0);
    let gives_up: Method = |draw| {
        if draw.hardness < 1800.0 { solved(2.0 * draw.hardness) } else { lost_at(NEVER, 5.0) }
    };
    on_many("the other gives up sooner", FAR_CHEAPER, [100, 1], [runs_on, gives_up]);
    let diverges: Method = |draw| lost_at(draw.only(0.1, draw.hardness), 1.5 * draw.hardness);
    on_many("the other diverges on 9 of 10", FAR_CHEAPER, [100, 1], [SURELY, diverges]);
    let slow: Method = |draw| solved(draw.steady(10.0));
    let rarely_lost: Method = |draw| lost_at(draw.only(0.999, draw.hardness), 200_000.0);
    on_many("lost on 1 of 1,000", FAR_CHEAPER, [1000, 1], [rarely_lost, slow]);
    on_many(
        "a few open starts",
        FAR_CHEAPER,
        [100, 1],
        [|draw| draw.cut_short(draw.hardness), slow],
    );
}

#[test]
fn a_method_that_is_quicker_on_most_instances_does_not_always_win() {
    let twice: Method = |draw| solved(draw.steady(2.0));
    let often_lost: Method = |draw| lost_at(draw.only(0.75, draw.hardness), 20_000.0);
    on_many("lost on a quarter", TRADE_OFF, [100, 1], [often_lost, twice]);
    let often_slow: Method =
        |draw| solved(draw.hardness * if draw.uniform() < 0.2 { 100.0 } else { 1.0 });
    on_many("100 times slower on a fifth", TRADE_OFF, [100, 1], [often_slow, twice]);
    let lottery: Method = |draw| solved(draw.lottery(100.0) / draw.hardness);
    let never_cheaper = Truth::Differ(&[Less], None);
    on_many("a lottery against a steady 75", never_cheaper, [100, 1], [lottery, |_| solved(75.0)]);
}

#[test]
fn the_intervals_hold() {
    let mut draw = Draw::new();
    let mut check = |name: &str, holds: &dyn Fn(&mut Draw) -> bool| {
        let count = (0..SAMPLES).filter(|_| holds(&mut draw)).count();
        println!("{name}: {count} of {SAMPLES} intervals hold");
        assert!(100 * count >= 90 * SAMPLES, "{name}: only {count} intervals hold");
    };
    let heavy_tail: Method = |draw| solved(20.0 + 100.0 * (draw.uniform().powi(-2) - 1.0));
    for (name, method) in [
        ("without memory", WITHOUT_MEMORY),
        ("few solutions", FEW_SOLUTIONS),
        ("a few quick starts", FEW_QUICK),
        ("a heavy tail", heavy_tail),
        ("all at much the same time", |draw| solved(draw.steady(1000.0))),
    ] {
        let mut many = Draw { random: Xoshiro256PlusPlus::seed_from_u64(1), ..Draw::new() };
        let many = Vec::from_iter((0..30_000).map(|_| method(&mut many)));
        check(name, &|draw| {
            let cost = hundred_starts(draw, method);
            let cutoff = cost.best.map_or(NEVER, |best| best.cutoff);
            let work: f64 = many.iter().map(|start| start.work.min(cutoff)).sum();
            let found = many.iter().filter(|start| start.is_solved() && start.work <= cutoff);
            (cost.interval().low..=cost.interval().high).contains(&(work / found.count() as f64))
        });
    }
    for count in [6, 20, 100] {
        check(&format!("the median of {count}"), &|draw| {
            let starts = (0..count).map(|_| vec![limited(draw.lottery(1000.0), 1200.0)]);
            let interval = Median::of(&Vec::from_iter(starts)).interval.unwrap();
            (interval.low..=interval.high).contains(&(1000.0 * std::f64::consts::LN_2))
        });
    }
}
