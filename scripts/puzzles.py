"""Puzzles for the benchmarks, an independent check of answers, and timed calls of magic-dr."""

import random
import resource
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

Outcome = tuple[bool, float]


@dataclass
class Puzzle:
    order: int
    clues: list[tuple[int, int, int]]
    seed: int = 0

    def text(self) -> str:
        rows = [(self.order, len(self.clues)), *self.clues]
        return "\n".join(" ".join(map(str, row)) for row in rows)


def lines(n: int) -> list[range]:
    rows = [range(row * n, row * n + n) for row in range(n)]
    columns = [range(column, n * n, n) for column in range(n)]
    return [*rows, *columns, range(0, n * n, n + 1), range(n - 1, n * n - 1, n - 1)]


def checked(puzzle: Puzzle, cells: list[int]) -> bool:
    n = puzzle.order
    if not (
        sorted(cells) == list(range(1, n * n + 1))
        and all(2 * sum(cells[i] for i in line) == n * (n * n + 1) for line in lines(n))
        and all(cells[(row - 1) * n + column - 1] == value for row, column, value in puzzle.clues)
    ):
        raise SystemExit(f"a wrong answer to {puzzle}: {cells}")
    return True


def timed(command: list[str], text: str = "") -> tuple[bool, str, float]:
    """Success, the output, and the CPU seconds of the process, which writes to a file."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    with tempfile.TemporaryFile("w+") as out:
        before = spent()
        ran = subprocess.run(command, input=text, stdout=out, stderr=subprocess.PIPE, text=True)
        seconds = spent() - before
        if ran.returncode not in (0, 1):
            raise SystemExit(ran.stderr)
        out.seek(0)
        return ran.returncode == 0, out.read(), seconds


def with_magic_dr(program: str, puzzle: Puzzle, options: list[str]) -> Outcome:
    command = ["complete", "-"] if puzzle.clues else ["solve", str(puzzle.order)]
    command += ["--threads=1", f"--seed={puzzle.seed}", *options]
    found, output, seconds = timed([program, *command], puzzle.text())
    return found and checked(puzzle, list(map(int, output.split()))), seconds


def read_csplib(path: Path, seed: int) -> Puzzle:
    order, _, *rest = map(int, path.read_text().split())
    return Puzzle(order, list(zip(rest[::3], rest[1::3], rest[2::3], strict=True)), seed)


def constructed(n: int, draw: random.Random) -> list[int]:
    """A classical square, with its rows and columns shuffled in a way that keeps the diagonals."""

    def odd(n: int, i: int, j: int) -> int:
        return n * ((i + j + 1 + n // 2) % n) + (i + 2 * j + 1) % n + 1

    def value(i: int, j: int) -> int:
        if n % 2:
            return odd(n, i, j)
        if n % 4 == 0:
            kept = (i % 4 in (1, 2)) == (j % 4 in (1, 2))
            return i * n + j + 1 if kept else n * n - i * n - j
        # Conway's LUX method.
        middle = n // 4
        row, column = i // 2, j // 2
        swapped = column == middle and row in (middle, middle + 1)
        letter = 2 if row > middle + 1 else int((row == middle + 1) != swapped)
        block = [(4, 1, 2, 3), (1, 4, 2, 3), (1, 4, 3, 2)][letter]
        return 4 * (odd(n // 2, row, column) - 1) + block[2 * (i % 2) + j % 2]

    half = [draw.choice([i, n - 1 - i]) for i in draw.sample(range(n // 2), n // 2)]
    places = half + [n // 2] * (n % 2) + [n - 1 - i for i in reversed(half)]
    return [value(i, j) for i in places for j in places]


def generate(program: str, n: int, percent: int, seed: int) -> Puzzle:
    """Random cells of a square. The sources take turns, since one could flatter a method."""
    draw, sources = random.Random(seed), ["construction", "exchange", "damped"]
    source = sources[seed % (3 if n <= 100 else 2)]
    if source == "construction":
        cells = constructed(n, draw)
    else:
        command = [program, "solve", str(n), f"--seed={1000 + seed}", f"--method={source}"]
        cells = list(map(int, subprocess.check_output(command).split()))
    checked(Puzzle(n, []), cells)
    given = draw.sample(range(n * n), round(n * n * percent / 100))
    return Puzzle(n, [(i // n + 1, i % n + 1, cells[i]) for i in given], seed)


def summary(outcomes: list[Outcome]) -> list[str]:
    seconds = [seconds for _, seconds in outcomes]
    solved = sum(found for found, _ in outcomes)
    return [f"{solved} of {len(seconds)}", f"{statistics.mean(seconds):.3g} ({max(seconds):.3g})"]
