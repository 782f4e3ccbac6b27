#!/usr/bin/env python3
"""Builds a released commit, and compares its program with that of the working tree.

Both must give the same answers and exit codes to seeded calls, and the same rows in an experiment.
The new program must finish a folder that the release began. The tests of the released Rust and
Python APIs must pass on both. With --speed, the time per iteration is compared side by side.
"""

import argparse
import csv
import filecmp
import json
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from common import RELEASES, ROOT, build, environment, print_header, print_row, unpack

FIXTURES = ROOT / "crates/runner/tests/fixtures"
EXPERIMENTS = [
    "--orders 3..12 --formulations integer --starts 20",
    "--orders 3..16 --starts 3 --max-iterations 3000",
    "--orders 3..6 --methods damped,cyclic,alternating --starts 5 --max-iterations 25000",
    "--orders 3..5 --starts 5 --max-iterations 3000 --kernel reference",
]
#: With the methods that the second release added.
LATER_EXPERIMENTS = [
    "--orders 3..6 --methods reduced,exchange,relaxed-0.5 --starts 4 --max-iterations 25000",
    "--orders 3..5,9 --methods r-sets-3,r-sets-5,relaxed-1.5 --starts 3 --max-iterations 2000",
]
#: With the problems and the method that the third release added.
THIRD_EXPERIMENTS = [
    "--problems queens,pandiagonal,associative,semi-magic --orders 4,5,8 --methods dr,tuned,reduced"
    " --starts 3 --max-iterations 2000",
    "--problems sudoku --orders 4,9 --formulations binary,integer,rank --methods dr,tuned-0.001"
    " --starts 2 --max-iterations 300",
]
UNFINISHED = "--orders 6,14 --methods dr,damped --starts 4 --max-iterations 20000"
TIMED_CASES = ["integer 4", "integer 8", "integer 16", "binary 4", "binary 6", "binary 12"]
LATER_TIMED = [("binary 6", "reduced"), ("integer 16", "damped"), ("integer 16", "relaxed-0.5")]
# On a shared machine, a few pairs cannot show a difference of 3 %.
PAIRS = 150


def run(program: str, line: str, text: str = "") -> tuple[int, str]:
    command = [program, *shlex.split(line)]
    ran = subprocess.run(command, input=text, capture_output=True, text=True)
    return ran.returncode, ran.stdout


def same_output(old: str, new: str) -> bool:
    """A JSON object may gain keys."""
    if old.startswith("{") and new.startswith("{"):
        return json.loads(old).items() <= json.loads(new).items()
    return old == new


def rows(program: str, line: str, folder: Path) -> list[dict[str, str]]:
    command = [program, "--budget=unlimited", *line.split(), "--out", str(folder)]
    subprocess.run(command, check=True, capture_output=True)
    with open(folder / "records.csv", newline="") as file:
        return [row | {"seconds": ""} for row in csv.DictReader(file)]


def same_rows(old: list[dict[str, str]], new: list[dict[str, str]]) -> bool:
    """Every column of the release counts. A row may gain others."""
    return len(old) == len(new) > 0 and all(
        theirs.items() <= ours.items() for theirs, ours in zip(old, new, strict=True)
    )


def comparisons(
    old: str, new: str, releases: list[str], scratch: Path
) -> Iterator[tuple[str, bool]]:
    fixtures = [json.loads((FIXTURES / f"release-{name}.json").read_text()) for name in releases]
    calls = [call for fixture in fixtures for call in fixture["calls"]]
    for order in (3, 5, 9, 14, 23, 40):
        for seed in range(3):
            calls.append({"line": f"solve {order} --seed {seed}", "input": "", "output": ""})
    for call in calls:
        ours, theirs = (run(program, call["line"], call["input"]) for program in (new, old))
        alike = "output" not in call or same_output(theirs[1], ours[1])
        yield call["line"], ours[0] == theirs[0] and alike
    of_each_release = [EXPERIMENTS, LATER_EXPERIMENTS, THIRD_EXPERIMENTS][: len(releases)]
    for index, line in enumerate(line for lines in of_each_release for line in lines):
        released = rows(old, line, scratch / f"a{index}")
        yield line, same_rows(released, rows(new, line, scratch / f"b{index}"))
    rows(old, f"{UNFINISHED} --budget 0.7", scratch / "begun")
    finished = rows(new, UNFINISHED, scratch / "begun")
    whole = rows(old, UNFINISHED, scratch / "whole")
    yield "finishing the release's folder", same_rows(whole, finished)
    for release, fixture in zip(releases, fixtures, strict=True):
        if "folder" in fixture:
            folder = shutil.copytree(FIXTURES / f"folder-{release}", scratch / release)
            for line in fixture["folder"]["lines"]:
                resumed = rows(new, line, folder)
                whole = rows(old, line, scratch / f"{release}-whole")
            yield f"resuming each engine of {release}", same_rows(whole, resumed)


def api_tests(workspace: Path, releases: list[str], scratch: Path) -> Iterator[tuple[str, bool]]:
    def passes(*command: str | Path) -> bool:
        return subprocess.run(command, cwd=workspace, env=environment(workspace)).returncode == 0

    for release in releases:
        client = f"crates/solver/tests/released_{release}.rs"
        if not (ROOT / client).exists():
            # That release added nothing to the Rust API.
            continue
        if workspace != ROOT:
            shutil.copy2(ROOT / client, workspace / client)
        test = ["cargo", "test", "-q", "-p", "magic-solver", "--test", f"released_{release}"]
        yield f"the Rust API of {release}, in {workspace}", passes(*test)
    if clients := [ROOT / f"crates/python/tests/test_released_{name}.py" for name in releases[1:]]:
        python = scratch / "venv" / "bin" / "python"
        install = ["-m", "pip", "install", "-q", "-Cbuild-args=--profile=dev", "pytest", "."]
        yield (
            f"the Python API, in {workspace}",
            passes(sys.executable, "-m", "venv", "--clear", scratch / "venv")
            and passes(python, *install)
            and passes(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", *clients),
        )


def compare_speed(old: str, new: str, releases: list[str]) -> None:
    print_header(["Case", f"Time per iteration, over the release's (median of {PAIRS} pairs)"])
    cases = [(case, "") for case in TIMED_CASES] + (LATER_TIMED if releases[1:] else [])
    for case, method in cases:
        ratios = []
        line = f"{case} auto 0.05 {method}"
        for pair in range(PAIRS):
            turns = (old, new) if pair % 2 else (new, old)
            times = {program: float(run(program, line)[1]) for program in turns}
            ratios.append(times[new] / times[old])
        print_row([f"{case} {method}".strip(), f"{statistics.median(ratios):.3f}"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", choices=RELEASES)
    parser.add_argument("--speed", action="store_true", help="also time both, in turns")
    parser.add_argument("--program", help="a magic-dr binary, instead of building one")
    parser.add_argument("--no-api", action="store_true", help="leave out the tests of the APIs")
    options = parser.parse_args()
    release = unpack(options.commit)
    releases = RELEASES[: RELEASES.index(options.commit) + 1]
    old = build("magic-dr", release)
    new = options.program or build("magic-dr")
    if filecmp.cmp(old, new, shallow=False):
        parser.error(f"{new} is the release's own program, so a comparison would show nothing")
    with tempfile.TemporaryDirectory() as scratch:
        results = list(comparisons(old, new, releases, Path(scratch)))
        for workspace in [] if options.no_api else [release, ROOT]:
            results += api_tests(workspace, releases, Path(scratch))
    differing = [name for name, same in results if not same]
    for name in differing:
        print(f"differs: {name}")
    print(f"{len(results) - len(differing)} of {len(results)} comparisons agree")
    if options.speed:
        compare_speed(build("time_iterations", release), build("time_iterations"), releases)
    return int(bool(differing))


if __name__ == "__main__":
    sys.exit(main())
