#!/usr/bin/env python3
"""Draws docs/binary-cost.png: the cost of a binary square against its order, from results/."""

import csv
from dataclasses import dataclass

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from common import ROOT

#: For each method and order, the published folder with the most starts, and then the highest limit.
FOLDERS = {
    "dr": {
        3: "paper-equivalent",
        4: "paper-equivalent",
        5: "paper-equivalent",
        6: "reduced-6",
        7: "binary-7",
    },
    "reduced": {
        3: "methods",
        4: "methods",
        5: "methods",
        6: "reduced-6",
        7: "reduced-7",
        8: "reduced-8",
    },
}
LABELS = {"dr": "dr, the paper's method", "reduced": "reduced"}


@dataclass
class Cost:
    """The iterations for each solution, with their 95 % interval."""

    order: int
    value: float
    low: float
    high: float
    solved: int


def published_cost(folder: str, method: str, order: int) -> Cost:
    with open(ROOT / "results" / folder / "methods.csv", newline="") as file:
        rows = {
            (row["formulation"], row["method"], int(row["order"])): row
            for row in csv.DictReader(file)
        }
    row = rows["binary", method, order]
    return Cost(
        order=order,
        value=float(row["iterations_per_solution"]),
        low=float(row["iterations_low"]),
        high=float(row["iterations_high"]),
        solved=int(row["solved"]),
    )


def draw_method(panel: Axes, method: str, marker: str) -> None:
    costs = [published_cost(folder, method, order) for order, folder in FOLDERS[method].items()]
    below = [cost.value - cost.low for cost in costs]
    above = [cost.high - cost.value for cost in costs]
    panel.errorbar(
        [cost.order for cost in costs],
        [cost.value for cost in costs],
        yerr=[below, above],
        marker=marker,
        capsize=4,
        label=LABELS[method],
    )
    last = costs[-1]
    panel.annotate(
        f"{last.solved} solved", (last.order, last.value), (9, 6), textcoords="offset points"
    )


def main() -> None:
    figure, panel = plt.subplots(figsize=(7, 4.2), layout="constrained")
    draw_method(panel, "dr", marker="o")
    draw_method(panel, "reduced", marker="s")
    panel.set_yscale("log")
    panel.set_xlim(2.7, 8.9)
    panel.set_xlabel("Order of the binary formulation")
    panel.set_ylabel("Iterations per square, with restarts")
    panel.grid(alpha=0.3)
    panel.legend(title="Bars are 95 % intervals")
    figure.savefig(ROOT / "docs" / "binary-cost.png", dpi=120)


if __name__ == "__main__":
    main()
