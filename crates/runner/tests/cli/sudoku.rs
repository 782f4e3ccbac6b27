use crate::Desk;

const PUZZLE: &str = "12.4..1.2....3.1";
const SOLUTION: &str = "1234341221434321";

#[test]
fn each_puzzle_gets_one_line_and_contradictory_clues_are_named() {
    let input = format!("{PUZZLE}\n11..............\n{PUZZLE}\n");
    let ran = Desk::new().feed("sudoku -", input).exits(1).remarks("line 2: contradictory clues");
    assert_eq!(ran.out, format!("{SOLUTION}\nunsolved\n{SOLUTION}\n"));
}

#[test]
fn a_puzzle_without_a_solution_runs_out_of_time() {
    let ran = Desk::new().feed("sudoku - --time-limit 0.1", "12....3.........").exits(1);
    assert_eq!(ran.remarks("does not prove").out, "unsolved\n");
}

#[test]
fn counted_starts_all_run_and_report_their_share() {
    let desk = Desk::new();
    desk.feed("sudoku - --starts 6 --max-iterations 5000", PUZZLE)
        .exits(0)
        .remarks("6 of 6 starts");
    desk.feed("sudoku - --starts 6 --max-iterations 1", ".".repeat(81))
        .exits(1)
        .remarks("0 of 6 starts");
}

#[test]
fn the_answers_do_not_depend_on_the_threads() {
    let desk = Desk::new();
    let empty = format!("{}\n", ".".repeat(81)).repeat(5);
    let [one, many] =
        [1, 4].map(|n| desk.feed(&format!("sudoku - --threads {n}"), &empty).exits(0).out);
    assert_eq!((one.lines().count(), &one), (5, &many));
}

#[test]
fn other_methods_and_the_rank_formulation() {
    let desk = Desk::new();
    for option in ["--formulation rank", "--method reduced", "--method relaxed-0.5"] {
        assert_eq!(desk.feed(&format!("sudoku - {option}"), PUZZLE).exits(0).out.trim(), SOLUTION);
    }
    desk.feed("sudoku - --method r-sets-3 --starts 2", SOLUTION).remarks("of 2 starts");
    desk.feed("sudoku - --method damped", PUZZLE).exits(2).remarks("magic squares only");
    desk.feed("sudoku - --formulation rank", ".".repeat(625)).exits(2).remarks("limit of 16");
}
