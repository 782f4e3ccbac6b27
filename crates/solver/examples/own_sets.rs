//! Douglas–Rachford on sets of your own: three numbers on a sphere, with a given sum and first one.

use magic_solver::methods::{DouglasRachford, Iteration};
use magic_solver::sets::{Fixed, Projection, Sets, Sums};

struct Sphere {
    radius: f64,
}

impl Projection for Sphere {
    fn project(&mut self, point: &mut [f64]) {
        let length = point.iter().map(|x| x * x).sum::<f64>().sqrt();
        if length == 0.0 {
            point[0] = self.radius;
        } else {
            point.iter_mut().for_each(|x| *x *= self.radius / length);
        }
    }
}

fn main() {
    let sets: Sets = vec![
        Box::new(Sphere { radius: 7.0 }),
        Box::new(Sums::new(vec![vec![0, 1, 2]], 11.0)),
        Box::new(Fixed::new([(0, 2.0)])),
    ];
    let mut method = DouglasRachford::new(sets, &[0.3, 0.1, 0.9]);
    (0..10_000).for_each(|_| method.step());
    println!("{:.6?}", method.shadow());
}
