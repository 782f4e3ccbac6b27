"""Runs a plugin's row again in this process, from code that the caller names."""

import os
import random
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _functions, _native
from ._arguments import is_list, whole
from ._plugin import DEFINED, definition_of, stems
from ._search import Search
from ._square import Square, solution_of
from ._worker import Plugins

#: Files of plugins, and functions of a script or a notebook.
Code = str | os.PathLike[str] | Callable[..., Any]
#: For each plugin of a folder, whether it came from a file, and the hashes of its code.
Origins = dict[str, tuple[bool, dict[str, str]]]


@dataclass(frozen=True)
class RecordedStart:
    """All that determines a start."""

    problem: str
    formulation: str
    order: int
    values: list[int] | None
    clues: list[tuple[int, int]]
    instance: str
    content: bytes | None
    method: str
    start_seed: int
    detect_traps: bool


def loaded(code: Code | Iterable[Code], row: RecordedStart, origins: Origins) -> Plugins:
    items: list[Any] = list(code) if is_list(code) else [code]  # type: ignore[arg-type]
    plugins = Plugins()
    known = len(DEFINED)
    try:
        sources = plugins.load([Path(item).absolute() for item in items if not callable(item)])
    finally:
        # A replay must not change what a name means in a later experiment.
        del DEFINED[known:]
    present = {source.name: (True, [source.code]) for source in sources}
    for function in filter(callable, items):
        for kind, name in [("methods", row.method), ("problems", row.problem)]:
            if definition := definition_of(kind, function, *stems(name)):
                plugins.definitions[kind, definition.name] = definition
                present[definition.name] = (
                    False,
                    [_functions.hashes(function), _functions.former_hashes(function)],
                )
    for name in stems(f"{row.method},{row.problem}") & present.keys() & origins.keys():
        is_from_a_file, hashes = origins[name]
        if hashes and is_from_a_file == present[name][0] and hashes not in present[name][1]:
            message = f"The code of {name} has changed since the run, so the replay may differ."
            warnings.warn(message, stacklevel=3)
    return plugins


class PluginSearch(Search):
    """The start of a plugin's row. It may also end as "failed", and it cannot be pickled."""

    def __init__(self, row: RecordedStart, plugins: Plugins) -> None:
        self._row = row
        self._plugins = plugins
        self._random_states = (random.getstate(), np.random.get_state())
        with self._own_random_states():
            self._replay = _native.Replay(plugins, row)

    @contextmanager
    def _own_random_states(self) -> Iterator[None]:
        """The start and the caller each have their own state of the global generators."""
        self._swap_random_states()
        try:
            yield
        finally:
            self._swap_random_states()

    def _swap_random_states(self) -> None:
        of_random, of_numpy = self._random_states
        self._random_states = (random.getstate(), np.random.get_state())
        random.setstate(of_random)
        np.random.set_state(of_numpy)

    def advance(self, iterations: int = 1) -> str:
        with self._own_random_states():
            self._replay.advance(whole("iterations", iterations))
        return self.status

    @property
    def status(self) -> str:
        return self._replay.status()

    @property
    def iterations(self) -> int:
        return self._replay.iterations()

    @property
    def square(self) -> Square | None:
        cells = self._replay.square()
        return None if cells is None else solution_of(cells, self._row.order)

    @property
    def shadow(self) -> NDArray[Any]:
        """A copy of the tested point, in the problem's own shape and type."""
        return self._replay.shadow()

    @property
    def error(self) -> float | None:
        return self._replay.error()

    @property
    def trace(self) -> NDArray[np.float64]:
        again = PluginSearch(self._row, self._plugins)
        sizes = []
        for _ in range(self.iterations):
            before = again.shadow
            again.advance()
            sizes.append(np.linalg.norm(again.shadow - before))
        return np.array(sizes, dtype=np.float64)

    def __getstate__(self) -> tuple[Any, ...]:
        raise TypeError("the start of a plugin cannot be pickled")

    def __repr__(self) -> str:
        row = self._row
        case = f"{row.problem}, {row.method}, order {row.order}, seed {row.start_seed}"
        return f"<Search: {case}; {self.status} after {self.iterations} iterations>"
