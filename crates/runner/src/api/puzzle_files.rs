//! A file of puzzles as the instances of a built-in problem.

use anyhow::{Context, Result, anyhow, bail, ensure};
use magic_common::terminal::options::{option, option_with};
use magic_experiment::model::{BuiltInProblem, NamedInstance, ProblemName};
use magic_puzzles::input::squares::{self, Grid};
use magic_puzzles::input::sudoku::{Place, Puzzles};
use magic_puzzles::input::{Document, ReadAs};
use magic_puzzles::question::{Question, Rules};
use magic_solver::catalogue::{Files, Instance};
use magic_solver::{Error, Kind, Race, Sudoku};

const MAX_INSTANCES: usize = 1_000_000;

#[derive(Clone, Copy)]
pub struct PuzzleReader {
    pub read_as: Option<ReadAs>,
    pub field: Option<usize>,
}

struct Found {
    line: usize,
    instance: Instance,
    /// Why it has no solution.
    contradiction: Option<String>,
}

/// The share of the puzzles that contradict themselves. It is 1 for a file that cannot be read.
fn share_of_nonsense(reading: &Result<Vec<Found>>) -> f64 {
    let Ok(found) = reading else { return 1.0 };
    found.iter().filter(|found| found.contradiction.is_some()).count() as f64 / found.len() as f64
}

impl PuzzleReader {
    /// The name of each instance is the part that follows its file's name, such as `:17`.
    /// `asked` are all the problems of the request.
    pub fn instances(
        self,
        document: &Document,
        problem: &ProblemName,
        asked: &[ProblemName],
    ) -> Result<Vec<NamedInstance>> {
        let reading = self.read(document, problem);
        let nonsense = share_of_nonsense(&reading);
        if nonsense > 0.5
            && self.read_as.is_none()
            && let Some(better) = self.better_problem(document, asked, nonsense)
        {
            let advice = format!(
                "{} reads as {better}, and not as {problem}; give `{}`",
                document.name,
                option_with("problems", &better)
            );
            return Err(match reading {
                Ok(_) => anyhow!(
                    "{advice}. To run it as it is, say how to read it with {}",
                    option("read_as")
                ),
                Err(error) => error.context(advice),
            });
        }
        let mut instances = Vec::new();
        let mut found = reading?.into_iter().peekable();
        let mut number = 0;
        while let Some(Found { line, instance, contradiction }) = found.next() {
            let has_more_on_its_line = found.peek().is_some_and(|next| next.line == line);
            number += 1;
            let name = if has_more_on_its_line || number > 1 {
                format!(":{line}.{number}")
            } else {
                format!(":{line}")
            };
            instances.push(NamedInstance::new(name, instance, contradiction));
            if !has_more_on_its_line {
                number = 0;
            }
        }
        Ok(instances)
    }

    /// A problem with another kind of file, as which most of the puzzles make sense.
    fn better_problem(
        self,
        document: &Document,
        asked: &[ProblemName],
        nonsense: f64,
    ) -> Option<ProblemName> {
        let kind =
            |problem: &ProblemName| Some(std::mem::discriminant(&problem.built_in()?.files()?));
        let is_new = |other: &ProblemName| asked.iter().all(|problem| kind(problem) != kind(other));
        let mut others =
            Vec::from_iter(BuiltInProblem::names().flat_map(str::parse).filter(is_new));
        others.dedup_by_key(|other| kind(other));
        // Another reading must not leave its remarks on the document.
        let copy = document.without_remarks();
        others
            .into_iter()
            .find(|other| share_of_nonsense(&self.read(&copy, other)) < nonsense.min(0.5))
    }

    fn read(self, document: &Document, problem: &ProblemName) -> Result<Vec<Found>> {
        match problem.built_in().and_then(BuiltInProblem::files) {
            Some(Files::Sudoku) => self.sudokus(document),
            Some(Files::Squares(kinds)) => self.squares(document, problem, kinds),
            None => bail!("{problem} takes no {}", option("instances")),
        }
    }

    fn sudokus(self, document: &Document) -> Result<Vec<Found>> {
        let puzzles = Puzzles::read(document, self.read_as, self.field)?;
        ensure!(
            puzzles.count <= MAX_INSTANCES,
            "{}: it is past the limit of {MAX_INSTANCES} puzzles",
            document.name
        );
        let found = puzzles.iter().map(|written| {
            let (Place::Line(line) | Place::Grid(line)) = written.place;
            let digits = written.cells.iter().map(|&digit| i64::from(digit));
            let clues = digits.enumerate().filter(|&(_, digit)| digit != 0).collect();
            let instance = Instance { order: written.cells.len().isqrt(), values: None, clues };
            Found {
                line,
                instance,
                contradiction: Sudoku::new(written.cells).err().map(|error| error.to_string()),
            }
        });
        Ok(found.collect())
    }

    fn squares(
        self,
        document: &Document,
        problem: &ProblemName,
        kinds: Vec<Kind>,
    ) -> Result<Vec<Found>> {
        let rules = Rules { kinds, ..Rules::default() };
        let mut line_of = document.lines();
        let found = |grid: Grid| {
            let line = line_of(grid.offset);
            square(&grid, &rules, line).with_context(|| {
                format!(
                    "{}, line {line}, as an instance of {}",
                    document.name,
                    option_with("problems", problem)
                )
            })
        };
        squares::read_several(document, rules.hints(self.read_as))?.into_iter().map(found).collect()
    }
}

fn square(grid: &Grid, rules: &Rules, line: usize) -> Result<Found> {
    let order = grid.order;
    let puzzle = match rules.and_those_of(grid, false)?.with_clues_of(grid) {
        Ok((Question::Fixed(puzzle), _)) => puzzle,
        Ok(_) => bail!("the experiment needs fixed values"),
        Err(Error::Impossible(reason)) => {
            let clues = grid.clues().map(|(row, column, value)| (row * order + column, value));
            let instance = Instance { order, values: None, clues: clues.collect() };
            return Ok(Found { line, instance, contradiction: Some(reason) });
        }
        Err(error) => return Err(error.into()),
    };
    let clues = puzzle.clues().iter().enumerate().filter_map(|(cell, clue)| Some((cell, (*clue)?)));
    let values = (!puzzle.has_usual_values()).then(|| puzzle.values().to_vec());
    // Beginning a race fills in what the clues force.
    let contradiction = match Race::auto(&puzzle, 0) {
        Err(Error::Impossible(reason)) => Some(reason),
        _ => None,
    };
    Ok(Found { line, instance: Instance { order, values, clues: clues.collect() }, contradiction })
}
