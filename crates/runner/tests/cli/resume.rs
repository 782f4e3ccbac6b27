use crate::Desk;

const LONG: &str = "--orders 7 --formulations binary --starts 2 --threads 1";

#[test]
fn several_runs_give_the_rows_of_one_run() {
    let desk = Desk::new();
    let line = "--orders 14 --formulations integer --starts 12";
    desk.run(&format!("{line} --out whole")).exits(0);
    desk.run(&format!("{line} --budget 0.1 --out parts")).exits(0);
    assert!(desk.count("parts", "open") > 0);
    desk.run(&format!("--out parts --budget 0.1 --kernel portable {line}")).exits(0);
    desk.run(&format!("{line} --out parts")).exits(0);
    assert_eq!(desk.rows("parts"), desk.rows("whole"));
    assert!(!desk.path("parts/checkpoints").exists());
}

#[test]
fn asking_for_more_redoes_nothing_and_asking_for_less_loses_nothing() {
    let desk = Desk::new();
    desk.run("--orders 4 --starts 5 --max-iterations 100 --out a").exits(0);
    let first = desk.read("a/records.csv");
    desk.run("--orders 3..4 --starts 8 --out a").exits(0);
    let extended = desk.read("a/records.csv");
    let solved: Vec<_> = first.lines().filter(|row| row.contains("solved")).collect();
    assert!(!solved.is_empty() && solved.iter().all(|row| extended.contains(row)));
    desk.run("--orders 3..4 --starts 8 --out b").exits(0);
    assert_eq!(desk.rows("a"), desk.rows("b"));
    desk.run("--orders 3 --starts 1 --time-limit 1 --out a").exits(0).remarks("Nothing to run");
    assert_eq!(desk.read("a/records.csv"), extended);
}

#[test]
fn an_incomparable_setting_is_refused_by_name() {
    let desk = Desk::new();
    desk.run("--orders 3 --starts 2 --out a").exits(0);
    let before = desk.read("a/records.csv");
    for (option, named) in [
        ("--seed 1", "--seed is 0 in a but 1"),
        ("--no-trap-detection", "trap detection"),
        ("--kernel reference", "--kernel"),
    ] {
        desk.run(&format!("--orders 3 --out a {option}"))
            .exits(2)
            .remarks(named)
            .remarks("another --out");
    }
    desk.write("a/manifest.json", "{\"format_version\": 99}");
    desk.run("--orders 3 --out a").exits(2).remarks("format version 99");
    assert_eq!(desk.read("a/records.csv"), before);
}

#[test]
fn a_damaged_checkpoint_is_replayed_from_its_seed() {
    let desk = Desk::new();
    desk.run(&format!("{LONG} --budget 0.5 --out a")).exits(0);
    let checkpoint = "a/checkpoints/binary-dr-7-0.bin";
    let mut bytes = std::fs::read(desk.path(checkpoint)).unwrap();
    bytes[999] ^= 1;
    desk.write(checkpoint, bytes);
    desk.run(&format!("{LONG} --budget 1 --out a")).exits(0).remarks("is damaged");
    assert_eq!(desk.count("a", "open"), 2);
}

/// The fixture has decided starts, and an open one with a checkpoint.
#[test]
fn a_folder_of_format_1_opens_whole_and_resumes() {
    let desk = Desk::new();
    let line = "--orders 3..5 --starts 3";
    desk.copy_in(&crate::in_repository("crates/runner/tests/fixtures/format-1"), "old");
    let stored = desk.read("old/records.csv");
    desk.run("report old --out copy").exits(0);
    let copy = desk.read("copy/records.csv");
    let first_columns = |row: &str| Vec::from_iter(row.split(',').take(9)).join(",") + "\n";
    assert_eq!(String::from_iter(copy.lines().map(first_columns)), stored);
    assert!(desk.count("old", "open") > 0 && desk.path("old/checkpoints").exists());
    let resumed = desk.run(&format!("{line} --out old")).exits(0);
    assert!(!resumed.err.contains("damaged"), "{}", resumed.err);
    desk.run(&format!("{line} --out new")).exits(0);
    assert_eq!(desk.rows("old"), desk.rows("new"));
}

#[test]
fn a_note_typed_into_a_file_is_kept_once() {
    let desk = Desk::new();
    let line = "--orders 3 --starts 2 --out a";
    desk.run(line).exits(0);
    let clean = desk.read("a/records.csv");
    let body = clean.trim_end();
    let (second_row, _) = clean.match_indices('\n').nth(1).unwrap();
    let edits = [
        format!("{body},look at this\n"),
        format!("{body} # look at this\n"),
        format!("{clean}look at this"),
        format!("{}\n# a, b, c, d, e, f, g, h, i, j{}", &clean[..second_row], &clean[second_row..]),
    ];
    for (k, edited) in (1..).zip(&edits) {
        desk.write("a/records.csv", edited);
        desk.run(line).exits(0).remarks("was edited");
        assert_eq!(&desk.read(&format!("a/records.edited-{k}.csv")), edited);
        assert_eq!(desk.read("a/records.csv"), clean);
    }
    let noted = desk.read("a/manifest.json").replacen('{', "{\"note\": 1,", 1);
    desk.write("a/manifest.json", &noted);
    desk.run(line).exits(0);
    assert_eq!(desk.read("a/manifest.edited-1.json"), noted);
    assert!(!desk.run(line).exits(0).err.contains("edited"));
}

#[test]
fn a_local_run_takes_over_the_rows_and_checkpoints_of_shards() {
    let desk = Desk::new();
    let line = "--orders 3,7 --formulations binary --starts 2 --threads 1";
    for shard in 1..=2 {
        let task = format!("--shard {shard}/2 --out a/shards/{shard}-of-2 --budget 0.3");
        desk.run(&format!("{line} {task}")).exits(0);
    }
    desk.run(&format!("{line} --out a --budget 0")).exits(0).remarks("Running 2 open starts");
    let records = desk.read("a/records.csv");
    let of_shard = desk.read("a/shards/2-of-2/records.csv");
    assert!(of_shard.lines().all(|row| records.contains(row)));
    assert_eq!(desk.path("a/checkpoints").read_dir().unwrap().count(), 2);
}

/// A folder in its place stands in for a file that a spreadsheet holds open on Windows.
#[test]
fn an_output_that_cannot_be_replaced_costs_a_remark() {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("a/summary.csv")).unwrap();
    let ran = desk.run("--orders 3 --starts 2 --out a").exits(0).remarks("summary.csv");
    assert!(ran.out.contains("Ours in all") && desk.path("a/report.html").exists());
    assert_eq!(desk.count("a", "solved"), 4);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_gets_one_short_error() {
    let desk = Desk::new();
    desk.run("--orders 3 --starts 2 --out a").exits(0);
    for name in ["summary.csv", "methods.csv", "table1.md", "report.html"] {
        std::os::unix::fs::symlink("/dev/full", desk.path(&format!("a/{name}.partial"))).unwrap();
    }
    let ran = desk.run("report a").exits(2).remarks("4 outputs were not written");
    assert_eq!(ran.err.matches("No space left").count(), 1, "{}", ran.err);
}

#[test]
fn the_command_that_continues_keeps_the_threads_and_the_kernel() {
    let desk = Desk::new();
    let line = "--orders 7 --formulations binary --starts 2 --budget 0";
    let given = "--threads 1 --kernel portable";
    desk.run(&format!("{line} {given} --out a")).exits(0).remarks(given);
    assert!(!desk.run(&format!("{line} --out b")).exits(0).err.contains("--threads"));
}
