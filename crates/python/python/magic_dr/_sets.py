"""Any method on any sets."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import not_found, whole
from ._native import BadInput

Point = NDArray[np.float64]
Projection = Callable[[Point], ArrayLike]
Groups = Iterable[Iterable[int]]
LARGEST_SUM = float(np.finfo(np.float64).max)


class BuiltIn:
    """A set whose projection runs in Rust. Indices count the entries of a point in row order."""

    #: Whether its projection adds or subtracts entries, which may overflow.
    _adds = False

    def __init__(self, *state: Any) -> None:
        self.__setstate__(state)

    def __getstate__(self) -> tuple[Any, ...]:
        """The name of a constructor of `_native.BuiltIn`, and its arguments."""
        return self._state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._state = state
        self._native: _native.BuiltIn = getattr(_native.BuiltIn, state[0])(*state[1:])

    def __call__(self, point: ArrayLike) -> Point:
        """Returns a nearest point of the set."""
        array = floats(point, "the point")
        if self._adds and (np.abs(array) * 2.0**-64).sum() > LARGEST_SUM * 2.0**-64:
            raise BadInput("the entries of the point are too large to be added up")
        return self._native.project(array.ravel()).reshape(array.shape)


class Sums(BuiltIn):
    """The points whose entries add up to `target` in each of some disjoint groups of indices."""

    _adds = True

    def __init__(self, groups: Groups, target: float) -> None:
        super().__init__("sums", indices(groups), target)


class Fixed(BuiltIn):
    """The points with given values at given indices."""

    def __init__(self, entries: Mapping[int, float]) -> None:
        super().__init__("fixed", indices([entries])[0], list(entries.values()))


class Permutations(BuiltIn):
    """The points that hold a permutation of `values` in each of some disjoint groups."""

    def __init__(self, groups: Groups, values: Iterable[float]) -> None:
        super().__init__("permutations", indices(groups), list(values))


class OneHot(BuiltIn):
    """The points with a single 1, and zeros otherwise, in each of some disjoint groups."""

    def __init__(self, groups: Groups) -> None:
        super().__init__("one_hot", indices(groups), False)


class AtMostOne(BuiltIn):
    """The points with at most one 1, and zeros otherwise, in each of some disjoint groups."""

    def __init__(self, groups: Groups) -> None:
        super().__init__("one_hot", indices(groups), True)


class Affine(BuiltIn):
    """The points x, taken in row order, with `matrix @ x == totals`.

    The equations may depend on each other. It refuses equations that contradict each other, and
    warns of a row that it leaves out as rounding noise.
    """

    _adds = True

    def __init__(self, matrix: ArrayLike, totals: ArrayLike) -> None:
        rows = floats(matrix, "the matrix")
        if rows.ndim != 2 or rows.size == 0:
            raise BadInput("the matrix needs rows and columns")
        wanted = floats(totals, "the list of totals", rows.shape[:1])
        super().__init__("affine", rows.tolist(), wanted.tolist())
        if noise := self._native.rows_of_noise:
            more = f" and {len(noise) - 1} more" if noise[1:] else ""
            warnings.warn(
                f"Affine leaves out row {noise[0]}{more} as rounding noise, since its entries are "
                "below 1e-12 of the largest in the matrix. To keep such a row, multiply it and its "
                "total by a large number.",
                stacklevel=2,
            )


class Floors(BuiltIn):
    """The zero-one arrays of `cells` rows in which column k has `ones[k]` ones."""

    def __init__(self, cells: int, ones: Iterable[int]) -> None:
        counts = [whole("a number of ones", count) for count in ones]
        if not counts or not 1 <= min(counts) <= max(counts) <= whole("cells", cells):
            raise BadInput("each column needs from 1 to `cells` ones")
        super().__init__("floors", cells, counts)


class Pillars(BuiltIn):
    """The arrays of `cells` rows of `depth` entries, each row at least one 1 and then zeros."""

    _adds = True

    def __init__(self, cells: int, depth: int) -> None:
        if not whole("cells", cells) or not whole("depth", depth):
            raise BadInput("cells and depth must be at least 1")
        super().__init__("pillars", cells, depth)


class Pairs(BuiltIn):
    """The permutations of whole `values` in which opposite entries all have the same sum."""

    _adds = True

    def __init__(self, values: Iterable[int]) -> None:
        rising = np.sort(floats(list(values), "the list of values"), axis=None)
        if (np.abs(rising) >= 2.0**63).any():
            raise BadInput("the values are too large for whole numbers of 64 bits")
        exact = rising.astype(np.int64).tolist()
        sums = {low + high for low, high in zip(exact, reversed(exact), strict=True)}
        if (rising % 1).any() or len(sums) != 1:
            raise BadInput("the values must be whole, and symmetric about their middle")
        super().__init__("pairs", exact)


def indices(groups: Groups) -> list[list[int]]:
    return [[whole("an index", index) for index in group] for group in groups]


def floats(
    value: ArrayLike, name: str, shape: tuple[int, ...] | None = None, dtype: type = np.float64
) -> Point:
    """The result is aligned and in one piece, as the bindings need it."""
    try:
        given = value if isinstance(value, np.ndarray) else np.ma.asarray(value)
        array: Point = np.asarray(given).astype(dtype, casting="same_kind", copy=False)
    except (TypeError, ValueError) as error:
        kind = "real numbers" if dtype is np.float64 else "numbers"
        raise BadInput(f"{name} is not an array of {kind}{advice_on(value)}") from error
    if np.ma.is_masked(given):
        raise BadInput(f"{name} has masked entries; give them values with `filled`")
    if shape is not None and array.shape != shape:
        raise BadInput(f"{name} has the shape {array.shape}, not {shape}")
    if not np.isfinite(array).all():
        raise _native.NotFinite(f"{name} holds NaN or an infinity")
    return array if array.flags.aligned and array.flags.c_contiguous else array.copy()


def advice_on(value: object) -> str:
    """What to write in place of something that is no array of real numbers."""
    if hasattr(value, "toarray"):
        return ". It is sparse, so give `.toarray()` of it"
    with suppress(TypeError, ValueError):
        if np.iscomplexobj(np.asarray(value)):
            return (
                ". For a complex array z, give `z.view(float)`, and use `x.view(complex)` in your "
                "functions. In an experiment, give the `Problem` the argument `dtype=complex`"
            )
    if isinstance(value, tuple | list) and any(isinstance(part, np.ndarray) for part in value):
        return (
            ". Join several arrays with `np.concatenate([part.ravel() for part in parts])`, and "
            "split them in your functions with `np.split`"
        )
    return ""


def flat_reals(value: ArrayLike, name: str, shape: tuple[int, ...], is_complex: bool) -> Point:
    """The bindings call it for a point that is not a plain array of the right type."""
    dtype = np.complex128 if is_complex else np.float64
    return floats(value, name, shape, dtype).ravel().view(np.float64)


def for_the_bindings(sets: Iterable[Projection]) -> list[_native.BuiltIn | Projection]:
    sets = list(sets)
    for index, project in enumerate(sets):
        if not callable(project):
            raise BadInput(f"sets[{index}] is neither a built-in set nor a function")
    return [project._native if isinstance(project, BuiltIn) else project for project in sets]


@overload
def iterate(
    sets: Iterable[Projection],
    start: ArrayLike,
    method: str = "dr",
    *,
    stop: Callable[[Point], object] | None = None,
    tolerance: float | None = None,
    max_iterations: int = 100_000,
    full_output: Literal[False] = False,
) -> Point: ...
@overload
def iterate(
    sets: Iterable[Projection],
    start: ArrayLike,
    method: str = "dr",
    *,
    stop: Callable[[Point], object] | None = None,
    tolerance: float | None = None,
    max_iterations: int = 100_000,
    full_output: Literal[True],
) -> tuple[Point, int]: ...
def iterate(
    sets: Iterable[Projection],
    start: ArrayLike,
    method: str = "dr",
    *,
    stop: Callable[[Point], object] | None = None,
    tolerance: float | None = None,
    max_iterations: int = 100_000,
    full_output: bool = False,
) -> Point | tuple[Point, int]:
    """Runs a projection method from `start`, and returns its shadow, which has the same shape.

    Args:
        sets: Built-in sets, and functions that take a point and return a nearest point of a set.
        method: "dr", "relaxed-L", "reduced", "cyclic", "r-sets-R" or "alternating".
        stop: It is given the shadow before each iteration, and ends the run by returning true.
        tolerance: The run ends when a step moves the iterate by at most this distance. A method
            can come to rest away from the sets, so check the result.
        max_iterations: With neither `stop` nor `tolerance`, exactly so many are made.
        full_output: Return the number of iterations too.

    Raises:
        NotFound: Neither `stop` nor `tolerance` was met. `partial` is the last shadow.
        BadInput: A function returned the wrong shape or NaN. Its own exceptions pass through.
    """
    point = floats(start, "the start")
    if tolerance is not None and not tolerance >= 0:
        raise BadInput(f"the tolerance must be 0 or more, not {tolerance}")
    flat_stop = None if stop is None else lambda shadow: stop(shadow.reshape(point.shape))
    limit = whole("max_iterations", max_iterations)
    shadow, iterations, has_ended = _native.iterate(
        for_the_bindings(sets), point.shape, point.ravel(), method, flat_stop, tolerance, limit
    )
    shadow = shadow.reshape(point.shape)
    if not has_ended and (stop is not None or tolerance is not None):
        raise not_found(
            f"Nothing was found in {iterations} iterations. "
            "This does not prove that the sets have no common point.",
            shadow,
        )
    return (shadow, iterations) if full_output else shadow
