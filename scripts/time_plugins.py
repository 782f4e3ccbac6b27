#!/usr/bin/env python3
"""Prints the nanoseconds of one step between Python and Rust, at integer order 16.

It is a timer for `benchmark.py --release`, and also the plugin that it times.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Iterator
from pathlib import Path

import magic_dr
import numpy as np
from numpy.typing import NDArray

Point = NDArray[np.float64]
Sets = list[Callable[[Point], Point]]

ORDER = 16
ITERATIONS = 20_000
# So many calls share one yield, which then adds a twentieth of its own time to each.
CALLS = 20


@magic_dr.method("yielding")
def yielding(sets: Sets, x: Point) -> Iterator[Point]:
    while True:
        yield x


@magic_dr.method("calling")
def calling(sets: Sets, x: Point) -> Iterator[Point]:
    row_sums = sets[0]
    while True:
        yield x
        for _ in range(CALLS):
            row_sums(x)


def iteration(method: str, iterations: int) -> float:
    options = f"--orders {ORDER} --formulations integer --methods {method} --starts 1 --threads 1"
    options += f" --max-iterations {iterations} --no-trap-detection --budget unlimited"
    program = Path(sys.executable).with_name("magic-dr")
    with tempfile.TemporaryDirectory() as out:
        command = [str(program), "--plugin", __file__, *options.split(), "--out", out]
        subprocess.run(command, check=True, capture_output=True)
        with open(Path(out) / "records.csv", newline="") as records:
            [row] = csv.DictReader(records)
    return 1e9 * float(row["seconds"]) / int(row["iterations"])


def addition() -> float:
    timer = timeit.Timer("x + x", timer=time.process_time, globals={"x": np.ones((ORDER, ORDER))})
    return 1e9 * timer.timeit(5 * ITERATIONS) / (5 * ITERATIONS)


def function() -> float:
    sets = [lambda x: x] * CALLS
    iterations = ITERATIONS // 10
    began = time.process_time()
    magic_dr.iterate(sets, np.ones((ORDER, ORDER)), "alternating", max_iterations=iterations)
    return 1e9 * (time.process_time() - began) / (iterations * CALLS)


def main() -> None:
    timers: dict[str, Callable[[], float]] = {
        "yield": lambda: iteration("yielding", ITERATIONS),
        "call": lambda: iteration("calling", ITERATIONS // 10) / CALLS,
        "addition": addition,
        "function": function,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=timers)
    print(timers[parser.parse_args().step]())


if __name__ == "__main__":
    main()
