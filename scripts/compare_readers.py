#!/usr/bin/env python3
"""Gives the same files to `verify` and `complete` of two programs, and lists where they differ.

The files are the fixtures, those of the folders named, and all that the tests of the reader
generate. A file that the old program reads must give the same output and exit code in the new one.
A refusal may become a result. Look at each such file, since the result may be a misreading.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import ROOT

FIXTURES = ROOT / "crates/runner/tests/fixtures"
REFUSED = 2
#: The same seed gives the same completion. A difference is tried again with the longer limit.
TIME_LIMITS = ["0.01", "5"]
SAME = "the same"
UNSOLVED = "read by both, and completed by neither"
BOTH_REFUSE = "refused by both"
NOW_READ = "now read"
DIFFERENT = "DIFFERENT"


def generate(folder: str) -> None:
    tests = ["cargo", "test", "--quiet", "-p", "magic-puzzles", "squares::"]
    options = ["--", "--include-ignored", "--skip", "many_more_seeds"]
    environment = os.environ | {"KEEP_INPUTS_IN": folder}
    subprocess.run(tests + options, cwd=ROOT, env=environment, check=True)


def answer(program: str, command: str, file: Path, limit: str) -> tuple[int, bytes]:
    options = ["--threads", "1", "--time-limit", limit] if command == "complete" else []
    ran = subprocess.run([program, command, file, *options], capture_output=True)
    return ran.returncode, ran.stdout


def compare(old: str, new: str, command: str, file: Path) -> str:
    for limit in TIME_LIMITS:
        old_code, old_output = answer(old, command, file, limit)
        new_code, new_output = answer(new, command, file, limit)
        if (old_code, old_output) != (new_code, new_output):
            continue
        if old_code == REFUSED:
            return BOTH_REFUSE
        return SAME if old_output else UNSOLVED
    return NOW_READ if old_code == REFUSED else DIFFERENT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", help="the program of a release")
    parser.add_argument("new", help="the program of the working tree")
    parser.add_argument("folders", nargs="*", type=Path, help="folders of more files")
    arguments = parser.parse_args()
    counts: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as generated, ThreadPoolExecutor(os.cpu_count()) as pool:
        generate(generated)
        for folder in [FIXTURES, *arguments.folders, Path(generated)]:
            files = sorted(path for path in folder.rglob("*") if path.is_file())
            print(f"{folder} has {len(files)} files.", flush=True)
            jobs = [(command, file) for file in files for command in ("verify", "complete")]
            outcomes = pool.map(lambda job: compare(arguments.old, arguments.new, *job), jobs)
            for (command, file), outcome in zip(jobs, outcomes, strict=True):
                counts[command, outcome] += 1
                if outcome in (NOW_READ, DIFFERENT):
                    print(f"{outcome}: {command} {file} {file.read_bytes()[:200]!r}", flush=True)
    for (command, outcome), count in sorted(counts.items()):
        print(f"{command}: {count} {outcome}")
    return int(any(outcome == DIFFERENT for _, outcome in counts))


if __name__ == "__main__":
    sys.exit(main())
