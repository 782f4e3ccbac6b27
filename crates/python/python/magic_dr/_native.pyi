from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "BadInput",
    "BuiltIn",
    "Impossible",
    "NotFound",
    "Search",
    "count",
    "experiment",
    "find",
    "iterate",
    "load",
    "main",
    "sudoku",
    "usual_formulation",
    "verify",
]

_Floats = NDArray[np.float64]
VERSION: str

class BadInput(ValueError): ...
class Impossible(Exception): ...

class NotFound(Exception):
    partial: Any

def main(arguments: Sequence[str]) -> int: ...
def experiment(keywords: dict[str, Any]) -> tuple[str, str]: ...
def find(grid: object, keywords: dict[str, Any]) -> tuple[Any, ...]: ...
def count(grid: object, keywords: dict[str, Any]) -> tuple[Any, ...]: ...
def verify(grid: object, keywords: dict[str, Any]) -> tuple[Any, ...]: ...
def sudoku(grid: object, keywords: dict[str, Any]) -> tuple[Any, ...]: ...
def load(folder: str | PathLike[str]) -> dict[str, Any]: ...
def usual_formulation(problem: str) -> str: ...
def iterate(
    sets: Sequence[BuiltIn | Callable[[_Floats], _Floats]],
    start: _Floats,
    method: str,
    stop: Callable[[_Floats], object] | None,
    tolerance: float | None,
    limit: int,
) -> tuple[_Floats, int, bool]: ...

@final
class BuiltIn:
    @staticmethod
    def sums(groups: Sequence[Sequence[int]], target: float) -> BuiltIn: ...
    @staticmethod
    def fixed(indices: Sequence[int], values: Sequence[float]) -> BuiltIn: ...
    @staticmethod
    def permutations(groups: Sequence[Sequence[int]], values: Sequence[float]) -> BuiltIn: ...
    def project(self, point: _Floats) -> _Floats: ...

@final
class Search:
    def __new__(
        cls,
        instance: Any,
        names: Sequence[str],
        detect_traps: bool,
        seed: int,
        snapshot: bytes | None,
    ) -> Search: ...
    def advance(self, iterations: int) -> None: ...
    def advance_and_measure(self, iterations: int) -> _Floats: ...
    def status(self) -> str: ...
    def iterations(self) -> int: ...
    def square(self) -> NDArray[np.int64] | None: ...
    def shadow(self) -> _Floats: ...
    def snapshot(self) -> bytes: ...
