use magic_solver::{Error, Formulation, Status, Sudoku, SudokuFormulation, SudokuSearch};

/// A solved grid by shifting rows, and a puzzle that keeps two cells in three.
fn solved_and_puzzle(box_side: usize) -> (Vec<u8>, Vec<u8>) {
    let side = box_side * box_side;
    let digit = |cell: usize| (cell / side * box_side + cell / side / box_side + cell) % side + 1;
    let solved: Vec<u8> = (0..side * side).map(|cell| digit(cell) as u8).collect();
    let clues =
        solved.iter().enumerate().map(|(cell, &digit)| digit * u8::from(cell * 7 % 31 % 3 > 0));
    (solved.clone(), clues.collect())
}

#[test]
fn every_size_is_solved() {
    let binary = (2..=5).map(|box_side| (box_side, Formulation::Binary));
    for (box_side, formulation) in binary.chain([(2, Formulation::Integer)]) {
        let sudoku = Sudoku::new(solved_and_puzzle(box_side).1).unwrap();
        let solved = (0..5).any(|seed| {
            let mut search = SudokuSearch::new(&sudoku, formulation, seed);
            search.advance(3000) == Status::Solved
                && sudoku.is_solved_by(search.solution().unwrap())
        });
        assert!(solved, "{formulation}, side {}", sudoku.side());
    }
}

#[test]
fn the_check_needs_the_boxes_and_the_clues() {
    let (solved, clues) = solved_and_puzzle(2);
    let empty = Sudoku::new(vec![0; 16]).unwrap();
    let puzzle = Sudoku::new(clues).unwrap();
    let latin: Vec<u8> = (0..16).map(|cell| (cell / 4 + cell) % 4 + 1).collect();
    let relabelled: Vec<u8> = solved.iter().map(|digit| 5 - digit).collect();
    assert!(puzzle.is_solved_by(&solved) && empty.is_solved_by(&relabelled));
    assert!(!empty.is_solved_by(&latin) && !puzzle.is_solved_by(&relabelled));
    assert!(!empty.is_solved_by(&[0; 16]));
}

#[test]
fn contradictory_clues_are_named() {
    let mut clues = vec![0; 81];
    (clues[0], clues[10]) = (7, 7);
    let Err(Error::Impossible(reason)) = Sudoku::new(clues) else { panic!("accepted") };
    assert!(reason.contains("one box, at row 1, column 1 and at row 2, column 2"), "{reason}");
}

#[test]
fn the_rank_formulation_solves_sides_4_to_16() {
    let rank = SudokuFormulation::Rank;
    let method = "relaxed-0.75".parse().unwrap();
    for clues in [vec![0; 16], solved_and_puzzle(3).1, solved_and_puzzle(4).1] {
        let sudoku = Sudoku::new(clues).unwrap();
        let mut search = SudokuSearch::with_method(&sudoku, rank, method, 0).unwrap();
        assert_eq!(search.advance(2000), Status::Solved, "side {}", sudoku.side());
        assert!(sudoku.is_solved_by(search.solution().unwrap()));
    }
    let too_large = SudokuSearch::with_method(&Sudoku::new(vec![0; 625]).unwrap(), rank, method, 0);
    assert!(matches!(too_large, Err(Error::TooLarge(_))));
}
