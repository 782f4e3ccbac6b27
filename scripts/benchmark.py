#!/usr/bin/env python3
"""Nanoseconds per iteration of NumPy and of each kernel, from one run on one thread.

The contestants take turns, and each figure is the median of the repeats.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import HARD_SUDOKU, RELEASES, ROOT, build, print_header, print_row, unpack

CASES = {"integer": [4, 8, 12, 16], "binary": [4, 5, 6, 8, 12, 16]}
GROWTH = {"integer": [16, 40, 80, 160], "binary": [8, 16, 24, 32]}
GENERAL = [
    *(("relaxed-0.5", f"integer {order}") for order in (8, 16)),
    *((method, f"binary {order}") for method in ("relaxed-0.5", "r-sets-5") for order in (6, 12)),
    *((method, "integer 16") for method in ("reduced", "cyclic")),
]
RELEASE = RELEASES[-1]
KERNELS = ["portable", "avx2", "avx512"]
BASELINE = [sys.executable, str(Path(__file__).with_name("baseline.py"))]


def stay_on_one_core() -> None:
    """The cores of a shared host differ in speed, so all contestants get the same one."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def timings(commands: list[list[str]], repeats: int) -> list[tuple[float, ...]]:
    """For each command, its time in each round."""
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    times: list[list[float]] = [[] for _ in commands]
    generator = random.Random(0)
    pin = stay_on_one_core if sys.platform == "linux" else None
    for _ in range(repeats):
        # A fixed order could fall into step with a rhythm of the machine.
        for index in generator.sample(range(len(commands)), len(commands)):
            printed = subprocess.check_output(commands[index], env=one_thread, preexec_fn=pin)
            times[index].append(float(printed))
    return list(map(tuple, times))


def medians(commands: list[list[str]], repeats: int) -> list[float]:
    return list(map(statistics.median, timings(commands, repeats)))


def ratio(above: tuple[float, ...], below: tuple[float, ...]) -> str:
    """Taken round by round, so that a slow spell of the machine cancels out."""
    return f"{statistics.median(a / b for a, b in zip(above, below, strict=True)):.2f}×"


def typical(times: tuple[float, ...]) -> str:
    return f"{statistics.median(times):,.0f}"


def kernels_that_run_here(timer: str) -> list[str]:
    def runs(kernel: str) -> bool:
        trial = subprocess.run([timer, "integer", "3", kernel, "0.01"], capture_output=True)
        return trial.returncode == 0

    return list(filter(runs, KERNELS))


def compare(timer: str, seconds: str, repeats: int) -> None:
    kernels = kernels_that_run_here(timer)
    baseline = [*BASELINE, "time"]
    print_header(["Case", "NumPy", *kernels, f"NumPy / {kernels[-1]}"])
    for formulation, orders in CASES.items():
        for order in orders:
            case = [formulation, str(order)]
            commands = [[*baseline, *case, seconds], *([timer, *case, k, seconds] for k in kernels)]
            times = medians(commands, repeats)
            faster = f"{times[0] / times[-1]:.0f}×"
            print_row([" ".join(case), *(f"{each:,.0f}" for each in times), faster])


def growth(timer: str, seconds: str, repeats: int) -> None:
    print_header(["Case", "ns per iteration", "ns per coordinate"])
    for formulation, orders in GROWTH.items():
        commands = [[timer, formulation, str(order), "auto", seconds] for order in orders]
        for order, each in zip(orders, medians(commands, repeats), strict=True):
            coordinates = order ** (2 if formulation == "integer" else 4)
            print_row([f"{formulation} {order}", f"{each:,.0f}", f"{each / coordinates:.2f}"])


def reduced(timer: str, seconds: str, repeats: int) -> None:
    kernels = kernels_that_run_here(timer)[1:] or ["portable"]
    print_header(["Case", "Kernel", "dr", "reduced", "reduced / dr"])
    for order in ("6", "7", "8"):
        for kernel in kernels:
            command = [timer, "binary", order, kernel, seconds]
            old, new = medians([command, [*command, "reduced"]], repeats)
            print_row([f"binary {order}", kernel, f"{old:,.0f}", f"{new:,.0f}", f"{new / old:.2f}"])


def rank(timer: str, seconds: str, repeats: int) -> None:
    eigh, ours = medians(
        [[*BASELINE, "eigh", seconds], [timer, HARD_SUDOKU, seconds, "rank", "relaxed-0.75"]],
        repeats,
    )
    print_header(["NumPy's eigh alone", "A whole iteration", "Ratio"])
    print_row([f"{eigh:,.0f}", f"{ours:,.0f}", f"{eigh / ours:.1f}×"])


def general(timer: str, seconds: str, repeats: int) -> None:
    print_header(["Case", "ns per iteration", "Over the fused `dr`"])
    for method, case in GENERAL:
        fused = [timer, *case.split(), "auto", seconds]
        its_times, fused_times = timings([[*fused, method], fused], repeats)
        print_row([f"`{method}`, {case}", typical(its_times), ratio(its_times, fused_times)])
    sudoku = [build("time_sudoku"), HARD_SUDOKU, seconds, "binary"]
    plain, tuned = timings([[*sudoku, "dr"], [*sudoku, "tuned"]], repeats)
    print_row(["`dr`, binary Sudoku", typical(plain), ""])
    print_row(["`tuned`, binary Sudoku", typical(tuned), ""])


def beside_the_release(timer: str, seconds: str, repeats: int) -> None:
    """The cases that users wait for, and then the other rows of this benchmark."""
    old = build("time_iterations", unpack(RELEASE))
    cases = [("dr", "binary 7", "auto")]
    kernels = kernels_that_run_here(timer)
    for formulation, orders in CASES.items():
        cases += [("dr", f"{formulation} {n}", kernel) for n in orders for kernel in kernels]
    cases += [(method, case, "auto") for method, case in GENERAL]
    cases += [("reduced", f"binary {order}", "auto") for order in (6, 7, 8)]
    print_header(["Case", RELEASE, "Now", "Faster"])
    for method, case, kernel in cases:
        line = [*case.split(), kernel, seconds, method]
        before, now = timings([[old, *line], [timer, *line]], repeats)
        name = f"`{method}`, {case}, {kernel}"
        print_row([name, typical(before), typical(now), ratio(before, now)])


def plugins(old_python: str, new_python: str, repeats: int) -> None:
    timer = str(Path(__file__).with_name("time_plugins.py"))
    print_header(["Step", RELEASE, "Now", "Faster", "NumPy additions"])
    for step in ["yield", "call", "function"]:
        commands = [[old_python, timer, step], [new_python, timer, step]]
        before, now, addition = timings([*commands, [new_python, timer, "addition"]], repeats)
        print_row([step, typical(before), typical(now), ratio(before, now), ratio(now, addition)])


def clean_build_seconds(workspace: Path) -> float:
    subprocess.run(["cargo", "fetch", "--quiet"], cwd=workspace, check=True)
    with tempfile.TemporaryDirectory() as target:
        began = time.perf_counter()
        command = ["cargo", "build", "--quiet", "--release", "-p", "runner", "--target-dir", target]
        subprocess.run(command, cwd=workspace, check=True)
        return time.perf_counter() - began


def clean_builds() -> None:
    before = clean_build_seconds(unpack(RELEASE))
    now = clean_build_seconds(ROOT)
    print_header(["Step", f"{RELEASE} (s)", "Now (s)", "Ratio"])
    print_row(["A clean build", f"{before:.0f}", f"{now:.0f}", f"{now / before:.2f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, what in [("growth", "large orders"), ("reduced", "its kernel"), ("rank", "Sudoku")]:
        parser.add_argument(f"--{name}", action="store_true", help=f"time {what} instead")
    parser.add_argument("--general", action="store_true", help="time the general engine instead")
    parser.add_argument("--release", action="store_true", help=f"time all beside {RELEASE}")
    parser.add_argument("--build", action="store_true", help=f"time a build beside {RELEASE}")
    parser.add_argument(
        "--plugins",
        nargs=2,
        metavar=("OLD", "NEW"),
        help=f"time plugins in two Pythons, which have {RELEASE} and this version installed",
    )
    parser.add_argument("--seconds", type=float, default=0.4, help="of each turn")
    parser.add_argument("--repeats", "--rounds", type=int, default=5)
    options = parser.parse_args()
    if options.build:
        return clean_builds()
    if options.plugins:
        old_python, new_python = options.plugins
        return plugins(old_python, new_python, options.repeats)
    tables = [(options.growth, growth), (options.reduced, reduced), (options.rank, rank)]
    tables += [(options.general, general), (options.release, beside_the_release)]
    measure = next((table for chosen, table in tables if chosen), compare)
    timer = build("time_sudoku" if options.rank else "time_iterations")
    measure(timer, str(options.seconds), options.repeats)


if __name__ == "__main__":
    main()
