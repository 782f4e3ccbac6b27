//! Random puzzles in random forms are never read as others, and no mistyped square passes.

use super::tests::parse;
use super::{BLANK, Grid};
use magic_common::terminal::words::joined;
use magic_solver::{Algorithm, Formulation, Method, Puzzle};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

const FORMS: usize = 20;
const BLANKS: [&str; 14] =
    ["", "", "", ".", "_", "?", "-", "0", "x", "*", "NA", "n/a", "null", "–"];
const TYPING_ERRORS: [&str; 20] = [
    "l",
    "l6",
    "1O",
    "O",
    "{}o",
    "{}l",
    "{} {}",
    "{}.5",
    "{},000",
    "{}.000",
    "{}.0000000000000001",
    "",
    "#",
    "%",
    "?",
    "five",
    "{}-",
    "-{}",
    "{}{}",
    "{}/",
];

/// The forms from this one on have one square on each line, and those from the next have no blanks.
const FIRST_LINE_FORM: usize = 16;
const FIRST_FULL_FORM: usize = 18;

fn written(cells: &[String], form: usize, number: usize) -> String {
    let n = cells.len().isqrt();
    let rows = |between: &str, row: &dyn Fn(usize, String) -> String| -> String {
        cells.chunks(n).enumerate().map(|(at, cells)| row(at, cells.join(between))).collect()
    };
    let plain = |between| rows(between, &|_, row| row + "\n");
    let markdown = rows(" | ", &|_, row| format!("| {row} |\n"));
    let rule = format!("|{}\n", "---|".repeat(n));
    let sum = n * (n * n + 1) / 2;
    match form {
        0 => plain(" "),
        1 => plain(","),
        2 => plain(";"),
        3 => plain("\t"),
        4 => markdown.replacen('\n', &format!("\n{rule}"), 1),
        5 => format!("|{}\n{rule}{markdown}", "  |".repeat(n)),
        6 => format!(
            "\\begin{{pmatrix}}\n{}\\end{{pmatrix}}\n",
            rows(" & ", &|_, row| row + " \\\\\n")
        ),
        7 => format!(
            "[{}]\n",
            rows(", ", &|at, row| format!("{}[{row}]", if at > 0 { ", " } else { "" }))
        ),
        8 => format!(",{}\n{}", joined(0..n, ","), rows(",", &|at, row| format!("{at},{row}\n"))),
        9 => format!("My puzzle{}\n{}", ",".repeat(n - 1), plain(",")),
        10 => rows(" | ", &|_, row| format!("+{}\n| {row} |\n", "---+".repeat(n))),
        11 => rows(",", &|_, row| format!("{row},{sum}\n")) + &format!("{sum},").repeat(n) + "\n",
        12 => format!("{n}\n{}", plain(" ")),
        13 => rows("\",\"", &|_, row| format!("\"{row}\"\n")),
        14 => format!("{}\n{}", joined((1..=n).map(|at| format!("V{at}")), ","), plain(",")),
        15 => cells.join("\n") + "\n",
        16 => cells.join(" ") + "\n",
        17 => cells.join(",") + "\n",
        18 => format!("{},{}\n", 101 + number, cells.join(",")),
        _ => format!("square{number} {}\n", cells.join(" ")),
    }
}

fn squares(random: &mut SplitMix64) -> Vec<Vec<Vec<i64>>> {
    let damped = Algorithm::new(Formulation::Integer, Method::Damped);
    let mut square = |order| {
        magic_solver::solve(&Puzzle::new(order).unwrap(), damped, random.random(), u64::MAX)
    };
    (3..=6)
        .map(|order| (0..40).map(|_| square(order).unwrap().unwrap().cells().into()).collect())
        .collect()
}

/// Returns how many were refused.
fn round_trips(seed: u64, count: usize) -> usize {
    let mut random = SplitMix64::seed_from_u64(seed);
    let squares = squares(&mut random);
    let mut refused = 0;
    for _ in 0..count {
        let mut clues = squares.choose(&mut random).unwrap().choose(&mut random).unwrap().clone();
        // The clues need not belong to a square, and small ones look most like labels.
        match random.random_range(0..4) {
            0 => clues.shuffle(&mut random),
            1 => clues.sort_unstable(),
            _ => {}
        }
        let mut places = Vec::from_iter(0..clues.len());
        places.shuffle(&mut random);
        let most = if random.random() { 4 } else { clues.len() };
        places[random.random_range(1..=most)..].iter().for_each(|&at| clues[at] = 0);
        let form = random.random_range(0..FIRST_FULL_FORM);
        let blank = *BLANKS.choose(&mut random).unwrap();
        let blank = if blank.is_empty() && [0, 12, 15, 16].contains(&form) { "." } else { blank };
        let spell = |&clue: &i64| if clue == 0 { blank.into() } else { clue.to_string() };
        let text = written(&Vec::from_iter(clues.iter().map(spell)), form, 0);
        match parse(&text, true) {
            Ok(grids) => {
                let read = grids[0].cells.iter().map(|&cell| if cell == BLANK { 0 } else { cell });
                assert_eq!(Vec::from_iter(read), clues, "{text}");
            }
            Err(error) => {
                println!("{text}{error:#}");
                refused += 1;
            }
        }
    }
    refused
}

fn mistyped_files(seed: u64, count: usize) {
    let mut random = SplitMix64::seed_from_u64(seed);
    let squares = squares(&mut random);
    let is_magic = |grid: &Grid| Puzzle::new(grid.order).unwrap().accept(&grid.cells).is_some();
    for _ in 0..count {
        let of_an_order = squares.choose(&mut random).unwrap();
        let form = random.random_range(0..FORMS);
        let mut file: Vec<Vec<String>> = (0..random
            .random_range(if form == FIRST_FULL_FORM { 2 } else { 1 }..12))
            .map(|_| of_an_order.choose(&mut random).unwrap().iter().map(i64::to_string).collect())
            .collect();
        let text = |file: &[Vec<String>]| {
            let each = file.iter().enumerate().map(|(number, cells)| written(cells, form, number));
            joined(each, if form < FIRST_LINE_FORM { "\n" } else { "" })
        };
        let right =
            parse(&text(&file), false).unwrap_or_else(|error| panic!("{}{error:#}", text(&file)));
        assert!(right.len() == file.len() && right.iter().all(is_magic), "{}", text(&file));
        let square = random.random_range(0..file.len());
        let at = if random.random() { 0 } else { random.random_range(0..file[0].len()) };
        let cell = &mut file[square][at];
        *cell = match random.random_range(0..3) {
            0 => (cell.parse::<i64>().unwrap() + [-1, 1, 2, 10].choose(&mut random).unwrap())
                .to_string(),
            _ => TYPING_ERRORS.choose(&mut random).unwrap().replace("{}", cell),
        };
        let text = text(&file);
        assert!(!parse(&text, false).is_ok_and(|grids| grids.iter().all(is_magic)), "{text}");
    }
}

#[test]
fn a_puzzle_is_read_as_itself_or_rarely_refused() {
    assert!(round_trips(0, 5000) <= 50);
}

#[test]
fn a_file_with_one_mistyped_cell_never_passes() {
    mistyped_files(0, 2000);
}

#[test]
#[ignore = "it gives scripts/compare_readers.py more files"]
fn both_hold_for_one_more_seed() {
    assert!(round_trips(101, 5000) <= 50);
    mistyped_files(101, 2000);
}

#[test]
#[ignore = "takes minutes"]
fn both_hold_for_many_more_seeds() {
    let refused: usize = (1..=100).map(|seed| round_trips(seed, 5000)).sum();
    (1..=100).for_each(|seed| mistyped_files(seed, 2000));
    assert!(refused <= 5000);
    println!("{refused} of 500000 puzzles were refused");
}
