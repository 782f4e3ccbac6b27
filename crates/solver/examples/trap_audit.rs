//! Runs every start that is called trapped on to ten times its iterations, and fails if one is
//! then solved. Usage: `trap_audit [STARTS_A_CELL]`

use magic_solver::{Algorithm, Formulation, Method, Puzzle, Search, Status};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let starts: u64 = std::env::args().nth(1).map_or(Ok(1000), |text| text.parse())?;
    let integer = (4..=12).map(|order| (Formulation::Integer, order));
    let binary = (3..=5).map(|order| (Formulation::Binary, order));
    let mut all_wrong = 0;
    println!("formulation,order,starts,trapped,solved_later");
    for (formulation, order) in integer.chain(binary) {
        let puzzle = Puzzle::new(order)?;
        let algorithm = Algorithm::new(formulation, Method::DouglasRachford);
        let mut trapped = 0;
        let mut wrong = 0;
        for seed in 0..starts {
            let mut search = Search::new(&puzzle, algorithm, seed)?;
            if search.advance(u64::MAX) == Status::Trapped {
                let mut again = Search::new(&puzzle, algorithm.detect_traps(false), seed)?;
                trapped += 1;
                wrong += u32::from(again.advance(10 * search.iterations()) == Status::Solved);
            }
        }
        println!("{formulation},{order},{starts},{trapped},{wrong}");
        all_wrong += wrong;
    }
    if all_wrong > 0 {
        Err(format!("{all_wrong} starts were wrongly called trapped").into())
    } else {
        Ok(())
    }
}
