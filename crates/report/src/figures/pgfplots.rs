//! Writes a panel as a picture of pgfplots, which is as wide as the line in which it stands.

use super::axis::{Axis, TickLabel};
use super::figure::{Panel, Shown, ShownCurve};
use super::geometry::{Bar, Line, Point, Stroke};
use super::marks::Mark;
use crate::markup::{breakable, latex, width};
use magic_common::terminal::words::{LINE_WIDTH, joined, shortened, wrapped};
use plotters::style::RGBColor;

/// A wider word may be broken. The unit is the width of a digit.
const WIDEST_WORD: f64 = 20.0;
/// TeX is slow, and has little memory.
const MOST_STEPS: usize = 150;
const MARKS_PER_CURVE: usize = 5;
/// In the widths of a digit: a legend in one column of two, and the line before a label.
const LEGEND_WIDTH: f64 = 38.0;
const SAMPLE_WIDTH: f64 = 7.0;
const LONGEST_TITLE: usize = 90;
/// The name and the rotation of each shape of a mark.
const SHAPES: [(&str, i32); 7] = [
    ("", 0),
    ("triangle", 0),
    ("square", 0),
    ("triangle", 180),
    ("diamond", 0),
    ("triangle", 90),
    ("triangle", 270),
];

pub fn picture(shown: &Shown) -> String {
    let Shown { panel, curves, notes, .. } = shown;
    let mut text = String::from("% For \\input. The preamble needs \\usepackage{pgfplots}.\n");
    for note in notes {
        // A line break would end the comment.
        for line in wrapped(&note.replace(char::is_control, " "), LINE_WIDTH - 2) {
            text += &format!("% {line}\n");
        }
    }
    text += "\\begin{tikzpicture}\n\\begin{axis}[\n";
    for option in options(shown) {
        text += &format!("  {option},\n");
    }
    text += "]\n";
    for &level in &panel.levels {
        text += &plot("gray, forget plot", panel, panel.x.ends.map(|x| (x, level)));
    }
    for curve in curves {
        text += &plots(curve, panel);
        let label = format!("{} {}", shown.legend_title, curve.label);
        text += &format!("\\addlegendentry{{{}}}\n", breakable(label.trim_start(), WIDEST_WORD));
    }
    text + "\\end{axis}\n\\end{tikzpicture}%\n"
}

fn options(Shown { panel, curves, legend_title, .. }: &Shown) -> Vec<String> {
    let mut options = vec![
        r"width=0.96\linewidth, height=0.72\linewidth".into(),
        r"font=\footnotesize, grid=major, grid style={gray!25}, mark size=1.6pt".into(),
        format!("title={{{}}}", breakable(&shortened(&panel.title, LONGEST_TITLE), WIDEST_WORD)),
        r"title style={text width=0.7\linewidth, align=flush center}".into(),
        "scaled ticks=false, clip mode=individual".into(),
    ];
    options.extend(axis_options('x', &panel.x));
    options.extend(axis_options('y', &panel.y));
    let widest = curves.iter().map(|curve| width(curve.label)).fold(0.0, f64::max);
    let columns = LEGEND_WIDTH / (width(legend_title) + widest + SAMPLE_WIDTH);
    options.push(format!(
        "legend columns={}, legend cell align=left",
        columns.clamp(1.0, 4.0).floor()
    ));
    // Without an empty `text depth`, the lines of neighbouring entries print over each other.
    let wrapping = if columns < 1.0 {
        r", nodes={text width=0.55\linewidth, align=flush left, text depth=}"
    } else {
        ""
    };
    options.push(format!(
        "legend style={{at={{(0.5,0)}}, anchor=north, yshift=-7ex, draw=none{wrapping}}}"
    ));
    options
}

fn axis_options(name: char, axis: &Axis) -> [String; 4] {
    let mode = if axis.is_logarithmic { "log" } else { "normal" };
    let [low, high] = axis.ends.map(number);
    let labels = axis.ticks.iter().map(|tick| match &tick.label {
        TickLabel::PowerOfTen(power) => format!("{{$10^{{{power}}}$}}"),
        TickLabel::Text(text) => match text.split_once('e') {
            Some(("1", power)) => format!("{{$10^{{{power}}}$}}"),
            Some((digits, power)) => format!(r"{{${digits}\cdot10^{{{power}}}$}}"),
            None => format!("{{${text}$}}"),
        },
    });
    [
        format!("{name}label={{{}}}, {name}label near ticks", latex(&axis.title)),
        format!("{name}mode={mode}, {name}min={low}, {name}max={high}"),
        format!(
            "{name}tick={{{}}}",
            joined(axis.ticks.iter().map(|tick| number(axis.position(tick.value))), ",")
        ),
        format!("{name}ticklabels={{{}}}", joined(labels, ",")),
    ]
}

fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.7e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn plot(style: &str, panel: &Panel, points: impl IntoIterator<Item = (f64, f64)>) -> String {
    let point =
        |(x, y)| format!("({},{})", number(panel.x.position(x)), number(panel.y.position(y)));
    let points = joined(points.into_iter().map(point), " ");
    let lines = joined(wrapped(&points, LINE_WIDTH - 2), "\n  ");
    format!("\\addplot[{style}] coordinates {{\n  {lines}\n}};\n")
}

fn colour(mark: Mark) -> String {
    let RGBColor(red, green, blue) = mark.colour();
    format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

/// The line of a mark, without its symbols.
fn line(mark: Mark) -> String {
    let dashes = mark
        .dashes()
        .chunks(2)
        .map(|pair| format!("on {}pt off {}pt", pair[0] / 4.0, pair[1] / 4.0));
    match joined(dashes, " ") {
        dashes if dashes.is_empty() => colour(mark),
        dashes => format!("{}, dash pattern={dashes}", colour(mark)),
    }
}

/// The line and the symbols of a mark.
fn style(mark: Mark, points_per_symbol: usize) -> String {
    let (shape, angle) = SHAPES[mark.shape()];
    let fill = if mark.is_hollow() { ", fill=white" } else { "" };
    format!(
        "{}, semithick,\n  mark={shape}*, mark options={{solid, rotate={angle}{fill}}}, mark repeat={}",
        line(mark),
        points_per_symbol.max(1)
    )
}

/// Exactly one of the plots of a curve has an entry in the legend.
fn plots(ShownCurve { mark, geometry, .. }: &ShownCurve, panel: &Panel) -> String {
    let mut text = String::new();
    if let Some(outline) = &geometry.area {
        let fill = format!("{}, fill, draw=none, fill opacity=0.18, forget plot", colour(*mark));
        text += &plot(&fill, panel, outline.iter().copied());
    }
    text.extend(geometry.bars.iter().map(|bar| of_a_bar(bar, *mark, panel)));
    text.extend(geometry.lines.iter().map(|line| of_a_line(line, *mark, panel)));
    if geometry.lines.iter().all(|line| line.stroke == Stroke::Joining) {
        text += &format!("\\addlegendimage{{{}}}\n", style(*mark, 2));
    }
    text
}

fn of_a_line(Line { stroke, points }: &Line, mark: Mark, panel: &Panel) -> String {
    let are_stairs = matches!(stroke, Stroke::Stairs | Stroke::ThinStairs);
    let points = if are_stairs { with_fewer_steps(points) } else { points.clone() };
    let with_some_marks = style(mark, points.len() / MARKS_PER_CURVE);
    let style = match stroke {
        Stroke::Stairs => format!("const plot, {with_some_marks}"),
        Stroke::ThinStairs => format!("{}, very thin, const plot, forget plot", line(mark)),
        Stroke::Sampled => with_some_marks,
        Stroke::Joining => format!("forget plot, {}", style(mark, 1)),
    };
    plot(&style, panel, points)
}

fn with_fewer_steps(stairs: &[Point]) -> Vec<Point> {
    let [first, steps @ .., end] = stairs else { return stairs.into() };
    let kept = steps.iter().rev().step_by(steps.len().div_ceil(MOST_STEPS).max(1)).rev();
    [first].into_iter().chain(kept).chain([end]).copied().collect()
}

fn of_a_bar(bar: &Bar, mark: Mark, panel: &Panel) -> String {
    let (ends, high) = match (bar.has_an_arrow, bar.value) {
        (false, Some(_)) => ("-", bar.high),
        (false, None) => ("|-|", bar.high),
        // The tips have names, since Spanish babel gives `>` another meaning.
        (true, value) => {
            let tip = bar.high * (panel.y.ends[1] / panel.y.ends[0]).powf(0.07);
            (if value.is_some() { "-to" } else { "|-to" }, tip)
        }
    };
    plot(
        &format!("{}, {ends}, forget plot", colour(mark)),
        panel,
        [(bar.x, bar.low), (bar.x, high)],
    )
}
