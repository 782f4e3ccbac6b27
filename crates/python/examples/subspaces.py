r"""Circumcentred reflections beside two built-in methods, on random subspaces.

magic-dr --plugin subspaces.py --problems "subspaces[count=3]" --orders 30,60 --starts 30 \
    --methods dr,alternating,circumcentred
"""

from collections.abc import Callable, Iterator

import magic_dr
import numpy as np
from numpy.typing import NDArray

Point = NDArray[np.float64]
Projection = Callable[[Point], Point]


def onto_the_span_of(vectors: Point) -> Projection:
    basis = np.linalg.qr(vectors)[0]
    return lambda x: basis @ (basis.T @ x)


@magic_dr.problem("subspaces", random=True)
def subspaces(order: int, rng: np.random.Generator, count: int = 2) -> magic_dr.Problem:
    spans = [rng.normal(size=(order, order // 2)) for _ in range(count)]
    return magic_dr.Problem(map(onto_the_span_of, spans), shape=order, tolerance=1e-8)


@magic_dr.method("circumcentred")
def circumcentred(sets: list[Projection], x: Point) -> Iterator[Point]:
    """Goes to the point of their affine hull that is equally far from x and its reflections."""
    while True:
        yield x
        reflected = x
        offsets = []
        for project in sets:
            reflected = 2 * project(reflected) - reflected
            offsets.append(reflected - x)
        half_squares = [offset @ offset / 2 for offset in offsets]
        x = x + np.linalg.lstsq(np.array(offsets), half_squares, rcond=None)[0]
