#!/usr/bin/env python3
"""CPU time of a start through the installed package, over that of the same start in the program."""

import statistics
import subprocess
import sys
import tempfile
import time

import magic_dr

from common import build, print_header, print_row

CASES = [("integer", 40, 50_000), ("binary", 6, 100_000), ("binary", 12, 8000)]


def ratio(program: str, formulation: str, order: int, iterations: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        case = [f"--formulations={formulation}", f"--orders={order}", "--starts=1"]
        command = [program, *case, f"--max-iterations={iterations}", f"--out={folder}"]
        subprocess.run(command, check=True, capture_output=True)
        [row] = magic_dr.load(folder).records
    began = time.process_time()
    magic_dr.Search(order, formulation, seed=row["start_seed"]).advance(row["iterations"])
    return (time.process_time() - began) / row["seconds"]


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else build("magic-dr")
    print_header(["Case", "Python over the program (median of 21 pairs)"])
    for case in CASES:
        median = statistics.median(ratio(program, *case) for _ in range(21))
        print_row([f"{case[0]} {case[1]}", f"{median:.3f}"])


if __name__ == "__main__":
    main()
