"""Keywords and grids as the few plain types that the bindings take."""

import numbers
import operator
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import BadInput, NotFound

#: Rows of numbers, the text of a file, or its path.
Grid = ArrayLike | Iterable[Iterable[object]] | str | os.PathLike[str]
#: The shape, the whole numbers, and by their index the fractions and the texts.
Array = tuple[tuple[int, ...], NDArray[np.int64], dict[int, tuple[int, int]], dict[int, str]]
#: In an `Array` it stands for every entry that is not a whole number.
BLANK = -(2**63)


def whole(name: str, value: SupportsIndex) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = -1
    if not 0 <= number < 2**64:
        raise BadInput(f"{name} must be a whole number from 0 to 2**64 - 1, not {value!r}")
    return number


def not_found(message: str, partial: object) -> NotFound:
    error = NotFound(message)
    error.partial = partial
    return error


def is_list(value: object) -> bool:
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes | Mapping)
        and getattr(value, "ndim", 1) > 0
    )


def plain(value: Any) -> Any:
    """Turns a value into a bool, an int, a float, a text, a path, a range or a list."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, range) and value.step == 1 and BLANK < value.start < value.stop < -BLANK:
        return value
    if isinstance(value, os.PathLike):
        return Path(value)
    if is_list(value):
        return [plain(item) for item in value]
    if isinstance(value, SupportsIndex) and abs(operator.index(value)) < 2**127:
        return operator.index(value)
    return float(value) if isinstance(value, float) else str(value)


def keywords(arguments: Mapping[str, object]) -> dict[str, Any]:
    """The arguments of a function that were given, without its subject."""
    return {
        key: plain(value)
        for key, value in arguments.items()
        if value is not None and key not in ("order", "grid", "square")
    }


def subject(grid: object, *, lines_are_text: bool = False) -> str | Path | Array:
    if isinstance(grid, str):
        return grid
    if isinstance(grid, os.PathLike):
        return Path(grid)
    if not is_list(grid):
        raise BadInput(f"a grid is a list of rows, an array, a text or a path, not {grid!r}")
    if lines_are_text and isinstance(grid, list | tuple):
        if all(isinstance(line, str) and len(line) > 2 for line in grid):
            return "\n".join(grid)
    return array(grid)


def array(grid: Any) -> Array:
    if hasattr(grid, "__array__") and (data := np.asarray(grid)).dtype.kind in "iuf":
        blank = np.isnan(data) | (np.ma.getmaskarray(grid) if np.ma.isMaskedArray(grid) else False)
        given = np.where(blank, 0, data)
        limit = 2.0 ** (np.finfo(data.dtype).nmant if data.dtype.kind == "f" else 62)
        if given.size and -limit < given.min() <= given.max() < limit and not (given % 1).any():
            return data.shape, np.where(blank, BLANK, given.astype(np.int64)).ravel(), {}, {}
    shape, entries = flattened(grid)
    cells = np.full(len(entries), BLANK)
    fractions = {}
    texts = {}
    for index, entry in enumerate(map(exact, entries)):
        if isinstance(entry, str):
            texts[index] = entry
        elif entry is not None and max(abs(entry.numerator), entry.denominator) >= -BLANK:
            raise BadInput(f"grid: {entries[index]!r} is past the limit of 18 digits")
        elif entry is not None and entry.denominator > 1:
            fractions[index] = (entry.numerator, entry.denominator)
        elif entry is not None:
            cells[index] = entry.numerator
    return shape, cells, fractions, texts


def flattened(grid: Any, depth: int = 3) -> tuple[tuple[int, ...], list[Any]]:
    if hasattr(grid, "__array__"):
        data = np.asarray(grid)
        mask = np.ma.getmaskarray(grid if np.ma.isMaskedArray(grid) else data).flat
        pairs = zip(data.flat, mask, strict=True)
        return data.shape, [None if is_masked else entry for entry, is_masked in pairs]
    items = list(grid)
    if not any(map(is_list, items)):
        return (len(items),), items
    if depth == 1:
        raise BadInput("grid: the lists are nested too deeply")
    parts = [flattened(item, depth - 1) if is_list(item) else ((), []) for item in items]
    for number, (shape, _) in enumerate(parts, 1):
        if shape != parts[0][0]:
            raise BadInput(f"grid: row {number} has the shape {shape}, not {parts[0][0]}")
    return (len(items), *parts[0][0]), [entry for _, entries in parts for entry in entries]


def exact(entry: Any) -> int | Fraction | str | None:
    """A float is the shortest decimal that gives it, so 0.1 is a tenth. None is a blank."""
    if entry is None or entry is np.ma.masked:
        return None
    if isinstance(entry, numbers.Rational) and not isinstance(entry, bool):
        numerator, denominator = int(entry.numerator), int(entry.denominator)
        return numerator if denominator == 1 else Fraction(numerator, denominator)
    if isinstance(entry, float | np.floating | Decimal) and not np.isinf(float(entry)):
        return None if entry != entry else Fraction(str(entry))
    return str(entry)
