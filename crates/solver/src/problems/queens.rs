//! n queens on a board of order n, none attacking another. A point has one entry per cell.

use super::{BuiltProblem, Definition, Hooks, Problem};
use crate::error::Error;
use crate::methods::Method;
use crate::sets::{OneHot, Sets};

const MAX_ORDER: usize = 1000;

pub(super) const DEFINITION: Definition = Definition {
    names: &["queens"],
    spell: |name| (name == "queens").then(|| name.into()),
    usual_formulations: &["binary"],
    other_formulations: &[],
    noun: |_| "placement".into(),
    files: |_| None,
    build: |_, _, instance| match instance.order {
        _ if !instance.clues.is_empty() || instance.values.is_some() => {
            Err(Error::Invalid("queens take no clues and no values".into()))
        }
        0 => Err(Error::Invalid("no board of order 0 exists".into())),
        order @ (2 | 3) => Err(Error::Impossible(format!("{order} queens cannot be placed"))),
        order @ ..=MAX_ORDER => Ok(BuiltProblem::with_hooks(Queens { order })),
        order => Err(Error::TooLarge(format!(
            "order {order} is past the limit of {MAX_ORDER} for queens"
        ))),
    },
};

/// A solution has, for each row, the column of its queen, from 1.
struct Queens {
    order: usize,
}

impl Queens {
    /// The cells of each line. `line` numbers the lines, from a row and a column.
    fn lines(&self, line: impl Fn(usize, usize) -> usize) -> Vec<Vec<usize>> {
        let mut lines = vec![Vec::new(); 2 * self.order];
        for cell in 0..self.dimension() {
            lines[line(cell / self.order, cell % self.order)].push(cell);
        }
        lines.retain(|cells| !cells.is_empty());
        lines
    }
}

impl Problem for Queens {
    fn dimension(&self) -> usize {
        self.order * self.order
    }

    fn cells(&self) -> usize {
        self.order
    }

    fn sets(&self) -> Sets {
        vec![
            Box::new(OneHot::new(self.lines(|row, _| row))),
            Box::new(OneHot::new(self.lines(|_, column| column))),
            Box::new(OneHot::at_most(self.lines(|row, column| self.order + row - column))),
            Box::new(OneHot::at_most(self.lines(|row, column| row + column))),
        ]
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        for (row, cell) in point.chunks_exact(self.order).zip(cells) {
            let Some(column) = OneHot::place(row) else { return false };
            *cell = column as i64 + 1;
        }
        true
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        let is_safe = |(row, &column): (usize, &i64)| {
            let attacks =
                |(distance, above): (i64, &i64)| [0, distance].contains(&(above - column).abs());
            (1..=self.order as i64).contains(&column)
                && !(1..).zip(cells[..row].iter().rev()).any(attacks)
        };
        cells.iter().enumerate().all(is_safe)
    }
}

impl Hooks for Queens {
    fn shape(&self) -> Option<Vec<usize>> {
        Some(vec![self.order, self.order])
    }

    fn set_count(&self, _: Method) -> Option<usize> {
        Some(4)
    }

    fn board(&self, cells: &[i64]) -> Vec<String> {
        let row = |&queen: &i64| {
            (1..=self.order as i64).map(move |column| if column == queen { "Q" } else { "" })
        };
        cells.iter().flat_map(row).map(String::from).collect()
    }
}
