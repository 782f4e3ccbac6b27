//! What the comparison of methods may claim, on records that are made up for each case.

use crate::comparing::{column, table};
use crate::{Desk, in_repository};
use std::collections::BTreeMap;

const HEADER: &str = "formulation,method,order,start,start_seed,status,iterations,seconds,square\n";

/// Rows of integer order 3. Each start has a status and its iterations, of `pace` seconds each.
pub fn rows(
    method: &str,
    pace: f64,
    starts: impl IntoIterator<Item = (&'static str, u64)>,
) -> String {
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
pub fn solved_near(iterations: u64) -> impl Iterator<Item = (&'static str, u64)> {
    (0..200).map(move |start| ("solved", iterations + start % 7))
}

/// Renders the rows into the folder `a`, and gives what is printed, on one line.
pub fn report(desk: &Desk, rows: &[String]) -> String {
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
fn an_open_start_hides_a_verdict_only_if_more_work_could_change_it() {
    let desk = Desk::new();
    let quick = rows("dr", 1e-6, solved_near(10));
    let slow = rows("relaxed-0.5", 1e-6, solved_near(100).chain([("open", 50)]));
    let printed = report(&desk, &[quick.clone(), slow]);
    assert!(printed.contains("cut short from iteration 50 (open start)"), "{printed}");
    assert!(printed.contains("dr needs the fewest projections at integer order 3."), "{printed}");
    assert_eq!(column(&desk, "a/pairs.csv", "cost_verdict"), ["costs more"]);
    assert_eq!(column(&desk, "a/methods.csv", "capped_at"), ["", "50"]);

    let printed = report(&desk, &[quick, rows("relaxed-0.5", 1e-6, [("open", 8); 200])]);
    let sentence = "relaxed-0.5 cannot be ranked beside dr at integer order 3. Finish the run.";
    assert!(printed.contains(sentence) && !printed.contains(['★', '≈']), "{printed}");
    assert_eq!(column(&desk, "a/pairs.csv", "no_verdict_because"), ["too little was run"]);
}

#[test]
fn a_star_needs_a_verdict_against_a_method_without_a_solution_too() {
    let desk = Desk::new();
    let methods = [rows("dr", 1e-6, solved_near(100)), rows("relaxed-0.5", 1e-6, solved_near(900))];
    for (stop, advice) in [("iteration-limit", "--max-iterations"), ("time-limit", "--time-limit")]
    {
        let hidden = rows("cyclic", 1e-6, [(stop, 5); 200]);
        let printed = report(&desk, &[methods.concat(), hidden]);
        assert!(!printed.contains(['★', '≈']), "{printed}");
        assert!(printed.contains("Of the methods that can be ranked, dr needs"), "{printed}");
        assert!(printed.contains(&format!("Raise {advice}.")), "{printed}");
    }
    let beaten = rows("cyclic", 1e-6, [("iteration-limit", 1000); 10]);
    let printed = report(&desk, &[methods.concat(), beaten]);
    assert!(printed.contains("★ 5") && printed.contains("> 27.1 k"), "{printed}");
    assert_eq!(column(&desk, "a/methods.csv", "iterations_interval")[1], "lower bound");
    assert_eq!(column(&desk, "a/methods.csv", "iterations_low")[1], "2710.85");
}

#[test]
fn a_tie_says_so_and_only_the_marks_that_are_shown_are_explained() {
    let desk = Desk::new();
    let alike = ["dr", "relaxed-1"].map(|method| rows(method, 1e-6, [("solved", 1); 3000]));
    let printed = report(&desk, &alike);
    assert!(printed.contains("dr and relaxed-1 cannot be told apart at integer order 3. More"));
    assert!(printed.contains("≈ 5  (4.99–5.01)"), "{printed}");
    assert!(!printed.contains(['★', '>']) && !printed.contains("fused"), "{printed}");
    assert_eq!(column(&desk, "a/pairs.csv", "no_verdict_because"), ["cannot be told apart"]);
}

#[test]
fn with_fewer_than_five_solutions_there_is_an_interval_and_no_estimate() {
    let desk = Desk::new();
    for (solutions, has_an_estimate) in [(4, false), (5, true)] {
        let few = rows("dr", 1e-6, solved_near(100).take(solutions));
        let printed = report(&desk, &[few, rows("relaxed-1", 1e-6, solved_near(100))]);
        assert_eq!(!printed.contains("?  ("), has_an_estimate, "{printed}");
        assert_eq!(desk.read("a/curves.csv").contains(",dr,projections,1.0,1.0,"), has_an_estimate);
        assert_eq!(
            column(&desk, "a/methods.csv", "solved_within_cutoff")[0],
            solutions.to_string()
        );
    }
}

#[test]
fn a_case_that_has_not_begun_is_called_so() {
    let ran = Desk::new().run("--orders 5 --methods dr,reduced --budget 0").exits(0);
    assert!(ran.out.contains("no start has begun at integer order 5"), "{}", ran.out);
}

#[test]
fn the_lower_limit_of_a_pooled_folder_is_named() {
    let desk = Desk::new();
    let run = "--orders 5 --formulations integer --methods dr,reduced --starts 20";
    desk.run(&format!("{run} --max-iterations 50 --out short")).exits(0);
    desk.run(&format!("{run} --max-iterations 5000 --seed 1 --out long")).exits(0);
    let printed = desk.run("report short long --pool --out a").exits(0).out;
    assert!(printed.contains("cut short from iteration 50 (lower limit)"), "{printed}");
    assert_eq!(column(&desk, "a/methods.csv", "capped_by"), ["lower limit"; 2]);
}

#[test]
fn seconds_get_a_mark_only_past_the_noise_and_on_one_cpu() {
    let desk = Desk::new();
    let seconds_have_a_mark = || {
        let latex = desk.read("a/methods.tex");
        latex[latex.find("tab:seconds").unwrap()..].contains(r"\textbf")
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
fn a_start_that_costs_nothing_stays_in_the_profile() {
    let desk = Desk::new();
    report(
        &desk,
        &[rows("dr", 0.0, [("solved", 0); 9]), rows("relaxed-1", 0.0, [("solved", 4); 9])],
    );
    assert_eq!(column(&desk, "a/methods.csv", "iterations_per_solution"), ["1.0", "4.0"]);
    let curves = desk.read("a/curves.csv");
    assert!(curves.contains(",relaxed-1,projections,20.0,1.0,true"), "{curves}");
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
        assert!(desk.read("a/report.html").contains(&format!("panels/{name}.tex")));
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

/// Twelve different Sudoku of order 4, one in each line.
fn sudokus() -> Vec<String> {
    let puzzle = |index: usize| {
        let mut cells = ['0'; 16];
        cells[index] = '1';
        String::from_iter(cells) + "\n"
    };
    (0..12).map(puzzle).collect()
}

/// Runs `line` into the folder `a`, and gives each row the status and the iterations that `outcome`
/// makes of its method, its instance and its start. Gives what `report` then prints, on one line.
fn with_outcomes(
    desk: &Desk,
    line: &str,
    outcome: impl Fn(&str, u64, u64) -> (&'static str, u64),
) -> String {
    desk.run(&format!("--problems sudoku {line} --out a")).exits(0);
    let rows = table(desk, "a/records.csv");
    let mut instances = Vec::from_iter(rows.iter().map(|row| row["instance"].clone()));
    instances.sort();
    instances.dedup();
    let square = |instance: &str| {
        let is_it =
            |row: &&BTreeMap<_, String>| row["instance"] == instance && row["status"] == "solved";
        rows.iter().find(is_it).unwrap()["square"].clone()
    };
    let mut text = HEADER.replace('\n', ",problem,instance\n");
    for row in &rows {
        let [method, start, seed, instance] =
            ["method", "start", "start_seed", "instance"].map(|name| &row[name]);
        let index = instances.binary_search(instance).unwrap() as u64;
        let (status, iterations) = outcome(method, index, start.parse().unwrap());
        let seconds = iterations as f64 * 1e-6;
        let square = if status == "solved" { square(instance) } else { String::new() };
        text += &format!(
            "binary,{method},4,{start},{seed},{status},{iterations},{seconds},{square},sudoku,\
             {instance}\n"
        );
    }
    desk.write("a/records.csv", text);
    desk.run("report a").exits(0).out.replace('\n', " ")
}

const ON_A_FILE: &str = "--instances s.txt --methods dr,relaxed-1 --max-iterations 5000";

#[test]
fn a_file_costs_its_median_and_a_few_long_starts_do_not_make_a_false_bound() {
    let desk = Desk::new();
    desk.write("s.txt", sudokus().concat());
    let printed =
        with_outcomes(&desk, &format!("{ON_A_FILE} --starts 3"), |method, index, start| {
            match (method, start) {
                ("dr", 0) => ("iteration-limit", 5000),
                ("dr", _) => ("solved", 180 + index),
                _ => ("solved", 2000 + index),
            }
        });
    let row = &table(&desk, "a/methods.csv")[0];
    let median = ["iterations_median", "iterations_median_low", "iterations_median_high"];
    assert_eq!(median.map(|name| &*row[name]), ["185.0", "182.0", "189.0"]);
    assert_eq!((&*row["iterations_interval"], &*row["cutoff"]), ("lower bound", ""));
    let sentence = "dr is quicker on most starts, and relaxed-1 solves more of them";
    assert!(printed.contains(sentence) && !printed.contains("restarts"), "{printed}");
    assert!(column(&desk, "a/pairs.csv", "no_verdict_because")[0].starts_with("a trade-off"));
}

#[test]
fn an_unfinished_file_is_compared_on_the_instances_that_both_have_begun() {
    let desk = Desk::new();
    desk.write("s.txt", sudokus().concat());
    let printed =
        with_outcomes(&desk, &format!("{ON_A_FILE} --starts 2"), |method, index, _| match method {
            "dr" => ("solved", 10 << index.min(8)),
            _ if index < 8 => ("solved", 30 << index),
            _ => ("open", 0),
        });
    assert!(printed.contains("8 of 12 instances begun"), "{printed}");
    let pair = &table(&desk, "a/pairs.csv")[0];
    let fields = ["instances", "cost_ratio", "cost_verdict"].map(|name| &*pair[name]);
    assert_eq!(fields, ["8", "3.0", "costs more"]);
    assert!(desk.read("a/report.html").contains("on the 8 instances that both have begun"));
}

#[test]
fn fewer_than_six_instances_are_shown_one_by_one() {
    let outcome = |method: &str, index: u64, _| match method {
        "dr" => ("solved", 10 + index),
        _ => ("iteration-limit", 5000),
    };
    let desk = Desk::new();
    desk.write("s.txt", sudokus()[..2].concat());
    desk.write("t.txt", &sudokus()[2]);
    let line = "--instances s.txt t.txt --methods dr,relaxed-1 --max-iterations 5000 --starts 9";
    let printed = with_outcomes(&desk, line, outcome);
    assert_eq!(column(&desk, "a/pairs.csv", "instance"), ["s.txt:1", "s.txt:2", "t.txt"]);
    assert!(printed.contains("For one solution, dr needs") && !printed.contains('≈'), "{printed}");

    let desk = Desk::new();
    desk.write("s.txt", sudokus()[..5].concat());
    desk.write("t.txt", &sudokus()[5]);
    let printed = with_outcomes(&desk, line, outcome);
    assert_eq!(column(&desk, "a/pairs.csv", "instance").last().unwrap(), "all files");
    assert!(printed.contains("On most instances, dr needs"), "{printed}");
}
