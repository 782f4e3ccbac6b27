"""The commands for single puzzles. Their keywords are the options of the command line."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, SupportsIndex

import numpy as np

from . import _native
from ._arguments import Grid, is_list, keywords, not_found, plain, subject
from ._native import BadInput
from ._square import Square, square_of

Values = Iterable[int] | str | None
Sum = int | float | Fraction | str | None
Names = Iterable[str] | str | None


@dataclass
class Answer:
    result: Any
    shortfall: str | None
    remark: str | None
    unique: bool | None


def ask(function: Callable[..., Any], about: object, arguments: dict[str, Any]) -> Answer:
    remarks, *answer = function(about, keywords(arguments))
    for remark in remarks:
        warnings.warn(remark, stacklevel=3)
    return Answer(*answer)


def squares(answer: Answer, stacked: bool) -> Square:
    """The result lists the cells and the method of each square."""
    found = [square_of(cells) for cells, _ in answer.result]
    if answer.shortfall:
        raise not_found(answer.shortfall, found)
    if len({square.shape for square in found}) > 1:
        raise BadInput("puzzles of different sizes do not fit one array")
    result = np.stack(found).view(Square) if stacked else found[0]
    _, result.method = answer.result[0]
    result.unique = answer.unique
    result.remark = answer.remark
    return result


def solve(
    order: int,
    *,
    count: int | None = None,
    all: bool = False,
    up_to_symmetry: bool = False,
    values: Values = None,
    sum: Sum = None,
    kind: Names = None,
    method: str | None = None,
    formulation: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    time_limit: float | str | None = None,
) -> Square:
    """Finds a magic square, as `magic-dr solve` does. One seed gives one answer.

    Args:
        order: The number of rows.
        count: Return a stack of this many distinct squares.
        all: Return a stack of all solutions. `up_to_symmetry` leaves out rotations and reflections.
        values: The numbers to place, such as `range(11, 27)`, or "any". By default 1 to n².
        sum: The sum of every line. Without `values`, the numbers are then free.
        kind: "semi-magic", "pandiagonal", "associative", or a list of them.
        method: "auto", or a name such as "dr", "damped" or "exchange".
        formulation: "integer" or "binary".
        threads: By default all usable cores.
        time_limit: Seconds of wall time, or a text such as "30m". By default one minute.

    Raises:
        Impossible: There is no such square.
        NotFound: The search ended first. `partial` lists the squares that it found.
        BadInput: An argument is malformed or past a limit.
    """
    return squares(ask(_native.find, (plain(order),), locals()), all or count is not None)


def complete(
    grid: Grid,
    *,
    count: int | None = None,
    all: bool = False,
    up_to_symmetry: bool = False,
    values: Values = None,
    sum: Sum = None,
    kind: Names = None,
    method: str | None = None,
    formulation: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    time_limit: float | str | None = None,
    read_as: str | None = None,
) -> Square:
    """Fills the blanks of a square, with the keywords and exceptions of `solve`.

    `grid` is a list of rows, an array, the text of a file, or a `pathlib.Path`. A blank is None,
    NaN, a masked entry, or 0 unless 0 is among the values. `read_as` settles an ambiguous file.
    """
    return squares(ask(_native.find, subject(grid), locals()), all or count is not None)


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true only for a right square.

    Attributes:
        text: What the command line prints.
        flaws: What is wrong, a line each. A long list is cut, and ends with how many are left out.
        kinds: The kinds of the square, if its values are right.
        sum: The sum of every line of a right square. Otherwise None.
    """

    text: str
    flaws: list[str]
    kinds: list[str]
    sum: int | Fraction | None

    def __bool__(self) -> bool:
        return self.sum is not None

    def __str__(self) -> str:
        return self.text


def verify(
    square: Grid,
    *,
    values: Values = None,
    sum: Sum = None,
    kind: Names = None,
    read_as: str | None = None,
) -> Verdict:
    """Checks one square exactly. It is given as to `complete`, with the keywords of `solve`."""
    text, flaws, kinds, total = ask(_native.verify, subject(square), locals()).result
    if total is not None:
        numerator, denominator = total
        total = numerator if denominator == 1 else Fraction(numerator, denominator)
    return Verdict(text, flaws, kinds, total)


def count(
    grid: Grid | int,
    *,
    up_to_symmetry: bool = False,
    values: Values = None,
    sum: Sum = None,
    kind: Names = None,
    threads: int | None = None,
    time_limit: float | str | None = None,
    read_as: str | None = None,
) -> int:
    """Counts the squares of an order, or the completions of a grid. An impossible puzzle has 0.

    Raises:
        NotFound: The time limit came first. `partial` is the count so far.
    """
    arguments = dict(locals())
    is_order = isinstance(grid, SupportsIndex) and not is_list(grid)
    answer = ask(_native.count, (plain(grid),) if is_order else subject(grid), arguments)
    if answer.shortfall:
        raise not_found(answer.shortfall, answer.result)
    return answer.result


def sudoku(
    grid: Grid,
    *,
    formulation: str | None = None,
    method: str | None = None,
    starts: int | None = None,
    max_iterations: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    time_limit: float | str | None = None,
    field: int | None = None,
    read_as: str | None = None,
) -> Square:
    """Solves a Sudoku, as `magic-dr sudoku` does. Several puzzles give a stack of solutions.

    `grid` is given as to `complete`, or as a line of 81 symbols. `formulation` is "binary",
    "integer" or "rank". With `starts`, the result's `remark` has the share that succeeded.

    Raises:
        Impossible: The clues contradict each other.
        NotFound: A puzzle is unsolved. `partial` lists the solutions of the others.
    """
    answer = ask(_native.sudoku, subject(grid, lines_are_text=True), locals())
    answer.result = [(cells, None) for cells in answer.result]
    return squares(answer, len(answer.result) > 1)
