//! Prints the nanoseconds per iteration of one kernel, for `scripts/benchmark.py`.
//!
//! Usage: `time_iterations FORMULATION ORDER KERNEL SECONDS [METHOD] [no-traps]`
//!
//! It follows the real trajectories of seeds 0, 1, …, with their setup and the stop test.

use magic_solver::{Algorithm, Method, Puzzle, Search, Status};
use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [formulation, order, kernel, seconds, rest @ ..] = &arguments[..] else {
        return Err(
            "usage: time_iterations FORMULATION ORDER KERNEL SECONDS [METHOD] [no-traps]".into()
        );
    };
    let puzzle = Puzzle::new(order.parse()?)?;
    let seconds = seconds.parse()?;
    let (no_traps, method): (Vec<_>, Vec<_>) = rest.iter().partition(|word| *word == "no-traps");
    let method: Method = method.first().map_or("dr", |name| name).parse()?;
    let algorithm = Algorithm::new(formulation.parse()?, method)
        .kernel(kernel.parse()?)
        .detect_traps(no_traps.is_empty());

    let began = Instant::now();
    let running = || began.elapsed().as_secs_f64() < seconds;
    let mut iterations = 0;
    for seed in (0..).take_while(|_| running()) {
        let mut search = Search::new(&puzzle, algorithm, seed)?;
        while search.advance(1 + search.iterations() / 8) == Status::Running && running() {}
        iterations += search.iterations();
    }
    println!("{:.1}", began.elapsed().as_secs_f64() * 1e9 / iterations as f64);
    Ok(())
}
