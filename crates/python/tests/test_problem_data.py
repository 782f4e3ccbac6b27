"""What a method can see of its problem."""

from pathlib import Path

import magic_dr as m
import numpy as np
import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"

PLUGIN = """
import magic_dr, numpy as np

class Ball:
    radius = 2.0
    weight = np.poly1d([1, 0])

    def __call__(self, x):
        return self.shrunk(x, to=self.radius)

    def shrunk(self, x, to):
        return x * min(1, to / np.linalg.norm(x))

@magic_dr.problem("ball")
def ball(order):
    sets = [Ball(), lambda x: x, magic_dr.Fixed({0: 0})]
    sets[2].note = "compiled"
    far = lambda rng: 9 + rng.random(order)
    return magic_dr.Problem(sets, shape=order, start=far, tolerance=1e-9, data={"steps": 3})

@magic_dr.method("looks")
def looks(sets, x):
    first, second, third = sets
    assert isinstance(third, magic_dr.Fixed) and third.note == "compiled"
    assert isinstance(sets, list) and len(sets[::-1] + sets) == 6
    assert isinstance(first, Ball) and not isinstance(second, Ball)
    assert first.weight(5) == 5 and first.weight.order == 1 and not hasattr(second, "radius")
    while True:
        yield x
        for _ in range(sets.data["steps"]):
            x = first.shrunk(x, to=first.radius)
        x = third(x)

@magic_dr.method("mistaken")
def mistaken(sets, x):
    assert sets.data is None
    yield sets[0].shrunk(x)
"""


@pytest.fixture
def plugin(tmp_path):
    (tmp_path / "ball.py").write_text(PLUGIN)
    return tmp_path / "ball.py"


def test_a_set_keeps_its_attributes_and_only_calls_of_its_methods_count(plugin, tmp_path):
    run = m.experiment(3, tmp_path / "a", plugin=plugin, problems="ball", methods="looks", starts=2)
    work = [(row["status"], row["iterations"], row["projections"]) for row in run.records]
    assert work == [("solved", 1, 4)] * 2


def test_a_built_in_problem_has_no_data_and_its_sets_no_attributes(plugin, tmp_path):
    with pytest.raises(m.BadInput, match="a set of a built-in problem has no attribute 'shrunk'"):
        m.experiment(3, tmp_path / "a", plugin=plugin, methods="mistaken", starts=1)


def test_the_ellipsoids_need_the_iterations_that_their_authors_report(tmp_path):
    # The means at m = 10 of their results in the repository lrsantos11/CRM-CFP.
    reported = {"carm": 6.10, "crm": 4.10, "maap": 125, "map": 123}
    records = m.experiment(
        [10, 50, 100, 200],
        tmp_path,
        plugin=EXAMPLES / "ellipsoids.py",
        problems="ellipsoids[m=10]",
        methods=list(reported),
        starts=10,
    ).records
    for method, mean in reported.items():
        rows = [row for row in records if row["method"] == method]
        assert len(rows) == 40 and all(row["status"] == "solved" for row in rows)
        assert np.mean([row["iterations"] for row in rows]) == pytest.approx(mean, rel=0.1)
        assert all(row["projections"] == 10 * row["iterations"] for row in rows)
