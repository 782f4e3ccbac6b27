//! What `--gpu` does without a card. `on_a_stand_in.rs` has the tests that run the kernel.

use crate::comparing::column;
use crate::{Desk, Ran};

const BINARY: &str = "--orders 5,6 --formulations binary --starts 2";

#[test]
fn without_a_card_the_run_is_refused_before_any_work() {
    let desk = Desk::new();
    desk.write("a.toml", "gpu = true");
    for how in ["--gpu", "--config a.toml"] {
        let mut command = desk.command(&format!("{BINARY} {how} --out a"));
        let ran = Ran::from(command.env("CUDA_VISIBLE_DEVICES", "").output().unwrap());
        ran.exits(2).remarks("--gpu cannot be used: ").remarks("driver");
        assert!(!desk.path("a").exists());
    }
}

#[test]
fn a_plan_with_nothing_for_the_gpu_is_refused() {
    let desk = Desk::new();
    for command in ["", "submit --shards 2 --dry-run"] {
        for other in ["--formulations integer", "--methods reduced", "--problems pandiagonal"] {
            let ran = desk.run(&format!("{command} --orders 4 {other} --gpu"));
            ran.exits(2).remarks("nothing in this run is for a GPU");
        }
        desk.run(&format!("{command} --orders 17 --gpu")).exits(2).remarks("orders 3 to 16");
        desk.run(&format!("{command} --kernel reference --gpu")).exits(2).remarks("reference");
    }
}

#[test]
fn submit_asks_for_one_gpu_for_each_task_and_none_for_the_report() {
    let desk = Desk::new();
    for (given, asked) in [
        ("", Some("--gres=gpu:1")),
        ("--gres tmp:5G", Some("--gres=tmp:5G,gpu:1")),
        ("--gres=gpu:h100:1", None),
        ("--gpus-per-node=1", None),
        ("--gres=shard:4", None),
        ("--gres mps:50", None),
        ("--tres-per-task=cpu=2,gres/gpu=1", None),
        ("--gres=gpu_mem:8G", Some("--gres=gpu_mem:8G,gpu:1")),
    ] {
        let line = format!("submit {BINARY} --gpu --shards 2 --dry-run -- {given}");
        let scripts = desk.run(&line).exits(0).out;
        let (array, report) = scripts.rsplit_once("#!/bin/sh").unwrap();
        assert!(array.contains(" --gpu ") && !report.contains("gpu"), "{scripts}");
        assert!(asked.map_or(!array.contains("gpu:1"), |asked| array.contains(asked)), "{array}");
    }
}

#[test]
fn submit_sets_no_cpus_per_task_beside_cpus_per_gpu_and_remarks_on_further_cards() {
    let submit = |more: &str| {
        Desk::new().run(&format!("submit {BINARY} --gpu --shards 2 --dry-run {more}")).exits(0)
    };
    assert!(submit("--threads 4").out.contains("--cpus-per-task=4"));
    assert!(!submit("--threads 4 -- --cpus-per-gpu=4").out.contains("--cpus-per-task=4"));
    assert!(submit("-- --cpus-per-gpu 4").out.contains("--threads \"${SLURM_CPUS_PER_GPU:-1}"));
    assert!(!submit("--report-options='-G1 --cpus-per-gpu=1'").out.contains("--cpus-per-task"));
    for two in ["--gres=gpu:a100:2", "-G 2", "--tres-per-task=gres/gpu=2"] {
        submit(&format!("-- {two}")).remarks("asks for 2 cards, but uses only one");
    }
    assert!(!submit("-- --gres=shard:8").err.contains("uses only one"));
}

#[test]
fn open_binary_starts_are_first_offered_the_papers_work() {
    let desk = Desk::new();
    let closing = desk.run(&format!("{BINARY} --budget 0 --out a")).exits(0).err;
    let commands = Vec::from_iter(closing.lines().filter(|line| line.contains("--orders")));
    assert!(matches!(commands[..], [only] if only.contains("--max-iterations paper")), "{closing}");
    assert!(closing.contains("It takes at most"), "{closing}");
    assert!(desk.read("a/report.html").contains("<code>--gpu</code>"));
    for line in ["--formulations integer", "--formulations binary --max-iterations 5000"] {
        let ran = Desk::new().run(&format!("--orders 6 {line} --budget 0")).exits(0);
        assert!(!ran.remarks("Still open").err.contains("--max-iterations paper"));
    }
}

#[test]
fn gpu_time_is_named_and_gets_no_verdict_and_no_ratio_to_the_paper() {
    let desk = Desk::new();
    desk.run("--orders 3 --methods dr,relaxed-0.1 --starts 40 --max-iterations 30000 --out a")
        .exits(0);
    let on_the_card = |row: &str| {
        if row.starts_with("binary,dr,") { row.replace(",cpu", ",GPU") } else { row.into() }
    };
    let rows = Vec::from_iter(desk.read("a/records.csv").lines().map(on_the_card));
    desk.write("a/records.csv", rows.join("\n") + "\n");
    desk.run("report a --out b").exits(0);

    assert!(desk.read("b/table1.md").contains("CPU time for integer order 3; GPU time for binary"));
    let figure = desk.read("b/figure11.svg");
    assert!(figure.contains("GPU time (s)") && figure.contains("CPU time (s)"));
    assert!(desk.read("b/report.html").contains("of GPU time"));
    let paper =
        |folder| column(&desk, &format!("{folder}/comparison.csv"), "time_ratio_across_machines");
    assert!(
        !paper("a")[2].is_empty() && paper("b")[2].is_empty() && paper("b")[0] == paper("a")[0]
    );
    assert_eq!(column(&desk, "b/pairs.csv", "seconds_verdict")[1], "no verdict");
    assert_eq!(
        column(&desk, "b/pairs.csv", "cost_verdict"),
        column(&desk, "a/pairs.csv", "cost_verdict")
    );

    desk.write("b/records.csv", desk.read("b/records.csv").replacen(",gpu", ",tpu", 1));
    desk.run("report b").exits(2).remarks("expected cpu, gpu or both");
}
