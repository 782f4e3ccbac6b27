//! The median work.

use super::*;
use crate::statistics::instances::Median;
use crate::statistics::tests::known_answers::paired;

fn on_many(name: &str, truth: Truth, [instances, starts]: [usize; 2], methods: [Method; 2]) {
    let mut draw = Draw::new();
    check(name, truth, || {
        let mut samples = [vec![Vec::new(); instances], vec![Vec::new(); instances]];
        for instance in 0..instances {
            draw.hardness = 10f64.powf(draw.between(1.0, 4.0));
            for (sample, method) in samples.iter_mut().zip(methods) {
                draw.suitability = draw.factor(1.5);
                for start in 0..starts {
                    draw.number = instance * starts + start;
                    sample[instance].push(method(&mut draw));
                }
            }
        }
        paired(&samples).verdict()
    });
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
    on_many("a lottery against a steady 75", NEVER_CHEAPER, [100, 1], [lottery, |_| solved(75.0)]);
}

#[test]
fn a_wide_spread_or_a_lower_limit_makes_no_wrong_verdict() {
    fn spread<const FACTOR: u32>(draw: &mut Draw) -> Start {
        solved(f64::from(FACTOR) * draw.hardness * draw.factor(0.8))
    }
    let cheaper = Truth::Differ(&[More, Trade], Some(Less));
    on_many("a wide spread", cheaper, [100, 1], [spread::<1>, spread::<2>]);
    let soon_cut: Method = |draw| limited(draw.steady(1.0), 1000.0);
    let twice: Method = |draw| limited(draw.steady(2.0), 4000.0);
    on_many("a lower limit", Truth::Differ(&[More, Trade, Tie], None), [100, 1], [soon_cut, twice]);
    let stopped: Method = |draw| limited(draw.only(0.75, draw.hardness / 10.0), 1000.0);
    let late: Method = |draw| solved(2000.0 + draw.hardness);
    let too_little = Truth::Differ(&[Less, More, Tie], Some(Short));
    on_many("stopped before the other solves it", too_little, [100, 1], [stopped, late]);
    let choosy: Method = |draw| limited(draw.suitability * draw.lottery(1.0), 5000.0);
    on_many("each suits other instances", TIED, [20, 10], [choosy; 2]);
}

#[test]
fn a_few_bad_instances_make_a_trade_off() {
    let slow: Method = |draw| solved(draw.steady(10.0));
    let often_lost: Method = |draw| lost_at(draw.only(0.75, draw.hardness), 2e5);
    on_many("10 times as cheap, and lost on a quarter", TRADE_OFF, [100, 1], [often_lost, slow]);
    let thrice_lost: Method =
        |draw| lost_at(if draw.number < 3 { NEVER } else { draw.hardness }, 2e5);
    on_many("lost on 3 of 20", TRADE_OFF, [20, 1], [thrice_lost, slow]);
    let uneven: Method =
        |draw| solved(300.0 * draw.factor(0.1) * if draw.uniform() < 0.25 { 4.0 } else { 0.8 });
    let even: Method = |draw| solved(300.0 * draw.factor(0.1));
    let trade_off = Truth::Differ(&[Less, More], Some(Trade));
    on_many("4 times slower on a quarter", trade_off, [100, 1], [uneven, even]);
}

#[test]
fn the_interval_of_a_median_holds() {
    for count in [6, 20, 100] {
        check_interval(&format!("the median of {count}"), |draw| {
            let starts = (0..count).map(|_| vec![limited(draw.lottery(1000.0), 1200.0)]);
            let interval = Median::of(&Vec::from_iter(starts)).interval.unwrap();
            (interval.low..=interval.high).contains(&(1000.0 * std::f64::consts::LN_2))
        });
    }
}
