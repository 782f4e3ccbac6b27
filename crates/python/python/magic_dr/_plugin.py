"""Users' methods and problems."""

import inspect
import math
import numbers
import reprlib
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
    sets: list[Any]
    start: Callable[[int], ArrayLike] | None
    decode: Callable[[Point], NDArray[np.int64] | None] | None
    verify: Callable[[NDArray[np.int64]], bool]


class Problem:
    """A feasibility problem.

    Args:
        sets: Built-in sets, and functions that project a point. Put a discrete set last, since
            traps are detected on it.
        shape: Of a point.
        verify: The exact check. It gets the decoded point, and returns whether that is a solution.
        start: A function that takes a `numpy.random.Generator`, and returns a starting point. By
            default the entries are uniform on (0, 1).
        decode: A function from a point to whole numbers, always of one shape, or to None if the
            point stands for none. By default it rounds.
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
        decoder = None if self.decode is None else Decoder(self.decode)

        def verify(cells: NDArray[np.int64]) -> bool:
            return truth(self.verify(cells.reshape(decoder.shape if decoder else self.shape)))

        return Parts(
            shape=self.shape,
            sets=for_the_bindings(self.sets),
            start=self.start and self._start,
            decode=decoder,
            verify=verify,
        )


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
