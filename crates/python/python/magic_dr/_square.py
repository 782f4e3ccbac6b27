"""Squares as arrays that a notebook shows as tables."""

import html
import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

LARGEST_ORDER_SHOWN = 32
MOST_SQUARES_SHOWN = 24


class Square(np.ndarray[Any, np.dtype[Any]]):
    """A NumPy array of one square, or of a stack of them.

    Its entries are integers, or `Fraction`s if free values need any. Arithmetic gives plain arrays.

    Attributes:
        method: The name of the method that found it; for a stack, the first square.
        unique: With free values, whether the sums allow no other completion. Otherwise None.
        remark: What the command line says beside it, or None.
    """

    method: str | None = None
    unique: bool | None = None
    remark: str | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        parts = super().__reduce__()
        return parts[0], parts[1], (parts[2], vars(self))

    def __setstate__(self, state: Any) -> None:
        # Release 01816ac pickled the state of the array alone.
        array, attributes = state if len(state) == 2 else (state, {})
        super().__setstate__(array)
        vars(self).update(attributes)

    def __copy__(self) -> "Square":
        copy = self.copy()
        vars(copy).update(vars(self))
        return copy

    def __deepcopy__(self, memo: object, /) -> "Square":
        return self.__copy__()

    def __array_wrap__(
        self, array: Any, context: Any = None, return_scalar: bool = False, /
    ) -> Any:
        plain = np.asarray(array)
        return plain[()] if plain.ndim == 0 else plain

    def _repr_html_(self) -> str | None:
        if self.ndim not in (2, 3) or not 0 < max(self.shape[-2:]) <= LARGEST_ORDER_SHOWN:
            return None
        stack = self.tolist() if self.ndim == 3 else [self.tolist()]
        more = len(stack) - MOST_SQUARES_SHOWN
        return "".join(map(table, stack[:MOST_SQUARES_SHOWN])) + (
            f"<p>and {more} more</p>" if more > 0 else ""
        )


def table(rows: list[list[object]]) -> str:
    cell = '<td style="border:1px solid #888;text-align:right">{}</td>'
    body = "".join(
        "<tr>" + "".join(cell.format(html.escape(str(value))) for value in row) + "</tr>"
        for row in rows
    )
    return f'<table style="display:inline-table;border-collapse:collapse;margin:4px">{body}</table>'


def solution_of(cells: NDArray[np.int64], order: int) -> Square:
    """A square if it has a number for each cell, and otherwise a list, as for queens."""
    return square_of(cells) if len(cells) == order * order else cells.view(Square)


def square_of(cells: NDArray[np.int64] | list[tuple[int, int]]) -> Square:
    flat = np.array([Fraction(*cell) for cell in cells]) if isinstance(cells, list) else cells
    return flat.reshape(math.isqrt(len(flat)), -1).view(Square)
