#!/usr/bin/env python3
"""Checks and times `--gpu` on a machine with a card. It needs no Python package.

For each order, it compares rows with those of the CPU. Then it prints the iterations a second of a
full card, through the whole program and with trap detection, beside those of one core.
"""

import argparse
import csv
import json
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from common import ROOT, build, print_header, print_row

#: Million iterations a second on an H100 or H200.
TARGETS = {6: 270, 7: 150, 8: 100, 12: 7, 16: 2.3}
OUTCOME = ["formulation", "order", "start", "start_seed", "status", "iterations", "square"]


@dataclass
class Run:
    outcomes: list[list[str]]
    iterations: int
    seconds: float
    card: str


def outcomes_in(folder: Path) -> list[list[str]]:
    with open(folder / "records.csv", newline="") as file:
        return [[row[column] for column in OUTCOME] for row in csv.DictReader(file)]


def run(program: str, options: str, folder: Path) -> Run:
    """The seconds are wall time, from the opening message to the end of the program."""
    shutil.rmtree(folder, ignore_errors=True)
    command = [program, *options.split(), "--out", str(folder)]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as child:
        assert child.stderr is not None
        remarks = child.stderr.readline()
        began = time.perf_counter()
        remarks += child.stderr.read()
    seconds = time.perf_counter() - began
    if child.returncode != 0:
        sys.exit(remarks)
    outcomes = outcomes_in(folder)
    iterations = sum(int(row[OUTCOME.index("iterations")]) for row in outcomes)
    gpu = json.loads((folder / "manifest.json").read_text())["runs"][0].get("gpu", {})
    return Run(outcomes, iterations, seconds, ", ".join(f"{k} {v}" for k, v in gpu.items()))


def measure(program: str, order: int, seconds: float, folder: Path) -> bool:
    """Prints the row of one order. Returns whether the card's rows are those of the CPU."""
    case = f"--orders {order} --formulations binary --budget unlimited"
    # A core makes about a billion updates of an entry in a second.
    length = max(1, round(seconds * 5e7 / order**4))
    sample = f"{case} --starts 16 --max-iterations {length}"
    on_cpu = run(program, f"{sample} --threads 1", folder)
    is_same = run(program, f"{sample} --gpu", folder).outcomes == on_cpu.outcomes

    # A short run shows how long the starts of the timed one may be.
    full = f"{case} --gpu --starts {max(1, round(seconds * 20_000 / order**2))}"
    length = max(1, length // 100)
    while (on_card := run(program, f"{full} --max-iterations {length}", folder)).seconds < seconds:
        if all(row[OUTCOME.index("status")] != "iteration-limit" for row in on_card.outcomes):
            break
        length = round(length * min(10, 1.5 * seconds / on_card.seconds))
    card, core = (each.iterations / each.seconds / 1e6 for each in (on_card, on_cpu))
    figures = [f"{card:.3g}", TARGETS.get(order, ""), f"{core:.3g}", f"{card / core:.3g}"]
    print_row([order, "same" if is_same else "DIFFERENT", *figures])
    return is_same


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", help="a magic-dr binary, instead of building one")
    parser.add_argument("--orders", type=int, nargs="+", default=list(TARGETS))
    parser.add_argument("--seconds", type=float, default=20, help="the least time of a timed run")
    parser.add_argument("--paper", action="store_true", help="also run paper-equivalent")
    options = parser.parse_args()
    program = str(Path(options.program).resolve()) if options.program else build("magic-dr")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "out")
        print(run(program, "--orders 3 --formulations binary --starts 1 --gpu", folder).card)
        titles = ["Card, million iterations a second", "Target", "One core", "Ratio"]
        print_header(["Order", "Rows", *titles])
        agreements = [measure(program, order, options.seconds, folder) for order in options.orders]
        if options.paper:
            paper = run(program, "--config experiments/paper-equivalent.toml --gpu", folder)
            agreements.append(paper.outcomes == outcomes_in(ROOT / "results/paper-equivalent"))
            rows = "the published ones" if agreements[-1] else "DIFFERENT from the published ones"
            print(f"\npaper-equivalent took {paper.seconds:.0f} s. Its rows are {rows}.")
    return int(not all(agreements))


if __name__ == "__main__":
    sys.exit(main())
