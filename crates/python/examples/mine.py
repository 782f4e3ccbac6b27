"""A method and a problem of one's own.

magic-dr --plugin mine.py --problems magic,latin --orders 4..6 --methods dr,mine
"""

from collections.abc import Callable, Iterator

import magic_dr
import numpy as np
from numpy.typing import NDArray

Point = NDArray[np.float64]


@magic_dr.method("mine")
def mine(sets: list[Callable[[Point], Point]], start: Point, step: float = 1) -> Iterator[Point]:
    copies = np.stack([start] * len(sets))
    while True:
        p = copies.mean(axis=0)
        yield p
        projected = [project(2 * p - x) for project, x in zip(sets, copies, strict=True)]
        copies += step * (np.stack(projected) - p)


@magic_dr.problem("latin")
def latin(order: int) -> magic_dr.Problem:
    cells, values = np.arange(order * order).reshape(order, order), list(range(1, order + 1))
    return magic_dr.Problem(
        [magic_dr.Permutations(cells, values), magic_dr.Permutations(cells.T, values)],
        shape=(order, order),
        verify=lambda a: all(sorted(line) == values for line in (*a, *a.T)),
    )
