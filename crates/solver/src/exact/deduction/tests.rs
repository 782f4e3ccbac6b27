use super::*;
use crate::exact::ExactSearch;
use crate::problems::squares::Kind::{Associative, Magic, Pandiagonal, SemiMagic};
use rand::{RngExt, SeedableRng};

#[test]
fn no_value_that_some_solution_uses_is_struck() {
    let mut random = rand_xoshiro::SplitMix64::seed_from_u64(5);
    let mut struck = 0;
    let repeated = Puzzle::with_values(4, (0..16).map(|value| value / 2 * 3).collect()).unwrap();
    let [four, five] = [4, 5].map(|order| Puzzle::new(order).unwrap());
    let cases = [(&four, Magic), (&four, SemiMagic), (&repeated, Magic), (&five, Magic)];
    for (empty, kind) in cases.into_iter().chain([(&five, Associative), (&five, Pandiagonal)]) {
        let order = empty.order();
        let empty = empty.clone().with_kinds(&[kind]).unwrap();
        let list =
            |puzzle, most| ExactSearch::listing(puzzle, false).unwrap().advance(u64::MAX, most);
        let sources = list(&empty, 300);
        for _ in 0..25 {
            let source = sources[random.random_range(0..sources.len())].cells();
            let clues = (0..order + 3).map(|_| random.random_range(0..source.len()));
            let clues = clues.map(|cell| (cell / order, cell % order, source[cell]));
            let puzzle = empty.clone().with_clues(clues).unwrap();
            let Some(mut deduction) = Deduction::new(&puzzle).unwrap() else { continue };
            deduction.advance(1_000_000).unwrap();
            let Deduction { propagator, candidates, .. } = &deduction;
            let solutions = ExactSearch::listing(&puzzle, false).unwrap().advance(u64::MAX, 5000);
            for (blank, &cell) in propagator.remainder.cells.iter().enumerate() {
                let kept = Vec::from_iter(candidates.of(blank).map(|at| propagator.value(at)));
                assert!(
                    solutions.iter().all(|square| kept.contains(&square.cells()[cell])),
                    "{puzzle:?}"
                );
                struck += propagator.everything().count(blank) - kept.len();
            }
        }
    }
    assert!(struck > 1000, "{struck}");
}
