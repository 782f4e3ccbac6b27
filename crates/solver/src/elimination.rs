//! Gaussian elimination in whole numbers, or modulo a prime. It finds equations that contradict
//! each other, and the unknowns that earlier ones force.

use crate::error::Error;
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::BTreeMap;

/// Σ coefficient · unknown = total.
pub(crate) struct Equation {
    pub(crate) terms: Vec<(usize, i128)>,
    pub(crate) total: i128,
}

/// An unknown as (constant + Σ coefficient · free unknown) / divisor, in lowest terms. The free
/// unknowns come before it, and are listed in order.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Formula {
    pub(crate) constant: i128,
    pub(crate) terms: Vec<(usize, i128)>,
    pub(crate) divisor: i128,
}

/// The indices of equations that cannot hold together.
pub(crate) struct Contradiction(pub(crate) Vec<usize>);

/// A row is a sum that equals zero. It also records the equations that it was made from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    Equation(usize),
    Constant,
    Unknown(usize),
}

/// The entries that are not zero, by rising column.
type Row<T> = Vec<(Column, T)>;

/// For each unknown that is not free, a row that ends in it.
pub(crate) struct Echelon<T = BigInt>(BTreeMap<usize, Row<T>>);

pub(crate) fn eliminate(equations: &[Equation]) -> Result<Echelon, Contradiction> {
    eliminate_with(equations, BigInt::from, |entry| entry, divide_by_common_factor)
}

/// A contradiction modulo a prime below 2³¹ proves that there is no solution in whole numbers.
pub(crate) fn contradiction_modulo(equations: &[Equation], prime: i64) -> Option<Contradiction> {
    let residue = |number: i128| (number % i128::from(prime)) as i64;
    eliminate_with(equations, residue, |entry| entry % prime, |_| {}).err()
}

/// `tidy` keeps each new entry small, and `shrink` each row that was multiplied.
fn eliminate_with<T: Integer + Clone>(
    equations: &[Equation],
    number: impl Fn(i128) -> T,
    tidy: impl Fn(T) -> T,
    shrink: fn(&mut Row<T>),
) -> Result<Echelon<T>, Contradiction> {
    let mut rows = BTreeMap::new();
    // Short equations first, so that a contradiction names few of them.
    let mut by_length = Vec::from_iter(equations.iter().enumerate());
    by_length.sort_by_key(|(_, equation)| equation.terms.len());
    for (index, Equation { terms, total }) in by_length {
        let mut sums = BTreeMap::from([(Column::Equation(index), 1), (Column::Constant, -total)]);
        for &(unknown, factor) in terms {
            *sums.entry(Column::Unknown(unknown)).or_default() += factor;
        }
        let mut row: Row<T> = sums.into_iter().map(|(column, sum)| (column, number(sum))).collect();
        row.retain(|(_, entry)| !entry.is_zero());
        while let Some(&(Column::Unknown(last), _)) = row.last() {
            match rows.get(&last) {
                Some(pivot) => cancel(&mut row, pivot, &tidy, shrink),
                None => drop(rows.insert(last, std::mem::take(&mut row))),
            }
        }
        if let Some((Column::Constant, _)) = row.last() {
            let origins = row.into_iter().filter_map(|(column, _)| match column {
                Column::Equation(index) => Some(index),
                _ => None,
            });
            return Err(Contradiction(origins.collect()));
        }
    }
    Ok(Echelon(rows))
}

impl Echelon {
    /// A formula for each unknown that is not free. It is an error if their numbers are too large.
    pub(crate) fn formulas(self) -> Result<BTreeMap<usize, Formula>, Error> {
        let mut reduced = BTreeMap::new();
        for (unknown, mut row) in self.0 {
            row.retain(|(column, _)| *column >= Column::Constant);
            for pivot in reduced.values() {
                cancel(&mut row, pivot, |entry| entry, divide_by_common_factor);
            }
            divide_by_common_factor(&mut row);
            reduced.insert(unknown, row);
        }
        let formulas = reduced.into_iter().map(|(unknown, row)| Some((unknown, formula(row)?)));
        formulas.collect::<Option<_>>().ok_or_else(too_large)
    }
}

pub(crate) fn too_large() -> Error {
    Error::TooLarge(
        "the line sums of this puzzle lead to numbers past the limit of 18 digits".into(),
    )
}

fn formula(mut row: Row<BigInt>) -> Option<Formula> {
    let leading = i128::from(i64::try_from(row.pop()?.1).ok()?);
    let mut formula = Formula { constant: 0, terms: Vec::new(), divisor: leading.abs() };
    for (column, entry) in row {
        let entry = i128::try_from(entry).ok().filter(|entry| entry.unsigned_abs() < 1 << 100)?;
        let moved_over = -leading.signum() * entry;
        match column {
            Column::Unknown(unknown) => formula.terms.push((unknown, moved_over)),
            _ => formula.constant = moved_over,
        }
    }
    Some(formula)
}

/// Removes the last column of `pivot` from `row`, with a multiple of `pivot`.
fn cancel<T: Integer + Clone>(
    row: &mut Row<T>,
    pivot: &Row<T>,
    tidy: impl Fn(T) -> T,
    shrink: fn(&mut Row<T>),
) {
    let (column, theirs) = &pivot[pivot.len() - 1];
    let Ok(at) = row.binary_search_by_key(column, |entry| entry.0) else { return };
    let (quotient, rest) = row[at].1.div_rem(theirs);
    // Unless the pivot divides the entry, the whole row is multiplied by the pivot first.
    let scales = !rest.is_zero();
    let factor = if scales { row[at].1.clone() } else { quotient };
    let scaled = |(column, entry): (Column, T)| {
        (column, if scales { tidy(entry * theirs.clone()) } else { entry })
    };
    let mut ours = std::mem::take(row).into_iter().map(scaled).peekable();
    for (column, entry) in pivot {
        row.extend(std::iter::from_fn(|| ours.next_if(|own| own.0 < *column)));
        let own = ours.next_if(|own| own.0 == *column).map_or_else(T::zero, |own| own.1);
        let difference = tidy(own - entry.clone() * factor.clone());
        if !difference.is_zero() {
            row.push((*column, difference));
        }
    }
    row.extend(ours);
    if scales {
        shrink(row);
    }
}

fn divide_by_common_factor(row: &mut Row<BigInt>) {
    let mut common = BigInt::ZERO;
    for (_, entry) in row.iter() {
        common = common.gcd(entry);
        if common == 1.into() {
            return;
        }
    }
    for (_, entry) in row {
        *entry /= &common;
    }
}
