use super::*;
use crate::input::ReadAs;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

/// Whether blanks are allowed.
const BOTH: [bool; 2] = [false, true];

/// `scripts/compare_readers.py` names a folder in which to keep each text.
fn keep(text: &str) {
    if let Some(folder) = std::env::var_os("KEEP_INPUTS_IN") {
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(text);
        std::fs::write(Path::new(&folder).join(format!("{hash:016x}.txt")), text).unwrap();
    }
}

pub(super) fn parse(text: &str, blanks: bool) -> Result<Vec<Grid>> {
    keep(text);
    let document = Document::new("file".into(), text.into());
    if blanks {
        Ok(vec![read_partial(&document, Hints::default())?])
    } else {
        read_full(&document, Hints::default()).collect()
    }
}

/// With 0 for a blank.
pub(super) fn cells(text: &str, blanks: bool) -> Vec<i64> {
    let grids = parse(text, blanks).unwrap_or_else(|error| panic!("{text}\n{error:#}"));
    let [grid] = &grids[..] else { panic!("{text:?}: {grids:?}") };
    grid.cells.iter().map(|&cell| if cell == grid::BLANK { 0 } else { cell }).collect()
}

fn reading(read_as: ReadAs) -> Hints {
    Hints { read_as: Some(read_as), ..Hints::default() }
}

fn error(text: &str, blanks: bool) -> String {
    format!("{:#}", parse(text, blanks).expect_err(text))
}

#[test]
fn a_full_square_reads_the_same_in_every_form() {
    for text in [
        "4 9 2\n3 5 7\n8 1 6",
        "\n  4\t9\t2\n\n3\t5\t7\n8\t1\t6\n\t\t\n",
        "Lo Shu (order 3), from China\n4,9,2\n3,5,7 # the middle\n,,\n8,1,6\n",
        "sep=;\n4,0;9,0;2,0;\n3;5;7;\n8;1;6;\n",
        "a,b,c\n\"4\",\"9\",\"2\"\n3.0, 5.0, 7.0\n8e0,+1,6.\n",
        ",4,9,2\n,3,5,7\n,8,1,6",
        "4|9|2\n3|5|7\n8|1|6",
        "| 4 | 9 | 2 |\n|---|:-:|--:|\n| 3 | **5** | 7 |\n| 8 | 1 | 6 |",
        "| 1 | 2 | 3 |\n|---|---|---|\n| 4 | 9 | 2 |\n| 3 | 5 | 7 |\n| 8 | 1 | 6 |",
        "|   |   |   |\n|-|-|-|\n| 4 | 9 | 2 |\n| 3 | 5 | 7 |\n| 8 | 1 | 6 |",
        "+-+-+-+\n|4|9|2|\n+-+-+-+\n|3|5|7|\n+-+-+-+\n|8|1|6|\n+-+-+-+",
        "┌─┬─┬─┐\n│4│9│2│\n├─┼─┼─┤\n│3│5│7│\n│8│1│6│\n└─┴─┴─┘",
        "[[4,9,2],[3,5,7],[8,1,6]]",
        "m = array([[4 9 2]\n [3 5 7]\n [8 1 6]])",
        "[\n\t[\n\t\t4,\n\t\t9,\n\t\t2\n\t],\n\t[3, 5, 7,],\n\t[8, 1, 6]\n]",
        "{{4, 9, 2}, {3, 5, 7}, {8, 1, 6}};",
        "A = [4 9 2; 3 5 7; 8 1 6]",
        "2026-12-20 12:00\nn=3 sum=15\n4 9 2\n3 5 7\n8 1 6",
        "3 x 3 square\n4 9 2\n3 5 7\n8 1 6",
        "(4, 9, 2), (3, 5, 7),\n(8, 1, 6)",
        "$$A = \\left(\\begin{array}{c|cc} 4&\\mathbf{9}&2\\\\[2pt] \\hline 3&5&7\\\\8&1&6\\end{array}\\right)$$",
        "4 9 2 | 15\n3 5 7 | 15\n8 1 6 | 15\n------+---\n15 15 15",
        ",A,B,C,Sum\nr1,4,9,2,15\nr2,3,5,7,15\nr3,8,1,6,15\nSum,15,15,15,45",
        "3\n4 9 2\n3 5 7\n8 1 6",
        "4 9 2 3 5 7 8 1 6",
        "3\n4 9 2 3 5 7 8 1 6\n0",
        "3\n4\n9\n2\n3\n5\n7\n8\n1\n6\n-1",
        "0,4\n1,9\n2,2\n3,3\n4,5\n5,7\n6,8\n7,1\n8,6",
        "#1\nn=3\n4 9 2\n3 5 7\n8 1 6\nEND",
        "[[np.float64(4.0), np.int32(9), Fraction(4, 2)], [Integer(3), Decimal('5'), 7], [8, 1, 6]]",
        "Matrix([\n[4, 9, 2],\n[3, 5, 7],\n[8, 1, 6]])",
        "[4  9  2]\n[       ]\n[3  5  7]\n[       ]\n[8  1  6]",
        "     [4  9  2]\n     [       ]\nA := [3  5  7]\n     [       ]\n     [8  1  6]",
        "A := Matrix(3, 3, [[4, 9, 2], [3, 5, 7], [8, 1, 6]]);",
        "Matrix(3,3,{(1, 1) = 4, (1, 2) = 9, (1, 3) = 2, (2, 1) = 3, (2, 2) = 5, (2, 3) = 7,\n\
         (3, 1) = 8, (3, 2) = 1, (3, 3) = 6},datatype = anything,shape = [])",
        "In[7]:= m // MatrixForm\n\nOut[7]//MatrixForm= 4   9   2\n\n 3   5   7\n\n 8   1   6",
        r"\left[\begin{matrix}\phantom{1}4 & {\color{red} 9} & \textcolor{blue}{\bf 2}\\
          \cellcolor[gray]{.8}3 & \,5\, & 7\phantom{0}\\8 & 1 & \quad 6\end{matrix}\right]",
        r#"{"name": "No. #1", "order": 3, "squares": [[[4,9,2],[3,5,7],[8,1,6]]]}"#,
    ] {
        for blanks in BOTH {
            assert_eq!(cells(text, blanks), [4, 9, 2, 3, 5, 7, 8, 1, 6], "{text:?}");
        }
    }
}

#[test]
fn blanks_read_the_same_in_every_form() {
    for text in [
        "4 9 .\n_ ? -\nx X 6",
        "4,9,\n,,\n,,6",
        "Title,,\n4,9,\n,,\n,,\n,,6\n",
        "4\t9\t\n\t\t\n\t\t6",
        "4 9 a\nb c d\ne f 6",
        "4,9,,15\n,,,15\n,,6,15\n15,15,15,",
        ",a,b,c\nfirst,4,9,\nsecond,,,\nthird,,,6",
        "4 9 -\n- - -\n- - 6",
        "| 4 | 9 |  |\n|---|---|---|\n|  |  |  |\n|  |  | 6 |",
        "[[4,9,null],[None,0,0],[0,0,6]]",
        r#"{"Clues": [[4,9,0],[0,0,0],[0,0,6]]}"#,
        r#"{"n": 3, "clues": [[1,1,4],[1,2,9],[3,3,6],[3,3,6]]}"#,
        r#"{"order": 3, "clues": [{"row":1,"col":1,"value":4},{"row":1,"col":2,"value":9},
            {"row":3,"column":3,"value":6}]}"#,
        "% CSPLib\n3 4\n1 1 4\n1 2 9\n\n3 3 6\n1 1 4\n",
        r#"{"order": 3, "clues": [[1,1,4],[1,2,9],[3,3,6]]}"#,
        "4 9 +\n+ + +\n+ + 6",
        "|   |   |   |\n|-|-|-|\n| 4 | 9 |  |\n|  |  |  |\n|  |  | 6 |",
        "3,3,\n1,1,4\n1,2,9\n3,3,6\n",
    ] {
        assert_eq!(cells(text, true), [4, 9, 0, 0, 0, 0, 0, 0, 6], "{text:?}");
    }
    assert_eq!(cells("3 0", true), [0; 9]);
    assert_eq!(cells(",,\n,,\n,,", true), [0; 9]);
}

#[test]
fn an_error_names_its_line_and_column() {
    for (text, expected) in [
        ("4 9 2\n3 5\n8 1 6", "line 2, column 4: this row has 2 fields, not 3"),
        ("4 9\n3 5 7\n8 1 6", "line 1, column 4: this row has 2 fields, not 3"),
        ("4 9 2\n3 5 7 0\n8 1 6", "line 2, column 7: this row has 4 fields, not 3"),
        ("4 9 2\n3 five 7\n8 1 6", "line 2, column 3: \"five\" is neither"),
        ("4 9 two\n3 5 7\n8 1 6", "line 1, column 5: \"two\" is neither"),
        ("#REF!,9,2\n3,5,7\n8,1,6", "line 1, column 1: \"#REF!\" is neither"),
        ("4 9 2\n3 5.5 7\n8 1 6", "line 2, column 3: \"5.5\" is not a plain whole"),
        ("4 nine two\n3 5 7\n8 1 6", "line 1, column 3: \"nine\" is neither"),
        ("4 9 2\n3 5\n8 one 6", "line 2, column 4: this row has 2"),
        ("a=4 b=9 c=2\nd=3 e=5 f=7\ng=8 h=1 i=7\n4 9 2\n3 5 7\n8 1 6", "line 1, column 1"),
        ("4 9 2\n3 5 7", "line 2, column 1: the grid has 2 rows of 3 fields"),
        ("4 9 2\n3 5 7\n8 1 6\n1 1 1", "line 4, column 1: the grid has 4 rows"),
        ("[[4,9,2],[3,5,7],[8,1,6]", "line 1, column 1: this `[` is never closed"),
        ("3 1\n4 1 5", "line 2, column 1: rows and columns run from 1 to 3"),
        ("1 4\n1 1 5", "line 1, column 3: 4 clues are announced, but 1 follow"),
        ("{\n\"clues\": [1,}", "line 2, column 13: this is not valid JSON"),
        ("4,9,2\n3,\"5,000\",7\n8,1,6", "line 2, column 4: \"5,000\" is ambiguous"),
        ("4;9;2\n3;5.000;7\n8;1;6", "line 2, column 3: beside plain numbers"),
        ("4 9 2\n3 5.0000000000000001 7\n8 1 6", "line 2, column 3"),
        ("4\n4 9 2\n3 5 7\n8 1 6", "line 1, column 1: this line gives the number of squares as 4"),
        ("4\n9\n2\n3\n5", "5 cells, one on each line, do not make a square"),
        ("1 4\n6 7\n7 8\n9 6", "line 2, column 1: these rows of two fields"),
        ("1 1 4\n1 2 9\n1 3 2", "table of clues"),
        (",Row,Column,Value\n0,1,1,4\n1,2,3,7\n2,3,1,8", "table of clues"),
        ("value,col,row\n4,1,1\n7,3,2\n8,1,3", "table of clues"),
        ("99999999 0", "past the limit of 3000"),
        ("# nothing\n", "no square"),
    ] {
        for blanks in BOTH {
            let message = error(text, blanks);
            assert!(message.contains(expected), "{text:?}: {message}");
        }
    }
}

#[test]
fn rows_that_may_be_blank_or_empty_are_not_guessed() {
    assert!(error(",,\n4,9,2\n,,\n8,1,6", true).contains("unclear which"));
}

#[test]
fn no_text_makes_the_readers_panic() {
    use rand::{RngExt, SeedableRng};
    let pieces = [
        "1",
        "3",
        "0",
        "2 ",
        " ",
        " ",
        ",",
        ",",
        ";",
        "\t",
        "\n",
        "\n",
        "\n",
        "|",
        "-",
        "---",
        ".",
        "x",
        "é",
        "[",
        "]",
        "{\"clues\":",
        "}",
        "\"",
        "#",
        "1 2 3\n",
        "....",
        "│",
        "0 1 2\n",
        "Columns 1 through 2\n",
        "\\begin{array}",
        "\\end{array}",
        "\\caption{",
        "&",
        "\\\\",
        "(",
        ")",
        "[,1]",
        "=",
    ];
    let mut random = rand_xoshiro::SplitMix64::seed_from_u64(1);
    let mut accepted = 0;
    for _ in 0..30_000 {
        let length = random.random_range(0..14);
        let text: String =
            (0..length).map(|_| pieces[random.random_range(0..pieces.len())]).collect();
        for grid in BOTH.map(|blanks| parse(&text, blanks)) {
            accepted += usize::from(grid.is_ok());
        }
        accepted += usize::from(crate::input::sudoku::tests::parse(&text).is_ok());
    }
    assert!(accepted > 100);
}

#[test]
fn what_was_left_out_is_said_once_and_the_other_reading_can_be_forced() {
    let document = |text: &str| Document::new("file".into(), text.into());
    let labelled = document("Made in 2020, week 3\n,0,1,2\n0,4,,\n1,,,7\n2,,,");
    assert_eq!(read_partial(&labelled, Hints::default()).unwrap().order, 3);
    let remark = labelled.remark().unwrap();
    assert!(
        remark.contains("labels were left out (first on line 2")
            && remark.contains("title with several")
    );
    assert_eq!(read_partial(&labelled, reading(ReadAs::Grid)).unwrap().order, 4);

    let years = document("9,2019,2020,2021\n7,4,9,2\n5,3,5,7\n3,8,1,6");
    assert_eq!(read_partial(&years, Hints::default()).unwrap().order, 4);
    assert_eq!(read_partial(&years, reading(ReadAs::Labelled)).unwrap().order, 3);
    assert_eq!(years.remark(), None);
}

#[test]
fn clues_that_count_up_are_no_labels_and_zeros_are_no_margin() {
    for text in [
        "1,,,\n2,,,\n3,,,\n,,,",
        "1,2,3,4\n,,,\n,,,\n,,,\n,,,",
        "0 0 0 0\n".repeat(4).as_str(),
        "a b c d\ne 1 2 3\nf . . .\ng . . .",
    ] {
        let cells = cells(text, true);
        assert_eq!((cells.len(), cells.contains(&3)), (16, text.contains('3')), "{text}");
    }
}

#[test]
fn a_square_grid_shrinks_only_on_full_evidence() {
    let order = |text: &str, hints| {
        let grid = read_partial(&Document::new("file".into(), text.into()), hints);
        grid.map(|grid| grid.order).map_err(|error| format!("{error:#}"))
    };
    let usual = Hints::default();
    let free = Hints { has_free_values: true, ..usual };
    let with_sum = |sum: i64| Hints { sum: Some(sum.into()), ..free };
    let edge = "7,,,39\n,,,39\n,9,,39\n39,39,39,";
    let confirmed = "7,17,15,39\n,,,39\n,9,,39\n39,39,39,";
    for (text, hints, expected) in [
        (edge, with_sum(39), 3),
        (edge, with_sum(40), 4),
        (edge, usual, 4),
        (edge, Hints { read_as: Some(ReadAs::Margin), ..free }, 3),
        (confirmed, free, 3),
        ("1,2,3,\n,9,,\n,,7,\n,,,\n,,,", usual, 4),
        ("1,2,3,,\n,,,,\n,9,,,\n,,7,,", usual, 4),
        ("4,1,,\n2,3,9,\n,,,\n,,,", usual, 4),
        (",,,\n,1,,\n,2,,\n,3,,", usual, 4),
        (",1,2,3\n1,,,\n2,,,\n3,,,", usual, 3),
    ] {
        assert_eq!(order(text, hints), Ok(expected), "{text}");
    }
    for (text, hints, expected) in [
        (edge, free, "`--read-as margin`"),
        ("1O,,,\n,,,\n,5,,\n,,,\n,,,", usual, "line 1, column 1"),
        ("ten,,,\n,,,\n,5,,\n,,,", usual, "line 1, column 1"),
        ("4,1 6,,\n,,,\n,5,,\n,,,", usual, "line 1, column 3"),
        ("4,9,,\n,,,\n,5,\n,,,", usual, "line 3"),
    ] {
        assert!(order(text, hints).is_err_and(|error| error.contains(expected)), "{text}");
    }
}

#[test]
fn ids_and_headers_beside_one_square_per_line_are_labels() {
    let lines =
        |line: &dyn Fn(usize) -> String| (0..9).map(|at| line(at) + "\n").collect::<String>();
    let cells = "4,9,2,3,5,7,8,1,6";
    for text in [
        lines(&|at| format!("{},{cells}", at + 1)),
        lines(&|at| format!("{cells},{at}")),
        format!(",0,1,2,3,4,5,6,7,8\n{}", lines(&|at| format!("{at},{cells}"))),
        format!("0,1,2,3,4,5,6,7,8\n{}", lines(&|_| cells.into())),
        format!("id,a,b,c,d,e,f,g,h,i\n{}", lines(&|at| format!("{at},{cells}"))),
    ] {
        let grids = parse(&text, false).unwrap_or_else(|error| panic!("{text}{error:#}"));
        assert!(
            grids.len() == 9 && grids.iter().all(|grid| grid.cells == [4, 9, 2, 3, 5, 7, 8, 1, 6]),
            "{text}"
        );
    }
}

#[test]
fn a_number_is_the_sum_only_where_the_words_state_it() {
    let sum = |title: &str| {
        let document = Document::new("file".into(), format!("{title}\n4 . .\n. . 7\n. . ."));
        let grid = read_partial(&document, Hints::default());
        (grid.unwrap_or_else(|error| panic!("{title}: {error:#}")).sum, document.remark())
    };
    for title in [
        "Sum of each row: 18",
        "Sum of each row 18",
        "Magic square (sum=18)",
        "Row sums 18",
        "Total: 18",
        "Magic number -> 18",
        "The magic constant of this square is 18.",
        "Magic constant for order 3: 18",
        "Magic constant for n = 3 is 18",
        "Puzzle 2: the sum of the numbers in each row, column and diagonal must be 18",
        "Add the numbers 2 to 10 so that each line makes 18",
        "Rows add up to 18 (page 4)",
        r"The sum is \(M = \mathbf{18}\)",
    ] {
        assert_eq!(sum(title).0, Some(18), "{title}");
    }
    for title in [
        "Add the missing numbers: Puzzle 12",
        "Magic sums of order 3",
        "Magic sums of order: 3",
        "Magic sums for n = 3",
        "Magic sums for grade: 4",
        "Magic sum puzzle 2",
        "Magic sums 2",
        "Magic sum 3 x 3",
        "Magic Number Square 21",
        "Add 7 numbers",
        "Add the numbers 1 to 9",
        "Sum of 3 numbers",
        "Sum of all numbers: 45",
    ] {
        let (sum, remark) = sum(title);
        assert!(sum.is_none() && remark.is_some_and(|text| text.contains("left out")), "{title}");
    }
}

#[test]
fn sums_below_their_squares_stay_there_beside_any_ending() {
    let squares = "4 9 2\n3 5 7\n8 1 6\nSum: 15\n5 10 3\n4 6 8\n9 2 7\nSum: 18\n";
    for ending in ["-1", "0", "END", "\n-1", "Written 2024-01-02 12:00:01", "------", "Page 1 of 2"]
    {
        for beginning in ["", "2\n"] {
            let text = format!("{beginning}{squares}{ending}");
            let grids = parse(&text, false).unwrap_or_else(|error| panic!("{text}: {error:#}"));
            assert_eq!(Vec::from_iter(grids.iter().map(|grid| grid.sum)), [Some(15), Some(18)]);
        }
    }
}

#[test]
fn a_count_on_the_first_line_must_be_right() {
    let square = "4 9 2\n3 5 7\n8 1 6\n";
    for each in [square.into(), format!("\n3\n{square}"), "4 9 2 3 5 7 8 1 6\n".into()] {
        let file = |count: usize| format!("Squares\n{count}\n{}", each.repeat(5));
        assert_eq!(parse(&file(5), false).unwrap().len(), 5, "{each}");
        assert!(error(&file(6), false).contains("as 6, but the file has 5 squares"), "{each}");
    }
    assert_eq!(cells(&format!("1\n{square}"), true), [4, 9, 2, 3, 5, 7, 8, 1, 6]);
}

#[test]
fn a_name_beside_one_line_is_left_out_with_and_without_blanks() {
    for blanks in BOTH {
        for text in ["square7 2 7 6 9 5 1 4 3 8", "2,7,6,9,5,1,4,3,8,square7"] {
            assert_eq!(cells(text, blanks), [2, 7, 6, 9, 5, 1, 4, 3, 8], "{text}");
        }
    }
    assert_eq!(cells("first,,7,,,5,,,,", true), [0, 7, 0, 0, 5, 0, 0, 0, 0]);
    let document =
        Document::new("file".into(), "first 2 . . . 5 . . . .\nsecond . 7 . . 5 . . . .".into());
    let puzzles = read_several(&document, Hints::default()).unwrap();
    let clues = Vec::from_iter(puzzles.iter().map(|puzzle| Vec::from_iter(puzzle.clues())));
    assert_eq!(clues, [[(0, 0, 2), (1, 1, 5)], [(0, 1, 7), (1, 1, 5)]]);
}

#[test]
fn a_lone_clue_in_the_first_row_is_not_a_count_of_squares() {
    for text in [",1,\n,5,3\n,9,4", "1,,\n5,3,\n9,4,"] {
        assert!(parse(text, false).is_err(), "{text}");
    }
}
