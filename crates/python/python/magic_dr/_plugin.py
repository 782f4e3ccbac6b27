"""Users' methods and problems."""

import inspect
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import is_list, whole
from ._native import BadInput
from ._sets import Point, Projection, floats, for_the_bindings

Function = TypeVar("Function", bound=Callable[..., Any])
MOST_ENTRIES = 10**8


@dataclass(frozen=True)
class Definition:
    kind: str
    name: str
    function: Callable[..., Any]
    #: Whether a method has a parameter, or a problem takes files.
    takes_more: bool


#: All that this process has defined, the latest last.
DEFINED: list[Definition] = []


def takes(function: Callable[..., Any], count: int) -> bool:
    """Whether it can be called with so many arguments."""
    try:
        inspect.signature(function).bind(*[None] * count)
    except (TypeError, ValueError):
        return False
    return True


def definition(kind: str, name: str, function: Callable[..., Any], files: bool) -> Definition:
    if kind == "problems":
        return Definition(kind, name.lower(), function, files)
    if not takes(function, 2) and not takes(function, 3):
        raise BadInput(f"the method {name} must take (sets, start), and may take a parameter")
    return Definition(kind, name.lower(), function, takes(function, 3))


def decorator(kind: str, name: str, files: bool) -> Callable[[Function], Function]:
    if not isinstance(name, str):
        raise BadInput(f'give it a name, as in @magic_dr.{kind[:-1]}("mine")')

    def define(function: Function) -> Function:
        DEFINED.append(definition(kind, name, function, files))
        return function

    return define


def method(name: str) -> Callable[[Function], Function]:
    """Makes a generator `f(sets, start)` a method of the experiment.

    The sets are functions that project a point. It yields the point to test: first that of
    iteration 0, and then one for each iteration. A third argument gets the number of a name such
    as "mine-0.5".
    """
    return decorator("methods", name, False)


def problem(name: str, *, files: bool = False) -> Callable[[Function], Function]:
    """Makes a function that returns a `Problem` a problem of the experiment.

    It takes an order, or with `files` the `pathlib.Path` of an instance.
    """
    return decorator("problems", name, files)


@dataclass(frozen=True)
class Parts:
    """A problem as the bindings take it. `src/own_problem.rs` describes the fields."""

    shape: tuple[int, ...]
    cells: int
    sets: list[Any]
    start: Callable[[int], ArrayLike] | None
    decode: Callable[[Point], NDArray[np.int64] | None] | None
    verify: Callable[[NDArray[np.int64]], object]


class Problem:
    """A feasibility problem.

    Args:
        sets: Built-in sets, and functions that project a point. Put a discrete set last, since
            traps are detected on it.
        shape: Of a point.
        verify: The exact check. It gets the decoded point, and returns whether that is a solution.
        start: A function that takes a `numpy.random.Generator`, and returns a starting point. By
            default the entries are uniform on (0, 1).
        decode: A function from a point to whole numbers, always of one shape. By default it rounds.
    """

    def __init__(
        self,
        sets: Iterable[Projection],
        *,
        shape: int | Iterable[int],
        verify: Callable[[NDArray[np.int64]], object],
        start: Callable[[np.random.Generator], ArrayLike] | None = None,
        decode: Callable[[Point], ArrayLike | None] | None = None,
    ) -> None:
        lengths: Any = shape if is_list(shape) else [shape]
        self.shape = tuple(whole("a length of the shape", length) for length in lengths)
        self.sets, self.verify, self.start, self.decode = list(sets), verify, start, decode
        if not self.sets or not self.shape or not 0 < math.prod(self.shape) <= MOST_ENTRIES:
            raise BadInput(f"a problem needs a set, and a shape of 1 to {MOST_ENTRIES} entries")
        if not callable(verify) or not all(f is None or callable(f) for f in (start, decode)):
            raise BadInput("verify, start and decode must be functions")

    def _start(self, seed: int) -> ArrayLike:
        start: Any = self.start
        return start(np.random.default_rng(seed)) if takes(start, 1) else start()

    def _parts(self) -> Parts:
        verify, decode = self.verify, self.decode
        sample = None if decode is None else decode(np.random.default_rng(0).random(self.shape))
        decoded_shape = self.shape if sample is None else np.shape(sample)
        if 0 in decoded_shape:
            raise BadInput("`decode` returned no numbers")

        def decode_flat(point: Point) -> NDArray[np.int64] | None:
            decoded = decode and decode(point)
            if decoded is None:
                return None
            numbers = floats(decoded, "what `decode` returned", decoded_shape)
            if (numbers % 1).any():
                raise BadInput("`decode` returned a number that is not whole")
            return np.array(decoded, dtype=np.int64).ravel()

        return Parts(
            shape=self.shape,
            cells=math.prod(decoded_shape),
            sets=for_the_bindings(self.sets),
            start=self.start and self._start,
            decode=decode and decode_flat,
            verify=lambda cells: verify(cells.reshape(decoded_shape)),
        )
