"""What release 69a2292 added to the public API. It must keep passing unchanged.

`scripts/compare_release.py` also runs it against that release.
"""

import inspect
import shutil
from pathlib import Path

import magic_dr as m
import pytest

FIXTURES = Path(__file__).parents[2] / "runner/tests/fixtures"
KEYWORDS = {
    "experiment": "sample accept_edits",
    "Problem": "tolerance error dtype",
    "problem": "random",
}
#: The settings with which the release wrote the folder `plugin-69a2292`, from two starts.
SETTINGS = {
    "orders": 2,
    "problems": "wedge[width=[0.5,1]],ring",
    "methods": "alternating,sweeps[count=[1,2],backwards=true]",
    "max_iterations": 100,
}
CONVERGENCE = "problem instance order formulation method iteration projections starts q1 median q3"


@pytest.fixture
def plugin(tmp_path):
    return shutil.copy(FIXTURES / "plugin-69a2292.py.txt", tmp_path / "own.py")


def outcomes(results):
    keys = ["problem", "method", "start_seed", "status", "iterations"]
    return [[row[key] for key in keys] for row in results.records if row["start"] < 2]


@pytest.mark.parametrize("name", KEYWORDS)
def test_keywords(name):
    assert set(KEYWORDS[name].split()) <= set(inspect.signature(getattr(m, name)).parameters)


def test_a_missing_folder_is_a_file_error(tmp_path):
    with pytest.raises(m.FileError):
        m.load(tmp_path / "missing")


def test_tolerances_random_problems_and_sweeps_give_the_released_rows(tmp_path, plugin):
    released = m.load(FIXTURES / "plugin-69a2292")
    results = m.experiment(out=tmp_path / "out", plugin=plugin, starts=2, **SETTINGS)
    assert len(results.records) == 18 and outcomes(results) == outcomes(released)
    errors = [[row["error"] for row in each.records] for each in (results, released)]
    assert errors[0] == pytest.approx(errors[1], rel=1e-4)
    assert list(m.Record.__annotations__)[11] == list(results.records[0])[11] == "error"
    assert list(results.convergence[0])[:11] == CONVERGENCE.split()


def test_its_folder_is_extended_and_replayed(tmp_path, plugin):
    folder = shutil.copytree(FIXTURES / "plugin-69a2292", tmp_path / "out")
    released = m.load(folder)
    results = m.experiment(out=folder, plugin=plugin, starts=3, **SETTINGS)
    assert len(results.records) == 27 and outcomes(results) == outcomes(released)
    row = next(row for row in results.records if row["status"] == "solved")
    search = results.search(row, plugin=plugin)
    assert (search.advance(100), search.iterations) == ("solved", row["iterations"])
    assert search.error == pytest.approx(row["error"])
