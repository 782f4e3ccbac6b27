"""What release 74b11d0 added to the public API. It must keep passing unchanged.

`scripts/compare_release.py` also runs it against that release.
"""

import inspect
import pickle

import magic_dr as m
import numpy as np
import pytest

#: The arguments that may be given by position, and the other keywords.
SIGNATURES = {
    "experiment": ("orders out", "problems instances plugin read_as field baseline"),
    "Search": ("order formulation method seed", "problem clues values"),
    "Problem": ("sets", "shape verify start decode"),
    "method": ("name", ""),
    "problem": ("name", "files"),
    "Affine": ("matrix totals", ""),
    "AtMostOne": ("groups", ""),
    "OneHot": ("groups", ""),
    "Floors": ("cells ones", ""),
    "Pillars": ("cells depth", ""),
    "Pairs": ("values", ""),
}
ITERATIONS = [5, 5, 3, 9, 9, 7]
PLUGIN = """
import magic_dr
import numpy as np

@magic_dr.method("stepped")
def stepped(sets, start, step=1):
    copies = np.stack([start] * len(sets))
    while True:
        p = copies.mean(axis=0)
        yield p
        copies += step * (np.stack([project(2 * p - x) for project, x in zip(sets, copies)]) - p)

@magic_dr.problem("total", files=True)
def total(path):
    wanted = int(path.read_text())
    sets = [magic_dr.Sums([[0, 1]], wanted), magic_dr.Permutations([range(4)], [1, 2, 3, 4])]
    return magic_dr.Problem(
        sets,
        shape=4,
        start=lambda random: 4 * random.random(4),
        decode=lambda point: np.argsort(np.argsort(point)) + 1,
        verify=lambda numbers: numbers[0] + numbers[1] == wanted,
    )
"""


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments(name):
    positional, keywords = map(str.split, SIGNATURES[name])
    parameters = inspect.signature(getattr(m, name)).parameters
    by_position = [key for key, one in parameters.items() if one.kind == one.POSITIONAL_OR_KEYWORD]
    assert name in m.__all__ and by_position[: len(positional)] == positional
    assert set(keywords) <= set(parameters)


def test_the_compiled_sets():
    sets = [m.OneHot([[0, 1]]), m.AtMostOne([[0, 1]]), m.Affine([[1, 1]], [3]), m.Pairs([1, 2])]
    sets += [m.Floors(2, [1]), m.Pillars(1, 2)]
    nearest = [pickle.loads(pickle.dumps(project))([0.1, 0.3]) for project in sets]
    assert np.allclose(nearest, [[0, 1], [0, 0], [1.4, 1.6], [1, 2], [0, 1], [1, 0]])


def test_a_file_of_plugins_gives_its_rows(tmp_path):
    (tmp_path / "own.py").write_text(PLUGIN)
    (tmp_path / "seven.txt").write_text("7")
    results = m.experiment(
        out=tmp_path / "out",
        plugin=tmp_path / "own.py",
        problems=["total"],
        instances=[tmp_path / "seven.txt"],
        formulations="integer",
        methods="dr,stepped-0.5",
        baseline="stepped-0.5",
        starts=3,
        max_iterations=500,
    )
    assert [row["iterations"] for row in results.records] == ITERATIONS
    last = results.records[-1]
    assert list(last)[9:11] == list(m.Record.__annotations__)[9:11] == ["problem", "instance"]
    assert (last["formulation"], last["problem"], last["instance"]) == (
        "custom",
        "total",
        "seven.txt",
    )
    assert sum(last["square"].ravel()[:2]) == 7
    assert [row["engine"] for row in results.methods] == ["python", "python"]
    assert [row["projections_per_iteration"] for row in results.methods] == [2, 2]
    assert {pair["baseline"] for pair in results.pairs} == {"stepped-0.5"}
    assert {"figure", "panel", "curve", "unit", "x", "share", "exact"} <= set(results.curves[0])


def test_functions_of_a_script_are_methods_and_problems(tmp_path):
    def alternate(sets, point):
        while True:
            yield point
            for project in sets:
                point = project(point)

    def ones(order):
        sets = [lambda point: np.ones(order)]
        return m.Problem(sets, shape=order, verify=lambda numbers: (numbers == 1).all())

    results = m.experiment(20, tmp_path, problems=[ones], methods=[alternate], starts=2)
    outcomes = [(row["method"], row["status"], row["iterations"]) for row in results.records]
    assert outcomes == [("alternate", "solved", 1)] * 2


def test_a_row_of_any_problem_replays(tmp_path):
    results = m.experiment(6, tmp_path, problems="queens", methods="tuned", starts=1)
    row = results.records[0]
    search = results.search(row)
    assert (search.advance(10**6), search.iterations) == (row["status"], row["iterations"])
    given = m.Search(3, "integer", "dr", 1, clues={0: 14}, values=range(11, 20), problem="magic")
    assert given.advance(10**5) == "solved" and given.square[0, 0] == 14
