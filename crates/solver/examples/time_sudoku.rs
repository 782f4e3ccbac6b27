//! Prints the nanoseconds per iteration on a Sudoku, for `scripts/benchmark.py`.
//! Usage: `time_sudoku PUZZLE SECONDS FORMULATION METHOD`

use magic_solver::{Status, Sudoku, SudokuSearch};
use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, puzzle, seconds, formulation, method] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: time_sudoku PUZZLE SECONDS FORMULATION METHOD".into());
    };
    let sudoku = Sudoku::new(puzzle.chars().map(|c| c.to_digit(10).unwrap_or(0) as u8).collect())?;
    let seconds = seconds.parse()?;
    let began = Instant::now();
    let mut iterations = 0;
    let running = || began.elapsed().as_secs_f64() < seconds;
    for seed in (0..).take_while(|_| running()) {
        let mut search =
            SudokuSearch::with_method(&sudoku, formulation.parse()?, method.parse()?, seed)?;
        while search.advance(20) == Status::Running && running() {}
        iterations += search.iterations();
    }
    println!("{:.0}", began.elapsed().as_secs_f64() * 1e9 / iterations as f64);
    Ok(())
}
