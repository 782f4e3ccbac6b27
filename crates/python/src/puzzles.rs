//! The requests about single puzzles. Each answer begins with the remarks on their input.

use crate::arguments::{Grid, request};
use crate::errors::{Impossible, failed_request};
use crate::waiting::wait_for;

use anyhow::ensure;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use runner::api::{self, Answer, Error, MAX_CELLS, Outcome, Solution, SudokuRequest, Task};

/// The remarks of the reading, the result, its shortfall, its remark, and whether it is unique.
type Answered<T> = PyResult<(Vec<String>, T, Option<String>, Option<String>, Option<bool>)>;

fn answered<T>(remarks: Vec<String>, result: T, outcome: Outcome) -> Answered<T> {
    Ok((remarks, result, outcome.shortfall, outcome.remark, outcome.unique))
}

/// `solve` and `complete`: the squares, each with the name of its method.
#[pyfunction]
pub fn find<'py>(
    grid: Grid,
    keywords: &Bound<'py, PyDict>,
) -> Answered<Vec<(Bound<'py, PyAny>, &'static str)>> {
    let py = keywords.py();
    let subject = grid.subject(py)?;
    let rules = request(keywords)?;
    let reading = request(keywords)?;
    let find = request(keywords)?;
    let effort = request(keywords)?;
    let found = wait_for(py, false, move |interrupt| {
        let mut task = Task::read(subject, &rules, &reading, &effort, interrupt)?;
        let mut squares = Vec::new();
        let outcome = task.solve(&find, &mut |solution, method| {
            ensure!(
                squares.len() < MAX_CELLS / solution.order().pow(2),
                "the solutions are past the limit of {MAX_CELLS} cells in all; \
                 the command line can print them one by one"
            );
            squares.push((solution, method));
            Ok(())
        })?;
        Ok((task.remarks, squares, outcome))
    })?;
    let (remarks, squares, outcome) = found.map_err(|error| match error {
        Error::Impossible(message) => Impossible::new_err(message),
        Error::BadInput(error) => failed_request(error),
    })?;
    let squares = squares.iter().map(|(solution, method)| Ok((cells(py, solution)?, *method)));
    answered(remarks, squares.collect::<PyResult<_>>()?, outcome)
}

/// An array of whole numbers, or else a list of numerators and denominators.
fn cells<'py>(py: Python<'py>, solution: &Solution) -> PyResult<Bound<'py, PyAny>> {
    let square = match solution {
        Solution::Fixed(square) => return Ok(PyArray1::from_slice(py, square.cells()).into_any()),
        Solution::Free(square) => square,
    };
    if let Some(whole) = api::whole_cells(square) {
        return Ok(PyArray1::from_vec(py, whole).into_any());
    }
    let fractions = square.cells().map(|value| (value.numerator(), value.denominator()));
    Vec::from_iter(fractions).into_pyobject(py)
}

#[pyfunction]
pub fn count(grid: Grid, keywords: &Bound<PyDict>) -> Answered<u64> {
    let subject = grid.subject(keywords.py())?;
    let rules = request(keywords)?;
    let reading = request(keywords)?;
    let count = request(keywords)?;
    let effort = request(keywords)?;
    let counted = wait_for(keywords.py(), false, move |interrupt| {
        let mut task = Task::read(subject, &rules, &reading, &effort, interrupt)?;
        task.count(&count).map(|counted| (task.remarks, counted))
    })?;
    let (remarks, (count, outcome)) = counted.map_err(failed_request)?;
    answered(remarks, count, outcome)
}

/// Its text, its flaws, its kinds, and the numerator and denominator of its sum.
type Verdict = (String, Vec<String>, Vec<&'static str>, Option<(i128, i128)>);

#[pyfunction]
pub fn verify(grid: Grid, keywords: &Bound<PyDict>) -> Answered<Option<Verdict>> {
    let subject = grid.subject(keywords.py())?;
    let rules = request(keywords)?;
    let reading = request(keywords)?;
    let judged = wait_for(keywords.py(), false, move |_| {
        let mut only = None;
        let remark = api::verify(subject, &rules, &reading, &mut |verdict, is_one_of_several| {
            ensure!(!is_one_of_several, "the grid holds several squares; give one at a time");
            only = Some((
                verdict.to_string(),
                verdict.flaws().cloned().collect(),
                verdict.kinds.iter().map(|kind| kind.name()).collect(),
                verdict.sum.map(|sum| (sum.numerator(), sum.denominator())),
            ));
            Ok(())
        });
        remark.map(|remark| (remark, only))
    })?;
    let (remark, verdict) = judged.map_err(failed_request)?;
    answered(Vec::from_iter(remark), verdict, Outcome::default())
}

/// The cells of each solved puzzle.
#[pyfunction]
pub fn sudoku<'py>(
    grid: Grid,
    keywords: &Bound<'py, PyDict>,
) -> Answered<Vec<Bound<'py, PyArray1<i64>>>> {
    let py = keywords.py();
    let subject = grid.subject(py)?;
    let reading = request(keywords)?;
    let sudoku: SudokuRequest = request(keywords)?;
    let (remarks, answers, outcome) = wait_for(py, false, move |interrupt| {
        let mut remarks = Vec::new();
        let mut answers = Vec::new();
        let begin = |remark| {
            remarks.extend(remark);
            Ok(interrupt.clone())
        };
        let outcome = sudoku.solve(subject, &reading, begin, &mut |answer| {
            answers.push(answer);
            Ok(())
        });
        (remarks, answers, outcome)
    })?;
    let solutions = answers.into_iter().filter_map(|answer| match answer {
        Answer::Solved(solved) => {
            Some(Ok(PyArray1::from_iter(py, solved.cells.into_iter().map(i64::from))))
        }
        Answer::Impossible(reason) => Some(Err(Impossible::new_err(reason))),
        Answer::NotFound(_) => None,
    });
    let outcome = outcome.map_err(failed_request)?;
    answered(remarks, solutions.collect::<PyResult<_>>()?, outcome)
}
