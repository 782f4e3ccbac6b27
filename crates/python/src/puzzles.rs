//! The requests about single puzzles. Each answer begins with what the reading has to tell.

use crate::arguments::{Grid, request};
use crate::errors::{Impossible, bad_input};
use crate::patience::wait_for;
use crate::wording::with_keywords;
use anyhow::ensure;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use runner::api::{self, Answer, Error, MAX_CELLS, Outcome, Solution, SudokuRequest, Task};

/// The remarks of the reading, the result, its shortfall, its remark, and whether it is unique.
type Answered<T> = PyResult<(Vec<String>, T, Option<String>, Option<String>, Option<bool>)>;

fn answered<T>(remarks: Vec<String>, result: T, outcome: Outcome) -> Answered<T> {
    let remarks = remarks.iter().map(|remark| with_keywords(remark)).collect();
    let [shortfall, remark] =
        [outcome.shortfall, outcome.remark].map(|text| text.as_deref().map(with_keywords));
    Ok((remarks, result, shortfall, remark, outcome.unique))
}

/// `solve` and `complete`: the squares, each with the name of its method.
#[pyfunction]
pub fn find<'py>(
    grid: Grid,
    keywords: &Bound<'py, PyDict>,
) -> Answered<Vec<(Bound<'py, PyAny>, &'static str)>> {
    let (py, subject) = (keywords.py(), grid.subject(keywords.py())?);
    let (rules, reading) = (request(keywords)?, request(keywords)?);
    let (find, effort) = (request(keywords)?, request(keywords)?);
    let found = wait_for(py, false, move |interrupt| {
        let (mut task, mut squares) =
            (Task::read(subject, &rules, &reading, &effort, interrupt)?, Vec::new());
        let outcome = task.solve(&find, &mut |solution, method| {
            ensure!(
                squares.len() < MAX_CELLS / solution.order().pow(2),
                "the solutions are past the limit of {MAX_CELLS} cells in all; the command line streams them"
            );
            squares.push((solution, method));
            Ok(())
        })?;
        Ok((task.remarks, squares, outcome))
    })?;
    let (remarks, squares, outcome) = found.map_err(|error| match error {
        Error::Impossible(message) => Impossible::new_err(with_keywords(&message)),
        Error::BadInput(error) => bad_input(error),
    })?;
    let squares = squares.iter().map(|(solution, method)| Ok((cells(py, solution)?, *method)));
    answered(remarks, squares.collect::<PyResult<_>>()?, outcome)
}

/// An array of whole numbers, or else a list of numerators and denominators.
fn cells<'py>(py: Python<'py>, solution: &Solution) -> PyResult<Bound<'py, PyAny>> {
    match solution {
        Solution::Fixed(square) => Ok(PyArray1::from_slice(py, square.cells()).into_any()),
        Solution::Free(square) => {
            match square.cells().map(|value| i64::try_from(value.in_units(1)?).ok()).collect() {
                Some(whole) => Ok(PyArray1::from_vec(py, whole).into_any()),
                None => Vec::from_iter(
                    square.cells().map(|value| (value.numerator(), value.denominator())),
                )
                .into_pyobject(py),
            }
        }
    }
}

#[pyfunction]
pub fn count(grid: Grid, keywords: &Bound<PyDict>) -> Answered<u64> {
    let (subject, rules, reading) =
        (grid.subject(keywords.py())?, request(keywords)?, request(keywords)?);
    let (count, effort) = (request(keywords)?, request(keywords)?);
    let counted = wait_for(keywords.py(), false, move |interrupt| {
        let mut task = Task::read(subject, &rules, &reading, &effort, interrupt)?;
        task.count(&count).map(|counted| (task.remarks, counted))
    })?;
    let (remarks, (count, outcome)) = counted.map_err(bad_input)?;
    answered(remarks, count, outcome)
}

/// Its text, its flaws, its kinds, and the numerator and denominator of its sum.
type Verdict = (String, Vec<String>, Vec<&'static str>, Option<(i128, i128)>);

#[pyfunction]
pub fn verify(grid: Grid, keywords: &Bound<PyDict>) -> Answered<Option<Verdict>> {
    let (subject, rules, reading) =
        (grid.subject(keywords.py())?, request(keywords)?, request(keywords)?);
    let judged = wait_for(keywords.py(), false, move |_| {
        let mut only = None;
        let remark = api::verify(subject, &rules, &reading, &mut |verdict, is_one_of_several| {
            ensure!(!is_one_of_several, "the grid holds several squares; give one at a time");
            only = Some((
                with_keywords(&verdict.to_string()),
                verdict.flaws().map(|flaw| with_keywords(flaw)).collect(),
                verdict.kinds.iter().map(|kind| kind.name()).collect(),
                verdict.sum.map(|sum| (sum.numerator(), sum.denominator())),
            ));
            Ok(())
        });
        remark.map(|remark| (remark, only))
    })?;
    let (remark, verdict) = judged.map_err(bad_input)?;
    answered(Vec::from_iter(remark), verdict, Outcome::default())
}

/// The cells of each solved puzzle.
#[pyfunction]
pub fn sudoku<'py>(
    grid: Grid,
    keywords: &Bound<'py, PyDict>,
) -> Answered<Vec<Bound<'py, PyArray1<i64>>>> {
    let (py, subject, reading) = (keywords.py(), grid.subject(keywords.py())?, request(keywords)?);
    let sudoku: SudokuRequest = request(keywords)?;
    let (remarks, answers, outcome) = wait_for(py, false, move |interrupt| {
        let (mut remarks, mut answers) = (Vec::new(), Vec::new());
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
        Answer::Solved(one) => {
            Some(Ok(PyArray1::from_iter(py, one.cells.into_iter().map(i64::from))))
        }
        Answer::Impossible(reason) => Some(Err(Impossible::new_err(reason))),
        Answer::NotFound(_) => None,
    });
    let outcome = outcome.map_err(bad_input)?;
    answered(remarks, solutions.collect::<PyResult<_>>()?, outcome)
}
