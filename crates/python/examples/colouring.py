"""Colours graphs from DIMACS files.

    magic-dr --plugin colouring.py --problems colouring --instances petersen.col --methods dr,tuned

A line `c colours 3` gives the number of colours. Without it, the search gets as many as a greedy
colouring needs. The program shows each warning once, with the name of the file.
"""

import re
import warnings
from dataclasses import dataclass
from pathlib import Path

import magic_dr
import numpy as np

Edge = tuple[int, int]


@dataclass
class Graph:
    vertices: int
    #: Each joins two different vertices, which are counted from 0.
    edges: list[Edge]
    colours: int | None


def read(path: Path) -> Graph:
    vertices = 0
    promised = 0
    colours = None
    listed: list[Edge] = []
    text = path.read_text(encoding="utf-8-sig", errors="replace").lower()
    for number, line in enumerate(text.splitlines(), 1):
        if stated := re.fullmatch(r"\s*c\s+colou?rs?\b[\s:=]*(.*?)\s*", line):
            if not stated[1].isdecimal() or int(stated[1]) == 0 or colours is not None:
                raise magic_dr.BadInput(f"line {number}: give the colours once, as `c colours 3`")
            colours = int(stated[1])
            continue
        match line.split():
            case [] | ["c", *_]:
                pass
            case ["p", _, a, b] if a.isdecimal() and b.isdecimal() and not vertices:
                vertices = int(a)
                promised = int(b)
            case ["e", a, b] if a.isdecimal() and b.isdecimal():
                low, high = sorted((int(a) - 1, int(b) - 1))
                if not 0 <= low <= high < vertices:
                    raise magic_dr.BadInput(f"line {number}: the vertices are 1 to {vertices}")
                listed.append((low, high))
            case _:
                raise magic_dr.BadInput(f"line {number} is not part of a DIMACS graph: {line!r}")
    if not vertices:
        raise magic_dr.BadInput("it has no line `p edge VERTICES EDGES`")
    return Graph(vertices, distinct_edges(listed, promised), colours)


def distinct_edges(listed: list[Edge], promised: int) -> list[Edge]:
    if len(listed) < promised:
        raise magic_dr.BadInput(f"it has {len(listed)} edges, but its header says {promised}")
    without_loops = [(low, high) for low, high in listed if low != high]
    edges = sorted(set(without_loops))
    if loops := len(listed) - len(without_loops):
        warnings.warn(f"Loops are left out; it has {loops}.", stacklevel=1)
    if repeats := len(without_loops) - len(edges):
        warnings.warn(f"An edge that is listed again counts once; it has {repeats}.", stacklevel=1)
    if len(edges) > promised:
        warnings.warn(
            f"It has {len(edges)} edges, though its header says {promised}.", stacklevel=1
        )
    return edges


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
    graph = read(path)
    edges = graph.edges
    edges_at: list[set[int]] = [set() for _ in range(graph.vertices)]
    for index, edge in enumerate(edges):
        for vertex in edge:
            edges_at[vertex].add(index)
    colours = graph.colours or 1 + max(greedy_classes(edges_at))
    source = "the file says" if graph.colours else "a greedy colouring needs"
    warnings.warn(f"The search uses {colours} colours, as {source}.", stacklevel=1)
    entries = np.arange(graph.vertices * colours).reshape(graph.vertices, colours)
    # The groups of one set may not overlap, so each set takes edges that share no vertex.
    ends = np.array(edges, dtype=int).reshape(-1, 2)
    classes = greedy_classes(list(map(set, edges)))
    matchings = (ends[np.equal(classes, k)] for k in sorted(set(classes)))
    apart = [magic_dr.AtMostOne(entries[m].transpose(0, 2, 1).reshape(-1, 2)) for m in matchings]
    return magic_dr.Problem(
        [*apart, magic_dr.OneHot(entries)],
        shape=entries.shape,
        decode=lambda point: point.argmax(axis=1) + 1,
        verify=lambda colour: (colour[ends[:, 0]] != colour[ends[:, 1]]).all(),
    )
