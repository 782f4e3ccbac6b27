//! The solutions of linear equations. With orthonormal equations, the projection is one step along
//! each of them.

mod factorisation;
#[cfg(test)]
mod tests;

use super::Projection;
use std::sync::Arc;

/// Less than this share of a dependent equation is left when the earlier ones are taken from it.
const DEPENDENT: f64 = 1e-7;

/// The solutions of some linear equations, which must have one.
#[derive(Clone)]
pub struct Affine {
    orthonormal: Arc<[Equation]>,
    noise: Vec<usize>,
}

struct Equation {
    normal: Vec<f64>,
    total: f64,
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
    /// Takes the coefficients and the total of each line of a square. Gram–Schmidt is accurate
    /// enough for such equations, and the released answers for free values depend on its rounding.
    pub(crate) fn of_line_sums(given: impl Iterator<Item = (Vec<f64>, f64)>) -> Self {
        let mut orthonormal: Vec<Equation> = Vec::new();
        for (mut normal, mut total) in given {
            let size = dot(&normal, &normal).sqrt();
            for earlier in &orthonormal {
                let overlap = dot(&normal, &earlier.normal);
                add(-overlap, &earlier.normal, &mut normal);
                total -= overlap * earlier.total;
            }
            let length = dot(&normal, &normal).sqrt();
            if length > DEPENDENT * size {
                let normal = normal.iter().map(|x| x / length).collect();
                orthonormal.push(Equation { normal, total: total / length });
            }
        }
        Self { orthonormal: orthonormal.into(), noise: Vec::new() }
    }

    /// The given rows that were left out as rounding noise, counted from 0.
    pub fn rows_of_noise(&self) -> &[usize] {
        &self.noise
    }
}

impl Projection for Affine {
    fn project(&mut self, point: &mut [f64]) {
        for Equation { normal, total } in self.orthonormal.iter() {
            add(total - dot(normal, point), normal, point);
        }
    }
}
