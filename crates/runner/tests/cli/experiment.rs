use crate::{Desk, in_repository};

#[test]
fn a_small_run_writes_every_output() {
    let desk = Desk::new();
    let ran = desk.run("--orders 3..4 --starts 20").exits(0).remarks("No start is open");
    assert!(
        ran.out.contains("   Paper   Ours")
            && ran
                .out
                .ends_with("agree with the paper's at integer order 3 and binary orders 3–4.\n"),
        "{}",
        ran.out
    );
    assert_eq!(desk.rows("results/latest").len(), 80);
    for (name, content) in [
        (
            "records.csv",
            "formulation,method,order,start,start_seed,status,iterations,seconds,square,problem,instance,error,device,projections\n",
        ),
        ("summary.csv", "integer,dr,3,20,20,0,"),
        ("comparison.csv", "no verdict: illegible"),
        ("table1.md", "| Order |"),
        ("table1.tex", r"\begin{tabular}"),
        ("figure11.svg", "Binary formulation"),
        ("figure12.svg", "Order 4"),
        ("report.html", "magic-dr --orders 3..4 --starts 20 "),
        ("manifest.json", "\"format_version\": 4"),
    ] {
        assert!(desk.read(&format!("results/latest/{name}")).contains(content), "{name}");
    }
    assert!(
        std::fs::read(desk.path("results/latest/figure11.png")).unwrap().starts_with(b"\x89PNG")
    );
}

#[test]
fn rows_depend_on_the_seed_alone() {
    let desk = Desk::new();
    desk.run("--orders 4 --starts 15 --threads 1 --budget unlimited --out a").exits(0);
    desk.run("--orders 3..4 --starts 15 --threads 3 --kernel portable --out b").exits(0);
    desk.run("--orders 4 --starts 15 --seed 1 --out c").exits(0);
    let mut among_others = desk.rows("b");
    among_others.retain(|row| row.contains(",dr,4,"));
    assert_eq!(desk.rows("a"), among_others);
    assert_ne!(desk.rows("a"), desk.rows("c"));
}

#[test]
fn a_spent_budget_leaves_starts_open_and_names_the_command_that_finishes() {
    let desk = Desk::new();
    let ran =
        desk.run("--orders 9 --formulations binary --starts 10 --budget 1 --out 'a b'").exits(0);
    assert!(
        ran.out.contains("10 open")
            && ran.out.contains("The comparison is still open at binary order 9."),
        "{}",
        ran.out
    );
    let folder = if cfg!(windows) { "\"a b\"" } else { "'a b'" };
    ran.remarks(&format!("--starts 10 --max-iterations paper --budget unlimited --out {folder}"));
    assert!(desk.rows("a b").iter().all(|row| row.contains(",open,") && !row.contains(",open,0,")));
    assert!(desk.read("a b/figure11.svg").contains("Open: binary order 9"));
}

#[test]
fn each_limit_has_its_status() {
    let desk = Desk::new();
    desk.run("--orders 8 --formulations binary --starts 2 --time-limit 0.02 --out t").exits(0);
    desk.run("--orders 8 --formulations binary --starts 2 --max-iterations 77 --out i").exits(0);
    desk.run("--orders 4 --starts 9 --max-iterations 1e5 --no-trap-detection --out n").exits(0);
    assert_eq!((desk.count("t", "time-limit"), desk.count("i", "iteration-limit,77")), (2, 2));
    assert!(desk.count("n", "trapped") == 0 && desk.count("n", "iteration-limit,100000") > 0);
}

#[test]
fn methods_get_tables_of_their_own() {
    let desk = Desk::new();
    desk.run("--orders 3 --starts 2 --methods dr,damped,cyclic,alternating --out m").exits(0);
    assert_eq!(desk.read("m/table1.md").matches("| Order |").count(), 4);
    assert_eq!(desk.rows("m").len(), 2 * 7);
}

#[test]
fn bad_options_are_refused_before_any_work() {
    let desk = Desk::new();
    desk.write("typo.toml", "starts = 3\norderz = 4");
    desk.write("file", "");
    for (line, cause) in [
        ("--orders 0", "no magic square of order 0 exists"),
        ("--orders 2", "no magic square of order 2 exists"),
        ("--orders 9..3", "reversed"),
        ("--orders 41", "n⁴"),
        ("--orders 1001 --formulations integer", "limit of 1000"),
        ("--starts 0", "at least 1"),
        ("--time-limit -1", "negative"),
        ("--time-limit NaN", "NaN"),
        ("--shard 3/2", "from 1 to N"),
        ("--methods relaxed-2", "above 0 and below 2"),
        ("--methods relaxed-NaN", "above 0 and below 2"),
        ("--methods r-sets-1", "from 2 to 100"),
        ("--methods mine", "unknown method"),
        ("--plugin mine.py", "pip install"),
        ("--kernel sse9", "unknown kernel"),
        ("--methods damped --formulations binary", "needs the integer formulation"),
        ("--config typo.toml", "typo.toml, line 2: unknown key `orderz`"),
        ("--out file/below", "cannot write to the folder"),
    ] {
        desk.run(line).exits(2).remarks(cause);
        assert!(!desk.path("results").exists(), "{line}");
    }
}

#[test]
fn every_preset_runs_and_the_command_line_wins() {
    let desk = Desk::new();
    let mut presets = 0;
    for preset in in_repository("experiments").read_dir().unwrap().flatten() {
        presets += 1;
        desk.write("preset.toml", std::fs::read(preset.path()).unwrap());
        let line = "--orders 4 --starts 1 --max-iterations 99 --config preset.toml";
        desk.run(&format!("{line} --out {presets}")).exits(0);
        assert!(desk.rows(&presets.to_string()).iter().all(|row| row.contains(",4,0,")));
        let manifest = desk.read(&format!("{presets}/manifest.json"));
        assert_eq!(
            manifest.contains("\"trap_detection\": false"),
            preset.file_name() == "paper.toml"
        );
    }
    assert!(presets >= 4);
}

#[test]
fn completions_name_the_commands() {
    assert!(Desk::new().run("completions bash").exits(0).out.contains("--max-iterations"));
}

#[test]
fn a_sweep_of_a_parameter_resumes_shards_and_is_compared() {
    let desk = Desk::new();
    let line = "--orders 4,9 --formulations integer --starts 8 --max-iterations 3e4";
    let line = format!("{line} --methods RELAXED-.50,dr,relaxed-1,r-sets-3");
    desk.run(&format!("{line} --out whole")).exits(0);
    desk.run(&format!("{line} --shard 1/2 --budget 0.03 --out 1")).exits(0);
    for shard in 1..=2 {
        desk.run(&format!("{line} --shard {shard}/2 --out {shard}")).exits(0);
    }
    desk.run("report 1 2 --out merged").exits(0);
    assert_eq!(desk.rows("merged"), desk.rows("whole"));
    let rows_of = |method: &str| {
        Vec::from_iter(
            desk.rows("whole").iter().filter_map(|row| row.split(method).nth(1).map(String::from)),
        )
    };
    assert_eq!((rows_of(",relaxed-0.5,").len(), rows_of(",relaxed-1,")), (16, rows_of(",dr,")));
    let page = desk.read("merged/report.html");
    assert!(page.contains("<td>relaxed-0.5</td>") && page.contains("Performance profile"));
}
