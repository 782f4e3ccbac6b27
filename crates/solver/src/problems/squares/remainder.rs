use super::Puzzle;

/// What is left of a puzzle once its given cells and their values are taken out.
pub(crate) struct Remainder {
    /// The blank cells, in row order.
    pub(crate) cells: Vec<usize>,
    /// The unused values, ascending.
    pub(crate) values: Vec<i64>,
    /// For each line of [`Puzzle::lines`]: its blank cells, as indices into `cells`, and what they
    /// must add up to.
    pub(crate) lines: Vec<(Vec<usize>, i64)>,
}

impl Remainder {
    pub(crate) fn of(puzzle: &Puzzle) -> Self {
        let (order, clues) = (puzzle.order(), puzzle.clues());
        let cells: Vec<usize> = (0..clues.len()).filter(|&cell| clues[cell].is_none()).collect();
        let lines = puzzle.lines().map(|line| {
            let blank = line.cells(order).filter_map(|cell| cells.binary_search(&cell).ok());
            let given: i64 = line.cells(order).filter_map(|cell| clues[cell]).sum();
            (blank.collect(), puzzle.line_sum() - given)
        });
        Self { values: puzzle.unused_values(), lines: lines.collect(), cells }
    }

    /// With each pair of opposite cells as one more line, if the puzzle is paired. Takes a puzzle
    /// [with its opposites](Puzzle::with_opposites).
    pub(crate) fn with_pairs(puzzle: &Puzzle) -> Self {
        let mut remainder = Self::of(puzzle);
        let (blanks, sum) =
            (if puzzle.is_paired() { remainder.cells.len() } else { 0 }, puzzle.pair_sum());
        remainder.lines.extend((0..blanks / 2).map(|blank| (vec![blank, blanks - 1 - blank], sum)));
        remainder
    }

    /// For each blank cell, the lines through it.
    pub(crate) fn lines_of_cells(&self) -> Vec<Vec<usize>> {
        let mut lines_of = vec![Vec::new(); self.cells.len()];
        for (line, (cells, _)) in self.lines.iter().enumerate() {
            cells.iter().for_each(|&cell| lines_of[cell].push(line));
        }
        lines_of
    }
}
