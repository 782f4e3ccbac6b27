"""A plugin gets what its name says, and a run says why it does nothing."""

import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import magic_dr as m
import numpy as np
import pytest

pytestmark = pytest.mark.usefixtures("in_scratch")
FIXTURES = Path(__file__).parents[2] / "runner/tests/fixtures"
SHORT = ["--orders", 3, "--formulations", "integer", "--starts", 2, "--max-iterations", 5]


@pytest.fixture
def mine(command):
    shutil.copy(FIXTURES / "none-69a2292.py.txt", "own.py")
    return lambda name: command("--plugin", "own.py", *SHORT, "--methods", name, "--out", "out")


def test_none_is_none_and_a_word_is_no_bool_or_number(mine):
    assert "got None False" in mine("mine[restart=None]").stderr
    assert m.load("out").records[0]["restart"] is None
    for name, advice in [
        ("fast=no", "true or false"),
        ("step=big", "a number"),
        ("restart=none", "None"),
    ]:
        refused = mine(f"mine[{name}]")
        assert refused.returncode == 2 and advice in refused.stderr
    assert "got 'often' False" in mine("mine[restart=often]").stderr


def test_rows_for_which_none_was_text_are_kept_and_not_extended(mine):
    shutil.copytree(FIXTURES / "none-69a2292", "out")
    for _ in range(2):
        assert "the text 'None'" in " ".join(mine("mine[restart=None]").stderr.split())
        assert mine("mine[fast=no]").returncode == 2
        assert mine("mine[step=2]").returncode == 0
    assert len(m.load("out").records) == 4


def test_a_set_may_be_called_from_two_threads():
    def slow(x):
        time.sleep(0.001)
        return np.round(x)

    def never(order):
        return m.Problem([slow], shape=order, verify=lambda _: False)

    def pool(sets, x):
        with ThreadPoolExecutor(2) as threads:
            while True:
                yield x
                x = sum(threads.map(sets[0], [x, x + 1])) / 2

    settings = {"starts": 1, "max_iterations": 50, "time_limit": 5}
    row = m.experiment(3, "out", problems=never, methods=pool, **settings).records[0]
    assert (row["status"], row["iterations"], row["projections"]) == ("iteration-limit", 50, 100)


def test_a_data_file_that_only_the_error_reads_is_seen():
    def near(order):
        def error(x):
            return abs(x[0] - float(Path("truth.txt").read_text()))

        return m.Problem([lambda x: x * 0], shape=order, tolerance=1e-9, error=error)

    Path("truth.txt").write_text("0")
    m.experiment(2, "out", problems=near, starts=1, max_iterations=5)
    m.experiment(2, "out", problems=near, starts=2, max_iterations=5)
    Path("truth.txt").write_text("1")
    with pytest.raises(m.BadInput, match="other errors"):
        m.experiment(2, "out", problems=near, starts=3, max_iterations=5)


def test_a_run_whose_probes_use_its_budget_says_so_and_offers_no_false_time(capfd):
    def heavy(sets, x):
        while True:
            yield x
            time.sleep(1)

    m.experiment(3, "out", formulations="integer", methods=heavy, max_iterations=50, budget=1)
    said = " ".join(capfd.readouterr().err.split())
    assert "No start has advanced" in said and "budget of 1 s" in said
    assert "budget of 0 s" not in said and " ms " not in said


class Sparse:
    def toarray(self):
        return np.eye(2)


@pytest.mark.parametrize(
    ("start", "advice"),
    [
        (Sparse(), r"\.toarray\(\)"),
        ((np.zeros(2), np.zeros((2, 2))), "np.concatenate"),
        (np.ones(2, complex), r"view\(float\)"),
    ],
)
def test_a_point_of_another_kind_gets_advice(start, advice):
    with pytest.raises(m.BadInput, match=advice):
        m.iterate([lambda x: x], start, max_iterations=1)
