"""A process that runs users' code for the experiment. It answers one line of JSON at a time."""

import faulthandler
import json
import os
import platform
import random
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _sources
from ._native import BadInput
from ._plugin import Problem, takes
from ._sets import Point, floats

Flat = Callable[[Point], Point]


def seed_global_generators(seed: int) -> None:
    random.seed(seed)
    np.random.seed(seed)


class Worker:
    """Its public methods are the calls that the program makes."""

    def __init__(self) -> None:
        self.functions: dict[tuple[str, str], Callable[..., Any]] = {}
        self.request: object = None

    def load(self, paths: list[str]) -> dict[str, Any]:
        plugins: dict[str, dict[str, Any]] = {"methods": {}, "problems": {}}
        for path in dict.fromkeys(paths):
            for one, sha256, file in _sources.load(Path(path)):
                if one.name in plugins[one.kind]:
                    raise BadInput(f"{path}: the name {one.name!r} is defined twice")
                origin = {"sha256": sha256, "file": file, "takes_more": one.takes_more}
                plugins[one.kind][one.name] = origin
                self.functions[one.kind, one.name] = one.function
        return {"plugins": plugins, "python": platform.python_version(), "numpy": np.__version__}

    def pose(
        self,
        problem: str,
        formulation: str = "",
        order: int = 0,
        instance: Any = None,
        file: tuple[str, str] | None = None,
    ) -> int:
        """Makes it the problem of the next starts. Returns the first length of its shape."""
        request = (problem, formulation, order, instance, file)
        if request == self.request:
            return self.shape[0]
        self.request = None
        if function := self.functions.get(("problems", problem)):
            own = self._own_problem(function, order, file)
            self.problem: Any = own._flat()
            self.shape: tuple[int, ...] = own.shape
        else:
            values, clues = instance or (None, [])
            self.problem = (problem, formulation, order, values, list(map(tuple, clues)))
            layouts = {"rank": (order**2, order**2), "binary": (order, order, -1)}
            is_flat = problem == "queens" or formulation not in layouts
            self.shape = (order, order) if is_flat else layouts[formulation]
        self.request = request
        return self.shape[0]

    @staticmethod
    def _own_problem(
        function: Callable[..., Any], order: int, file: tuple[str, str] | None
    ) -> Problem:
        # A problem that is drawn at random must be the same in every process.
        seed_global_generators(0)
        if file is None:
            own = function(order)
        else:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, Path(file[0]).name)
                path.write_bytes(file[1].encode("latin-1"))
                own = function(path)
        if not isinstance(own, Problem):
            raise BadInput(f"the problem's function returned {type(own).__name__}, and no Problem")
        return own

    def begin(
        self,
        method: str,
        generator: tuple[str, float | None] | None,
        seed: int,
        detect_traps: bool,
        snapshot: list[int] | None,
    ) -> dict[str, Any]:
        seed_global_generators(seed)
        self.calls, self.seconds = 0, 0.0
        #: Of a built-in method. Those of a generator are counted.
        self.calls_per_iteration = (
            0 if generator else _native.projections(method, len(self.problem.sets))
        )
        rule = self._generator(*generator) if generator else method
        saved = None if snapshot is None else bytes(snapshot)
        began = time.process_time()
        self.search = _native.Search(self.problem, rule, "auto", detect_traps, seed, saved)
        self.calls, self.first_iteration = 0, self.search.iterations()
        return self._standing(began)

    def advance(self, iterations: int) -> dict[str, Any]:
        began = time.process_time()
        self.search.advance(iterations)
        return self._standing(began)

    def snapshot(self) -> list[int]:
        return list(self.search.snapshot())

    def _standing(self, began: float) -> dict[str, Any]:
        self.seconds += time.process_time() - began
        new, solution = self.search.iterations() - self.first_iteration, self.search.square()
        return {
            "status": self.search.status(),
            "iterations": self.search.iterations(),
            "seconds": self.seconds,
            "new_iterations": new,
            "projections": self.calls + new * self.calls_per_iteration,
            "solution": None if solution is None else solution.tolist(),
        }

    def _generator(self, name: str, parameter: float | None) -> Callable[..., Callable[[], Point]]:
        function = self.functions["methods", name]
        if parameter is None and not takes(function, 2):
            raise BadInput(f"the method needs a parameter, as in {name}-0.5")
        more = [] if parameter is None else [int(parameter) if parameter % 1 == 0 else parameter]

        def begin(sets: list[Flat], flat_start: Point) -> Callable[[], Point]:
            start = flat_start.reshape(self.shape)
            shape = start.shape

            def counted(project: Flat) -> Callable[[ArrayLike], Point]:
                def call(point: ArrayLike) -> Point:
                    self.calls += 1
                    flat = floats(point, "the point that a set was given", shape).ravel()
                    return project(flat).reshape(shape)

                return call

            points = function(list(map(counted, sets)), start, *more)
            if not isinstance(points, Iterator):
                raise BadInput("the method is no generator: it must `yield` its points")

            def next_point() -> Point:
                try:
                    return floats(next(points), "the point that it yielded", shape).ravel()
                except StopIteration:
                    raise BadInput("the generator has ended; it must yield for ever") from None

            return next_point

        return begin


def message(error: BaseException) -> str:
    """With the frames of the user's code alone."""
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [one for one in frames if Path(one.filename).parent != Path(__file__).parent]
    last = "".join(traceback.format_exception_only(error)).rstrip()
    cause = str(error) if isinstance(error, BadInput) else last
    lines = "".join(traceback.format_list(theirs))
    return (
        f"{cause}\nTraceback (most recent call last):\n{lines}{last}" if theirs else cause.strip()
    )


def main() -> None:
    # The program decides when this process ends.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    _native.end_with(int(sys.argv[-1]))
    # What the user's code reads or prints must not meet the requests and the answers.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout, sys.dont_write_bytecode = sys.stderr, True
    faulthandler.enable()
    worker = Worker()
    for line in requests:
        call, arguments = json.loads(line)
        try:
            answer = {"Ok": getattr(worker, call)(**arguments)}
        except BaseException as error:
            answer = {"Err": message(error).encode(errors="replace").decode()}
        print("magic-dr:" + json.dumps(answer), file=answers, flush=True)
