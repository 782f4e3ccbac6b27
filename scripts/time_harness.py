#!/usr/bin/env python3
"""What the harness costs beside the searches, with many instances, many rows, or plugins."""

import argparse
import csv
import os
import random
import subprocess
import tempfile
import time
from pathlib import Path

from common import HARD_SUDOKU, ROOT, build, print_header, print_row


def measure(*command: str | Path) -> tuple[float, float, float]:
    """The wall time, the CPU time, and the peak memory in MB."""
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def sudokus(count: int) -> str:
    """One hard puzzle, with its digits renamed in different ways."""
    generator, digits = random.Random(0), "123456789"
    renamed = (str.maketrans(digits, "".join(generator.sample(digits, 9))) for _ in range(count))
    return "".join(HARD_SUDOKU.translate(names) + "\n" for names in renamed)


def instances(program: str, scratch: Path) -> None:
    print_header(["Instances", "Iterations", "Wall time (s)", "Memory (MB)", "Harness (% of CPU)"])
    for count, iterations in [(1000, 10), (10_000, 10), (1000, 1000)]:
        file = scratch / f"{count}.txt"
        out = scratch / f"{count}-{iterations}"
        file.write_text(sudokus(count))
        options = f"--problems sudoku --starts 10 --max-iterations {iterations} --budget unlimited"
        wall, cpu, memory = measure(program, *options.split(), "--instances", file, "--out", out)
        with open(out / "records.csv", newline="") as records:
            searching = sum(float(row["seconds"]) for row in csv.DictReader(records))
        share = f"{100 * (1 - searching / cpu):.1f}"
        print_row([f"{count:,}", iterations, f"{wall:.2f}", f"{memory:.0f}", share])


def collection(program: str, scratch: Path) -> None:
    """A list of the size of the best-known one, of which few starts begin."""
    print_header(["Instances", "Rows", "Wall time (s)", "Memory (MB)"])
    for count in [4900, 49_000]:
        file = scratch / f"{count}.txt"
        out = scratch / str(count)
        file.write_text(sudokus(count))
        options = "--problems sudoku --budget 5s"
        wall, _, memory = measure(program, *options.split(), "--instances", file, "--out", out)
        with open(out / "records.csv") as records:
            rows = sum(1 for _ in records) - 1
        print_row([f"{count:,}", f"{rows:,}", f"{wall:.2f}", f"{memory:.0f}"])


def report(program: str, scratch: Path) -> None:
    print_header(["200,000 rows", "`report` (s)"])
    ten = "dr,damped,cyclic,alternating,reduced,tuned,relaxed-0.5,relaxed-1.5,r-sets-3,r-sets-5"
    for name, options in [
        ("One method, 2 cases", "--orders 3 --starts 100000"),
        ("Ten methods, 40 cases", f"--orders 3..6 --starts 5000 --methods {ten}"),
    ]:
        out = scratch / name
        more = ["--formulations", "integer"] if "Ten" in name else []
        measure(program, *options.split(), *more, "--max-iterations", "100", "--out", out)
        print_row([name, f"{measure(program, 'report', out)[0]:.2f}"])


def plugins(program: str, scratch: Path) -> None:
    """One worker and two take turns, on the same starts."""
    options = "--orders 9 --formulations integer --methods mine --starts 60 --max-iterations 2000"
    command = [program, "--plugin", str(ROOT / "crates/python/examples/mine.py"), *options.split()]
    print_header(["One worker (s)", "Two workers (s)", "Ratio"])
    for turn in range(3):
        one, two = (
            measure(*command, "--threads", count, "--out", scratch / f"{turn}-{count}")[0]
            for count in "12"
        )
        print_row([f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}"])


def main() -> None:
    tables = {table.__name__: table for table in [instances, collection, report, plugins]}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument(
        "--program", help="a magic-dr command, instead of building one; plugins need pip's"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        tables[options.table](options.program or build("magic-dr"), Path(scratch))


if __name__ == "__main__":
    main()
