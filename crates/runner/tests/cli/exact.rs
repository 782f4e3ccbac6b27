//! Free values, kinds, `count` and `--all`.

use crate::Desk;
use std::collections::HashSet;

#[test]
fn fractions_and_kinds_read_back_in_every_format() {
    let desk = Desk::new();
    for format in ["text", "csv", "json", "latex", "markdown"] {
        for (order, options) in [
            (3, "--sum 20"),
            (4, "--sum -3.5"),
            (5, "--kind semi-magic"),
            (4, "--values any --kind pandiagonal"),
        ] {
            let printed = desk
                .run(&format!("solve {order} {options} --count 2 --format {format}"))
                .exits(0)
                .out;
            let own = if format == "json" { "" } else { options };
            let verdict = desk.feed(&format!("verify - {own}"), &printed).exits(0);
            assert_eq!((verdict.out.lines().count(), &*verdict.err), (2, ""), "{printed}");
        }
    }
}

#[test]
fn fractions_are_read_in_their_usual_spellings() {
    let desk = Desk::new();
    let out = desk.feed("complete - --values any", "0,2;;0,6\n;0,5;\n;;").exits(0).out;
    assert_eq!(out, "0.2 0.7 0.6\n0.9 0.5 0.1\n0.4 0.3 0.8\n");
    let latex = r"\begin{matrix} 1 & \frac{7}{2} & 3 \\ 4.5 & 5/2 & 5e-1 \\ 2 & \tfrac{3}{2} & 4 \end{matrix}";
    assert!(desk.feed("verify - --values any", latex).exits(0).out.contains("sums to 15/2"));
    desk.feed("complete - --values any", "1,234;;\n;;\n;;").exits(2).remarks("line 1, column 1");
    desk.feed("verify - --values any", "1.0000000000000001 1\n1 1").exits(1);
    desk.feed("complete - --values any", "7 0 15\n0 0 0\n0 9 0")
        .exits(0)
        .remarks("read as a blank");
    assert!(desk.feed("complete - --sum 0", ". . .\n. 0 .\n. . .").exits(0).out.contains(" 0 "));
}

#[test]
fn verify_names_the_kinds_and_keeps_to_a_screenful() {
    let desk = Desk::new();
    let lo_shu = "4 9 2\n3 5 7\n8 1 6";
    assert_eq!(
        desk.feed("verify -", lo_shu).out,
        "magic: order 3, every line sums to 15; also associative\n"
    );
    let out = desk.feed("verify - --kind Pandiagonal", lo_shu).exits(1).out;
    assert!(
        out.starts_with("not pandiagonal, only magic and associative\n  the broken diagonal"),
        "{out}"
    );
    let wrong: String = (0..2500)
        .map(|cell| format!("{}{}", cell * cell + 9, if cell % 50 == 49 { '\n' } else { ' ' }))
        .collect();
    let out = desk.feed("verify -", wrong).exits(1).out;
    assert!(out.lines().count() < 24 && out.contains("and 92 more wrong sums"), "{out}");
}

#[test]
fn count_prints_a_number_only_if_it_is_whole() {
    let desk = Desk::new();
    assert_eq!(desk.run("count 4 --up-to-symmetry").exits(0).out, "880\n");
    assert_eq!(desk.feed("count -", "4 . .\n. . .\n. . .").exits(0).out, "2\n");
    assert_eq!(desk.run("count 6 --kind associative").exits(0).remarks("quadrant").out, "0\n");
    assert_eq!(desk.run("count 6 --time-limit 0.2").exits(1).remarks("at least").out, "");
    desk.run("count 17").exits(2).remarks("limit of 256");
    desk.run("count 3 --values any").exits(2).remarks("fixed values");
    desk.run("solve 6 --kind pandiagonal").exits(1).remarks("Impossible");
    desk.run("solve 5 --kind pandiagonal --method exchange").exits(2);
}

#[test]
fn all_gives_each_square_once_in_one_order() {
    let desk = Desk::new();
    let [one, many] =
        [1, 5].map(|threads| desk.run(&format!("solve 4 --all --threads {threads}")).exits(0).out);
    assert!(one == many && one.trim_end().split("\n\n").collect::<HashSet<_>>().len() == 7040);
    assert_eq!(desk.run("solve 3 --all --up-to-symmetry").exits(0).out, "2 7 6\n9 5 1\n4 3 8\n");
    desk.run("solve 3 --all --values 1..8,12").exits(1).remarks("Impossible");
}
