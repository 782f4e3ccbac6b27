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
        order @ ..=MAX_ORDER => Ok(BuiltProblem::with_hooks(Queens(order))),
        order => Err(Error::TooLarge(format!(
            "order {order} is past the limit of {MAX_ORDER} for queens"
        ))),
    },
};

/// A solution has, for each row, the column of its queen, from 1.
struct Queens(usize);

impl Queens {
    /// The cells of each line. `line` numbers the lines, from a row and a column.
    fn lines(&self, line: impl Fn(usize, usize) -> usize) -> Vec<Vec<usize>> {
        let mut lines = vec![Vec::new(); 2 * self.0];
        (0..self.dimension()).for_each(|cell| lines[line(cell / self.0, cell % self.0)].push(cell));
        lines.retain(|cells| !cells.is_empty());
        lines
    }
}

impl Problem for Queens {
    fn dimension(&self) -> usize {
        self.0 * self.0
    }

    fn cells(&self) -> usize {
        self.0
    }

    fn sets(&self) -> Sets {
        vec![
            Box::new(OneHot::new(self.lines(|row, _| row))),
            Box::new(OneHot::new(self.lines(|_, column| column))),
            Box::new(OneHot::at_most(self.lines(|row, column| self.0 + row - column))),
            Box::new(OneHot::at_most(self.lines(|row, column| row + column))),
        ]
    }

    fn decode(&self, point: &[f64], cells: &mut [i64]) -> bool {
        let rows = point.chunks_exact(self.0).map(OneHot::place);
        rows.zip(cells).all(|(place, cell)| place.map(|place| *cell = place as i64 + 1).is_some())
    }

    fn is_solved_by(&self, cells: &[i64]) -> bool {
        let is_safe = |(row, &column): (usize, &i64)| {
            let attacks =
                |(distance, above): (i64, &i64)| [0, distance].contains(&(above - column).abs());
            (1..=self.0 as i64).contains(&column)
                && !(1..).zip(cells[..row].iter().rev()).any(attacks)
        };
        cells.iter().enumerate().all(is_safe)
    }
}

impl Hooks for Queens {
    fn shape(&self) -> Option<Vec<usize>> {
        Some(vec![self.0, self.0])
    }

    fn set_count(&self, _: Method) -> Option<usize> {
        Some(4)
    }

    fn board(&self, cells: &[i64]) -> Vec<String> {
        let row = |&queen: &i64| {
            (1..=self.0 as i64).map(move |column| if column == queen { "Q" } else { "" })
        };
        cells.iter().flat_map(row).map(String::from).collect()
    }
}
