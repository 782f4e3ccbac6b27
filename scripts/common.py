"""What the benchmarks share: release builds and Markdown tables."""

import json
import os
import subprocess
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASES = ["3e2d9be", "01816ac", "74b11d0", "69a2292", "f886c1c"]
HARD_SUDOKU = "7....9.5..1.....3...23..7....45...7.8.....2.......64...9..1.....8..6......54....7"


def environment(workspace: Path) -> dict[str, str]:
    """Another workspace builds into its own folder, whatever the user's Cargo settings say."""
    own = {} if workspace == ROOT else {"CARGO_TARGET_DIR": str(workspace / "target")}
    return {**os.environ, **own}


def unpack(commit: str) -> Path:
    """The workspace of a released commit."""
    release = ROOT / "target" / "releases" / commit
    if not release.exists():
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        release.mkdir(parents=True)
        subprocess.run(["tar", "-x", "-C", release], input=archive, check=True)
    return release


def build(name: str, workspace: Path = ROOT) -> str:
    """Builds the program or an example for release, and returns its path."""
    target = "--bin" if name == "magic-dr" else "--example"
    messages = subprocess.check_output(
        ["cargo", "build", "--release", target, name, "--message-format=json"],
        cwd=workspace,
        env=environment(workspace),
        text=True,
    )
    paths = (json.loads(line).get("executable") for line in messages.splitlines())
    return next(path for path in paths if path and Path(path).stem == name)


def print_row(entries: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, entries)) + " |", flush=True)


def print_header(titles: list[str]) -> None:
    print()
    print_row(titles)
    print("|---" + "|--:" * (len(titles) - 1) + "|")
