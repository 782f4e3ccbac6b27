//! Makes any equations Ax = b orthonormal, by a QR factorisation with pivoting.
//!
//! With the equations in the order of the pivots, Aᵀ = QR. The first columns of Q span the rows of
//! A, so the equations become Qᵀx = y, where y solves Rᵀy = b by least squares.

use super::{Affine, Equation};
use crate::error::Error;
use nalgebra::{DMatrix, DVector};

/// A pivot or a row below this share of the largest one is taken for rounding.
const ROUNDING: f64 = 1e-12;
/// A row below this share is too small even for rounding noise, and so is in other units.
const BELOW_ALL_NOISE: f64 = 1e-20;
/// To scale a row also scales its rounding errors, so only a row below this share is scaled.
const WORTH_SCALING: f64 = 1e-6;
/// The share by which the totals may miss, since they may be small differences of large terms.
const ERROR_OF_TOTALS: f64 = 1e-9;
/// The relative error of the factorisation itself.
const OWN_ERROR: f64 = 1e-14;
/// Totals that were computed in single precision miss by less than this share.
const SINGLE_PRECISION: f64 = 1e-6;

/// The equations in units in which no entry is above 1, so that no square overflows.
struct Scaled {
    /// Each column is an equation.
    normals: DMatrix<f64>,
    totals: DVector<f64>,
    /// What each equation was divided by.
    divisors: DVector<f64>,
    /// What all totals were divided by after that, which is the unit of the solutions.
    unit: f64,
    /// Whether all given numbers are whole, and so have no rounding errors.
    is_exact: bool,
    noise: Vec<usize>,
}

fn largest(numbers: &[f64]) -> f64 {
    numbers.iter().fold(0.0, |largest, x| largest.max(x.abs()))
}

fn too_large() -> Error {
    Error::Invalid("the solutions are too large for floating-point numbers".into())
}

impl Scaled {
    fn of(rows: &[Vec<f64>], totals: &[f64]) -> Self {
        let is_whole = |x: &f64| x.fract() == 0.0 && x.abs() < 2f64.powi(53);
        let is_exact = rows.iter().flatten().chain(totals).all(is_whole);
        let sizes = Vec::from_iter(rows.iter().map(|row| largest(row)));
        let overall = largest(&sizes).max(f64::MIN_POSITIVE);
        let mut normals = DMatrix::zeros(rows[0].len(), rows.len());
        let mut divisors = DVector::repeat(rows.len(), overall);
        let mut noise = Vec::new();
        for (index, (row, &size)) in rows.iter().zip(&sizes).enumerate() {
            let share = size / overall;
            if !is_exact && (BELOW_ALL_NOISE..ROUNDING).contains(&share) {
                noise.push(index);
                continue;
            }
            if size > 0.0 && (is_exact || share < WORTH_SCALING) {
                divisors[index] = size;
            }
            for (entry, given) in normals.column_mut(index).iter_mut().zip(row) {
                *entry = given / divisors[index];
            }
        }
        let totals = DVector::from_column_slice(totals).component_div(&divisors);
        let unit = totals.amax().max(f64::MIN_POSITIVE);
        Self { normals, totals: totals / unit, divisors, unit, is_exact, noise }
    }

    /// Refuses totals that no point has. `misses` are those of the `nearest` solution.
    fn check(&self, misses: &DVector<f64>, nearest: &DVector<f64>) -> Result<(), Error> {
        let of_totals = if self.is_exact { 0.0 } else { ERROR_OF_TOTALS };
        let share = misses.norm() / self.totals.norm();
        let allowed =
            of_totals * self.totals.norm() + OWN_ERROR * self.normals.norm() * nearest.norm();
        if misses.norm() <= allowed {
            return Ok(());
        }
        let in_given_units = (misses * self.unit).component_mul(&self.divisors);
        let gap = in_given_units.iter().fold(0.0, |gap: f64, &miss| gap.hypot(miss));
        let row = misses.iamax();
        let advice = if self.noise.contains(&row) {
            ". That row is as small as rounding noise; if it is meant, multiply it and its total \
             by a large number"
        } else if share < SINGLE_PRECISION && !self.is_exact {
            ". That is the size of rounding in single precision (float32); compute the matrix and \
             the totals in double precision"
        } else {
            ""
        };
        Err(Error::Impossible(format!(
            "the equations contradict each other: the best point misses the totals by {gap:.1e}, \
             most of all in row {row}{advice}"
        )))
    }
}

fn check_form(rows: &[Vec<f64>], totals: &[f64]) -> Result<(), Error> {
    let invalid = |message: String| Err(Error::Invalid(message));
    if rows.first().is_none_or(Vec::is_empty) || rows.len() != totals.len() {
        return invalid("the matrix needs rows and columns, and a total for each row".into());
    }
    for (index, (row, total)) in rows.iter().zip(totals).enumerate() {
        if row.len() != rows[0].len() {
            return invalid(format!("row {index} has another length than row 0"));
        }
        if !row.iter().chain([total]).all(|x| x.is_finite()) {
            return invalid(format!("row {index} holds NaN or an infinity"));
        }
    }
    Ok(())
}

/// The y that brings `matrix` y nearest to `totals`. The columns must be independent.
fn least_squares(matrix: DMatrix<f64>, mut totals: DVector<f64>) -> Option<DVector<f64>> {
    let unknowns = matrix.ncols();
    if unknowns == 0 {
        return Some(DVector::zeros(0));
    }
    let factors = matrix.qr();
    factors.q_tr_mul(&mut totals);
    factors.r().solve_upper_triangular(&totals.rows(0, unknowns))
}

impl Affine {
    /// Takes the coefficients and the total of each equation. The equations may depend on each
    /// other. Projections are right to about the condition number times the rounding error.
    ///
    /// # Errors
    /// [`Error::Impossible`] if the equations contradict each other, and [`Error::Invalid`] if they
    /// are malformed or their solutions overflow. A message counts the rows from 0.
    pub fn new(rows: &[Vec<f64>], totals: &[f64]) -> Result<Self, Error> {
        check_form(rows, totals)?;
        let scaled = Scaled::of(rows, totals);
        if !scaled.unit.is_finite() {
            return Err(too_large());
        }
        let (q, r, pivots) = scaled.normals.clone().col_piv_qr().unpack();
        let diagonal = r.columns(0, r.nrows()).diagonal();
        let least_pivot = ROUNDING * diagonal.amax();
        let rank = diagonal.iter().take_while(|pivot| pivot.abs() > least_pivot).count();
        let mut in_the_basis = r.rows(0, rank).transpose();
        pivots.inv_permute_rows(&mut in_the_basis);
        let nearest =
            least_squares(in_the_basis.clone(), scaled.totals.clone()).ok_or_else(too_large)?;
        scaled.check(&(&scaled.totals - in_the_basis * &nearest), &nearest)?;

        let totals = nearest * scaled.unit;
        if !totals.iter().all(|total| total.is_finite()) {
            return Err(too_large());
        }
        let orthonormal = q
            .column_iter()
            .zip(&totals)
            .map(|(normal, &total)| Equation { normal: normal.iter().copied().collect(), total });
        Ok(Self { orthonormal: orthonormal.collect(), noise: scaled.noise })
    }
}
