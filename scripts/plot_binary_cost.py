#!/usr/bin/env python3
"""Draws docs/binary-cost.png: the cost of a binary square against its order, from results/.

It also prints how the chance of a square at order 6 depends on the age of a start.
"""

import csv
import itertools
from dataclasses import dataclass
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from scipy.stats import gamma

from common import ROOT

LABELS = {"dr": "dr, the paper's method", "reduced": "reduced"}
#: With fewer solutions, a cost has an interval and no estimate.
ENOUGH_SOLUTIONS = 5
CASE = ("problem", "formulation", "method", "order")
AGES = [0, 250_000, 500_000, 1_000_000, 1_500_000, 2_000_000]


@dataclass
class Cost:
    """The iterations for each solution, with their 95 % interval."""

    order: int
    value: float | None
    low: float
    high: float
    solved: int


def rows_of(path: Path) -> list[dict[str, str]]:
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def cost_of(row: dict[str, str], folder: Path) -> Cost:
    order, solved = int(row["order"]), int(row["solved"])
    if int(row["solved_within_cutoff"]) >= ENOUGH_SOLUTIONS:
        value, low, high = (
            float(row[f"iterations_{end}"]) for end in ("per_solution", "low", "high")
        )
        return Cost(order, value, low, high, solved)
    # A cut-off that is chosen around so few squares says little, so all the work counts.
    cases = (
        one for one in rows_of(folder / "summary.csv") if all(one[key] == row[key] for key in CASE)
    )
    work = int(next(cases)["total_iterations"])
    low, high = work / gamma.ppf(0.975, solved + 1), work / gamma.ppf(0.025, solved)
    print(
        f"Order {order}: {solved} solved in {work} iterations; each costs {low:.2g} to {high:.2g}"
    )
    return Cost(order, None, low, high, solved)


def published_costs(method: str) -> list[Cost]:
    """For each order with a solution, the cost from the folder with the most solutions."""
    files = sorted((ROOT / "results").glob("*/methods.csv"))
    files = [file for file in files if not file.parent.name.startswith(("latest", "merged"))]
    costs: dict[int, Cost] = {}
    for folder, row in ((file.parent, row) for file in files for row in rows_of(file)):
        order, solved = int(row["order"]), int(row["solved"])
        if (row["problem"], row["formulation"], row["method"]) != ("magic", "binary", method):
            continue
        if solved > (costs[order].solved if order in costs else 0):
            costs[order] = cost_of(row, folder)
    return [costs[order] for order in sorted(costs)]


def draw_method(panel: Axes, method: str, marker: str) -> None:
    costs = published_costs(method)
    estimates = {cost.order: cost.value for cost in costs if cost.value is not None}
    (line,) = panel.plot(list(estimates), list(estimates.values()), marker=marker)
    line.set_label(LABELS[method])
    colour = line.get_color()
    for cost in costs:
        panel.plot([cost.order] * 2, [cost.low, cost.high], marker="_", color=colour)
        place = (cost.order, cost.value or cost.high)
        if cost.order >= 6:
            offset = (8, 0 if method == "dr" else -10)
            panel.annotate(f"{cost.solved} solved", place, offset, textcoords="offset points")


def print_chance_by_age() -> None:
    rows = rows_of(ROOT / "results/cost-6/records.csv")
    ends = [int(row["iterations"]) for row in rows]
    solved = [int(row["iterations"]) for row in rows if row["status"] == "solved"]
    for low, high in itertools.pairwise(AGES):
        work = sum(max(0, min(end, high) - low) for end in ends)
        count = sum(low < end <= high for end in solved)
        expected = len(solved) * work / sum(ends)
        print(f"Iterations {low} to {high}: {count} solved; a constant chance gives {expected:.1f}")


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
    print_chance_by_age()


if __name__ == "__main__":
    main()
