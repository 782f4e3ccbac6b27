use super::*;

/// P_A, by cyclic projections onto the lines, which converge to it since the sets are affine.
fn onto_all_sums(puzzle: &Puzzle, point: &[f64]) -> Vec<f64> {
    let order = puzzle.order();
    let mut point = point.to_vec();
    for line in (0..150).flat_map(|_| puzzle.lines()) {
        let excess =
            line.cells(order).map(|cell| point[cell]).sum::<f64>() - puzzle.line_sum() as f64;
        let blanks = line.cells(order).filter(|&cell| puzzle.clues()[cell].is_none());
        let share = excess / blanks.clone().count() as f64;
        blanks.for_each(|cell| point[cell] -= share);
    }
    point
}

/// Order 6 sorts plainly; order 14 watches only the pairs that are near swapping.
#[test]
fn the_multipliers_follow_the_formula_on_whole_points() {
    for (order, clues) in [(6, vec![]), (14, vec![]), (14, vec![(0, 0, 7), (3, 5, 150), (3, 6, 1)])]
    {
        let puzzle = Puzzle::new(order).unwrap().with_clues(clues).unwrap();
        let mut method = Damped::new(&puzzle, 3, Permutation::new);
        let mut b = vec![0; order * order];
        let mut x_less_a = vec![0.0; order * order];
        let mut compared = 0;
        loop {
            method.candidate(&mut b);
            let kept = 1.0 - method.control.damping();
            let x: Vec<f64> = b.iter().zip(&x_less_a).map(|(&b, d)| b as f64 + kept * d).collect();
            let a = onto_all_sums(&puzzle, &x);
            x_less_a = x.iter().zip(&a).map(|(x, a)| x - a).collect();
            if method.step() || compared == 300 {
                break;
            }
            let mut by_value: Vec<_> = method.permutation.entries().collect();
            by_value.sort_by_key(|&(_, value)| value);
            let reflection = by_value.iter().map(|&(cell, _)| 2.0 * a[cell] - x[cell]);
            assert!(reflection.is_sorted_by(|low, high| *low <= high + 1e-6), "order {order}");
            compared += 1;
        }
        assert!(compared > 30, "order {order} ended after {compared} iterations");
    }
}
