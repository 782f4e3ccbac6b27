"""What release f886c1c added to the public API. It must keep passing unchanged.

`scripts/compare_release.py` also runs it against that release.
"""

import inspect
import shutil
from pathlib import Path

import magic_dr as m
import pytest

FIXTURES = Path(__file__).parents[2] / "runner/tests/fixtures"
KEYWORDS = {"experiment": "gpu", "method": "label", "problem": "label same_draws"}
#: The settings with which the release wrote the folder `plugin-f886c1c`, from two starts.
SETTINGS = {
    "orders": 3,
    "problems": "planes[tol=[0.01,0.001]]",
    "methods": "reduced-[0.5,1],mine[restart=None]",
    "max_iterations": 200,
}


@pytest.fixture
def plugin(tmp_path):
    return shutil.copy(FIXTURES / "format-4.py.txt", tmp_path / "own.py")


def outcomes(results):
    keys = ["problem", "method", "start_seed", "status", "iterations", "projections", "device"]
    return [[row[key] for key in keys] for row in results.records if row["start"] < 2]


@pytest.mark.parametrize("name", KEYWORDS)
def test_keywords(name):
    assert set(KEYWORDS[name].split()) <= set(inspect.signature(getattr(m, name)).parameters)


def test_rows_have_a_device_projections_and_a_column_for_each_parameter():
    results = m.load(FIXTURES / "plugin-f886c1c")
    assert list(m.Record.__annotations__)[12:14] == ["device", "projections"]
    assert list(results.records[0])[12:] == ["device", "projections", "tol", "L", "restart"]
    assert {row["tol"] for row in results.methods} == {0.01, 0.001}
    assert {"projections_median", "solved_within_cutoff"} <= set(results.methods[0])


def test_its_folder_is_extended_with_the_released_rows(tmp_path, plugin):
    released = m.load(FIXTURES / "plugin-f886c1c")
    fresh = m.experiment(out=tmp_path / "fresh", plugin=plugin, starts=2, **SETTINGS)
    assert len(fresh.records) == 12 and outcomes(fresh) == outcomes(released)
    folder = shutil.copytree(FIXTURES / "plugin-f886c1c", tmp_path / "out")
    extended = m.experiment(out=folder, plugin=plugin, starts=3, **SETTINGS)
    assert len(extended.records) == 18 and outcomes(extended) == outcomes(released)
