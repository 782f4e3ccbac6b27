//! Patterns that no shell has expanded, as on Windows and in TOML.

use crate::Desk;

const SHORT: &str = "--formulations integer --starts 1 --max-iterations 10";

fn desk_with_puzzles() -> Desk {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("in[1]")).unwrap();
    desk.write("in[1]/b.txt", "4 0 0\n0 0 7\n0 0 0\n");
    desk.write("in[1]/a.txt", "8 0 0\n0 0 7\n0 0 0\n");
    desk.write("in[1]/._a.txt", "what macOS leaves on a share");
    desk.write("in[1]/notes.md", "not a puzzle");
    desk
}

#[test]
fn a_pattern_gives_the_rows_of_its_files() {
    let desk = desk_with_puzzles();
    desk.write("in[1]/run.toml", "instances = '?.txt'");
    desk.run(&format!("--instances in[1]/a.txt in[1]/b.txt {SHORT} --out listed")).exits(0);
    desk.run(&format!("--instances in[1]/*.txt {SHORT} --out option")).exits(0);
    desk.run(&format!("--config in[1]/run.toml {SHORT} --out toml")).exits(0);
    desk.run("report opt* --out merged").exits(0);
    assert_eq!(desk.rows("listed").len(), 2);
    for folder in ["option", "toml", "merged"] {
        assert_eq!(desk.rows(folder), desk.rows("listed"), "{folder}");
    }
}

#[test]
fn a_pattern_without_a_match_is_refused_and_brackets_are_not_special() {
    let desk = desk_with_puzzles();
    for pattern in ["in[1]/*.csv", "in[1]/[ab].txt"] {
        desk.run(&format!("--instances {pattern} {SHORT}")).exits(2).remarks(pattern);
    }
}
