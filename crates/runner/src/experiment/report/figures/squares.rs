//! Figure 12: one solution of each order, all in one size of type.

use crate::experiment::report::summary::{CellSummary, Summary};
use crate::terminal::words;
use maud::{Markup, html};
use std::collections::BTreeSet;

/// Larger squares are only in the records.
const LARGEST: usize = 20;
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
    let (mut drawings, mut unsolved, mut large) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for key @ (_, order) in summary.distinct(|cell| Some((&cell.problem, cell.order))) {
        let is_within_a_tolerance =
            |group: &CellSummary| group.has_errors && group.cell.problem == *key.0;
        if summary.groups.iter().any(is_within_a_tolerance) {
            continue;
        }
        let mut groups =
            summary.groups.iter().filter(|one| (&one.cell.problem, one.cell.order) == key);
        let Some((cell, solution)) = groups.find_map(|one| one.solution.as_ref()) else {
            unsolved.insert(order);
            continue;
        };
        let board = (order <= LARGEST).then(|| match cell.build() {
            Ok(Some(problem)) => problem.hooks().board(solution.cells()),
            _ => solution.cells().iter().map(i64::to_string).collect(),
        });
        let caption = match cell.instance_name() {
            "" => format!("Order {order}, {}", cell.series()),
            name => format!("{name}, {}", cell.series()),
        };
        match board.filter(|cells| cells.len() == order * order) {
            Some(cells) => drawings.push(Drawing { order, cells, caption }),
            None => _ = large.insert(order),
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
        let (order, side) = (self.order, CELL * self.order);
        let grid: String =
            (1..order).map(|k| format!("M{0} 0v{side}M0 {0}h{side}", k * CELL)).collect();
        html! {
            g transform={ "translate(" (left + 1) " " (top + CAPTION) ")" } {
                text y="-8" { (self.caption) }
                path d=(grid) stroke="#bbb" {}
                rect width=(side) height=(side) fill="none" stroke="#000" {}
                g text-anchor="middle" {
                    @for (cell, value) in self.cells.iter().enumerate() {
                        text x=(cell % order * CELL + CELL / 2) y=(cell / order * CELL + 18) { (value) }
                    }
                }
            }
        }
    }
}

/// All squares on one sheet, in rows.
pub fn sheet(summary: &Summary) -> String {
    let (drawings, note) = drawings(summary);
    let (mut left, mut top, mut right, mut bottom) = (GAP, GAP, 7 * note.len() + 2 * GAP, GAP);
    let mut placed = Vec::new();
    for drawing in &drawings {
        let (width, height) = drawing.size();
        if left + width + GAP > SHEET_WIDTH {
            (left, top) = (GAP, bottom);
        }
        placed.push(drawing.at(left, top));
        left += width + GAP;
        (right, bottom) = (right.max(left), bottom.max(top + height + GAP));
    }
    let content = html! {
        @for drawing in placed { (drawing) }
        text x=(GAP) y=(bottom + 8) { (note) }
    };
    svg((right, bottom + if note.is_empty() { 0 } else { CAPTION }), content).into_string() + "\n"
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
