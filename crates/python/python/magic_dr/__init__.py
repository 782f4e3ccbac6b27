"""Magic squares by the Douglas–Rachford algorithm.

- `solve`, `complete`, `verify`, `count` and `sudoku` are the commands of `magic-dr`.
- `Search` is one start of the experiment, to advance and to watch.
- `iterate` runs any method on your own sets.
- `experiment` and `load` run and open result folders.
- `method` and `problem` bring your own functions into the experiment.
"""

from ._errors import FileError
from ._experiment import Record, Results, experiment, load
from ._native import VERSION as __version__
from ._native import BadInput, Impossible, NotFound
from ._plugin import method, problem
from ._problem import Problem, Sets
from ._puzzles import Verdict, complete, count, solve, sudoku, verify
from ._search import Search
from ._sets import (
    Affine,
    AtMostOne,
    Fixed,
    Floors,
    OneHot,
    Pairs,
    Permutations,
    Pillars,
    Projection,
    Sums,
    iterate,
)
from ._square import Square

__all__ = [
    "Affine",
    "AtMostOne",
    "BadInput",
    "FileError",
    "Fixed",
    "Floors",
    "Impossible",
    "NotFound",
    "OneHot",
    "Pairs",
    "Permutations",
    "Pillars",
    "Problem",
    "Projection",
    "Record",
    "Results",
    "Search",
    "Sets",
    "Square",
    "Sums",
    "Verdict",
    "__version__",
    "complete",
    "count",
    "experiment",
    "iterate",
    "load",
    "method",
    "problem",
    "solve",
    "sudoku",
    "verify",
]
