use crate::{Desk, utf16};
use std::collections::HashSet;

#[test]
fn whatever_solve_prints_verify_reads() {
    let desk = Desk::new();
    for format in ["text", "csv", "json", "latex", "markdown"] {
        for (order, values, count) in
            [(1, "", 1), (3, "--values -4..4", 3), (4, "", 1), (12, "", 2)]
        {
            let printed =
                desk.run(&format!("solve {order} {values} --count {count} --format {format}"));
            let verdict = desk.feed(&format!("verify - {values}"), &printed.out).exits(0);
            assert_eq!(verdict.err, "", "{format}");
            if count == 1 {
                let again = desk.feed(&format!("complete - --format {format}"), &printed.out);
                assert_eq!(again.exits(0).out, printed.out);
            }
            assert_eq!(verdict.out.matches(&format!("magic: order {order},")).count(), count);
        }
    }
    assert_eq!(desk.run("solve 1").out, "1\n");
}

#[test]
fn one_seed_gives_one_answer_whatever_the_threads() {
    let desk = Desk::new();
    for line in [
        "solve 20",
        "solve 70 --count 5",
        "solve 5 --method exchange",
        "solve 6 --count 30",
        "solve 5 --method dr",
        "solve 4 --formulation binary",
        "solve 5 --formulation binary --method reduced",
    ] {
        let [one, many, other] = ["--threads 1", "--threads 5", "--seed 1"]
            .map(|option| desk.run(&format!("{line} {option}")).exits(0).out);
        assert!(one == many && one != other, "{line}");
    }
}

#[test]
fn json_names_the_method_and_counted_squares_differ() {
    let out = Desk::new().run("solve 70 --count 20 --format json --method AUTO").exits(0).out;
    let json: serde_json::Value = serde_json::from_str(&out).unwrap();
    assert_eq!(json["method"], "exchange");
    assert_eq!(json["squares"].as_array().unwrap().iter().collect::<HashSet<_>>().len(), 20);
}

#[test]
fn order_3_has_eight_squares_and_no_ninth() {
    let ran = Desk::new()
        .run("solve 3 --count 9")
        .exits(1)
        .remarks("only 8 distinct squares")
        .remarks("finds no more");
    assert_eq!(ran.out.trim_end().split("\n\n").collect::<HashSet<_>>().len(), 8);
}

#[test]
fn a_spreadsheets_puzzle_is_completed_by_every_kind_of_search() {
    let desk = Desk::new();
    desk.write("puzzle.csv", utf16("My puzzle;;\r\n4,0;;\r\n;0;7\r\n;;\r\n"));
    for option in ["", "--method dr", "--formulation binary"] {
        assert_eq!(
            desk.run(&format!("complete puzzle.csv {option}")).exits(0).out,
            "4 9 2\n3 5 7\n8 1 6\n"
        );
    }
}

#[test]
fn zero_is_a_clue_when_it_is_among_the_values() {
    let ran = Desk::new().feed("complete - --values 0..8", "3 . .\n. . .\n. 0 .").exits(0);
    assert_eq!(ran.out, "3 8 1\n2 4 6\n7 0 5\n");
}

#[test]
fn impossible_and_not_found_exit_1_and_bad_input_exits_2() {
    let desk = Desk::new();
    desk.run("solve 2").exits(1).remarks("order 2");
    desk.run("solve 3 --values 1..8,10").exits(1).remarks("add up to 46");
    desk.feed("complete -", "3 2\n1 1 4\n1 1 2").exits(1).remarks("two values");
    desk.run("solve 3 --values 1..8,12 --method damped --time-limit 0.2")
        .exits(1)
        .remarks("does not prove");
    desk.run("solve 3 --values 1..8,12").exits(1).remarks("Impossible: a search of all cases");
    desk.run("solve 3 --values 1..8").exits(2).remarks("needs 9 values");
    desk.run("solve 100000").exits(2).remarks("limit");
    desk.feed("complete -", "1 . .\n. oops .\n. . .").exits(2).remarks("line 2, column 3");
    std::fs::File::create(desk.path("huge")).unwrap().set_len(1 << 30).unwrap();
    desk.run("verify huge").exits(2).remarks("limit of 100 MB");
}

#[test]
fn verify_tells_a_semi_magic_square_from_a_wrong_one() {
    let desk = Desk::new();
    let semi = desk.feed("verify -", "5 7 3\n1 6 8\n9 2 4").exits(1).out;
    assert!(
        semi.contains("semi-magic") && semi.ends_with("\n  the anti-diagonal sums to 18, not 15\n")
    );
    let fives = desk.feed("verify -", "5 5 5\n5 5 5\n5 5 5").exits(1).out;
    assert!(
        !fives.contains("semi")
            && fives.contains("5 is repeated")
            && fives.contains("9 is missing")
    );
}
