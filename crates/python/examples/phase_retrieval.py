r"""Luke's RAAR on a small phase retrieval, which has complex points and an error of its own.

magic-dr --plugin phase_retrieval.py --problems phases --orders 16 --starts 30 \
    --methods "alternating,reduced,raar[beta=[0.7,0.9]]" --max-iterations 2000
"""

from collections.abc import Callable, Iterator

import magic_dr
import numpy as np
from numpy.typing import NDArray

Point = NDArray[np.complex128]


def complex_normal(rng: np.random.Generator, *shape: int) -> Point:
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


@magic_dr.problem("phases", random=True)
def phases(order: int, rng: np.random.Generator, oversampling: int = 4) -> magic_dr.Problem:
    """A point is a list of measurements, of which only the magnitudes are known."""
    count = oversampling * order
    basis = np.linalg.qr(complex_normal(rng, count, order))[0]
    magnitudes = np.abs(basis @ complex_normal(rng, order))

    def onto_the_range(y: Point) -> Point:
        return basis @ (basis.conj().T @ y)

    def onto_the_magnitudes(y: Point) -> Point:
        return magnitudes * np.exp(1j * np.angle(y))

    def misfit(y: Point) -> float:
        residual = np.abs(onto_the_range(y)) - magnitudes
        return float(np.linalg.norm(residual) / np.linalg.norm(magnitudes))

    return magic_dr.Problem(
        [onto_the_range, onto_the_magnitudes],
        shape=count,
        dtype=complex,
        start=lambda rng: complex_normal(rng, count),
        error=misfit,
        tolerance=1e-6,
    )


@magic_dr.method("raar")
def raar(sets: list[Callable[[Point], Point]], x: Point, beta: float = 0.9) -> Iterator[Point]:
    onto_the_range, onto_the_magnitudes = sets
    while True:
        shadow = onto_the_magnitudes(x)
        yield shadow
        x = beta * (x + onto_the_range(2 * shadow - x) - shadow) + (1 - beta) * shadow
