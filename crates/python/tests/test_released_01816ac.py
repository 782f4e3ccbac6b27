"""The public API of release 01816ac. It must keep passing unchanged.

`scripts/compare_release.py` also runs it against that release.
"""

import inspect
import pickle
from fractions import Fraction
from pathlib import Path

import magic_dr as m
import numpy as np
import pytest

RULES = "values sum kind"
FIND = f"count all up_to_symmetry {RULES} method formulation seed threads time_limit"
#: The arguments that may be given by position, and the other keywords.
SIGNATURES = {
    "solve": ("order", FIND),
    "complete": ("grid", f"{FIND} read_as"),
    "verify": ("square", f"{RULES} read_as"),
    "count": ("grid", f"up_to_symmetry {RULES} threads time_limit read_as"),
    "sudoku": (
        "grid",
        "formulation method starts max_iterations seed threads time_limit field read_as",
    ),
    "experiment": (
        "orders out",
        "formulations methods starts time_limit max_iterations budget trap_detection seed threads"
        " kernel config shard",
    ),
    "load": ("folder", ""),
    "iterate": ("sets start method", "stop tolerance max_iterations full_output"),
    "Search": ("order formulation method seed", "trap_detection kernel"),
    "Sums": ("groups target", ""),
    "Fixed": ("entries", ""),
    "Permutations": ("groups values", ""),
    "Verdict": ("text flaws kinds sum", ""),
}
TYPES = "BadInput Impossible NotFound Projection Record Results Square __version__"
COLUMNS = "formulation method order start start_seed status iterations seconds square"


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments(name):
    positional, keywords = map(str.split, SIGNATURES[name])
    parameters = inspect.signature(getattr(m, name)).parameters
    by_position = [key for key, one in parameters.items() if one.kind == one.POSITIONAL_OR_KEYWORD]
    assert by_position[: len(positional)] == positional
    for key in {*keywords, *parameters} - {*positional}:
        assert parameters[key].default is not inspect.Parameter.empty


def test_names_and_exceptions():
    assert all(name in m.__all__ and hasattr(m, name) for name in [*SIGNATURES, *TYPES.split()])
    assert issubclass(m.BadInput, ValueError)
    with pytest.raises(m.Impossible):
        m.solve(6, kind="associative")
    with pytest.raises(m.NotFound) as short:
        m.solve(3, count=9)
    assert len(short.value.partial) == 8 and isinstance(short.value.partial[0], m.Square)


def test_every_keyword_of_the_puzzles():
    effort = {"threads": 1, "time_limit": "2m"}
    square = m.solve(3, values="11..19", method="dr", formulation="binary", seed=2, **effort)
    assert (square.method, square.unique, square.remark) == ("dr", None, None)
    assert m.verify(square, values=np.arange(11, 20), sum=45, kind=("magic", "associative"))
    assert m.solve(4, kind="pandiagonal", all=True, up_to_symmetry=True).shape == (48, 4, 4)
    free = m.solve(3, sum=Fraction(15, 2))
    assert (free.method, free.unique, free[1, 1]) == ("free", False, Fraction(5, 2))
    assert "15/2" in free.remark and m.verify(free, sum=7.5).sum == Fraction(15, 2)
    labelled = [[9, 9, 9, 9], [9, 4, "x", "?"], [9, ".", None, "7"], [9, 0, 0.0, np.nan]]
    assert m.complete(labelled, read_as="labelled", count=1)[0, 0].tolist() == [4, 9, 2]
    assert m.count([[4, 0, 0, 0, 0, 7, 0, 0, 0]], read_as="lines", **effort) == 1
    verdict = m.verify("5 7 3\n1 6 8\n9 2 4")
    assert (verdict.kinds, verdict.sum, len(verdict.flaws)) == (["semi-magic"], None, 1)
    assert str(verdict) == verdict.text and verdict.text.startswith("not magic")


def test_every_keyword_of_sudoku():
    line = "1200001020000301"
    solved = m.sudoku(
        f"{'0' * 16},{line}", field=2, formulation="rank", method="dr", starts=3, max_iterations=99
    )
    assert solved[0].tolist() == [1, 2, 4, 3] and "of 3 starts succeeded" in solved.remark
    cells = np.array(list(map(int, line)))
    assert m.sudoku([cells] * 3, read_as="lines", seed=1, threads=1, time_limit=9).shape[0] == 3
    assert m.sudoku([list(line.replace("0", ".")[at : at + 4]) for at in (0, 4, 8, 12)]).ndim == 2
    assert m.sudoku(np.zeros((2, 81), int)).shape == (2, 9, 9)


def test_every_keyword_of_the_experiment(tmp_path):
    (tmp_path / "a.toml").write_text("starts = 4\nseed = 9\n")
    results = m.experiment(
        "3..4",
        tmp_path / "out",
        formulations=["integer"],
        methods="dr,cyclic",
        time_limit=60,
        max_iterations=1e3,
        budget="unlimited",
        trap_detection=False,
        seed=1,
        threads=1,
        kernel="portable",
        config=tmp_path / "a.toml",
        shard="1/2",
    )
    assert isinstance(results, m.Results) and isinstance(results.folder, Path)
    assert len(results.records) == 8 and "<table" in results._repr_html_()
    assert list(results.records[0])[:9] == list(m.Record.__annotations__)[:9] == COLUMNS.split()
    iterations = [row["iterations"] for row in m.load(results.folder).records]
    assert iterations[:3] == [31, 41, 94] and iterations[5] == 1000


def test_a_search_and_the_sets():
    search = pickle.loads(pickle.dumps(m.Search(3, "integer", "dr", 5, kernel="portable")))
    assert (search.advance(iterations=99), search.status) == ("solved", "solved")
    assert (search.iterations, len(search.trace), search.square[0, 0]) == (14, 14, 4)
    assert search.shadow.shape == (3, 3)
    assert m.Permutations([[0, 1]], [5, 6])([2, 1]).tolist() == [6, 5]
    sets = [m.Sums([[0, 1]], 3), m.Fixed({0: 1})]
    shadow, iterations = m.iterate(sets, [0, 0], "cyclic", tolerance=1e-9, full_output=True)
    assert shadow == pytest.approx([1, 2]) and iterations > 0
