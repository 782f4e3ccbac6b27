"""One start of the experiment."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import whole
from ._square import Square, square_of

LONGEST_TRACE = 10**8


class Search:
    """One random start on an empty square, which advances on request.

    A row of records.csv is replayed from its `order`, `formulation`, `method` and `start_seed`. The
    outcome does not depend on how the iterations are split among calls. A search can be pickled.
    """

    _settings: tuple[int, tuple[str, str, str], bool, int]
    #: The second run, and the sizes of its steps.
    _traced: tuple[_native.Search, NDArray[np.float64]] | None

    def __init__(
        self,
        order: int,
        formulation: str = "integer",
        method: str = "dr",
        seed: int = 0,
        *,
        trap_detection: bool = True,
        kernel: str = "auto",
    ) -> None:
        names = (str(formulation), str(method), str(kernel))
        self.__setstate__(
            (
                (whole("order", order), names, bool(trap_detection), whole("seed", seed)),
                None,
                "running",
            )
        )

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
        return None if cells is None else square_of(cells)

    @property
    def shadow(self) -> NDArray[np.float64]:
        """A copy of the point that is rounded and tested: n × n, or n × n × n² in binary."""
        order, (formulation, _, _), _, _ = self._settings
        floors = (-1,) if formulation.strip().lower() == "binary" else ()
        return self._search.shadow().reshape(order, order, *floors)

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
        order, names, trap_detection, seed = self._settings
        return _native.Search(order, names, trap_detection, seed, snapshot)

    def __getstate__(self) -> tuple[Any, bytes | None, str]:
        return self._settings, self._search.snapshot(), self.status

    def __setstate__(self, state: tuple[Any, bytes | None, str]) -> None:
        self._settings = state[0]
        self._search = self._begin(state[1])
        # A snapshot is that of a running search.
        self._was_trapped = state[2] == "trapped"
        self._traced = None

    def __repr__(self) -> str:
        order, (formulation, method, _), _, seed = self._settings
        state = f"{self.status} after {self.iterations} iterations"
        return f"<Search: {formulation} {method}, order {order}, seed {seed}; {state}>"
