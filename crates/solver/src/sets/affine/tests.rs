use super::*;
use crate::error::Error;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Row `index` of a Hadamard matrix. Such rows are exactly orthogonal.
fn hadamard(index: usize, size: usize) -> Vec<f64> {
    let sign =
        |column: usize| if (index & column).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 };
    (0..size).map(sign).collect()
}

/// The equations are mixtures of some rows of a Hadamard matrix, so the projection is known.
#[test]
fn rows_in_any_order_and_number_give_the_exact_projection() {
    let mut random = SplitMix64::seed_from_u64(48);
    for _ in 0..300 {
        let size = 1 << random.random_range(1..6);
        let basis = Vec::from_iter((0..random.random_range(1..=size)).map(|k| hadamard(k, size)));
        let mixture = |random: &mut SplitMix64| {
            let mut row = vec![0.0; size];
            for vector in &basis {
                add(random.random_range(-1.0..1.0), vector, &mut row);
            }
            row
        };
        let mut rows = basis.clone();
        for _ in 0..[0, 3, 200][random.random_range(0..3)] {
            let mut row = mixture(&mut random);
            rows.push(row.clone());
            // Two rows that are nearly parallel must not spoil a well-conditioned matrix.
            add(0.1f64.powi(random.random_range(3..16)), &mixture(&mut random), &mut row);
            rows.push(row);
        }
        rows.shuffle(&mut random);
        let mut draw = || Vec::from_iter((0..size).map(|_| random.random_range(-9.0..9.0)));
        let solution = draw();
        let mut point = draw();
        let mut exact = point.clone();
        for vector in &basis {
            add((dot(vector, &solution) - dot(vector, &point)) / size as f64, vector, &mut exact);
        }
        let mut totals = Vec::from_iter(rows.iter().map(|row| dot(row, &solution)));
        Affine::new(&rows, &totals).unwrap().project(&mut point);
        for (ours, exact) in point.iter().zip(exact) {
            assert!((ours - exact).abs() < 1e-11, "{ours} is not {exact}");
        }

        rows.push(rows[0].clone());
        totals.push(totals[0] + 1e-5);
        assert!(matches!(Affine::new(&rows, &totals), Err(Error::Impossible(_))));
    }
}

#[test]
fn a_refusal_gives_its_cause() {
    let message = |last: &[f64], total| {
        let rows = [vec![1.0, 1.0, 0.0], last.to_vec()];
        Affine::new(&rows, &[0.3, total]).err().unwrap().to_string()
    };
    let gross = message(&[1.0, 1.0, 0.0], 0.5);
    assert!(gross.contains("by 1.4e-1") && !gross.contains("single precision"), "{gross}");
    assert!(message(&[1.0, 1.0, 0.0], 0.3f32.into()).contains("single precision"));
    assert!(message(&[0.0, 1e-16, 0.0], 1.0).contains("row 1. That row is as small as"));
    assert!(message(&[0.0, 0.0, 1e-300], 1e300).contains("too large"));
    assert!(message(&[1.0, f64::NAN, 0.0], 3.0).contains("row 1 holds NaN"));
    assert!(message(&[1.0], 3.0).contains("another length"));
}

#[test]
fn only_a_row_of_the_size_of_rounding_is_left_out() {
    for (size, noise, wanted) in [(1e-9, &[][..], 5.0), (1e-16, &[1], 0.0), (1e-30, &[], 5.0)] {
        let mut set = Affine::new(&[vec![1.0, 0.0], vec![0.0, size]], &[2.0, 5.0 * size]).unwrap();
        let mut point = [0.0; 2];
        set.project(&mut point);
        assert_eq!(set.rows_of_noise(), noise);
        assert!((point[0] - 2.0).hypot(point[1] - wanted) < 1e-12, "{size}: {point:?}");
    }
}

#[test]
fn a_matrix_of_zeros_moves_no_point() {
    let mut point = [1.0, 2.0];
    Affine::new(&[vec![0.0; 2]], &[0.0]).unwrap().project(&mut point);
    assert_eq!(point, [1.0, 2.0]);
    assert!(matches!(Affine::new(&[vec![0.0; 2]], &[1.0]), Err(Error::Impossible(_))));
}
