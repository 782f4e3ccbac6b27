//! Figure 11: the share of a cell's starts that is solved, against time or iterations.

use super::Figure;
use super::axes::{Axes, Scale};
use super::canvas::{Canvas, Point};
use super::marks::Mark;
use crate::experiment::model::{Cell, Series, Status};
use crate::experiment::paper;
use crate::experiment::report::summary::{CellSummary, Summary, places};
use crate::experiment::report::table::row_name;
use crate::experiment::statistics::Work;
use crate::terminal::words;
use std::collections::BTreeMap;

/// Pixels along a curve from one mark to the next.
const MARK_SPACING: i32 = 210;
const MARK_WIDTH: i32 = 22;

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Seconds,
    Iterations,
}

impl Measure {
    /// Above zero, for the log axis.
    fn of(self, work: &Work) -> f64 {
        match self {
            Self::Seconds => work.seconds.max(1e-7),
            Self::Iterations => work.iterations.max(1) as f64,
        }
    }
}

/// With more files than there are marks, one curve stands for them all.
const MOST_FILES: usize = 14;

/// One row of panels per problem and method, with a panel for each formulation.
pub fn cumulative(summary: &Summary, measure: Measure) -> Figure {
    let files = summary.distinct(|cell| Some((cell.file?.name.clone(), cell.order))).len();
    let label = |cell: Cell| match cell.file {
        None => (Some(cell.order), String::new()),
        Some(_) if files > MOST_FILES => (None, "all files".into()),
        Some(_) => (None, words::shortened(&row_name(cell), 40)),
    };
    let labels = summary.distinct(|cell| Some(label(cell)));
    let panel = |series: Series| {
        let mut curves = BTreeMap::<_, Vec<_>>::new();
        summary.series(series).for_each(|one| curves.entry(label(one.cell)).or_default().push(one));
        let curves = curves.into_iter().map(|(label, parts)| {
            (Mark(labels.partition_point(|other| *other < label)), CellSummary::sum(parts))
        });
        panel(summary, series, &Vec::from_iter(curves), measure)
    };
    let all = summary.distinct(|cell| Some((cell.problem, cell.method, cell.series())));
    let mut rows: Vec<Vec<Canvas>> = (all.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)))
        .map(|row| row.iter().map(|&(.., series)| panel(series)).collect())
        .collect();
    if rows.iter().all(|row| row.len() == 1) {
        rows = rows.concat().chunks(2).map(<[Canvas]>::to_vec).collect();
    }
    let text = |(order, name): &(Option<usize>, String)| match order {
        Some(order) if files == 0 => order.to_string(),
        Some(order) => format!("order {order}"),
        None => name.clone(),
    };
    let legend = labels.iter().enumerate().map(|(index, label)| (text(label), Mark(index)));
    Figure { rows, legend_title: if files == 0 { "Order" } else { "" }, legend: legend.collect() }
}

fn panel(
    summary: &Summary,
    series: Series,
    parts: &[(Mark, CellSummary)],
    measure: Measure,
) -> Canvas {
    let cells = || parts.iter().map(|(_, cell)| cell);
    let curves: Vec<Curve> = cells().map(|cell| Curve::of(cell, measure)).collect();
    let shown = curves
        .iter()
        .flat_map(|curve| [curve.solved.first(), curve.solved.last(), curve.known_to.as_ref()]);
    let mut shown: Vec<f64> = shown.flatten().copied().collect();
    if shown.is_empty() {
        shown.extend(cells().flat_map(CellSummary::all).map(|work| measure.of(work)));
    }
    let axes = Axes {
        x: Scale::decades(shown.into_iter()),
        y: Scale::linear([-3.0, 103.0], (0..=100).step_by(20)),
    };

    let unsolved = summary.series(series).filter(|cell| cell.solved() == 0 && cell.open() == 0);
    let unsolved = Vec::from_iter(unsolved.map(|cell| cell.cell));
    let open = summary.open_work(|cell| cell.series() == series);
    let mut notes: Vec<String> =
        open.iter().map(|open| format!("Open: {}: {}.", open.cells, open.work)).collect();
    for cells in unsolved.chunk_by(|a, b| a.file.is_some() == b.file.is_some()) {
        let at = if cells[0].file.is_some() { "" } else { "at " };
        notes.push(format!("No success {at}{}.", places(cells.iter().copied())));
    }
    if cells().any(|cell| cell.stopped().next().is_some()) {
        notes.push("A curve ends, or turns thin, where the first unsolved start stopped.".into());
    }
    let Series { problem, formulation, method } = series;
    let is_the_papers = summary.distinct(|cell| Some(cell.problem.text)) == [paper::PROBLEM];
    let title = match summary.methods()[..] {
        _ if !is_the_papers => words::shortened(&format!("{problem}, {formulation}, {method}"), 48),
        [only] if only.name() == paper::METHOD => {
            format!("{} formulation", words::capitalised(formulation.text))
        }
        _ => format!("{}, {formulation}", method.title()),
    };
    let x_title = if measure == Measure::Seconds { "CPU time (s)" } else { "Iterations" };
    let mut canvas = axes.frame(&title, x_title, "Starts solved (%)", &notes);

    let mut marks: Vec<(Mark, Point)> = Vec::new();
    // The highest order goes first, so that marks which step back stay in order.
    let mut drawn: Vec<_> =
        parts.iter().zip(&curves).filter(|(_, curve)| curve.has_begun()).collect();
    drawn.reverse();
    for (&(mark, _), curve) in drawn {
        let path = curve.draw(&mut canvas, &axes, mark);
        for (mut x, y) in mark_places(&path, mark) {
            // Level curves often end together; their marks then step back along the line.
            let taken =
                |x: i32| marks.iter().any(|(_, at)| at.1 == y && (at.0 - x).abs() < MARK_WIDTH);
            while curve.solved.is_empty() && taken(x) && x > path[0].0 {
                x -= 1;
            }
            marks.push((mark, (x, y)));
        }
    }
    marks.into_iter().for_each(|(mark, at)| mark.draw(&mut canvas, at));
    canvas
}

struct Curve {
    /// The work of the solved starts, rising.
    solved: Vec<f64>,
    starts: usize,
    /// The least work of a start that more work might solve: the share is exact up to there.
    known_to: Option<f64>,
}

impl Curve {
    fn of(cell: &CellSummary, measure: Measure) -> Self {
        let mut solved: Vec<f64> =
            cell.with(Status::Solved).iter().map(|work| measure.of(work)).collect();
        // Positive floats order as their bits do, and those sort faster.
        solved.sort_unstable_by_key(|work| work.to_bits());
        let stopped =
            cell.stopped().map(|work| if work.iterations == 0 { 0.0 } else { measure.of(work) });
        Self { solved, starts: cell.starts(), known_to: stopped.reduce(f64::min) }
    }

    fn has_begun(&self) -> bool {
        !self.solved.is_empty() || self.known_to != Some(0.0)
    }

    /// Returns the corners of the steps.
    fn draw(&self, canvas: &mut Canvas, axes: &Axes, mark: Mark) -> Vec<Point> {
        let end = self.known_to.unwrap_or(f64::INFINITY);
        let exact = self.solved.partition_point(|&work| work <= end);
        let mut path = self.steps(axes, exact, end);
        canvas.line(path.clone(), 4, mark.colour());
        if exact < self.solved.len() {
            path = self.steps(axes, self.solved.len(), end);
            canvas.line(path.clone(), 2, mark.colour());
        }
        path
    }

    /// The first `count` steps, then level on to `end`. Steps within one pixel become one.
    fn steps(&self, axes: &Axes, count: usize, end: f64) -> Vec<Point> {
        let mut path = vec![axes.at(self.solved[..count].first().copied().unwrap_or(0.0), 0.0)];
        let stride = count.div_ceil(5000).max(1);
        for index in (0..count).filter(|index| (count - 1 - index).is_multiple_of(stride)) {
            let (x, y) =
                axes.at(self.solved[index], 100.0 * (index + 1) as f64 / self.starts as f64);
            let length = path.len();
            match &mut path[length - 1] {
                last if last.0 == x && length > 1 => last.1 = y,
                &mut (_, level) => path.extend([(x, level), (x, y)]),
            }
        }
        let (x, y) = path[path.len() - 1];
        path.push((axes.at(end, 0.0).0.max(x), y));
        path
    }
}

/// Marks go at even distances, staggered from curve to curve. Along the top, where all curves that
/// reach it run together, they would only hide each other.
fn mark_places(path: &[Point], mark: Mark) -> Vec<Point> {
    let rising = if path.len() > 2 { &path[..path.len() - 1] } else { path };
    let (mut places, mut ahead) = (Vec::new(), 30 + mark.0 as i32 * 75 % MARK_SPACING);
    for step in rising.windows(2) {
        let ((x, y), (dx, dy)) = (step[0], (step[1].0 - step[0].0, step[1].1 - step[0].1));
        while ahead <= dx - dy {
            places.push((x + dx.signum() * ahead, y + dy.signum() * ahead));
            ahead += MARK_SPACING;
        }
        ahead -= dx - dy;
    }
    if path.len() == 2 || places.is_empty() {
        return vec![rising[rising.len() - 1]];
    }
    places
}
