use super::{Kind, Line, OpenLine, Puzzle, Remainder};
use crate::error::Error;
use crate::methods::Method;
use crate::problems::{
    BuiltProblem, Definition, Files, Formulation, Hooks, Problem, SpecialEngine,
};
use crate::sets::{AllSums, Fixed, Floors, Pairs, Permutations, Pillars, Sets, Sums};
use crate::vectors::count_above_half;
use std::collections::BTreeSet;

/// A name is a kind, or several joined by `+`.
pub(crate) const DEFINITION: Definition = Definition {
    names: &["magic", "semi-magic", "pandiagonal", "associative"],
    spell: |name| Some(Vec::from_iter(kinds(name).ok()?.into_iter().map(Kind::name)).join("+")),
    usual_formulations: &["integer", "binary"],
    other_formulations: &[],
    noun: |name| format!("{} square", name.replace('+', " ")),
    files: |name| Some(Files::Squares(Vec::from_iter(kinds(name).ok()?))),
    build: |name, formulation, instance| {
        let order = instance.order;
        let puzzle = match &instance.values {
            Some(values) => Puzzle::with_values(order, values.clone())?,
            None => Puzzle::new(order)?,
        };
        let mut puzzle = puzzle.with_kinds(&Vec::from_iter(kinds(name)?))?;
        if !instance.clues.is_empty() {
            let clues = instance.clues.iter();
            puzzle =
                puzzle.with_clues(clues.map(|&(at, value)| (at / order, at % order, value)))?;
        }
        Ok(BuiltProblem::with_hooks(SquareProblem::new(&puzzle, formulation.parse()?)?))
    },
};

fn kinds(name: &str) -> Result<BTreeSet<Kind>, Error> {
    name.split('+').map(str::parse).collect()
}

/// The cube of binary order 40, on which a search takes 61 MB.
const MAX_CUBE_ENTRIES: u128 = 40u128.pow(4);

/// A puzzle as a feasibility problem (section 3 of the paper).
#[derive(Clone)]
pub struct SquareProblem {
    puzzle: Puzzle,
    formulation: Formulation,
    /// The coordinates of one cell.
    depth: usize,
    /// Subtracted from each value, so that the lowest pillar has height 1.
    offset: i64,
}

impl SquareProblem {
    pub(crate) fn new(puzzle: &Puzzle, formulation: Formulation) -> Result<Self, Error> {
        puzzle.check_kinds()?;
        let cells = puzzle.order().pow(2);
        let (depth, offset) = match formulation {
            Formulation::Integer => (1, 0),
            Formulation::Binary => {
                (puzzle.values()[cells - 1] - puzzle.values()[0] + 1, puzzle.values()[0] - 1)
            }
        };
        let entries = cells as u128 * depth as u128;
        if formulation == Formulation::Binary && entries > MAX_CUBE_ENTRIES {
            return Err(Error::TooLarge(format!(
                "the binary cube for order {} would have {entries} entries; the limit is \
                 {MAX_CUBE_ENTRIES} (order 40), since its memory grows as n⁴",
                puzzle.order()
            )));
        }
        Ok(Self { puzzle: puzzle.clone(), formulation, depth: depth as usize, offset })
    }

    pub(crate) fn puzzle(&self) -> &Puzzle {
        &self.puzzle
    }

    pub(crate) fn formulation(&self) -> Formulation {
        self.formulation
    }

    /// All sums and clues as one affine set, and then the discrete sets.
    pub(crate) fn affine_and_discrete_sets(&self) -> Sets {
        let remainder = Remainder::of(&self.puzzle);
        let target =
            |line: &OpenLine| (line.target - self.offset * line.blanks.len() as i64) as f64;
        let targets = remainder.lines.iter().map(target);
        let affine = AllSums::new(
            self.clues(),
            &remainder.cells,
            remainder.lines_of_cells(),
            targets.collect(),
            self.depth,
        );
        self.with_discrete_sets(vec![Box::new(affine)])
    }

    fn with_discrete_sets(&self, mut sets: Sets) -> Sets {
        let values = self.puzzle.values();
        match self.formulation {
            Formulation::Integer if self.puzzle.is_paired() => {
                sets.push(Box::new(Pairs::new(values)))
            }
            Formulation::Integer => sets.push(Box::new(Permutations::new(
                vec![(0..values.len()).collect()],
                values.iter().map(|&value| value as f64).collect(),
            ))),
            Formulation::Binary => {
                if self.puzzle.is_paired() {
                    sets.push(Box::new(self.pair_sums()));
                }
                let reaching = |value| values.len() - values.partition_point(|&v| v < value);
                let ones = (1..=self.depth as i64).map(|floor| reaching(floor + self.offset));
                sets.push(Box::new(Floors::new(values.len(), ones.collect())));
                sets.push(Box::new(Pillars::new(values.len(), self.depth)));
            }
        }
        sets
    }

    fn sums(&self, lines: impl IntoIterator<Item = Line>) -> Sums {
        let order = self.puzzle.order();
        let depth = self.depth;
        let entries = |line: Line| line.cells(order).flat_map(move |c| c * depth..(c + 1) * depth);
        let target = self.puzzle.line_sum() - self.offset * order as i64;
        Sums::of(lines.into_iter().map(entries).collect(), target as f64)
    }

    /// The centre is left out, since the middle row then decides it.
    fn pair_sums(&self) -> Sums {
        let entries =
            |pair: [usize; 2]| pair.into_iter().flat_map(|c| c * self.depth..(c + 1) * self.depth);
        let groups = self.puzzle.pairs().filter(|[a, b]| a != b).map(entries);
        Sums::of(groups.collect(), (self.puzzle.pair_sum() - 2 * self.offset) as f64)
    }

    fn clues(&self) -> Fixed {
        Fixed::new(self.puzzle.given().flat_map(|(cell, value)| {
            (0..self.depth).map(move |floor| match self.formulation {
                Formulation::Integer => (cell, value as f64),
                Formulation::Binary => {
                    (cell * self.depth + floor, f64::from((floor as i64) < value - self.offset))
                }
            })
        }))
    }
}

impl Problem for SquareProblem {
    fn dimension(&self) -> usize {
        self.puzzle.order().pow(2) * self.depth
    }

    /// The sums of each family of lines, the clues if there are any, and the discrete sets last.
    fn sets(&self) -> Sets {
        let sums = self
            .puzzle
            .families()
            .iter()
            .map(|family| self.sums(family.lines(self.puzzle.order())));
        let mut sets: Sets = sums.map(|set| Box::new(set) as _).collect();
        if self.puzzle.given().next().is_some() {
            sets.push(Box::new(self.clues()));
        }
        self.with_discrete_sets(sets)
    }

    fn cells(&self) -> usize {
        self.puzzle.order().pow(2)
    }

    /// Rounds `point` to the values of the cells. It fails if a binary cell is not a pillar.
    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        for (cell, entries) in cells.iter_mut().zip(point.chunks_exact(self.depth)) {
            let value = match self.formulation {
                Formulation::Integer => Some(entries[0].round_ties_even() as i64),
                Formulation::Binary => pillar_height(entries.iter().copied()),
            };
            let Some(value) = value else { return false };
            *cell = value + self.offset;
        }
        true
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        self.puzzle.first_lines_hold(cells) && self.puzzle.is_solved_by(cells)
    }
}

impl Hooks for SquareProblem {
    fn shape(&self) -> Option<Vec<usize>> {
        let order = self.puzzle.order();
        Some(match self.formulation {
            Formulation::Integer => vec![order, order],
            Formulation::Binary => vec![order, order, self.depth],
        })
    }

    fn sets_with_affine_first(&self) -> Option<Sets> {
        Some(self.affine_and_discrete_sets())
    }

    fn set_count(&self, method: Method) -> Option<usize> {
        let has_clues = self.puzzle.given().next().is_some();
        let affine = self.puzzle.families().len() + usize::from(has_clues);
        let is_binary = self.formulation == Formulation::Binary;
        let discrete = if is_binary { 2 + usize::from(self.puzzle.is_paired()) } else { 1 };
        Some(discrete + if method.entry().affine_first { 1 } else { affine })
    }

    /// Every kind has rows and columns, and a few of them rule most points out.
    fn may_be_solved_by(&self, point: &[f64]) -> bool {
        let order = self.puzzle.order();
        let holds = |stride| {
            let values = point.iter().step_by(stride).take(order).map(|x| x.round_ties_even());
            values.sum::<f64>() == self.puzzle.line_sum() as f64
        };
        let ones = self.puzzle.line_sum() - self.offset * order as i64;
        match self.formulation {
            Formulation::Integer => holds(order) && holds(1),
            Formulation::Binary => point
                .chunks_exact(order * self.depth)
                .all(|row| count_above_half(row) as i64 == ones),
        }
    }

    fn check(&self, method: Method) -> Result<(), Error> {
        let max_order = match method {
            Method::Exchange => Puzzle::MAX_ORDER,
            // Inverting the lines' Gram matrix takes time that grows as n³.
            Method::Damped | Method::Reduced | Method::ReducedWith(_) => 500,
            _ => 1000,
        };
        let order = self.puzzle.order();
        if method == Method::Exchange && !self.puzzle.suits_exchange() {
            Err(Error::Invalid(
                "the exchange method finds magic and semi-magic squares only".into(),
            ))
        } else if !method.supports(self.formulation) {
            Err(Error::Invalid(format!("the {method} method needs the integer formulation")))
        } else if order > max_order {
            let limit = format!("the {method} method's limit of {max_order}");
            Err(Error::TooLarge(format!("order {order} is past {limit}")))
        } else {
            Ok(())
        }
    }

    fn special_engine(&self, method: Method) -> Option<SpecialEngine<'_>> {
        let fits_bytes =
            self.formulation == Formulation::Binary && (9..=64).contains(&self.cells());
        match method {
            Method::Damped => Some(SpecialEngine::Damped(&self.puzzle)),
            Method::Exchange => Some(SpecialEngine::Exchange(&self.puzzle)),
            _ if !self.puzzle.is_standard() => None,
            _ if method.is_plain_reduced() && fits_bytes => Some(SpecialEngine::FusedReduced(self)),
            _ => (method.relaxation() == Some(1.0))
                .then_some(SpecialEngine::FusedDouglasRachford(self)),
        }
    }

    fn typical_iterations(&self, method: Method) -> f64 {
        let order = self.puzzle.order() as f64;
        match (method, self.formulation) {
            (Method::Reduced | Method::ReducedWith(_), Formulation::Binary) => {
                30f64.powf(order - 2.0)
            }
            (Method::DouglasRachford, Formulation::Binary) => 100f64.powf(order - 2.0),
            (Method::DouglasRachford, _) if order <= 3.0 => 50.0,
            (Method::DouglasRachford, _) => 1e4 * 2.5f64.powf((order - 11.0).max(0.0)),
            (Method::Damped, _) => 10.0 * order * order,
            (Method::Exchange, _) if order > 6.0 => 4.0 * order,
            _ => 2e4,
        }
    }

    fn flaw(&self, cells: &[i64]) -> String {
        self.puzzle.flaws(cells).take(1).map(|flaw| flaw.to_string()).collect()
    }
}

/// The height of the pillar that `entries` round to, if they round to one.
pub(crate) fn pillar_height(entries: impl Iterator<Item = f64>) -> Option<i64> {
    let mut entries = entries.peekable();
    let height = std::iter::from_fn(|| entries.next_if(|&x| 0.5 < x && x < 1.5)).count();
    (height > 0 && entries.all(|x| x.abs() <= 0.5)).then_some(height as i64)
}
