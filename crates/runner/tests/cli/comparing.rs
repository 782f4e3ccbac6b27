//! The comparison of methods, and parts, pools and repeats of results.

use crate::Desk;
use std::collections::BTreeMap;

const RUN: &str = "--orders 4 --formulations integer --max-iterations 4000";

pub fn table(desk: &Desk, name: &str) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_path(desk.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

pub fn column(desk: &Desk, name: &str, column: &str) -> Vec<String> {
    table(desk, name).iter().map(|row| row[column].clone()).collect()
}

#[test]
fn restarts_decide_the_cost_and_rendering_again_gives_the_same_bytes() {
    let desk = Desk::new();
    desk.run(&format!("{RUN} --methods dr,reduced,exchange,r-sets-5 --starts 200 --out a"))
        .exits(0);
    assert_eq!(
        column(&desk, "a/methods.csv", "projections_per_iteration"),
        ["5.0", "2.0", "", "26.0"]
    );
    assert_eq!(column(&desk, "a/methods.csv", "engine"), ["fused", "general", "fused", "general"]);
    let end = |name| {
        Vec::from_iter(
            column(&desk, "a/methods.csv", name).iter().map(|x| x.parse::<f64>().unwrap()),
        )
    };
    assert!(end("iterations_high")[3] < end("iterations_low")[0]);
    assert_eq!(
        column(&desk, "a/pairs.csv", "work_unit"),
        ["projections", "seconds", "projections"]
    );
    assert_eq!(column(&desk, "a/pairs.csv", "cost_verdict")[0], "costs less");
    desk.run("report a --out b").exits(0);
    for file in [
        "methods.csv",
        "pairs.csv",
        "curves.csv",
        "methods.tex",
        "solved.svg",
        "profile.svg",
        "report.html",
    ] {
        let [a, b] = ["a", "b"].map(|folder| desk.read(&format!("{folder}/{file}")));
        assert!(a.len() > 400 && a == b, "{file}");
    }
}

#[test]
fn pairs_are_counted_at_equal_work_and_open_starts_give_no_verdict() {
    let desk = Desk::new();
    let rows = |cyclic: &str| {
        let row = |start| {
            format!(
                "integer,dr,3,{start},{start},solved,{},0.001,2 9 4 7 5 3 6 1 8\n",
                1 + start / 10 * 99
            ) + &format!("integer,cyclic,3,{start},{start},{cyclic},10,0.001,\n")
        };
        let header = "formulation,method,order,start,start_seed,status,iterations,seconds,square\n";
        header.to_owned() + &String::from_iter((0..12).map(row))
    };
    let names = ["work_limit", "only_baseline", "neither", "undecided", "p_exact", "verdict"];
    for (status, expected) in [
        ("iteration-limit", ["101.0", "10", "2", "0", "0.00195312", "solves fewer"]),
        ("open", ["", "0", "0", "12", "1.0", "no verdict"]),
    ] {
        desk.write("r.csv", rows(status));
        desk.run(&format!("report r.csv --out {status}")).exits(0);
        let pair = &table(&desk, &format!("{status}/pairs.csv"))[0];
        assert_eq!(names.map(|name| &*pair[name]), expected);
    }
    desk.run("report open --baseline cyclic").exits(0);
    assert_eq!(column(&desk, "open/pairs.csv", "baseline"), ["cyclic"]);
    desk.run("report open --baseline tuned").exits(2).remarks("no row has the method tuned");
}

#[test]
fn a_part_never_takes_a_row_from_its_source() {
    let desk = Desk::new();
    desk.run(&format!("{RUN} --methods dr,reduced,cyclic --starts 3 --out a")).exits(0);
    desk.run("report a --methods dr").exits(2).remarks("needs --out");
    desk.run("report a --methods dr --out a").exits(2).remarks("outside this part");
    desk.run("report a --orders 9 --out b").exits(2).remarks("no row");
    desk.run("report a --methods dr,cyclic --orders 4 --problems magic --out b").exits(0);
    assert_eq!((desk.rows("a").len(), desk.rows("b").len()), (9, 6));
    desk.run("report b").exits(0);
    assert_eq!(column(&desk, "b/methods.csv", "method"), ["dr", "cyclic"]);
}

#[test]
fn a_pool_counts_each_start_once_and_keeps_the_pairs() {
    let desk = Desk::new();
    for (seed, starts, out) in [(0, 4, "a"), (1, 3, "b"), (0, 2, "c")] {
        desk.run(&format!(
            "{RUN} --methods dr,relaxed-1 --seed {seed} --starts {starts} --out {out}"
        ))
        .exits(0);
    }
    desk.run("report a b --out p").exits(2).remarks("--pool");
    desk.run("report a b --pool --out a").exits(2).remarks("not pooled");
    desk.run("report a b c --pool --out p").exits(0);
    desk.run("report b p a --pool --out q").exits(0);
    desk.run("report q").exits(0);
    assert_eq!((desk.rows("p").len(), desk.rows("p")), (14, desk.rows("q")));
    assert_eq!(column(&desk, "q/pairs.csv", "only_method"), ["0"]);
    desk.run(&format!("{RUN} --out p")).exits(2).remarks("0, 1 (pooled)");
}

#[test]
fn a_manifest_runs_its_experiment_again() {
    let desk = Desk::new();
    desk.write("s.txt", "1200001020000301\n");
    let common = "--seed 7 --max-iterations 500 --no-trap-detection --out a";
    desk.run(&format!("--orders 4 --methods dr,cyclic --baseline cyclic --starts 2 {common}"))
        .exits(0);
    desk.run(&format!("--problems sudoku --instances s.txt --starts 3 {common}")).exits(0);
    std::fs::remove_file(desk.path("s.txt")).unwrap();
    desk.run("--config a/manifest.json --out b").exits(0);
    assert_eq!(desk.rows("a"), desk.rows("b"));
    assert_eq!(column(&desk, "b/pairs.csv", "baseline"), ["cyclic"; 2]);
    desk.run("--config a/manifest.json --problems sudoku --formulations binary --methods tuned,cyclic --out c").exits(0);
    assert_eq!(desk.rows("c").len(), 6);
}
