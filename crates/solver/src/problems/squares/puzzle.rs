use super::kinds::{self, Kind};
use super::line::{Family, Line};
use crate::error::Error;
use std::sync::{Arc, OnceLock};

/// A magic square to be found: its order, its values, and any cells given in advance.
///
/// Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Puzzle {
    order: usize,
    /// Whether the values are 1 to n². They are then listed only on request, as are the clues.
    usual: bool,
    values: Arc<OnceLock<Vec<i64>>>,
    /// The index and value of each given cell, in row order.
    given: Arc<Vec<(usize, i64)>>,
    clues: Arc<OnceLock<Vec<Option<i64>>>>,
    line_sum: i64,
    kinds: Arc<[Kind]>,
    families: Arc<[Family]>,
}

/// How the values of a puzzle are spaced.
pub(crate) struct Spacing {
    /// Any two values differ by a multiple of this.
    pub(crate) unit: i64,
    /// The greatest value less the least.
    pub(crate) spread: i64,
}

impl PartialEq for Puzzle {
    fn eq(&self, other: &Self) -> bool {
        (self.order, self.usual, &self.given, &self.kinds)
            == (other.order, other.usual, &other.given, &other.kinds)
            && (self.usual
                || Arc::ptr_eq(&self.values, &other.values)
                || self.values == other.values)
    }
}

impl Eq for Puzzle {}

impl Puzzle {
    /// The largest order.
    pub const MAX_ORDER: usize = 3000;

    /// The largest magnitude of a value. Every line sum is then exact in an `f64`.
    pub const MAX_VALUE: i64 = 1_000_000_000_000;

    /// An empty square for the values 1 to `order`².
    pub fn new(order: usize) -> Result<Self, Error> {
        check_order(order)?;
        let line_sum = (order * (order * order + 1) / 2) as i64;
        Ok(Self {
            order,
            usual: true,
            values: Arc::default(),
            given: Arc::default(),
            clues: Arc::default(),
            line_sum,
            kinds: [Kind::Magic].into(),
            families: Family::MAGIC.into(),
        })
    }

    /// An empty square for `order`² values, which may be negative or repeated.
    pub fn with_values(order: usize, mut values: Vec<i64>) -> Result<Self, Error> {
        check_order(order)?;
        let cells = order * order;
        let given = values.len();
        if given != cells {
            return Err(Error::Invalid(format!("order {order} needs {cells} values, not {given}")));
        }
        let limit = Self::MAX_VALUE;
        if let Some(value) = values.iter().find(|value| !(-limit..=limit).contains(value)) {
            return Err(Error::TooLarge(format!(
                "the value {value} is past the limit of ±{limit}"
            )));
        }
        let total: i64 = values.iter().sum();
        if total % order as i64 != 0 {
            return Err(Error::Impossible(format!(
                "the values add up to {total}, which {order} rows cannot share equally"
            )));
        }
        values.sort_unstable();
        let usual = values.iter().copied().eq(1..=cells as i64);
        Ok(Self {
            usual,
            values: Arc::new(values.into()),
            line_sum: total / order as i64,
            ..Self::new(order)?
        })
    }

    /// Asks for a square that is of all these kinds at once. With none, it is magic.
    pub fn with_kinds(self, kinds: &[Kind]) -> Result<Self, Error> {
        let mut kinds = if kinds.is_empty() { vec![Kind::Magic] } else { kinds.to_vec() };
        kinds.sort();
        kinds.dedup();
        let puzzle = Self { families: kinds::families(&kinds).into(), kinds: kinds.into(), ..self };
        if puzzle.given.is_empty() { Ok(puzzle) } else { puzzle.with_clues([]) }
    }

    /// The kinds that are asked for.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Refuses a puzzle whose values cannot fill a square of its kinds.
    pub(crate) fn check_kinds(&self) -> Result<(), Error> {
        let obstacle = self.kinds.iter().find_map(|kind| (kind.definition().obstacle)(self));
        obstacle.map_or(Ok(()), |reason| Err(Error::Impossible(reason)))
    }

    /// The number of rows.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The values in ascending order.
    pub fn values(&self) -> &[i64] {
        self.values.get_or_init(|| (1..=(self.order * self.order) as i64).collect())
    }

    /// The given cells in row order.
    pub fn clues(&self) -> &[Option<i64>] {
        self.clues.get_or_init(|| {
            let mut clues = vec![None; self.order * self.order];
            for (cell, value) in self.given() {
                clues[cell] = Some(value);
            }
            clues
        })
    }

    /// The magic constant.
    pub fn line_sum(&self) -> i64 {
        self.line_sum
    }

    /// The lines that must reach the magic constant, family by family.
    pub(crate) fn families(&self) -> &[Family] {
        &self.families
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = Line> + Clone {
        let order = self.order;
        self.families().iter().flat_map(move |family| family.lines(order))
    }

    /// The lines through a cell, as indices into [`lines`](Self::lines).
    pub(crate) fn lines_through(&self, cell: usize) -> impl Iterator<Item = usize> {
        let order = self.order;
        let mut end = 0;
        self.families().iter().filter_map(move |family| {
            let first = end;
            end += family.lines(order).len();
            Some(first + (family.index)(order, cell / order, cell % order))
                .filter(|&line| line < end)
        })
    }

    /// Whether this is the paper's problem: the values 1 to n² and no clue.
    pub(crate) fn is_standard(&self) -> bool {
        self.usual && self.given.is_empty() && *self.kinds == [Kind::Magic]
    }

    /// The exchange search keeps only rows or only columns, so any other lines must be few.
    pub(crate) fn suits_exchange(&self) -> bool {
        !self.is_paired() && self.families[2..].iter().all(|family| !family.covers)
    }

    /// Whether the values are 1 to n².
    pub fn has_usual_values(&self) -> bool {
        self.usual
    }

    pub(crate) fn spacing(&self) -> Spacing {
        if self.usual {
            return Spacing { unit: 1, spread: self.order.pow(2) as i64 - 1 };
        }
        let gaps = self.values().windows(2).map(|pair| pair[1] - pair[0]);
        Spacing { unit: gaps.clone().fold(0, num_integer::gcd).max(1), spread: gaps.sum() }
    }

    pub(crate) fn least_value(&self) -> i64 {
        if self.usual { 1 } else { self.values()[0] }
    }

    /// Whether the copies of each value are a multiple of `times`.
    pub(super) fn has_each_value(&self, times: usize) -> bool {
        self.values().chunk_by(|a, b| a == b).all(|copies| copies.len().is_multiple_of(times))
    }

    pub(crate) fn blanks(&self) -> usize {
        self.order * self.order - self.given.len()
    }

    /// Takes the index and value of each given cell, in row order.
    pub(crate) fn filled_with(self, given: Vec<(usize, i64)>) -> Self {
        Self { given: Arc::new(given), clues: Arc::default(), ..self }
    }

    /// The index and value of each given cell.
    pub(crate) fn given(&self) -> impl DoubleEndedIterator<Item = (usize, i64)> {
        self.given.iter().copied()
    }

    /// The values that are not given, ascending.
    pub(crate) fn unused_values(&self) -> Vec<i64> {
        let mut used: Vec<i64> = self.given().map(|(_, value)| value).collect();
        used.sort_unstable();
        let mut used = used.into_iter().peekable();
        let mut unused = Vec::with_capacity(self.order * self.order);
        let is_unused = |value: &i64| used.next_if_eq(value).is_none();
        if self.usual {
            unused.extend((1..=(self.order * self.order) as i64).filter(is_unused));
        } else {
            unused.extend(self.values().iter().copied().filter(is_unused));
        }
        unused
    }

    /// For each line: the number of its blanks, and what they must add up to.
    pub(crate) fn open_sums(&self) -> Vec<(usize, i64)> {
        let mut lines = vec![(self.order, self.line_sum); self.lines().count()];
        for (cell, value) in self.given() {
            for line in self.lines_through(cell) {
                let (blanks, target) = &mut lines[line];
                *blanks -= 1;
                *target -= value;
            }
        }
        lines
    }
}

fn check_order(order: usize) -> Result<(), Error> {
    let limit = Puzzle::MAX_ORDER;
    match order {
        0 => Err(Error::Invalid("no magic square of order 0 exists".into())),
        _ if order > limit => {
            Err(Error::TooLarge(format!("order {order} is past the limit of {limit}")))
        }
        _ => Ok(()),
    }
}
