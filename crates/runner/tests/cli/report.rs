use crate::{Desk, utf16};

const SMALL: &str = "--orders 3..4 --starts 7";

#[test]
fn shards_merge_into_the_rows_of_one_run_and_a_missing_one_is_named() {
    let desk = Desk::new();
    desk.run(&format!("{SMALL} --out whole")).exits(0);
    for shard in 1..=3 {
        desk.run(&format!("{SMALL} --shard {shard}/3 --out {shard}")).exits(0);
    }
    desk.run("report 1 3 --out merged").exits(0).remarks("Missing shard 2/3");
    assert_eq!(desk.count("merged", "open"), desk.rows("2").len());

    desk.write(
        "2/manifest.json",
        desk.read("2/manifest.json").replace("\"cpu\": \"", "\"cpu\": \"<b>"),
    );
    let ran = desk.run("report 2 1 2 --out merged").exits(0).remarks("different CPUs");
    assert!(!ran.err.contains("Missing"), "{}", ran.err);
    assert_eq!(desk.rows("merged"), desk.rows("whole"));
    let page = desk.read("merged/report.html");
    assert!(page.contains("&lt;b&gt;") && !page.contains("<b>"));
}

#[test]
fn conflicts_and_wrong_squares_are_refused() {
    let desk = Desk::new();
    desk.run(&format!("{SMALL} --out a")).exits(0);
    desk.run(&format!("{SMALL} --seed 5 --out b")).exits(0);
    desk.run("report a b --out m").exits(2).remarks("--seed is 0 in a but 5 in b");
    let records = desk.read("a/records.csv");
    desk.write("longer.csv", records.replacen(",solved,", ",solved,9", 1));
    desk.run("report a longer.csv --out m")
        .exits(2)
        .remarks("conflicting rows for integer order 3, start 0");
    desk.write("wrong.csv", records.replacen(" 5 ", " 6 ", 1));
    desk.run("report wrong.csv --out m")
        .exits(2)
        .remarks("line 2: the recorded numbers are not a valid magic square");
    desk.run("report nowhere --out m").exits(2).remarks("nowhere");
    assert!(!desk.path("m").exists());
}

#[test]
fn records_that_went_through_a_spreadsheet_read_as_the_clean_file() {
    let desk = Desk::new();
    desk.run(&format!("{SMALL} --out a")).exits(0);
    let clean = desk.read("a/records.csv");
    let rearranged = clean.lines().map(|row| {
        let fields: Vec<_> = row.rsplit(',').chain(["note"]).collect();
        fields.join(";").replace('.', ",").to_uppercase() + "\r\n;;;\r\n"
    });
    desk.write("sheet.csv", utf16(&format!("My results;;\r\n{}", String::from_iter(rearranged))));
    desk.run("report sheet.csv --out b").exits(0);
    assert_eq!(desk.read("b/records.csv"), clean);
    assert_eq!(desk.read("b/summary.csv"), desk.read("a/summary.csv"));
}

#[test]
fn a_count_far_from_the_papers_is_said_to_differ() {
    let desk = Desk::new();
    let header = "formulation,method,order,start,start_seed,status,iterations,seconds,square\n";
    let rows = (0..20).flat_map(|start| {
        // The paper's estimated work is 1.78 M iterations at binary order 6, and 1.36 M at 7.
        [("integer,dr,8", "trapped"), ("binary,dr,6", "open"), ("binary,dr,7", "open")]
            .map(|(case, status)| format!("{case},{start},{start},{status},1500000,1,\n"))
    });
    desk.write("made-up.csv", header.to_owned() + &String::from_iter(rows));
    let verdict = desk.run("report made-up.csv --out a").exits(0).out.replace('\n', " ");
    for part in [
        "agree with the paper's at binary order 7",
        "lower than the paper's at integer order 8",
        "still open at binary order 6",
    ] {
        assert!(verdict.contains(part), "{verdict}");
    }
}

/// The slow machine's row has fewer iterations than the fast machine's open one.
#[test]
fn a_start_decided_on_a_slow_machine_stays_decided() {
    let desk = Desk::new();
    let line = "--orders 8 --formulations binary --starts 1 --time-limit 0.3";
    desk.run(&format!("{line} --out slow")).exits(0);
    desk.copy_in(&desk.path("slow"), "fast");
    let decided = desk.read("slow/records.csv");
    let (head, _) = decided.split_once(",time-limit,").unwrap();
    desk.write("fast/records.csv", format!("{head},open,999999999,0.200000000,\n"));
    for inputs in ["fast slow", "slow fast"] {
        desk.run(&format!("report {inputs} --out '{inputs}'")).exits(0);
        assert_eq!(desk.read(&format!("{inputs}/records.csv")), decided);
    }
}

#[test]
fn a_caption_states_no_limit_that_a_row_under_it_breaks() {
    let desk = Desk::new();
    desk.run(&format!("{SMALL} --max-iterations 50 --out short")).exits(0);
    assert!(desk.read("short/table1.md").contains("or 50 iterations per start"));
    desk.run(&format!("{SMALL} --out long")).exits(0);
    desk.write("bare.csv", desk.read("long/records.csv"));
    for line in ["report short bare.csv --out both", "report both"] {
        let printed = desk.run(line).exits(0).out;
        for table in [printed, desk.read("both/table1.md"), desk.read("both/table1.tex")] {
            assert!(
                !table.contains("50 iterations") && table.contains("No common limit"),
                "{table}"
            );
        }
    }
    assert!(desk.read("both/report.html").contains("What follows does not hold"));
}

#[test]
fn the_times_of_a_partly_open_case_are_marked_as_too_low_and_have_units() {
    let desk = Desk::new();
    desk.copy_in(&crate::in_repository("crates/runner/tests/fixtures/format-1"), "a");
    let printed = desk.run("report a").exits(0).out;
    for table in [printed, desk.read("a/table1.md")] {
        assert_eq!(table.matches("> 35.3 ms (35.3 ms)").count(), 1, "{table}");
        assert!(table.contains(" 22.4 µs (43.0 µs)") && table.contains("too low"), "{table}");
    }
    assert!(desk.read("a/table1.tex").contains("$>$ 35.3 ms"));
    assert_eq!(desk.read("a/report.html").matches("&gt; 35.3 ms").count(), 2);
    assert_eq!(desk.read("a/summary.csv").matches(",true,").count(), 1);
}
