use super::Projection;
use crate::error::Error;

/// Up to this condition number, one pass of Gram–Schmidt is accurate enough.
const WELL_CONDITIONED: f64 = 1e4;
/// Past this one, a projection would have fewer than four right digits.
const WORST_CONDITION: f64 = 1e12;
/// What is left of a dependent equation is at most this share of each column, however small.
const SHARE_OF_A_COLUMN: f64 = 1e-3;

/// The solutions of some linear equations, which must have one.
///
/// The equations are made orthonormal once. The projection is then one step along each.
#[derive(Clone)]
pub struct Affine {
    equations: Vec<Equation>,
}

#[derive(Clone)]
struct Equation {
    normal: Vec<f64>,
    total: f64,
}

/// A weighted sum of the given equations.
struct Combination {
    equation: Equation,
    /// The weight of each independent equation so far and, last, of the newest one. Each is taken
    /// with a normal of length 1.
    weights: Vec<f64>,
}

/// The state of Gram–Schmidt.
#[derive(Default)]
struct Basis {
    orthonormal: Vec<Combination>,
    /// The index of the given equation that each of those has added.
    independent: Vec<usize>,
    /// Each other equation by its index, and what is left of it.
    dependent: Vec<(usize, Combination)>,
    /// The first equation that is neither clearly independent nor dependent.
    ill_conditioned: Option<usize>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn length(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

fn add(factor: f64, from: &[f64], to: &mut [f64]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to += factor * from;
    }
}

/// The relative error of a sum of so many terms, with a margin.
fn rounding(terms: usize) -> f64 {
    16.0 * f64::EPSILON * (terms as f64).sqrt()
}

impl Equation {
    /// Brings the coefficients near 1, so that their squares neither overflow nor vanish. The
    /// factor is a power of two, which changes no digit.
    fn scaled((normal, total): (Vec<f64>, f64)) -> Self {
        const EXPONENT: u64 = 0x7FF << 52;
        let largest = normal.iter().fold(f64::MIN_POSITIVE, |largest, x| largest.max(x.abs()));
        Self { normal, total }.divided(f64::from_bits(largest.to_bits() & EXPONENT))
    }

    fn divided(mut self, divisor: f64) -> Self {
        self.normal.iter_mut().for_each(|x| *x /= divisor);
        self.total /= divisor;
        self
    }
}

impl Combination {
    fn make_orthogonal_to(&mut self, orthonormal: &[Self]) {
        for earlier in orthonormal {
            let overlap = dot(&self.equation.normal, &earlier.equation.normal);
            add(-overlap, &earlier.equation.normal, &mut self.equation.normal);
            self.equation.total -= overlap * earlier.equation.total;
            add(-overlap, &earlier.weights, &mut self.weights);
        }
    }

    /// The factor by which cancellation has magnified the rounding errors in its normal.
    fn condition(&self) -> f64 {
        length(&self.weights) / length(&self.equation.normal)
    }

    fn normalised(mut self) -> Self {
        let length = length(&self.equation.normal);
        self.weights.iter_mut().for_each(|weight| *weight /= length);
        Self { equation: self.equation.divided(length), ..self }
    }
}

impl Basis {
    fn of(given: &[Equation]) -> Self {
        let mut basis = Self::default();
        // The largest entry of each column so far.
        let mut columns = vec![0f64; given.first().map_or(0, |first| first.normal.len())];
        for (index, equation) in given.iter().enumerate() {
            for (largest, x) in columns.iter_mut().zip(&equation.normal) {
                *largest = largest.max(x.abs());
            }
            let mut weights = vec![0.0; basis.orthonormal.len()];
            weights.push(length(&equation.normal));
            let mut rest = Combination { equation: equation.clone(), weights };
            rest.make_orthogonal_to(&basis.orthonormal);
            if rest.condition() > WELL_CONDITIONED {
                rest.make_orthogonal_to(&basis.orthonormal);
            }
            basis.add(index, rest, &columns);
        }
        basis
    }

    fn add(&mut self, index: usize, rest: Combination, columns: &[f64]) {
        if rest.condition() <= WORST_CONDITION {
            self.orthonormal.push(rest.normalised());
            self.independent.push(index);
            return;
        }
        let normal = &rest.equation.normal;
        let is_rounding = length(normal) <= rounding(normal.len()) * length(&rest.weights)
            && normal.iter().zip(columns).all(|(x, column)| x.abs() <= SHARE_OF_A_COLUMN * column);
        if is_rounding {
            self.dependent.push((index, rest));
        } else {
            self.ill_conditioned.get_or_insert(index);
        }
    }

    /// The first dependent equation whose total differs by more than rounding can explain.
    fn contradiction(&self, given: &[Equation]) -> Option<usize> {
        // A bound on each entry of the shortest solution.
        let mut solution = vec![0.0; given.first()?.normal.len()];
        for Combination { equation, .. } in &self.orthonormal {
            for (entry, x) in solution.iter_mut().zip(&equation.normal) {
                *entry += (x * equation.total).abs();
            }
        }
        let size_of_its_terms = |Equation { normal, total }: &Equation| {
            let terms = normal.iter().zip(&solution).map(|(x, entry)| x.abs() * entry);
            let length = length(normal);
            if length == 0.0 { 0.0 } else { (total.abs() + terms.sum::<f64>()) / length }
        };
        let sizes = Vec::from_iter(given.iter().map(size_of_its_terms));
        let contradicts = |(index, rest): &&(usize, Combination)| {
            let parts = self.independent[..rest.weights.len() - 1].iter().chain([index]);
            let terms = parts.zip(&rest.weights).map(|(&part, weight)| weight.abs() * sizes[part]);
            rest.equation.total.abs() > rounding(solution.len()) * terms.sum::<f64>()
        };
        self.dependent.iter().find(contradicts).map(|(index, _)| *index)
    }

    fn into_set(self) -> Affine {
        Affine { equations: self.orthonormal.into_iter().map(|it| it.equation).collect() }
    }
}

impl Affine {
    /// Takes the coefficients and the total of each equation. It leaves out any equation that
    /// [`checked`](Self::checked) would refuse.
    pub fn new(given: impl Iterator<Item = (Vec<f64>, f64)>) -> Self {
        Basis::of(&Vec::from_iter(given.map(Equation::scaled))).into_set()
    }

    /// Its projections are right to about the condition number times the rounding error.
    ///
    /// # Errors
    /// [`Error::Impossible`] if the equations contradict each other, and [`Error::Invalid`] if they
    /// are malformed or too ill-conditioned. A message counts the rows from 0.
    pub fn checked(given: impl Iterator<Item = (Vec<f64>, f64)>) -> Result<Self, Error> {
        let given = Vec::from_iter(given);
        let invalid = |message: String| Err(Error::Invalid(message));
        for (row, (normal, total)) in given.iter().enumerate() {
            if normal.len() != given[0].0.len() {
                return invalid(format!("row {row} has another length than row 0"));
            }
            if !normal.iter().chain([total]).all(|x| x.is_finite()) {
                return invalid(format!("row {row} holds NaN or an infinity"));
            }
        }
        let given = Vec::from_iter(given.into_iter().map(Equation::scaled));
        let basis = Basis::of(&given);
        if let Some(row) = basis.ill_conditioned {
            return invalid(format!(
                "the equations are too ill-conditioned: row {row} is nearly, but not exactly, a \
                 combination of those before it. Rescale the unknowns, or leave that row out"
            ));
        }
        if basis.orthonormal.iter().any(|it| !it.equation.total.is_finite()) {
            return invalid("the solutions are too large for floating-point numbers".into());
        }
        match basis.contradiction(&given) {
            Some(row) => Err(Error::Impossible(format!(
                "the equations contradict each other: row {row} cannot hold beside those before it"
            ))),
            None => Ok(basis.into_set()),
        }
    }
}

impl Projection for Affine {
    fn project(&mut self, point: &mut [f64]) {
        for Equation { normal, total } in &self.equations {
            add(total - dot(normal, point), normal, point);
        }
    }
}
