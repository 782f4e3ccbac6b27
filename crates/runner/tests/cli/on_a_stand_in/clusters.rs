//! The large orders, in clusters of blocks. No random start of theirs ends soon, so these tests
//! write checkpoints that do.

use super::{BINARY, SNAPSHOT, STATE, edit_checkpoint, on_the_card, plan_both, run_both};
use crate::Desk;
use crate::comparing::column;

/// Their clusters have two, three and four blocks.
const ORDERS: [usize; 3] = [11, 13, 15];
/// The first sample of the trap detector that can call a start trapped.
const FIRST_VERDICT: u64 = 158 * 127;

/// The state of a solution, with its highest entry pulled down so that it needs a few iterations.
fn near_a_solution(desk: &Desk, order: usize) -> Vec<u8> {
    let square = desk.run(&format!("solve {order}")).exits(0).out;
    let values = Vec::from_iter(square.split_whitespace().map(|it| it.parse::<usize>().unwrap()));
    let cells = order * order;
    let lines = 2 * order + 2;
    let mut state = Vec::from_iter((0..lines).map(|line| f64::from(line < order)));
    state.extend(vec![(order * (cells + 1) / 2) as f64; lines]);
    state.extend(values.iter().map(|&value| value as f64));
    for highest in [0.2, 0.7, 0.7] {
        for &value in &values {
            state.extend((1..cells).map(|height| f64::from(height <= value)));
            state.push(if value == cells { highest } else { 0.0 });
        }
    }
    state.into_iter().flat_map(f64::to_le_bytes).collect()
}

#[test]
#[ignore = "it needs g++"]
fn a_solved_and_a_trapped_start_end_as_on_the_cpu() {
    let desk = Desk::new();
    let line = format!("{BINARY} --orders 11,13,15 --starts 2");
    desk.run(&format!("{line} --budget 0 --out begun")).exits(0);
    desk.run(&format!("{line} --max-iterations 10 --out begun")).exits(0);
    let name = |folder, order, start| format!("{folder}/checkpoints/binary-dr-{order}-{start}.bin");
    for order in ORDERS {
        let state = near_a_solution(&desk, order);
        edit_checkpoint(&desk, &name("begun", order, 0), |bytes| {
            bytes[STATE..][..state.len()].copy_from_slice(&state);
        });
        edit_checkpoint(&desk, &name("begun", order, 1), |bytes| {
            bytes[SNAPSHOT..][..8].copy_from_slice(&(FIRST_VERDICT - 5).to_le_bytes());
        });
    }
    // A checkpoint ends with the hashes that were seen, and the iteration of the last new one.
    desk.copy_in(&desk.path("begun"), "ahead");
    desk.run(&format!("{line} --max-iterations {FIRST_VERDICT} --out ahead")).exits(0);
    for order in ORDERS {
        let ahead = std::fs::read(desk.path(&name("ahead", order, 1))).unwrap();
        let next_hash = &ahead[ahead.len() - 20..][..8];
        edit_checkpoint(&desk, &name("begun", order, 1), |bytes| {
            let last_new = bytes.split_off(bytes.len() - 8);
            bytes.extend([next_hash, &last_new].concat());
        });
    }
    desk.copy_in(&desk.path("begun"), "cpu");
    desk.copy_in(&desk.path("begun"), "gpu");
    run_both(&desk, &[], &format!("{line} --max-iterations {}", FIRST_VERDICT + 20));
    assert_eq!(column(&desk, "gpu/records.csv", "status"), ["solved", "trapped"].repeat(3));
    assert_eq!(column(&desk, "gpu/records.csv", "device"), ["both"; 6]);
    assert!((2..=4).all(|blocks| desk.read("log").contains(&format!("-DBLOCKS={blocks}"))));
}

#[test]
#[ignore = "it needs g++"]
fn all_blocks_stop_together_at_the_time_limit() {
    let desk = Desk::new();
    let line = format!("{BINARY} --orders 11,13,15 --starts 1");
    plan_both(&desk, &line);
    on_the_card(&desk, &[], &format!("{line} --time-limit 0.2 --out gpu")).exits(0);
    let seconds = column(&desk, "gpu/records.csv", "seconds");
    assert!(seconds.iter().all(|it| it.parse::<f64>().unwrap() >= 0.2), "{seconds:?}");
    let reached = column(&desk, "gpu/records.csv", "iterations");
    let furthest = reached.iter().map(|count| count.parse::<u64>().unwrap()).max().unwrap();
    for folder in ["cpu", "gpu"] {
        desk.run(&format!("{line} --max-iterations {} --out {folder}", furthest + 1)).exits(0);
    }
    assert!(super::checkpoints(&desk, "gpu") == super::checkpoints(&desk, "cpu"));
    assert_eq!(column(&desk, "gpu/records.csv", "device"), ["both"; 3]);
}

#[test]
#[ignore = "it needs g++"]
fn without_a_cluster_that_fits_a_start_lies_in_the_main_memory() {
    for (setting, tries_a_cluster) in [("CLUSTERS=0", true), ("CAPABILITY=8", false)] {
        let desk = Desk::new();
        let line = format!("{BINARY} --orders 11 --starts 1");
        plan_both(&desk, &line);
        let ran = run_both(&desk, &[setting], &format!("{line} --max-iterations 20"));
        let log = desk.read("log");
        assert!(log.contains("-DHELD=-1") && !ran.err.contains("cluster"), "{}", ran.err);
        assert_eq!(log.contains("-DBLOCKS=2"), tries_a_cluster);
    }
}
