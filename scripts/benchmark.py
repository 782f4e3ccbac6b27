#!/usr/bin/env python3
"""Nanoseconds per iteration of NumPy and of each kernel, from one run on one thread.

The contestants take turns, and each figure is the median of the rounds.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from common import HARD_SUDOKU, ROOT, build, print_header, print_row, unpack

CELLS = {"integer": [4, 8, 12, 16], "binary": [4, 5, 6, 8, 12, 16]}
GROWTH = {"integer": [16, 40, 80, 160], "binary": [8, 16, 24, 32]}
GENERAL = [
    *(("relaxed-0.5", f"integer {order}") for order in (8, 16)),
    *((method, f"binary {order}") for method in ("relaxed-0.5", "r-sets-5") for order in (6, 12)),
    *((method, "integer 16") for method in ("reduced", "cyclic")),
]
KERNELS = ["portable", "avx2", "avx512"]
BASELINE = [sys.executable, str(Path(__file__).with_name("baseline.py"))]


def timings(commands: list[list[str]], rounds: int) -> list[tuple[float, ...]]:
    """For each command, its time in each round."""
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    turns = [
        [float(subprocess.check_output(command, env=one_thread)) for command in commands]
        for _ in range(rounds)
    ]
    return list(zip(*turns, strict=True))


def medians(commands: list[list[str]], rounds: int) -> list[float]:
    return list(map(statistics.median, timings(commands, rounds)))


def ratio(above: tuple[float, ...], below: tuple[float, ...]) -> str:
    """Taken round by round, so that a slow spell of the machine cancels out."""
    return f"{statistics.median(a / b for a, b in zip(above, below, strict=True)):.2f}×"


def typical(times: tuple[float, ...]) -> str:
    return f"{statistics.median(times):,.0f}"


def runs_here(timer: str, kernel: str) -> bool:
    trial = subprocess.run([timer, "integer", "3", kernel, "0.01"], capture_output=True)
    return trial.returncode == 0


def compare(timer: str, seconds: str, rounds: int) -> None:
    kernels = [kernel for kernel in KERNELS if runs_here(timer, kernel)]
    baseline = [*BASELINE, "time"]
    print_header(["Cell", "NumPy", *kernels, f"NumPy / {kernels[-1]}"])
    for formulation, orders in CELLS.items():
        for order in orders:
            cell = [formulation, str(order)]
            commands = [[*baseline, *cell, seconds], *([timer, *cell, k, seconds] for k in kernels)]
            times = medians(commands, rounds)
            faster = f"{times[0] / times[-1]:.0f}×"
            print_row([" ".join(cell), *(f"{time:,.0f}" for time in times), faster])


def growth(timer: str, seconds: str, rounds: int) -> None:
    print_header(["Cell", "ns per iteration", "ns per coordinate"])
    for formulation, orders in GROWTH.items():
        commands = [[timer, formulation, str(order), "auto", seconds] for order in orders]
        for order, time in zip(orders, medians(commands, rounds), strict=True):
            coordinates = order ** (2 if formulation == "integer" else 4)
            print_row([f"{formulation} {order}", f"{time:,.0f}", f"{time / coordinates:.2f}"])


def reduced(timer: str, seconds: str, rounds: int) -> None:
    kernels = [kernel for kernel in KERNELS[1:] if runs_here(timer, kernel)] or ["portable"]
    print_header(["Cell", "Kernel", "dr", "reduced", "reduced / dr"])
    for order in ("6", "7", "8"):
        for kernel in kernels:
            command = [timer, "binary", order, kernel, seconds]
            old, new = medians([command, [*command, "reduced"]], rounds)
            print_row([f"binary {order}", kernel, f"{old:,.0f}", f"{new:,.0f}", f"{new / old:.2f}"])


def rank(timer: str, seconds: str, rounds: int) -> None:
    eigh, ours = medians(
        [[*BASELINE, "eigh", seconds], [timer, HARD_SUDOKU, seconds, "rank", "relaxed-0.75"]],
        rounds,
    )
    print_header(["NumPy's eigh alone", "A whole iteration", "Ratio"])
    print_row([f"{eigh:,.0f}", f"{ours:,.0f}", f"{eigh / ours:.1f}×"])


def general(timer: str, seconds: str, rounds: int) -> None:
    """The release has no timer for Sudoku, so each side builds the same one."""
    release, example = unpack("01816ac"), "crates/solver/examples/time_sudoku.rs"
    shutil.copy2(ROOT / example, release / example)
    old, sudoku = build("time_iterations", release), build("time_sudoku")
    timers = [(build("time_sudoku", release), "dr"), (sudoku, "dr"), (sudoku, "tuned")]
    print_header(["Case", "01816ac", "Now", "Faster", "Over the fused `dr`"])
    for method, cell in GENERAL:
        line = [*cell.split(), "auto", seconds]
        commands = [[old, *line, method], [timer, *line, method], [timer, *line]]
        before, now, fused = timings(commands, rounds)
        figures = [typical(before), typical(now), ratio(before, now), ratio(now, fused)]
        print_row([f"`{method}`, {cell}", *figures])
    commands = [[one, HARD_SUDOKU, seconds, "binary", name] for one, name in timers]
    before, now, tuned = timings(commands, rounds)
    print_row(["`dr`, binary Sudoku", typical(before), typical(now), ratio(before, now), ""])
    print(f"\nOn Sudoku, an iteration of `tuned` costs {ratio(tuned, now)} one of `dr`.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, what in [("growth", "large orders"), ("reduced", "its kernel"), ("rank", "Sudoku")]:
        parser.add_argument(f"--{name}", action="store_true", help=f"time {what} instead")
    parser.add_argument("--general", action="store_true", help="time the general engine instead")
    parser.add_argument("--seconds", type=float, default=0.4, help="of each turn")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    tables = [(options.growth, growth), (options.reduced, reduced), (options.rank, rank)]
    tables.append((options.general, general))
    measure = next((table for chosen, table in tables if chosen), compare)
    timer = build("time_sudoku" if options.rank else "time_iterations")
    measure(timer, str(options.seconds), options.rounds)


if __name__ == "__main__":
    main()
