//! Random squares and puzzles, written as each tool writes them, and read back.

use super::tests::{cells, parse};
use magic_common::terminal::words::joined;
use magic_solver::{Algorithm, Formulation, Method, Puzzle};
use rand::{RngExt, SeedableRng};

/// The cells in row order, with 0 for a blank.
struct Square<'a> {
    cells: &'a [i64],
    order: usize,
}

impl Square<'_> {
    /// `row` gets the index and the joined entries of each row, for these columns.
    fn block(
        &self,
        columns: std::ops::Range<usize>,
        blank: &str,
        between: &str,
        row: impl Fn(usize, String) -> String,
    ) -> String {
        let entry = |&value: &i64| if value == 0 { blank.into() } else { value.to_string() };
        let rows = self
            .cells
            .chunks(self.order)
            .map(|cells| joined(cells[columns.clone()].iter().map(entry), between));
        rows.enumerate().map(|(index, entries)| row(index, entries)).collect()
    }

    fn rows(&self, blank: &str, between: &str, row: impl Fn(usize, String) -> String) -> String {
        self.block(0..self.order, blank, between, row)
    }

    fn wrapped(&self, block: impl Fn(std::ops::Range<usize>) -> String) -> String {
        (0..self.order).step_by(5).map(|first| block(first..self.order.min(first + 5))).collect()
    }

    fn forms(&self) -> Vec<String> {
        let n = self.order;
        let sum = n * (n * n + 1) / 2;
        let names = |name: fn(usize) -> String, between| joined((0..n).map(name), between);
        let plain = |blank, between| self.rows(blank, between, |_, row| row + "\n");
        let lists =
            |blank, between, end: &str| self.rows(blank, between, |_, row| format!("[{row}]{end}"));
        let column = |at: usize| {
            let cells =
                self.block(at..at + 1, "null", "", |index, cell| format!(",\"{index}\":{cell}"));
            format!("\"{at}\":{{{}}}", &cells[1..])
        };
        vec![
            plain(".", " "),
            plain("", ","),
            joined(self.cells, " "),
            // R: print, print of a data frame, write.csv, write.table
            self.wrapped(|columns| {
                let header = joined(columns.clone().map(|at| format!("[,{}]", at + 1)), " ");
                format!(
                    "     {header}\n{}",
                    self.block(columns, "NA", "  ", |at, row| format!(" [{},] {row}\n", at + 1))
                )
            }),
            self.wrapped(|columns| {
                let header = joined(columns.clone().map(|at| format!("V{}", at + 1)), " ");
                format!(
                    "  {header}\n{}",
                    self.block(columns, "NA", "  ", |at, row| format!("{} {row}\n", at + 1))
                )
            }),
            format!(
                "\"\",{}\n{}",
                names(|at| format!("\"V{}\"", at + 1), ","),
                self.rows("NA", ",", |at, row| format!("\"{}\",{row}\n", at + 1))
            ),
            format!(
                "{}\n{}",
                names(|at| format!("\"V{}\"", at + 1), " "),
                self.rows("NA", " ", |at, row| format!("\"{}\" {row}\n", at + 1))
            ),
            // pandas: print, to_csv with and without the index, to_markdown, to_json
            self.wrapped(|columns| {
                let header =
                    joined(columns.clone(), "  ") + if columns.end < n { "  \\" } else { "" };
                format!(
                    "   {header}\n{}\n",
                    self.block(columns, "NaN", "  ", |at, row| format!("{at}  {row}\n"))
                )
            }),
            format!(
                ",{}\n{}",
                joined(0..n, ","),
                self.rows("", ",", |at, row| format!("{at},{row}\n"))
            ),
            format!("{}\n{}", joined(0..n, ","), plain("", ",")),
            format!(
                "|    | {} |\n|---:{}|\n{}",
                joined(0..n, " | "),
                "|---:".repeat(n),
                self.rows("nan", " | ", |at, row| format!("| {at} | {row} |\n"))
            ),
            format!("{{{}}}", joined((0..n).map(column), ",")),
            // NumPy: repr and print
            format!(
                "array([{}], dtype=int32)",
                lists("nan", ", ", ",\n       ").trim_end_matches([',', '\n', ' '])
            ),
            format!("[{}]", lists("nan", " ", "\n ").trim_end()),
            // MATLAB and Octave: the display, and mat2str
            format!(
                "A =\n\n{}",
                self.wrapped(|columns| {
                    let title = match (columns.start + 1, columns.end) {
                        (first, last) if first == last => format!("Column {last}"),
                        (first, last) if first + 1 == last => format!("Columns {first} and {last}"),
                        (first, last) => format!("Columns {first} through {last}"),
                    };
                    format!(
                        " {title}:\n\n{}\n",
                        self.block(columns, "NaN", "   ", |_, row| format!("   {row}\n"))
                    )
                })
            ),
            format!("[{}]", self.rows("NaN", " ", |_, row| row + ";").trim_end_matches(';')),
            // Julia: a matrix and a data frame
            format!("{n}×{n} Matrix{{Union{{Missing, Int64}}}}:\n{}", plain("missing", "  ")),
            format!(
                "{n}×{n} DataFrame\n Row │ {}\n     │ {}\n─────┼─────\n{}",
                names(|at| format!("x{}", at + 1), "  "),
                "Int64  ".repeat(n),
                self.rows("missing", "  ", |at, row| format!("   {} │ {row}\n", at + 1))
            ),
            // LaTeX and MiniZinc
            format!(
                "\\[\n\\begin{{bmatrix}}\n{}\\end{{bmatrix}}\n\\]",
                self.rows("\\cdot", " & ", |_, row| row + " \\\\\n")
            ),
            format!(
                "\\begin{{tabular}}{{|*{{{n}}}{{c|}}}}\\hline\n{}\\end{{tabular}}",
                self.rows("", " & ", |_, row| row + " \\\\ \\hline\n")
            ),
            format!(
                "n = {n};\nsquare = [{}|];\n----------",
                self.rows("_", ", ", |_, row| format!("| {row}\n"))
            ),
            // Margins
            self.rows("?", " ", |_, row| format!("{row} = {sum}\n")),
            self.rows("", ";", |_, row| format!("{row};{sum}\n")) + &format!("{sum};").repeat(n),
        ]
    }
}

#[test]
fn every_form_reads_back_and_no_changed_entry_passes() {
    let mut random = rand_xoshiro::SplitMix64::seed_from_u64(13);
    for seed in 0..40 {
        let order = 3 + seed % 14;
        let puzzle = Puzzle::new(order).unwrap();
        let damped = Algorithm::new(Formulation::Integer, Method::Damped);
        let square = magic_solver::solve(&puzzle, damped, seed as u64, u64::MAX).unwrap().unwrap();
        let square = square.cells();
        let mut wrong = square.to_vec();
        wrong[random.random_range(0..order * order)] += random.random_range(1..20);
        let clues: Vec<i64> =
            square.iter().map(|&value| value * random.random_range(0..2)).collect();
        let [right, wrong, partial] =
            [square, &wrong, &clues].map(|cells| Square { cells, order }.forms());
        for ((right, wrong), partial) in right.iter().zip(&wrong).zip(&partial) {
            assert_eq!(cells(right, false), square, "{right}");
            assert_eq!(cells(partial, true), clues, "{partial}");
            let twice = parse(&format!("{right}\n\n{right}"), false)
                .unwrap_or_else(|error| panic!("{right}\n{error:#}"));
            assert!(twice.len() == 2 && twice.iter().all(|grid| grid.cells == square), "{right}");
            for text in [wrong.clone(), format!("{wrong}\n\n{right}"), format!("{right}\n{wrong}")]
            {
                let is_magic = |grid: &super::Grid| {
                    Puzzle::new(grid.order).unwrap().verify(&grid.cells).is_ok()
                };
                assert!(
                    !parse(&text, false).is_ok_and(|grids| grids.iter().all(is_magic)),
                    "{text}"
                );
            }
        }
    }
}
