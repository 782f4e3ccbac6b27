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
