"""A user's feasibility problem, and the checks of what its functions return."""

import functools
import inspect
import math
import numbers
import reprlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import is_list, whole
from ._native import BadInput
from ._plugin import takes
from ._sets import BuiltIn, Point, floats, for_the_bindings

MOST_ENTRIES = 10**8
#: Past this size, the squares of a point's entries may overflow.
DIVERGED = 1e150


@dataclass(frozen=True)
class Parts:
    """A problem as the bindings take it. `src/own_problem.rs` describes the fields."""

    shape: tuple[int, ...]
    is_complex: bool
    sets: list[Any]
    given_sets: list[Any]
    start: Callable[[int], ArrayLike] | None
    decode: Callable[[Point], NDArray[np.int64] | None] | None
    verify: Callable[[NDArray[np.int64]], bool] | None
    tolerance: float | None
    error: Callable[[Point], float] | None
    data: Any


class Sets(list[Any]):
    """What a method gets as `sets`: the list of its problem's sets.

    Each set projects a point when it is called, and keeps the attributes and methods of the object
    that the problem gave. A call of the set or of one of its methods counts as a projection.

    Attributes:
        data: What the problem gave as `data`, or None.
    """

    def __init__(self, sets: Iterable[Any] = (), data: Any = None) -> None:
        super().__init__(sets)
        self.data = data


def is_a_routine(attribute: object) -> bool:
    return inspect.isroutine(attribute) or isinstance(attribute, functools.partial)


class Problem:
    """A feasibility problem. It has either `verify` or `tolerance`.

    Args:
        sets: Built-in sets, and functions that project a point. Put a discrete set last, since
            traps are detected on it.
        shape: The shape of a point.
        verify: The exact check. It gets the decoded point, and returns whether that is a solution.
        start: A function that takes a `numpy.random.Generator`, and returns a starting point. By
            default the entries are uniform on (0, 1).
        decode: A function from a point to whole numbers, always of one shape, or to None if the
            point stands for none. By default it rounds.
        tolerance: A start is solved when the error of its tested point is at most this.
        error: A function from a point to its error. By default that is the largest Euclidean
            distance from the point to a set.
        dtype: With `complex`, the functions get and give complex arrays.
        data: Any object. A method gets it as `sets.data`.
    """

    def __init__(
        self,
        sets: Iterable[Callable[[Any], ArrayLike]],
        *,
        shape: int | Iterable[int],
        verify: Callable[[NDArray[np.int64]], object] | None = None,
        start: Callable[[np.random.Generator], ArrayLike] | None = None,
        decode: Callable[[Any], ArrayLike | None] | None = None,
        tolerance: float | None = None,
        error: Callable[[Any], object] | None = None,
        dtype: DTypeLike = float,
        data: Any = None,
    ) -> None:
        lengths: Any = shape if is_list(shape) else [shape]
        self.shape = tuple(whole("a length of the shape", length) for length in lengths)
        self.sets = list(sets)
        self.verify = verify
        self.start = start
        self.decode = decode
        self.tolerance = None if tolerance is None else positive(tolerance)
        self.error = error
        self.dtype = real_or_complex(dtype)
        self.data = data
        self._check()

    def _check(self) -> None:
        if not self.sets or not self.shape or not 0 < math.prod(self.shape) <= MOST_ENTRIES:
            raise BadInput(f"a problem needs a set, and a shape of 1 to {MOST_ENTRIES} entries")
        functions = (self.verify, self.start, self.decode, self.error)
        if not all(function is None or callable(function) for function in functions):
            raise BadInput("verify, start, decode and error must be functions")
        if (self.verify is None) == (self.tolerance is None):
            has = "neither" if self.verify is None else "both"
            raise BadInput(f"a problem needs either `verify` or `tolerance`, but it has {has}")
        if self.error is not None and self.tolerance is None:
            raise BadInput("`error` goes with `tolerance`, and not with `verify`")
        if self.decode is not None and self.verify is None:
            raise BadInput("`decode` goes with `verify`, and not with `tolerance`")
        if self.dtype is complex and any(isinstance(project, BuiltIn) for project in self.sets):
            raise BadInput("the built-in sets are real, so a complex problem needs functions")
        if self.dtype is complex and self.verify is not None and self.decode is None:
            raise BadInput("a complex problem with `verify` needs `decode`")

    def _start(self, seed: int) -> ArrayLike:
        start: Any = self.start
        return start(np.random.default_rng(seed)) if takes(start, 1) else start()

    def _error(self, point: Point) -> float:
        is_huge = np.abs(point).max() > DIVERGED
        error: Any = self.error and self.error(point)
        if isinstance(error, np.ndarray) and error.size == 1:
            error = error.item()
        is_number = isinstance(error, numbers.Real) and not isinstance(error, bool)
        if is_number and math.isnan(error) and is_huge:
            return math.inf
        if not is_number or not error >= 0:
            raise BadInput(
                f"`error` returned {reprlib.repr(error)}; it must return a real number of 0 or more"
            )
        return abs(float(error))

    def _parts(self) -> Parts:
        decoder = None if self.decode is None else Decoder(self.decode)

        def verify(cells: NDArray[np.int64]) -> bool:
            shaped = cells.reshape(decoder.shape if decoder else self.shape)
            return self.verify is not None and truth(self.verify(shaped))

        return Parts(
            shape=self.shape,
            is_complex=self.dtype is complex,
            sets=for_the_bindings(self.sets),
            given_sets=self.sets,
            start=None if self.start is None else self._start,
            decode=decoder,
            verify=None if self.verify is None else verify,
            tolerance=self.tolerance,
            error=None if self.error is None else self._error,
            data=self.data,
        )


def positive(tolerance: object) -> float:
    is_number = isinstance(tolerance, numbers.Real) and not isinstance(tolerance, bool)
    value: Any = tolerance
    if not is_number or not 0 < value < math.inf:
        raise BadInput(f"the tolerance must be a positive number, not {tolerance!r}")
    return float(value)


def real_or_complex(dtype: Any) -> type:
    for kind in (float, complex):
        if np.dtype(kind) == dtype:
            return kind
    raise BadInput(f"dtype must be float or complex, not {dtype!r}")


class Decoder:
    """A user's `decode`, with its results checked and flattened."""

    def __init__(self, decode: Callable[[Point], ArrayLike | None]) -> None:
        self.decode = decode
        #: The shape of the first numbers that it returned.
        self.shape: tuple[int, ...] | None = None

    def __call__(self, point: Point) -> NDArray[np.int64] | None:
        decoded = self.decode(point)
        if decoded is None:
            return None
        values = floats(decoded, "what `decode` returned", self.shape)
        if values.size == 0:
            raise BadInput("`decode` returned no numbers")
        if (values % 1).any():
            raise BadInput("`decode` returned a number that is not whole")
        self.shape = values.shape
        is_too_large = np.abs(values).max() >= 2.0**63
        return None if is_too_large else np.array(decoded, dtype=np.int64).ravel()


def truth(answer: Any) -> bool:
    """What `verify` said. A tuple such as (False, "why") is true in Python, so it is refused."""
    if isinstance(answer, np.ndarray) and answer.size == 1:
        answer = answer.item()
    if isinstance(answer, numbers.Complex):
        is_clear = complex(answer) in (0, 1)
    else:
        has_its_own = hasattr(type(answer), "__bool__")
        is_clear = answer is None or has_its_own and not isinstance(answer, np.ndarray | range)
    if not is_clear:
        raise BadInput(
            f"`verify` returned {reprlib.repr(answer)}, of type {type(answer).__name__}; "
            "it must return True or False"
        )
    return bool(answer)
