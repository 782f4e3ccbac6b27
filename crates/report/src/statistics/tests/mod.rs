//! The expected values here are SciPy's (`fisher_exact`, `binomtest`) and NumPy's (`quantile`).

mod known_answers;
mod laws;

use super::*;

fn assert_close(ours: f64, theirs: f64) {
    assert!((ours - theirs).abs() <= 1e-8 * theirs + 1e-16, "{ours} is not {theirs}");
}

#[test]
fn fisher_matches_scipy() {
    for (one, other, p) in [
        ((3, 100), (21, 30), 2.5763770678860353e-14),
        ((94, 100), (90, 100), 0.4352503476443888),
        ((0, 100), (0, 100), 1.0),
        ((80, 100), (770, 1000), 0.5340861162762418),
        ((5, 10), (5, 10), 1.0),
        ((99, 100), (99400, 100000), 0.4525631348753381),
    ] {
        assert_close(fisher(one, other), p);
        assert_close(fisher(other, one), p);
    }
}

#[test]
fn the_paired_test_is_a_fair_coins() {
    for (one, other, p) in [(0, 0, 1.0), (5, 5, 1.0), (0, 6, 1.0 / 32.0), (9, 1, 22.0 / 1024.0)] {
        assert_close(paired(one, other), p);
    }
    for half in [2_500_000, 10_000_000, 100_000_000] {
        assert_eq!(paired(half, half), 1.0);
    }
}

#[test]
fn wilson_matches_scipy() {
    for (successes, trials, low, high) in [
        (0, 100, 0.0, 0.03699349820698568),
        (79, 100, 0.7002003116591013, 0.858343459380847),
        (30, 30, 0.8864866068260312, 1.0),
        (1, 7, 0.02567962434474358, 0.5131278292743189),
    ] {
        assert_close(wilson(successes, trials).0, low);
        assert_close(wilson(successes, trials).1, high);
    }
}

#[test]
fn quartiles_match_numpy() {
    let mut values = [9.0, 1.0, 4.0, 7.0, 2.0, 30.0];
    assert_eq!([0.25, 0.5, 0.75].map(|share| quantile(&mut values, share)), [2.5, 5.5, 8.5]);
}

#[test]
fn holm_steps_down_and_never_falls() {
    assert_eq!(holm(&[0.75, 0.0625, 0.125, 0.15625]), [0.75, 0.25, 0.375, 0.375]);
    assert_eq!(holm(&[0.75, 0.75]), [1.0, 1.0]);
}
