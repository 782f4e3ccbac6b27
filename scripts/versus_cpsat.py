#!/usr/bin/env python3
"""`magic-dr solve`, `complete` and `count` beside OR-Tools CP-SAT, on one thread each.

magic-dr is timed as a whole process, and CP-SAT from the call of its solver. Both are timed in
CPU seconds, and a puzzle that is not solved counts with the time spent on it.
"""

import argparse
import random
import time
from pathlib import Path

from ortools.sat.python import cp_model

from common import build, print_header, print_row
from puzzles import (
    Outcome,
    Puzzle,
    checked,
    generate,
    lines,
    read_csplib,
    summary,
    timed,
    with_magic_dr,
)


def model_of(puzzle: Puzzle) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    n = puzzle.order
    model = cp_model.CpModel()
    cells = [model.new_int_var(1, n * n, "") for _ in range(n * n)]
    model.add_all_different(cells)
    for line in lines(n):
        model.add(sum(cells[i] for i in line) == n * (n * n + 1) // 2)
    for row, column, value in puzzle.clues:
        model.add(cells[(row - 1) * n + column - 1] == value)
    return model, cells


def with_cp_sat(puzzle: Puzzle, limit: float) -> Outcome:
    (model, cells), solver = model_of(puzzle), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = puzzle.seed
    solver.parameters.max_time_in_seconds = limit
    began = time.process_time()
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    seconds = time.process_time() - began
    return found and checked(puzzle, [solver.value(cell) for cell in cells]), seconds


class Counter(cp_model.CpSolverSolutionCallback):
    count = 0

    def on_solution_callback(self) -> None:
        self.count += 1


def to_count(program: str, seed: int) -> Puzzle:
    """In every third, one clue has another value, which mostly leaves no solution."""
    draw, n = random.Random(seed), 4 + seed // 3 % 3
    puzzle = generate(
        program, n, draw.randint(*{4: (10, 40), 5: (25, 45), 6: (40, 55)}[n]), seed // 9
    )
    if seed % 3 == 2:
        unused = set(range(1, n * n + 1)) - {value for _, _, value in puzzle.clues}
        puzzle.clues[0] = (*puzzle.clues[0][:2], draw.choice(sorted(unused)))
    return puzzle


def compare_counts(program: str, puzzles: int) -> None:
    counts = []
    ours = 0.0
    theirs = 0.0
    for puzzle in (to_count(program, seed) for seed in range(puzzles)):
        _, output, seconds = timed([program, "count", "-", "--threads=1"], puzzle.text())
        (model, _), solver, counter = model_of(puzzle), cp_model.CpSolver(), Counter()
        solver.parameters.num_workers = 1
        solver.parameters.enumerate_all_solutions = True
        began = time.process_time()
        ended = solver.solve(model, counter) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        ours += seconds
        theirs += time.process_time() - began
        if not ended or output != f"{counter.count}\n":
            raise SystemExit(f"{puzzle}: we count {output!r}, and CP-SAT {counter.count}")
        counts.append(counter.count)
    print_header(["Equal counts", "Of them 0", "The largest", "magic-dr s", "CP-SAT s"])
    print_row([len(counts), counts.count(0), max(counts), f"{ours:.3g}", f"{theirs:.3g}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="of files in CSPLib's format")
    parser.add_argument("--orders", nargs="+", type=int, default=[], help="of generated puzzles")
    parser.add_argument("--filled", nargs="+", type=int, default=[0], help="their share, in %%")
    parser.add_argument(
        "--seeds", type=int, default=20, help="of each file, or each order and share"
    )
    parser.add_argument("--limit", type=float, default=10, help="seconds per puzzle")
    parser.add_argument("--method", help="instead of the default")
    parser.add_argument("--count", type=int, help="compare the counts of so many puzzles instead")
    parser.add_argument("--alone", action="store_true", help="leave CP-SAT out")
    parser.add_argument("--program", help="a magic-dr binary, instead of building one")
    options = parser.parse_args()
    program = options.program or build("magic-dr")
    if options.count:
        return compare_counts(program, options.count)
    flags = [
        f"--time-limit={options.limit}",
        *[f"--method={options.method}"] * bool(options.method),
    ]

    seeds = range(options.seeds)
    groups = {
        folder.name: [read_csplib(path, s) for path in sorted(folder.glob("*.dat")) for s in seeds]
        for folder in options.folders
    }
    for n in options.orders:
        for percent in options.filled:
            groups[f"order {n}, {percent} % filled"] = [
                generate(program, n, percent, seed) if percent else Puzzle(n, [], seed)
                for seed in seeds
            ]
    rival = [] if options.alone else ["CP-SAT solved", "mean (max) s", "CP-SAT faster on"]
    print_header(["Puzzles", "magic-dr solved", "mean (max) s", *rival])
    for name, puzzles in groups.items():
        if not puzzles:
            raise SystemExit(f"no puzzle in {name}")
        ours = [with_magic_dr(program, puzzle, flags) for puzzle in puzzles]
        row = [name, *summary(ours)]
        if not options.alone:
            theirs = [with_cp_sat(puzzle, options.limit) for puzzle in puzzles]
            wins = sum(
                b[0] and (not a[0] or b[1] < a[1]) for a, b in zip(ours, theirs, strict=True)
            )
            row += [*summary(theirs), str(wins)]
        print_row(row)


if __name__ == "__main__":
    main()
