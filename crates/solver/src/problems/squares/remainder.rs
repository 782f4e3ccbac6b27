use super::Puzzle;

/// What is left of a puzzle once its given cells and their values are taken out.
pub(crate) struct Remainder {
    /// The blank cells, in row order.
    pub(crate) cells: Vec<usize>,
    /// The unused values, ascending.
    pub(crate) values: Vec<i64>,
    /// One for each line of [`Puzzle::lines`].
    pub(crate) lines: Vec<OpenLine>,
}

/// The part of a line that is still blank.
pub(crate) struct OpenLine {
    /// Its blank cells, as indices into those of the [`Remainder`].
    pub(crate) blanks: Vec<usize>,
    /// What these cells must add up to.
    pub(crate) target: i64,
}

impl Remainder {
    pub(crate) fn of(puzzle: &Puzzle) -> Self {
        let order = puzzle.order();
        let clues = puzzle.clues();
        let cells: Vec<usize> = (0..clues.len()).filter(|&cell| clues[cell].is_none()).collect();
        let lines = puzzle.lines().map(|line| {
            let blank = line.cells(order).filter_map(|cell| cells.binary_search(&cell).ok());
            let given: i64 = line.cells(order).filter_map(|cell| clues[cell]).sum();
            OpenLine { blanks: blank.collect(), target: puzzle.line_sum() - given }
        });
        Self { values: puzzle.unused_values(), lines: lines.collect(), cells }
    }

    /// With each pair of opposite cells as one more line, if the puzzle is paired. Takes a puzzle
    /// [with its opposites](Puzzle::with_opposites).
    pub(crate) fn with_pairs(puzzle: &Puzzle) -> Self {
        let mut remainder = Self::of(puzzle);
        if puzzle.is_paired() {
            let blanks = remainder.cells.len();
            let target = puzzle.pair_sum();
            for blank in 0..blanks / 2 {
                remainder.lines.push(OpenLine { blanks: vec![blank, blanks - 1 - blank], target });
            }
        }
        remainder
    }

    /// For each blank cell, the lines through it.
    pub(crate) fn lines_of_cells(&self) -> Vec<Vec<usize>> {
        let mut lines_of = vec![Vec::new(); self.cells.len()];
        for (index, line) in self.lines.iter().enumerate() {
            for &blank in &line.blanks {
                lines_of[blank].push(index);
            }
        }
        lines_of
    }
}
