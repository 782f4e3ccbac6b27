use super::Projection;

/// The solutions of some linear equations, which must have one.
///
/// The equations are made orthonormal once. The projection is then one step along each.
#[derive(Clone)]
pub struct Affine {
    equations: Vec<(Vec<f64>, f64)>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(factor: f64, from: &[f64], to: &mut [f64]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to += factor * from;
    }
}

impl Affine {
    /// Takes the coefficients and the total of each equation.
    pub fn new(given: impl Iterator<Item = (Vec<f64>, f64)>) -> Self {
        let mut equations: Vec<(Vec<f64>, f64)> = Vec::new();
        for (mut normal, mut total) in given {
            let size = dot(&normal, &normal).sqrt();
            for (earlier, its_total) in &equations {
                let overlap = dot(&normal, earlier);
                add(-overlap, earlier, &mut normal);
                total -= overlap * its_total;
            }
            let length = dot(&normal, &normal).sqrt();
            if length > 1e-7 * size {
                equations.push((normal.iter().map(|x| x / length).collect(), total / length));
            }
        }
        Self { equations }
    }
}

impl Projection for Affine {
    fn project(&mut self, point: &mut [f64]) {
        for (normal, total) in &self.equations {
            add(total - dot(normal, point), normal, point);
        }
    }
}
