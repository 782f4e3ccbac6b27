//! What the comparison of methods may claim, on records that are made up for each case.

use crate::comparing::{column, table};
use crate::{Desk, in_repository};

const HEADER: &str = "formulation,method,order,start,start_seed,status,iterations,seconds,square\n";

/// Rows of integer order 3. Each start has a status and its iterations, of `pace` seconds each.
fn rows(method: &str, pace: f64, starts: impl IntoIterator<Item = (&'static str, u64)>) -> String {
    let mut rows = String::new();
    for (start, (status, iterations)) in starts.into_iter().enumerate() {
        let square = if status == "solved" { "2 9 4 7 5 3 6 1 8" } else { "" };
        let seconds = pace * iterations as f64;
        rows += &format!(
            "integer,{method},3,{start},{start},{status},{iterations},{seconds},{square}\n"
        );
    }
    rows
}

/// 200 starts that are all solved after about so many iterations.
fn solved_near(iterations: u64) -> impl Iterator<Item = (&'static str, u64)> {
    (0..200).map(move |start| ("solved", iterations + start % 7))
}

/// Renders the rows into the folder `a`, and gives what is printed, on one line.
fn report(desk: &Desk, rows: &[String]) -> String {
    let _ = std::fs::remove_dir_all(desk.path("a"));
    desk.write("r.csv", HEADER.to_owned() + &rows.concat());
    desk.run("report r.csv --out a").exits(0).out.replace('\n', " ")
}

#[test]
fn two_early_solutions_give_the_cost_of_the_published_alternating_method() {
    let desk = Desk::new();
    desk.copy_in(&in_repository("results/methods"), "all");
    desk.run("report all --methods alternating --orders 4 --formulations integer --out a").exits(0);
    let row = &table(&desk, "a/methods.csv")[0];
    let cost = ["iterations_per_solution", "iterations_low", "iterations_high"];
    assert_eq!(cost.map(|name| row[name].parse::<f64>().unwrap().round()), [199.0, 47.0, 2658.0]);
    assert_eq!(row["iterations_interval"], "gamma");
}

#[test]
fn no_verdict_goes_against_a_method_that_an_open_start_caps() {
    let desk = Desk::new();
    let quick = rows("dr", 1e-6, solved_near(10));
    let printed = report(&desk, &[quick.clone(), rows("relaxed-0.5", 1e-6, solved_near(100))]);
    assert!(printed.contains("dr needs the fewest projections at integer order 3."), "{printed}");
    assert_eq!(column(&desk, "a/pairs.csv", "cost_verdict"), ["costs more"]);

    let capped = rows("relaxed-0.5", 1e-6, solved_near(100).chain([("open", 500)]));
    let printed = report(&desk, &[quick, capped]);
    assert!(printed.contains("cut-off capped at 500 by an open start"), "{printed}");
    assert!(printed.contains("dr and relaxed-0.5 could not be told apart"), "{printed}");
    assert_eq!(column(&desk, "a/pairs.csv", "cost_verdict"), ["no verdict"]);
    assert_eq!(column(&desk, "a/methods.csv", "capped_at"), ["", "500"]);
    assert!(!desk.read("a/report.html").contains("<b>★"));
}

#[test]
fn a_lower_bound_is_printed_only_where_it_is_one() {
    let desk = Desk::new();
    let hidden = rows("dr", 1e-6, solved_near(100).chain([("open", 5)]));
    let unsolved = rows("cyclic", 1e-6, [("iteration-limit", 1000); 10]);
    let printed = report(&desk, &[hidden, unsolved]);
    assert_eq!(column(&desk, "a/methods.csv", "iterations_interval"), ["capped", "lower bound"]);
    assert_eq!(column(&desk, "a/methods.csv", "iterations_low"), ["", "2710.85"]);
    assert!(printed.contains("not known") && printed.contains("> 27.1 k"), "{printed}");
    assert!(printed.contains("only dr found solutions"), "{printed}");
}

#[test]
fn the_lower_limit_of_a_pooled_folder_is_named_as_a_cap() {
    let desk = Desk::new();
    let run = "--orders 5 --formulations integer --methods dr,reduced --starts 20";
    desk.run(&format!("{run} --max-iterations 50 --out short")).exits(0);
    desk.run(&format!("{run} --max-iterations 5000 --seed 1 --out long")).exits(0);
    let printed = desk.run("report short long --pool --out a").exits(0).out;
    assert!(printed.contains("cut-off capped at 50 by a lower limit in the pool"), "{printed}");
    assert_eq!(column(&desk, "a/methods.csv", "capped_by"), ["lower limit"; 2]);
}

#[test]
fn seconds_get_a_mark_only_past_the_noise_and_on_one_cpu() {
    let desk = Desk::new();
    let seconds_have_a_mark = || {
        let latex = desk.read("a/methods.tex");
        latex[latex.find("tab:projections").unwrap()..].contains(r"\textbf")
    };
    for (pace, verdict) in [(1.4e-6, "no verdict"), (1.7e-6, "costs more")] {
        let slower = rows("relaxed-1", pace, solved_near(100));
        report(&desk, &[rows("dr", 1e-6, solved_near(100)), slower]);
        assert_eq!(column(&desk, "a/pairs.csv", "seconds_verdict"), [verdict]);
        assert_eq!(seconds_have_a_mark(), verdict == "costs more");
    }

    let run = "--orders 3 --formulations integer --methods dr,relaxed-1 --starts 200 --out b";
    desk.run(run).exits(0);
    let mut manifest: serde_json::Value =
        serde_json::from_str(&desk.read("b/manifest.json")).unwrap();
    let mut other = manifest["runs"][0].clone();
    other["cpu"] = "another".into();
    manifest["runs"].as_array_mut().unwrap().push(other);
    desk.write("b/manifest.json", manifest.to_string());
    let slow = |row: &str| {
        let mut fields = Vec::from_iter(row.split(','));
        fields[7] = if fields[1] == "relaxed-1" { "1" } else { fields[7] };
        fields.join(",") + "\n"
    };
    desk.write("b/records.csv", String::from_iter(desk.read("b/records.csv").lines().map(slow)));
    desk.run("report b").exits(0);
    let pair = &table(&desk, "b/pairs.csv")[0];
    assert!(pair["seconds_ratio_low"].parse::<f64>().unwrap() > 2.0);
    assert_eq!(pair["seconds_verdict"], "no verdict");
}

#[test]
fn a_start_solved_at_iteration_0_costs_one_iteration_in_the_profile() {
    let desk = Desk::new();
    report(
        &desk,
        &[rows("dr", 0.0, [("solved", 0); 9]), rows("relaxed-1", 0.0, [("solved", 4); 9])],
    );
    assert_eq!(column(&desk, "a/methods.csv", "iterations_per_solution"), ["1.0", "4.0"]);
    let curves = desk.read("a/curves.csv");
    assert!(curves.contains(",relaxed-1,projections,4.0,1.0,true"), "{curves}");
}

#[test]
fn an_unfinished_file_is_compared_on_the_instances_that_both_have_begun() {
    let desk = Desk::new();
    let easy = "124334212134431.\n.243342121344312\n";
    desk.write("s.txt", format!("{easy}1000000000000002\n2000000000000001\n3000000000000001\n"));
    desk.run("--problems sudoku --instances s.txt --methods dr,relaxed-1 --starts 20 --out a")
        .exits(0);
    let is_easy = |row: &str| row.contains("s.txt:1,") || row.contains("s.txt:2,");
    let is_left = |row: &&str| !row.contains("relaxed-1") || is_easy(row);
    let records = desk.read("a/records.csv");
    desk.write("a/records.csv", Vec::from_iter(records.lines().filter(is_left)).join("\n") + "\n");
    let printed = desk.run("report a").exits(0).out;
    assert!(printed.contains("2 of 5 instances begun"), "{printed}");
    let pair = &table(&desk, "a/pairs.csv")[0];
    let fields = ["instances", "cost_ratio", "cost_verdict"].map(|name| &*pair[name]);
    assert_eq!(fields, ["2", "1.0", "no verdict"]);
    assert!(desk.read("a/report.html").contains("on the 2 instances that both have begun"));
}

#[test]
fn ten_methods_fit_the_terminal_which_ends_with_the_answer_and_the_page() {
    let desk = Desk::new();
    let ten = "dr,damped,cyclic,alternating,reduced,exchange,relaxed-0.5,tuned,r-sets-3,r-sets-5";
    let ran =
        desk.run(&format!("--orders 3 --methods {ten} --max-iterations 500 --out a")).exits(0);
    for line in ran.out.lines().chain(ran.err.lines()) {
        assert!(line.chars().count() <= 100, "{line}");
    }
    let (_, ending) = ran.out.rsplit_once("\n\n").unwrap();
    let (answer, page) = ending.trim_end().rsplit_once('\n').unwrap();
    assert!(page.ends_with("report.html") && answer.contains("order 3"), "{ending}");
    let opening = answer.replace('\n', " ");
    let opening = opening.split(". ").next().unwrap();
    assert!(desk.read("a/report.html").contains(&format!("\"verdict\"><p>{opening}")), "{opening}");
    for name in ["solved-4", "profile-4"] {
        assert!(desk.read(&format!("a/panels/{name}.svg")).starts_with("<svg"));
        let png = std::fs::read(desk.path(&format!("a/panels/{name}.png"))).unwrap();
        assert_eq!(png[16..20], 2000u32.to_be_bytes());
    }
}

#[test]
fn what_says_nothing_is_left_out_and_every_run_names_its_page() {
    let desk = Desk::new();
    let ran = desk.run("--orders 3 --formulations integer --starts 2 --out a").exits(0);
    assert!(!ran.out.contains("Binary") && ran.err.contains("report.html"), "{}", ran.out);

    let begun = |order, iterations| format!("binary,dr,{order},0,0,open,{iterations},1,\n");
    report(&desk, &[begun(7, 50_000), begun(13, 9)]);
    let figure = desk.read("a/figure11.svg");
    assert!(figure.contains("\n7\n") && !figure.contains("\n13\n") && figure.contains("7, 13"));
}
