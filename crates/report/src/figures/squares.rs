//! Figure 12: one solution of each order, all in one size of type.

use crate::summary::Summary;
use magic_common::terminal::words;
use maud::{Markup, html};
use std::collections::BTreeSet;

/// Larger squares are only in the records.
const LARGEST: usize = 20;
const MOST_DRAWINGS: usize = 60;
const CELL: usize = 28;
const CAPTION: usize = 24;
const GAP: usize = 20;
const SHEET_WIDTH: usize = 1400;

pub struct Drawing {
    order: usize,
    cells: Vec<String>,
    caption: String,
}

/// The first solution of each problem and order, and a note on the orders that have none here.
pub fn drawings(summary: &Summary) -> (Vec<Drawing>, String) {
    let mut drawings = Vec::new();
    if summary.has_only_plugins_problems() {
        return (drawings, String::new());
    }
    let mut unsolved = BTreeSet::new();
    let mut large = BTreeSet::new();
    for (problem, order) in summary.distinct(|case| Some((&case.problem, case.order))) {
        let groups = summary.groups.iter().filter(|group| group.group.problem == *problem);
        // A solution within a tolerance has no numbers to draw.
        if groups.clone().any(|group| group.tally.has_errors) {
            continue;
        }
        let groups = groups.filter(|group| group.group.order == order);
        let mut cases = groups.flat_map(|group| summary.cases_of(group));
        let solved = cases.find_map(|part| Some((&part.case, part.solution.as_ref()?)));
        let Some((case, solution)) = solved else {
            unsolved.insert(order);
            continue;
        };
        let board = (order <= LARGEST).then(|| match case.build() {
            Ok(Some(problem)) => problem.hooks().board(solution.cells()),
            _ => solution.cells().iter().map(i64::to_string).collect(),
        });
        let caption = match case.instance_name() {
            "" => format!("Order {order}, {}", case.series()),
            name => format!("{name}, {}", case.series()),
        };
        match board.filter(|cells| cells.len() == order * order) {
            Some(cells) if drawings.len() < MOST_DRAWINGS => {
                drawings.push(Drawing { order, cells, caption });
            }
            _ => _ = large.insert(order),
        }
    }
    let [unsolved, large] = [unsolved, large].map(Vec::from_iter);
    let notes = [("No square found yet at", unsolved), ("Not drawn, but in records.csv:", large)];
    let notes = notes.iter().filter(|(_, orders)| !orders.is_empty());
    (
        drawings,
        words::joined(notes.map(|(why, orders)| format!("{why} {}.", words::orders(orders))), " "),
    )
}

impl Drawing {
    fn size(&self) -> (usize, usize) {
        let side = CELL * self.order + 2;
        (side.max(7 * self.caption.len()), side + CAPTION)
    }

    /// This square alone.
    pub fn svg(&self) -> Markup {
        svg(self.size(), self.at(0, 0))
    }

    fn at(&self, left: usize, top: usize) -> Markup {
        let order = self.order;
        let side = CELL * order;
        let grid: String =
            (1..order).map(|k| format!("M{0} 0v{side}M0 {0}h{side}", k * CELL)).collect();
        html! {
            g transform={ "translate(" (left + 1) " " (top + CAPTION) ")" } {
                text y="-8" { (self.caption) }
                path d=(grid) stroke="#bbb" {}
                rect width=(side) height=(side) fill="none" stroke="#000" {}
                g text-anchor="middle" {
                    @for (cell, value) in self.cells.iter().enumerate() {
                        @let x = cell % order * CELL + CELL / 2;
                        @let y = cell / order * CELL + 18;
                        text x=(x) y=(y) { (value) }
                    }
                }
            }
        }
    }
}

/// All squares on one sheet, in rows. `None` if there is none.
pub fn sheet(summary: &Summary) -> Option<String> {
    let (drawings, note) = drawings(summary);
    if drawings.is_empty() {
        return None;
    }
    // The place of the next square, and the corner of all that is placed.
    let mut left = GAP;
    let mut top = GAP;
    let mut right = 7 * note.len() + 2 * GAP;
    let mut bottom = GAP;
    let mut placed = Vec::new();
    for drawing in &drawings {
        let (width, height) = drawing.size();
        if left + width + GAP > SHEET_WIDTH {
            (left, top) = (GAP, bottom);
        }
        placed.push(drawing.at(left, top));
        left += width + GAP;
        right = right.max(left);
        bottom = bottom.max(top + height + GAP);
    }
    let content = html! {
        @for drawing in placed { (drawing) }
        text x=(GAP) y=(bottom + 8) { (note) }
    };
    let height = bottom + if note.is_empty() { 0 } else { CAPTION };
    Some(svg((right, height), content).into_string() + "\n")
}

fn svg((width, height): (usize, usize), content: Markup) -> Markup {
    html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
            viewBox={ "0 0 " (width) " " (height) } font-family="sans-serif" font-size="12" {
            rect width=(width) height=(height) fill="#fff" {}
            (content)
        }
    }
}
