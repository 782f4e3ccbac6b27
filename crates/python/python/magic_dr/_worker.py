"""A process that runs users' code for the experiment. Its main loop is `_native.Pipes.serve`."""

import faulthandler
import os
import platform
import random
import signal
import sys
import tempfile
import traceback
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from . import _native, _sources
from ._native import BadInput
from ._plugin import Definition
from ._problem import Parts, Problem
from ._sets import Point, Projection


class Plugins:
    """The users' functions. `src/worker/plugins.rs` calls these methods."""

    def __init__(self) -> None:
        self.definitions: dict[tuple[str, str], Definition] = {}
        self.warnings: list[str] = []

    def load(self, paths: list[Path]) -> list[_sources.Source]:
        sources = []
        loader = _sources.Loader()
        for path in dict.fromkeys(map(Path, paths)):
            for source in loader.load(path):
                if (source.kind, source.name) in self.definitions:
                    raise BadInput(f"{path}: the name {source.name!r} is defined twice")
                self.definitions[source.kind, source.name] = source
                sources.append(source)
        return sources

    @staticmethod
    def versions() -> tuple[str, str]:
        return platform.python_version(), np.__version__

    @staticmethod
    def seed_global_generators(seed: int) -> None:
        random.seed(seed)
        np.random.seed(seed)

    def definition(self, kind: str, name: str) -> Definition:
        if (kind, name) not in self.definitions:
            raise BadInput(f"no plugin defines the {kind[:-1]} {name}")
        return self.definitions[kind, name]

    def problem(
        self,
        name: str,
        keywords: dict[str, Any],
        order: int,
        file: tuple[str, bytes] | None,
        seed: int | None,
    ) -> Parts:
        definition = self.definition("problems", name)
        more = []
        if definition.is_random and seed is not None:
            # The problem must not be drawn from the same numbers as the starting point.
            for_the_problem = np.random.default_rng([seed, 1])
            self.seed_global_generators(int(np.random.default_rng([seed, 2]).integers(2**32)))
            more.append(for_the_problem)
        else:
            # Even a problem that uses chance must be the same in every process.
            self.seed_global_generators(0)
        keywords = definition.typed(keywords)
        if file is None:
            problem = definition.function(order, *more, **keywords)
        else:
            file_name, content = file
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, Path(file_name).name)
                path.write_bytes(content)
                with warnings.catch_warnings(record=True) as caught:
                    problem = definition.function(path, *more, **keywords)
            self.warnings += [str(warning.message) for warning in caught]
        if not isinstance(problem, Problem):
            kind = type(problem).__name__
            raise BadInput(f"{name}() returned a {kind}; it must return a magic_dr.Problem")
        return problem._parts()

    def take_warnings(self) -> list[str]:
        taken, self.warnings = self.warnings, []
        return taken

    def method(
        self, name: str, number: float | None, keywords: dict[str, Any]
    ) -> Callable[[list[Projection], Point], Iterator[Any]]:
        definition = self.definition("methods", name)
        keywords = definition.typed(keywords) if keywords else keywords
        more = [] if number is None else [int(number) if number % 1 == 0 else number]

        def begin(sets: list[Projection], start: Point) -> Iterator[Any]:
            points = definition.function(sets, start, *more, **keywords)
            if not isinstance(points, Iterator):
                raise BadInput("the method is not a generator: it must `yield` its points")
            return points

        return begin

    @staticmethod
    def message(error: BaseException) -> str:
        """The cause of an error, with the frames of the user's code alone."""
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if Path(frame.filename).parent != Path(__file__).parent]
        last = "".join(traceback.format_exception_only(error)).rstrip()
        text = str(error) if isinstance(error, BadInput) else last
        if theirs:
            lines = "".join(traceback.format_list(theirs))
            text += f"\nTraceback (most recent call last):\n{lines}{last}"
        return text.strip().encode(errors="replace").decode()


def main() -> None:
    # The program decides when this process ends.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    pipes = _native.Pipes()
    # What the user's code reads or prints must not meet the requests and the replies.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    sys.dont_write_bytecode = True
    faulthandler.enable()
    pipes.serve(Plugins())
    # A thread that the user's code has started must not keep this process alive.
    os._exit(0)
