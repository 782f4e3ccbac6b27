"""Colours graphs from DIMACS files.

    magic-dr --plugin colouring.py --problems colouring --instances petersen.col --methods dr,tuned

A line `c colours 3` gives the number of colours. Without it, the search gets as many as a greedy
colouring needs.
"""

from pathlib import Path

import magic_dr
import numpy as np

Edge = tuple[int, int]


def read(path: Path) -> tuple[int, list[Edge], int | None]:
    """The number of vertices, the edges between vertices from 0, and the number of colours."""
    vertices, edges, colours = 0, set(), None
    text = path.read_text(encoding="utf-8-sig", errors="replace").lower()
    for number, line in enumerate(text.splitlines(), 1):
        match line.split():
            case ["c", "colours" | "colors", count] if count.isdecimal():
                colours = int(count)
            case [] | ["c", *_]:
                pass
            case ["p", _, count, _] if count.isdecimal():
                vertices = int(count)
            case ["e", a, b] if a.isdecimal() and b.isdecimal():
                low, high = sorted((int(a) - 1, int(b) - 1))
                if not 0 <= low < high < vertices:
                    raise magic_dr.BadInput(f"line {number}: no edge between {vertices} vertices")
                edges.add((low, high))
            case _:
                raise magic_dr.BadInput(f"line {number} is no line of a DIMACS graph: {line!r}")
    return vertices, sorted(edges), colours


def greedy_classes(items: list[set[int]]) -> list[int]:
    """For each item, the first class that has no item with which it shares an element."""
    taken: list[set[int]] = []
    classes = []
    for item in items:
        first = next((k for k, used in enumerate(taken) if not used & item), len(taken))
        if first == len(taken):
            taken.append(set())
        taken[first] |= item
        classes.append(first)
    return classes


@magic_dr.problem("colouring", files=True)
def colouring(path: Path) -> magic_dr.Problem:
    vertices, edges, colours = read(path)
    if colours is None:
        at_vertex = [{k for k, edge in enumerate(edges) if v in edge} for v in range(vertices)]
        colours = 1 + max(greedy_classes(at_vertex), default=0)
    entries = np.arange(vertices * colours).reshape(vertices, colours)
    # The groups of one set may not overlap, so each set takes edges that share no vertex.
    ends, classes = np.array(edges, dtype=int).reshape(-1, 2), greedy_classes(list(map(set, edges)))
    matchings = (ends[np.equal(classes, k)] for k in sorted(set(classes)))
    apart = [magic_dr.AtMostOne(entries[m].transpose(0, 2, 1).reshape(-1, 2)) for m in matchings]
    return magic_dr.Problem(
        [*apart, magic_dr.OneHot(entries)],
        shape=entries.shape,
        decode=lambda point: point.argmax(axis=1) + 1,
        verify=lambda colour: (colour[ends[:, 0]] != colour[ends[:, 1]]).all(),
    )
