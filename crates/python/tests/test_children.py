"""The time of a plugin that works in other processes."""

from pathlib import Path

import magic_dr as m
import pytest

PLUGIN = """
import subprocess, sys, magic_dr

BURN = "import time\\nwhile time.process_time() < 0.02: pass"

@magic_dr.problem("point")
def point(order):
    return magic_dr.Problem([lambda x: 0 * x], shape=order, tolerance=1e-3)

@magic_dr.method("inside")
def inside(sets, x):
    yield x
    sum(range(50_000))
    yield sets[0](x)

@magic_dr.method("outside")
def outside(sets, x):
    yield x
    subprocess.run([sys.executable, "-S", "-c", BURN], check=True)
    yield sets[0](x)

@magic_dr.method("pooled")
def pooled(sets, x):
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE):
        yield x
        yield sets[0](x)
"""
pytestmark = pytest.mark.usefixtures("in_scratch")


def run(methods):
    Path("own.py").write_text(PLUGIN)
    return m.experiment(2, "out", plugin="own.py", problems="point", methods=methods, starts=12)


def test_a_child_that_has_ended_is_charged():
    results = run("inside,outside")
    assert all(row["seconds"] > 0.015 for row in results.records if row["method"] == "outside")
    assert results.pairs[0]["seconds_verdict"] == "costs more"
    assert "Child processes" not in str(results)


def test_a_living_child_leaves_no_verdict_in_time():
    results = run("outside,pooled")
    assert results.pairs[0]["seconds_verdict"] == "no verdict"
    assert "seconds miss their work" in str(results)
