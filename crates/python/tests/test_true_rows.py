"""The rows of a plugin say what happened, and no more."""

import json
import os
import shutil
import signal
import subprocess
import sysconfig
import time
from pathlib import Path

import magic_dr as m
import numpy as np
import psutil
import pytest
from magic_dr._problem import truth

pytestmark = pytest.mark.usefixtures("in_scratch")
EXAMPLES = Path(__file__).parents[1] / "examples"
ORDER_3 = {"orders": 3, "out": "out", "formulations": "integer", "starts": 2}
LO_SHU = np.array([[4.0, 9, 2], [3, 5, 7], [8, 1, 6]])


def endings(results):
    return [(row["status"], row["iterations"]) for row in results.records]


def test_verify_must_give_a_clear_answer():
    for answer in [True, 1, np.True_, np.int64(1), np.array(True), m.verify(LO_SHU)]:
        assert truth(answer) is True
    for answer in [False, 0, None, np.False_, m.verify(LO_SHU + 1)]:
        assert truth(answer) is False
    containers = [[], [False], {}, "no", range(2), np.zeros(2), (False for _ in "a")]
    for answer in [*containers, 2, -1, 0.5, np.nan, object()]:
        with pytest.raises(m.BadInput, match="True or False"):
            truth(answer)

    def reasoned(order):
        return m.Problem([m.Fixed({0: 1})], shape=order, verify=lambda _: (False, "why"))

    with pytest.raises(m.BadInput, match="of type tuple"):
        m.experiment(2, "out", problems=[reasoned], starts=1)
    assert endings(m.load("out")) == [("open", 0)]


def test_calls_before_the_first_yield_are_charged_and_all_work_is_stored():
    def head_start(sets, start):
        for _ in range(5000):
            sets[0](start)
        yield LO_SHU

    results = m.experiment(**ORDER_3 | {"starts": 20}, methods=["dr", "reduced", head_start])
    assert [row["set_up_projections"] for row in results.methods] == [0, 2, 5000]
    assert results.methods[2]["projections_per_solution"] == 5000
    assert results.pairs[1]["cost_verdict"] == "costs more"

    # The report shows the stored work, and does not ask the solver.
    manifest = json.loads(Path("out/manifest.json").read_text())
    work = manifest["runs"][0]["work"]["magic integer dr 3"]
    assert (work["engine"], work["projections"]) == ("fused", 5 * work["iterations"])
    work |= {"engine": "general", "projections": 7 * work["iterations"]}
    Path("out/manifest.json").write_text(json.dumps(manifest))
    row = m.load("out").methods[0]
    assert (row["engine"], row["projections_per_iteration"]) == ("general", 7)


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs SIGSTOP")
@pytest.mark.parametrize("stop", ["killpg", "kill"])
def test_a_pause_of_the_run_or_of_its_worker_is_not_a_time_limit(stop):
    """The method pauses in the recorded start, and not in a probe or a warm-up."""
    m.experiment(**ORDER_3 | {"out": "plain", "starts": 1})
    first = m.load("plain").search(m.load("plain").records[0]).shadow[0, 0]
    Path("own.py").write_text(f"""
import os, time, magic_dr
@magic_dr.method("own")
def own(sets, start):
    yield start
    if start[0, 0] == {float(first)!r} and not os.path.exists("pid"):
        open("new", "w").write(str(os.getpid()))
        os.rename("new", "pid")
        time.sleep(0.5)
    yield {LO_SHU.tolist()}
""")
    line = "--plugin own.py --methods own --orders 3 --formulations integer --starts 1"
    program = Path(sysconfig.get_path("scripts")) / "magic-dr"
    command = [program, *line.split(), "--time-limit", "0.5", "--out", "out"]
    with subprocess.Popen(command, start_new_session=True) as run:
        while not Path("pid").exists():
            assert run.poll() is None
            time.sleep(0.01)
        target = run.pid if stop == "killpg" else int(Path("pid").read_text())
        getattr(os, stop)(target, signal.SIGSTOP)
        if stop == "killpg":
            time.sleep(2.5)
            os.killpg(target, signal.SIGCONT)
        assert run.wait(60) == 0
    assert endings(m.load("out")) == [("solved", 1)]


def test_a_method_that_hangs_on_the_cpu_meets_its_time_limit():
    def spin(sets, start):
        yield from [start] * 20
        sum(range(10**15))

    results = m.experiment(**ORDER_3, methods=[spin], time_limit=0.1)
    assert all(row["status"] == "time-limit" and row["seconds"] > 0.1 for row in results.records)


def test_what_a_worker_does_once_is_not_charged():
    def compiled_on_first_use(sets, start):
        yield start
        if "COMPILED" not in os.environ:
            os.environ["COMPILED"] = "1"
            end = time.process_time() + 1.5
            while time.process_time() < end:
                pass
        yield LO_SHU

    results = m.experiment(**ORDER_3, methods=[compiled_on_first_use], time_limit=0.2)
    assert endings(results) == [("solved", 1)] * 2


def test_a_point_that_is_not_finite_and_a_generator_that_returns_fail_their_start(capfd):
    def diverge(sets, start):
        yield from [start] * 40
        yield start * np.inf

    def into_a_set(sets, start):
        yield sets[0](start * np.nan)

    def tired(sets, start):
        yield from [start] * 3

    results = m.experiment(**ORDER_3, methods=["dr", diverge, into_a_set, tired])
    assert endings(results)[2::2] == [("failed", 39), ("failed", 0), ("failed", 2)]
    assert [status for status, _ in endings(results)[:2]] == ["solved"] * 2
    remarks = capfd.readouterr().err
    assert remarks.count("6 starts failed. The first cause: the point") == 1
    assert "2 failed" in str(results)
    m.experiment(**ORDER_3, methods=[diverge], time_limit=9999)
    assert "Nothing to run" in capfd.readouterr().err


def test_a_method_that_still_converges_is_not_trapped_but_one_at_rest_is():
    def creep(sets, start):
        for iteration in range(10**9):
            yield LO_SHU + 1 - iteration / 50_000

    def rest(sets, start):
        while True:
            yield LO_SHU + 1

    results = m.experiment(**ORDER_3 | {"starts": 1}, methods=[creep, rest])
    assert endings(results) == [("solved", 25_001), ("trapped", 20_193)]


def test_a_generator_that_needs_more_than_the_budget_is_named(capfd):
    def endless(sets, start):
        while True:
            yield start

    m.experiment(**ORDER_3, methods=[endless], budget=2, trap_detection=False)
    assert "no such run will finish it" in capfd.readouterr().err


def test_decode_may_return_none_at_first():
    def far(order):
        def decode(point):
            return [7, 8] if point[0] > 5 else None

        sets = [m.Fixed({0: 9})]
        return m.Problem(sets, shape=order, decode=decode, verify=lambda pair: pair[1] == 8)

    row = m.experiment(5, "out", problems=[far], starts=1).records[0]
    assert (row["iterations"], row["square"].tolist()) == (1, [7, 8])


def test_bare_records_of_a_plugin_are_read_and_an_unknown_method_lists_the_plugins(command):
    line = ["--plugin", EXAMPLES / "mine.py", "--problems", "magic,latin", "--orders", 3]
    assert command(*line, "--methods", "mine", "--starts", 1, "--out", "out").returncode == 0
    shutil.copy("out/records.csv", "bare.csv")
    ran = command("report", "bare.csv", "--out", "again")
    assert ran.returncode == 0 and "assumed to come from a plugin" in ran.stderr
    assert endings(m.load("again")) == endings(m.load("out"))
    assert "the plugins define mine" in command(*line, "--methods", "mien").stderr


def test_instances_are_freed_with_their_experiment():
    def sized(path):
        return m.Problem([m.Fixed({0: 1})], shape=2, verify=lambda _: True)

    def megabytes_after(experiments):
        for number in experiments:
            Path("big.txt").write_text(f"{number:9}" * 400_000)
            problem = m.problem("sized", files=True)(sized)
            m.experiment(out=f"{number}", problems=[problem], instances="big.txt", starts=1)
        return psutil.Process().memory_info().rss / 1e6

    before = megabytes_after(range(3))
    assert megabytes_after(range(3, 10)) - before < 7 * 3.6 / 2


COLOURING = ["--plugin", EXAMPLES / "colouring.py", "--problems", "colouring"]
COLOURING += ["--instances", "g.col", "--max-iterations", 2000, "--out", "out"]


def test_a_graph_is_coloured_from_its_file_and_then_from_the_copy(command):
    shutil.copy(EXAMPLES / "petersen.col", "g.col")
    assert command(*COLOURING, "--starts", 2).stderr.count("uses 3 colours, as the file says") == 1
    edges = np.loadtxt("g.col", comments=["c", "p"], usecols=(1, 2), dtype=int) - 1
    Path("g.col").unlink()
    assert command(*COLOURING, "--starts", 5).returncode == 0
    squares = [row["square"] for row in m.load("out").records if row["status"] == "solved"]
    assert len(squares) >= 3 and not list(Path("out").glob("*edited*"))
    assert all(one.max() == 3 and (one[edges[:, 0]] != one[edges[:, 1]]).all() for one in squares)


@pytest.mark.parametrize(
    ("graph", "status", "remarks"),
    [
        ("p edge 2 1\ne 1 3", 2, ["line 2"]),
        ("c colours three\np edge 2 1\ne 1 2", 2, ["line 1: give the colours"]),
        ("p edge 3 2\ne 1 2", 2, ["1 edges, but its header says 2"]),
        ("p edge 2 3\ne 1 2\ne 2 1\ne 2 2", 0, ["Loops", "listed again", "2 colours, as a greedy"]),
    ],
)
def test_what_is_odd_in_a_graph_is_refused_or_remarked_on(command, graph, status, remarks):
    Path("g.col").write_text(graph)
    ran = command(*COLOURING, "--starts", 1)
    assert ran.returncode == status and all(remark in ran.stderr for remark in remarks)
