//! The options that change only the report.

use crate::Desk;
use crate::comparing::column;
use crate::verdicts::{report, rows, solved_near};

#[test]
fn the_measure_decides_the_winner_and_leaves_the_folder_as_it_is() {
    let desk = Desk::new();
    // An iteration of dr makes 5 projections, and one of reduced 2.
    report(&desk, &[rows("dr", 1e-6, solved_near(100)), rows("reduced", 4e-6, solved_near(150))]);
    let pairs = desk.read("a/pairs.csv");
    for (measure, sentence, verdict) in [
        ("iterations", "dr needs the fewest iterations", "costs more"),
        ("seconds", "dr needs the least time", "costs more"),
        ("projections", "reduced needs the fewest projections", "costs less"),
    ] {
        let printed = desk.run(&format!("report a --measure {measure}")).exits(0).out;
        assert!(printed.contains(sentence), "{printed}");
        assert_eq!(column(&desk, "a/pairs.csv", "work_unit"), [measure]);
        assert_eq!(column(&desk, "a/pairs.csv", "cost_verdict"), [verdict]);
        assert!(desk.read("a/profile.svg").contains(&format!("over the best, in {measure}")));
    }
    desk.run("report a --measure iterations").exits(0);
    desk.run("report a").exits(0);
    assert_eq!(desk.read("a/pairs.csv"), pairs);
    desk.run("report a --measure calls").exits(2).remarks("iterations, projections, seconds");
}

#[test]
fn a_method_without_projections_is_named_wherever_it_is_missing() {
    let desk = Desk::new();
    let run =
        "--orders 3..5 --formulations integer --methods dr,damped,exchange --starts 9 --out a";
    let printed = desk.run(&format!("{run} --max-iterations 500")).exits(0).out;
    assert!(printed.contains("--measure iterations"), "{printed}");
    for file in ["solved.svg", "profile.svg", "sweeps.svg", "report.html"] {
        assert!(desk.read(&format!("a/{file}")).contains("exchange calls no set"), "{file}");
    }
    desk.run("report a --measure iterations").exits(0);
    assert!(!desk.read("a/report.html").contains("calls no set"));
    assert!(column(&desk, "a/sweeps.csv", "curve").contains(&"exchange".into()));
    assert_eq!(column(&desk, "a/sweeps.csv", "unit"), ["iterations"; 9]);
}

/// A quarter of its starts are solved at once, and the others never.
fn lucky() -> String {
    let start = |start| if start % 4 == 0 { ("solved", 2) } else { ("iteration-limit", 1000) };
    rows("relaxed-1", 1e-6, (0..200).map(start))
}

#[test]
fn without_restarts_a_method_that_is_seldom_solved_loses() {
    let desk = Desk::new();
    report(&desk, &[rows("dr", 1e-6, solved_near(100)), lucky()]);
    assert_eq!(column(&desk, "a/pairs.csv", "cost_verdict"), ["costs less"]);
    let printed = desk.run("report a --no-restarts").exits(0).out;
    assert!(printed.contains("On most starts, dr needs the fewest projections"), "{printed}");
    assert_eq!(column(&desk, "a/pairs.csv", "cost_verdict"), ["costs more"]);
    assert_eq!(column(&desk, "a/methods.csv", "iterations_median"), ["103.0", ""]);
}

#[test]
fn the_options_reach_the_finishing_command_and_the_report_job() {
    let desk = Desk::new();
    desk.write("c.toml", "orders = 5\nmeasure = 'iterations'\nno-restarts = true\n");
    desk.run("--config c.toml --budget 0").exits(0).remarks("--measure iterations --no-restarts");
    let scripts = desk.run("submit --config c.toml --shards 2 --dry-run --out b").exits(0).out;
    assert!(scripts.contains("--carry-on --measure iterations --no-restarts"), "{scripts}");
}

#[test]
fn a_winner_that_solves_fewer_starts_is_named_with_its_cutoff() {
    let printed = report(&Desk::new(), &[rows("dr", 1e-6, solved_near(100)), lucky()]);
    let clause = "relaxed-1 solves fewer starts than dr (50 of 200, against 200 of 200) and is cut \
                  off after 2 iterations";
    assert!(printed.contains(clause) && printed.contains("give --no-restarts"), "{printed}");
}

#[test]
fn a_method_without_an_estimate_is_never_called_the_cheapest() {
    let desk = Desk::new();
    let few = rows("dr", 1e-6, solved_near(10).take(4));
    let printed = report(&desk, &[few, rows("relaxed-1", 1e-6, solved_near(9000))]);
    assert_eq!(column(&desk, "a/pairs.csv", "cost_verdict"), ["costs more"]);
    assert!(printed.contains("dr has too few solutions for an estimate"), "{printed}");
    assert!(!printed.contains("fewest") && !printed.contains('★'), "{printed}");
}

#[test]
fn labels_rename_in_all_outputs_and_latex_reaches_only_the_tex_files() {
    let desk = Desk::new();
    desk.write("c.toml", "[label]\nrelaxed = 'R & $D'\norder = 'n'\nL = 'step'\n");
    let run = "--config c.toml --orders 3..5 --formulations integer --starts 6 --max-iterations 300 \
               --methods dr,relaxed-[0.5,1,1.5] --out a";
    let printed = desk.run(&format!(r"{run} --latex-label 'dr=$T_\lambda$'")).exits(0).out;
    assert!(printed.contains("R & $D") && !printed.contains("relaxed"), "{printed}");
    for name in ["methods", "intervals", "overall", "iterations", "table1", "panels/solved-1"] {
        let latex = desk.read(&format!("a/{name}.tex"));
        assert!(latex.contains(r"{$T_\lambda$}") && latex.contains(r"R \& \$D"), "{latex}");
        assert!(!latex.contains("Order") && !latex.contains("U+"), "{latex}");
    }
    assert!(desk.read("a/panels/sweeps-1.tex").contains("xlabel={step}"));
    assert!(desk.read("a/solved.svg").contains("R &amp; $D (step=0.5)"));
    for name in ["manifest.json", "report.html", "solved.svg", "curves.csv", "table1.md"] {
        assert!(!desk.read(&format!("a/{name}")).contains("lambda"), "{name}");
    }
    assert_eq!(column(&desk, "a/methods.csv", "method")[1], "relaxed-0.5");
    desk.run("report a").exits(0);
    assert!(!desk.read("a/methods.tex").contains("lambda"));
}

#[test]
fn a_label_that_is_wrong_or_has_no_effect_is_named() {
    let desk = Desk::new();
    report(&desk, &[rows("dr", 1e-6, solved_near(100)), lucky()]);
    desk.run("report a --label rd=DR").exits(0).remarks("no effect on rd");
    desk.run("report a --label dr=A --label relaxed-1=A").exits(0).remarks("all have the label A");
    desk.run("report a --label dr").exits(2).remarks("expected NAME=TEXT");
    desk.run("report a --latex-label 'dr=$T'").exits(2).remarks("a $ is not closed");
}

/// The colour and the dashes of the curve that a panel's legend calls `label`.
fn line_of(desk: &Desk, panel: &str, label: &str) -> String {
    let latex = desk.read(&format!("{panel}.tex"));
    let before = &latex[..latex.find(&format!(r"\addlegendentry{{{label}")).unwrap()];
    let style = &before[before.rfind("color=").unwrap()..];
    style[..style.find("semithick").unwrap()].into()
}

#[test]
fn a_method_has_one_line_in_every_figure_and_in_a_part() {
    let desk = Desk::new();
    let run = "--orders 3..5 --methods dr,relaxed-0.5,relaxed-1.5 --starts 4 --max-iterations 2000";
    desk.run(&format!("{run} --out a")).exits(0);
    desk.run("report a --methods dr,relaxed-1.5 --out b").exits(0);
    desk.run("report b").exits(0);
    assert!(
        desk.path("a/panels/growth-1.svg").exists() && desk.path("a/panels/growth-1.png").exists()
    );
    let line = line_of(&desk, "a/panels/solved-1", "relaxed-1.5");
    assert_ne!(line, line_of(&desk, "a/panels/solved-1", "relaxed-0.5"));
    for panel in
        ["a/panels/sweeps-1", "a/panels/growth-1", "b/panels/solved-1", "b/panels/sweeps-1"]
    {
        assert_eq!(line_of(&desk, panel, "relaxed-1.5"), line, "{panel}");
    }
}

#[test]
fn a_long_label_stands_once_in_the_terminal() {
    let label = "Douglas-Rachford with shorter steps";
    let run = "--orders 3..5 --formulations integer --methods reduced,relaxed-[0.5,0.7] --starts 2";
    let ran =
        Desk::new().run(&format!("{run} --max-iterations 9 --label 'relaxed={label}'")).exits(0);
    let (table, _sentences) = ran.out.rsplit_once("\n\n").unwrap();
    assert_eq!(table.matches(label).count(), 1, "{table}");
    assert_eq!(table.matches("  relaxed ").count(), 3, "{table}");
}
