//! Time limits and closed pipes. Each command here would otherwise run for a minute or more.

use crate::Desk;
use std::io::Read;

#[test]
fn a_time_limit_holds_in_the_set_up_and_within_an_iteration() {
    let desk = Desk::new();
    desk.run("solve 1000 --method r-sets-100 --time-limit 0.3").exits(1).remarks("(0 iterations)");
    desk.run("solve 499 --kind pandiagonal --time-limit 0.1").exits(1).remarks("(0 iterations)");
    let line = "--orders 1000 --formulations integer --methods r-sets-100 --starts 1";
    desk.run(&format!("{line} --time-limit 0.3 --out a")).exits(0);
    desk.run(&format!("{line} --budget 0.3 --out b")).exits(0);
    assert_eq!((desk.count("a", "time-limit,0"), desk.count("b", "open,0")), (1, 1));
}

#[test]
fn the_work_ends_when_its_reader_leaves() {
    let desk = Desk::new();
    desk.write("hard.txt", format!("{}\n12....3.........\n", ".".repeat(16)));
    let mut cases = vec![("solve 5 --all", 0), ("solve 30 --count 10000 --method damped", 0)];
    // Windows shows a closed pipe only at a write, and this search writes nothing more.
    if cfg!(unix) {
        cases.push(("sudoku hard.txt", 130));
    }
    for (line, exit) in cases {
        let mut child = desk.command(&format!("{line} --time-limit 10m")).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let ran = crate::Ran::from(child.wait_with_output().unwrap()).exits(exit);
        assert!(!ran.err.contains("10 min"), "{}", ran.err);
    }
}

#[test]
fn asking_for_more_squares_than_exist_ends_with_their_number() {
    let desk = Desk::new();
    let ran =
        desk.run("solve 4 --count 7041").exits(1).remarks("only 7040 distinct").remarks("no more.");
    assert_eq!(desk.run("solve 4 --count 7040 --threads 1").exits(0).out, ran.out);
}
