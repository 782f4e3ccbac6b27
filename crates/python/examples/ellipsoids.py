r"""Four methods for a point in the intersection of ellipsoids.

The experiment is that of Araújo, Arefidamghani, Behling, Bello-Cruz, Iusem and Santos,
"Circumcentering approximate reflections for solving the convex feasibility problem" (2022).
CARM and MAAP project onto a half-space that holds an ellipsoid, so they use a method of each set.

magic-dr --plugin ellipsoids.py --problems "ellipsoids[m=[5,10]]" --orders 10,50,100,200 \
    --methods carm,crm,maap,map --starts 10 --measure iterations --out results/latest-ellipsoids
"""

from collections.abc import Callable, Iterator, Sequence

import magic_dr
import numpy as np
from numpy.typing import NDArray

Point = NDArray[np.float64]
Projection = Callable[[Point], Point]

MOST_NEWTON_STEPS = 100


class Ellipsoid:
    """The points with (x − centre)ᵀ matrix (x − centre) ≤ level. The origin is one of them."""

    def __init__(self, order: int, rng: np.random.Generator) -> None:
        sparse = rng.normal(size=(order, order)) * (rng.random((order, order)) < 2 / order)
        self.matrix = 1.5 * np.eye(order) + sparse.T @ sparse
        self.centre = rng.random(order)
        self.level = 3.5 * self.centre @ self.matrix @ self.centre
        self.values, self.axes = np.linalg.eigh(self.matrix)

    def __call__(self, x: Point) -> Point:
        """The nearest point, by Newton's method for the Lagrange multiplier."""
        along_axes = self.axes.T @ (x - self.centre)
        multiplier = 0.0
        for _ in range(MOST_NEWTON_STEPS):
            divisors = 1 + multiplier * self.values
            terms = self.values * (along_axes / divisors) ** 2
            height = terms.sum()
            if height <= self.level * (1 + 1e-14):
                break
            slope = (terms * self.values / divisors).sum()
            multiplier += height * (np.sqrt(height / self.level) - 1) / slope
        return x if multiplier == 0 else self.centre + self.axes @ (along_axes / divisors)

    def onto_half_space(self, x: Point) -> Point:
        """The nearest point at which the tangent of the inequality at x holds."""
        gradient = self.matrix @ (x - self.centre)
        excess = (x - self.centre) @ gradient - self.level
        return x if excess <= 0 else x - excess / (2 * gradient @ gradient) * gradient


@magic_dr.problem("ellipsoids", random=True, label="Ellipsoids")
def ellipsoids(order: int, rng: np.random.Generator, m: int = 5) -> magic_dr.Problem:
    sets = [Ellipsoid(order, rng) for _ in range(m)]
    return magic_dr.Problem(
        sets,
        shape=order,
        start=lambda rng: np.full(order, -2.0),
        tolerance=1e-6,
        error=lambda x: np.linalg.norm([project(x) - x for project in sets]),
    )


def averaged(projections: Sequence[Projection], x: Point, circumcentred: bool) -> Iterator[Point]:
    """Steps along the mean of the projections. The circumcentre lies further along that line."""
    while True:
        yield x
        steps = np.stack([project(x) - x for project in projections])
        mean = steps.mean(axis=0)
        length = (steps**2).sum(axis=1).mean() / (mean @ mean) if circumcentred else 1
        x = x + length * mean


@magic_dr.method("crm", label="CRM")
def crm(sets: magic_dr.Sets, x: Point) -> Iterator[Point]:
    yield from averaged(sets, x, circumcentred=True)


@magic_dr.method("map", label="MAP")
def map_(sets: magic_dr.Sets, x: Point) -> Iterator[Point]:
    yield from averaged(sets, x, circumcentred=False)


@magic_dr.method("carm", label="CARM")
def carm(sets: magic_dr.Sets, x: Point) -> Iterator[Point]:
    yield from averaged([one.onto_half_space for one in sets], x, circumcentred=True)


@magic_dr.method("maap", label="MAAP")
def maap(sets: magic_dr.Sets, x: Point) -> Iterator[Point]:
    yield from averaged([one.onto_half_space for one in sets], x, circumcentred=False)
