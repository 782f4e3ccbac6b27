#!/usr/bin/env python3
"""The paper's two formulations in plain vectorised NumPy: the oracle, and the speed to beat."""

import argparse
import csv
import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Projection = Callable[[Array], Array]

MASK = 2**64 - 1


def line_sets(n: int, depth: int) -> list[Projection]:
    """The row, column, diagonal and anti-diagonal sums of an (n, n, depth) array."""
    target, size, rows = n * (n * n + 1) / 2, n * depth, np.arange(n)

    def diagonal(columns: NDArray[np.int_]) -> Projection:
        def project(a: Array) -> Array:
            a = a.copy()
            a[rows, columns] += (target - a[rows, columns].sum()) / size
            return a

        return project

    return [
        lambda a: a + (target - a.sum((1, 2), keepdims=True)) / size,
        lambda a: a + (target - a.sum((0, 2), keepdims=True)) / size,
        diagonal(rows),
        diagonal(n - 1 - rows),
    ]


def problem(formulation: str, n: int) -> tuple[list[Projection], tuple[int, int, int]]:
    """The sets, and the shape of a point."""
    m = n * n
    levels, values = np.arange(m), np.arange(1.0, m + 1)
    staircase = (levels[:, None] >= levels[None, :]).astype(float)

    def permutation(a: Array) -> Array:
        out = np.empty(m)
        out[np.argsort(a.ravel(), kind="stable")] = values
        return out.reshape(a.shape)

    def floors(a: Array) -> Array:
        out = np.empty((m, m))
        np.put_along_axis(out, np.argsort(a.reshape(m, m), axis=0), staircase, axis=0)
        return out.reshape(a.shape)

    def pillars(a: Array) -> Array:
        return (levels <= np.cumsum(a - 0.5, axis=2).argmax(2)[..., None]).astype(float)

    if formulation == "integer":
        return [*line_sets(n, 1), permutation], (n, n, 1)
    return [*line_sets(n, m), floors, pillars], (n, n, m)


def step(sets: list[Projection], copies: Array) -> bool:
    """One Douglas–Rachford step in place, unless the shadow meets the paper's stop rule."""
    shadow = copies.mean(0)
    rounded = np.rint(shadow)
    if all(np.linalg.norm(rounded - project(rounded)) <= 0.05 for project in sets):
        return True
    for copy, project in zip(copies, sets, strict=True):
        copy += project(2 * shadow - copy) - shadow
    return False


def random_point(seed: int, size: int) -> Array:
    """The start of a seed: xoshiro256++, seeded through SplitMix64, drawing from ]0, 1[."""

    def rotate(x: int, k: int) -> int:
        return (x << k | x >> (64 - k)) & MASK

    def split_mix(count: int) -> int:
        z = (seed + count * 0x9E3779B97F4A7C15) & MASK
        z = ((z ^ z >> 30) * 0xBF58476D1CE4E5B9) & MASK
        z = ((z ^ z >> 27) * 0x94D049BB133111EB) & MASK
        return z ^ z >> 31

    a, b, c, d = map(split_mix, range(1, 5))
    point = np.empty(size)
    for index in range(size):
        point[index] = ((((rotate((a + d) & MASK, 23) + a) & MASK) >> 12) + 0.5) * 2.0**-52
        c, d = c ^ a, d ^ b
        a, b, c, d = a ^ d, b ^ c, c ^ (b << 17) & MASK, rotate(d, 45)
    return point


def replay(formulation: str, n: int, start_seed: int, iterations: int) -> tuple[int, str] | None:
    """The iterations and the square of a start, if it is solved within `iterations`."""
    sets, shape = problem(formulation, n)
    copies = np.stack([random_point(start_seed, n * n * shape[2]).reshape(shape)] * len(sets))
    for done in range(iterations + 1):
        if step(sets, copies):
            return done, " ".join(map(str, np.rint(copies.mean(0)).sum(2).astype(int).ravel()))
    return None


def replay_reduced(formulation: str, n: int, start_seed: int, limit: int) -> tuple[int, str] | None:
    """The same for the reduced method, with all line sums folded into the diagonal."""
    sets, shape = problem(formulation, n)
    cells = np.arange(n * n).reshape(n, n)
    lines = np.array([*cells, *cells.T, cells.diagonal(), cells[:, ::-1].diagonal()])
    incidence = np.eye(n * n)[lines].sum(1)
    correction, target = np.linalg.pinv(incidence) / shape[2], n * (n * n + 1) / 2
    copies = np.stack([random_point(start_seed, n * n * shape[2]).reshape(shape)] * len(sets[4:]))
    for done in range(limit + 1):
        mean = copies.mean(0)
        p = mean + (correction @ (target - incidence @ mean.sum(2).ravel())).reshape(n, n, 1)
        projected = np.stack([each(2 * p - x) for each, x in zip(sets[4:], copies, strict=True)])
        square = projected[-1].sum(2).astype(int).ravel()
        if (incidence @ square == target).all() and len(set(square)) == n * n:
            return done, " ".join(map(str, square))
        copies += projected - p
    return None


def nanoseconds_per_eigh(size: int, seconds: float) -> float:
    matrix = np.random.default_rng(1).uniform(-1, 1, (size, size))
    count = 0
    began = time.process_time()
    while time.process_time() - began < seconds:
        np.linalg.eigh(matrix)
        count += 1
    return (time.process_time() - began) / count * 1e9


def nanoseconds_per_iteration(formulation: str, n: int, seconds: float) -> float:
    sets, shape = problem(formulation, n)
    generator = np.random.default_rng(1)
    copies = np.stack([generator.random(shape)] * len(sets))
    count = 0
    began = time.process_time()
    while time.process_time() - began < seconds:
        for _ in range(20):
            if step(sets, copies):
                copies = np.stack([generator.random(shape)] * len(sets))
        count += 20
    return (time.process_time() - began) / count * 1e9


def check(path: str, longest: int) -> int:
    """Replays the solved `dr` and `reduced` rows of a records file. Returns an exit status."""
    replays = {"dr": replay, "reduced": replay_reduced}
    with open(path, newline="", encoding="utf-8-sig") as file:
        rows = [r for r in csv.DictReader(file) if r["square"] and r.get("method", "dr") in replays]
    rows = [row for row in rows if int(row["iterations"]) <= longest]
    wrong = 0
    for row in rows:
        order, seed, iterations = (int(row[key]) for key in ("order", "start_seed", "iterations"))
        replayed = replays[row.get("method", "dr")](row["formulation"], order, seed, iterations)
        if replayed != (iterations, row["square"]):
            print(f"differs: {row['formulation']} order {order}, start_seed {seed}")
            wrong += 1
    print(f"{len(rows) - wrong} of {len(rows)} rows replay exactly")
    return int(wrong > 0 or not rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    timing = commands.add_parser("time", help="print the nanoseconds per iteration")
    timing.add_argument("formulation", choices=["integer", "binary"])
    timing.add_argument("order", type=int)
    timing.add_argument("seconds", type=float)
    eigh = commands.add_parser("eigh", help="print the nanoseconds of a full eigh of size 81")
    eigh.add_argument("seconds", type=float)
    checking = commands.add_parser("check", help="replay the solved rows of a records file")
    checking.add_argument("records")
    checking.add_argument("--longest", type=int, default=2000, help="skip rows of more iterations")
    options = parser.parse_args()
    if options.command == "check":
        return check(options.records, options.longest)
    if options.command == "eigh":
        print(round(nanoseconds_per_eigh(81, options.seconds)))
        return 0
    print(round(nanoseconds_per_iteration(options.formulation, options.order, options.seconds)))
    return 0


if __name__ == "__main__":
    sys.exit(main())
