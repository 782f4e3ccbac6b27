use super::*;

pub fn parse(text: &str) -> Result<Vec<Written>> {
    Ok(Puzzles::read(&Document::new("file".into(), text.into()), None, None)?.iter().collect())
}

#[test]
fn a_puzzle_reads_the_same_in_every_form() {
    for text in [
        "12..........3..4",
        "Grid 01\n1200\n0000\n0000\n3004\n",
        "1 2 | . .\n. . | . .\n----+----\n. . | . .\n3 . | . 4",
        "1,2,,\n,,,\n,,,\n3.0,,,4\n",
        "[[1,2,0,0],[0,0,0,0],[0,0,0,0],[3,0,0,4]]",
        ",0,1,2,3\n0,1.0,2.0,,\n1,,,,\n2,,,,\n3,3.0,,,4.0",
        "     [,1] [,2] [,3] [,4]\n[1,] 1 2 NA NA\n[2,] NA NA NA NA\n[3,] NA NA NA NA\n[4,] 3 NA NA 4",
        "[[1,2,null,null],[null,null,null,null],[null,null,null,null],[3,null,null,4]]",
        "id,puzzle,rating\n7,12..........3..4,1.5",
        r#"[{"id": 1, "puzzle": "12..........3..4", "solution": "1243342121344312"}]"#,
        "AB..........C..D",
        "a b + +\n+ + + +\n+ + + +\nc + + d",
        "12++++++++++3++4",
        "12--\n----\n----\n3--4 # the last row",
    ] {
        let puzzles = parse(text).unwrap_or_else(|error| panic!("{text:?}: {error:#}"));
        let cells: Vec<_> = puzzles.iter().map(|puzzle| &puzzle.cells[..]).collect();
        assert_eq!(cells, [[1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 4]], "{text:?}");
    }
}

#[test]
fn a_large_puzzle_is_answered_in_its_own_symbols() {
    for (first, last) in [("1", "G"), ("0", "F"), ("A", "P"), ("1 ", " 16")] {
        let gap = if first.len() > 1 { " " } else { "" };
        let puzzle = &mut parse(&format!("{first}{}{last}", ["."; 254].join(gap))).unwrap()[0];
        assert_eq!([puzzle.cells[0], puzzle.cells[255]], [1, 16]);
        puzzle.cells = vec![1, 16];
        assert_eq!(puzzle.spell(), format!("{first}{}", last.trim()));
    }
}

#[test]
fn a_short_line_among_puzzles_is_an_error_with_its_place() {
    let error = parse(&format!("{0}\n\n{0}.\n{0}", ".".repeat(81))).err().unwrap();
    assert!(format!("{error:#}").contains("line 3, column 1: this line has 82 cells"));
}

#[test]
fn of_two_puzzles_on_a_line_the_user_chooses() {
    let text = format!("1{0},2{0}", ".".repeat(80));
    assert!(
        format!("{:#}", parse(&text).err().unwrap()).contains("column 83: this is a second puzzle")
    );
    let document = Document::new("file".into(), text.clone());
    assert_eq!(Puzzles::read(&document, None, Some(2)).unwrap().iter().next().unwrap().cells[0], 2);
    let listed = format!("[\"{}\"]", text.replace(',', "\", \""));
    assert_eq!(parse(&listed).unwrap().len(), 2);
}

#[test]
fn a_wrong_count_or_a_damaged_puzzle_beside_a_name_is_an_error() {
    let puzzle = ".".repeat(81);
    for text in [
        format!("3\n{puzzle}\n{puzzle}"),
        format!("{} {}\n{puzzle}", "name".repeat(25), &puzzle[1..]),
    ] {
        assert!(format!("{:#}", parse(&text).err().unwrap()).contains("line 1, column 1"));
    }
}

const NINE: &str =
    "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79";

/// The puzzle `NINE`, with each row written from the cells of its three boxes.
fn rows_of_nine(blank: &str, between: &str, row: impl Fn(&[String]) -> String) -> String {
    let cells =
        Vec::from_iter(NINE.chars().map(|c| if c == '.' { blank.into() } else { c.to_string() }));
    let boxes = Vec::from_iter(cells.chunks(3).map(|cells| cells.join(between)));
    boxes.chunks(3).map(|boxes| row(boxes) + "\n").collect()
}

#[test]
fn minus_one_a_letter_or_spaces_may_be_the_blanks() {
    let wanted = parse(NINE).unwrap().remove(0).cells;
    let border = "+-------+-------+-------+\n";
    for one in [
        rows_of_nine("-1", " ", |boxes| boxes.join(" ")),
        rows_of_nine("-1", ",", |boxes| boxes.join(",")),
        rows_of_nine("e", " ", |boxes| boxes.join(" ")),
        rows_of_nine("o", "", |boxes| boxes.concat()),
        NINE.replace('.', "b") + "\n",
        NINE.replace('.', " ") + "\n",
        rows_of_nine(" ", "", |boxes| boxes.concat()),
        rows_of_nine(" ", "", |boxes| boxes.concat().trim_end().into()),
        rows_of_nine(" ", "", |boxes| format!("|{}|", boxes.join("|"))),
        rows_of_nine(" ", " ", |boxes| boxes.join(" | ").trim_end().into()),
        rows_of_nine(" ", " ", |boxes| format!("{border}│ {} │", boxes.join(" │ "))),
    ] {
        for count in [1, 25] {
            for head in [String::new(), format!("{count}\n"), format!("My list\n{count}\n")] {
                let text = head + &one.repeat(count);
                let puzzles = parse(&text).unwrap_or_else(|error| panic!("{text}{error:#}"));
                assert_eq!(puzzles.len(), count, "{text}");
                assert!(puzzles.iter().all(|puzzle| puzzle.cells == wanted), "{text}");
            }
        }
        assert!(parse(&format!("2\n{one}")).is_err(), "{one}");
    }
}

#[test]
fn an_unusual_blank_is_not_guessed() {
    let spaced = NINE.replace('.', " ");
    for text in [
        NINE.replacen('.', "l", 1),
        NINE.replacen('.', "0", 1).replace('.', "e"),
        rows_of_nine("-1", " ", |boxes| boxes.join(" ")).replace('9', "0"),
        format!("{spaced}\n{}", &spaced[1..]),
        format!("{spaced}\n{}", spaced.replacen('7', "l", 1)),
        rows_of_nine(" ", " ", |boxes| format!("| {} |", boxes.join(" | ")))
            .replacen("5 3 ", "53  ", 1),
    ] {
        assert!(parse(&text).is_err(), "{text}");
    }
}
