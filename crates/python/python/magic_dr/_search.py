"""One start of the experiment."""

from collections.abc import Iterable, Mapping
from operator import index
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import whole
from ._square import Square, solution_of

LONGEST_TRACE = 10**8


def as_int64(value: int) -> int:
    """Raises TypeError if the value is not whole, and OverflowError if it is too large."""
    return int(np.int64(index(value)))


class Search:
    """One random start, which advances on request.

    `Results.search(row)` makes the start of a row of records.csv. The outcome does not depend on
    how the iterations are split among calls. A search can be pickled.

    Args:
        formulation: By default the problem's first: "integer" for a square, otherwise "binary".
        problem: A name as for `experiment`.
        clues: The value of each given cell, by its index in row order.
        values: The numbers of a square, unless they are 1 to n².
    """

    _settings: tuple[int, tuple[str, str, str], bool, int]
    #: Its name, its values and its clues.
    _problem: tuple[str, list[int] | None, list[tuple[int, int]]]
    #: The second run, and the sizes of its steps.
    _traced: tuple[_native.Search, NDArray[np.float64]] | None

    def __init__(
        self,
        order: int,
        formulation: str | None = None,
        method: str = "dr",
        seed: int = 0,
        *,
        trap_detection: bool = True,
        kernel: str = "auto",
        problem: str = "magic",
        clues: Mapping[int, int] | None = None,
        values: Iterable[int] | None = None,
    ) -> None:
        formulation = (
            _native.usual_formulation(str(problem)) if formulation is None else formulation
        )
        names = (str(formulation), str(method), str(kernel))
        settings = (whole("order", order), names, bool(trap_detection), whole("seed", seed))
        try:
            given = [
                (whole("a cell", cell), as_int64(value)) for cell, value in (clues or {}).items()
            ]
            listed = None if values is None else [as_int64(value) for value in values]
        except (TypeError, OverflowError, AttributeError) as error:
            raise _native.BadInput(
                "clues must map cells to whole numbers, and values must list whole numbers"
            ) from error
        self.__setstate__((settings, None, "running", (str(problem), listed, given)))

    def advance(self, iterations: int = 1) -> str:
        """Makes up to so many iterations, fewer if the search ends. Returns the status."""
        if not self._was_trapped:
            self._search.advance(whole("iterations", iterations))
        return self.status

    @property
    def status(self) -> str:
        """One of "running", "solved" and "trapped"."""
        return "trapped" if self._was_trapped else self._search.status()

    @property
    def iterations(self) -> int:
        """The iterations made so far."""
        return self._search.iterations()

    @property
    def square(self) -> Square | None:
        """The square, once solved."""
        cells = self._search.square()
        return None if cells is None else solution_of(cells, self._settings[0])

    @property
    def shadow(self) -> NDArray[np.float64]:
        """A copy of the point that is rounded and tested: n × n, or n × n × entries per cell."""
        order, (formulation, _, _), _, _ = self._settings
        point = self._search.shadow()
        if point.size % order**2 != 0:
            return point
        is_cube = point.size > order**2 or order == 1 and formulation.strip().lower() == "binary"
        return point.reshape((order, order, -1) if is_cube else (order, order))

    @property
    def error(self) -> float | None:
        """The error of the shadow, if the problem has a tolerance."""
        return None

    @property
    def trace(self) -> NDArray[np.float64]:
        """The size of each step so far: the Euclidean distance by which it moved the shadow.

        It is worked out on request by a second run, so it costs a search nothing until then.
        """
        if self.iterations > LONGEST_TRACE:
            raise _native.BadInput(f"a trace is limited to {LONGEST_TRACE} iterations")
        # An interruption must not leave the second run ahead of its sizes.
        tracer, sizes = self._traced or (self._begin(None), np.empty(0))
        self._traced = None
        sizes = np.concatenate([sizes, tracer.advance_and_measure(self.iterations - len(sizes))])
        self._traced = tracer, sizes
        return sizes.copy()

    def _begin(self, snapshot: bytes | None) -> _native.Search:
        order, (formulation, method, kernel), trap_detection, seed = self._settings
        problem, values, clues = self._problem
        posed = (problem, formulation, order, values, clues)
        return _native.Search(posed, method, kernel, trap_detection, seed, snapshot)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._settings, self._search.snapshot(), self.status, self._problem

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._settings = state[0]
        # The pickles of release 01816ac have no problem.
        self._problem = state[3] if len(state) > 3 else ("magic", None, [])
        self._search = self._begin(state[1])
        # A snapshot is that of a running search.
        self._was_trapped = state[2] == "trapped"
        self._traced = None

    def __repr__(self) -> str:
        order, (formulation, method, _), _, seed = self._settings
        state = f"{self.status} after {self.iterations} iterations"
        case = f"{self._problem[0]}, {formulation} {method}, order {order}"
        return f"<Search: {case}, seed {seed}; {state}>"
