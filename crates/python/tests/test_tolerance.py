"""Problems with a tolerance, problems that are drawn at random, and parameters."""

import json
import re
import shlex
import shutil
import time
from pathlib import Path

import magic_dr as m
import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.usefixtures("in_scratch")
EXAMPLES = Path(__file__).parents[1] / "examples"
ANGLE = 0.3
PLUGIN = """
import magic_dr
import numpy as np

def onto_the_line(angle):
    direction = np.array([np.cos(angle), np.sin(angle)])
    return lambda x: direction * (direction @ x)

@magic_dr.problem("lines")
def lines(order, angle=0.3):
    sets = [onto_the_line(0), onto_the_line(angle)]
    return magic_dr.Problem(sets, shape=2, start=lambda: [3, 4], tolerance=1e-9)

@magic_dr.problem("drawn", random=True)
def drawn(order, rng, least=0.2):
    sets = [onto_the_line(0), onto_the_line(rng.uniform(least, 2 * least))]
    return magic_dr.Problem(sets, shape=2, tolerance=1e-9)

@magic_dr.method("rrr")
def rrr(sets, x, step=1.0, swap=False, label="plain"):
    first, second = sets[::-1] if swap else sets
    while True:
        p = first(x)
        shadow = second(2 * p - x)
        yield shadow
        x = x + step * (shadow - p)
"""


@pytest.fixture
def run():
    Path("own.py").write_text(PLUGIN)

    def experiment(problems, methods, out="out", **keywords):
        keywords = {"starts": 1, "plugin": "own.py"} | keywords
        return m.experiment(2, out, problems=problems, methods=methods, **keywords)

    return experiment


def outcomes(results):
    return [row | {"seconds": 0} for row in results.records]


def test_two_lines_give_the_known_counts_and_rates(run):
    results = run("lines", "alternating,reduced,reduced-0.5,reduced-1,rrr[step=[1,0.5]]")
    cosine = np.cos(ANGLE)
    half_step = np.sqrt(0.75 * cosine**2 + 0.25)
    expected = {"alternating": (226, cosine**2)}
    expected |= dict.fromkeys(["reduced", "reduced-1", "rrr[step=1]"], (399, cosine))
    expected |= dict.fromkeys(["reduced-0.5", "rrr[step=0.5]"], (474, half_step))
    curves = pd.read_csv("out/convergence.csv")
    for row in results.records:
        iterations, rate = expected.pop(row["method"])
        assert (row["status"], row["iterations"], row["square"]) == ("solved", iterations, None)
        curve = curves[curves.method == row["method"]]
        assert (curve.iteration.iloc[0], curve.iteration.iloc[-1]) == (0, iterations)
        assert curve["median"].iloc[-1] == pytest.approx(row["error"], rel=1e-5)
        search = results.search(row, plugin="own.py")
        errors = [search.advance() and search.error for _ in range(iterations)]
        slope = np.polyfit(range(iterations), np.log(errors), 1)[0]
        assert slope == pytest.approx(np.log(rate), rel=0.02)
        assert np.allclose(curve["median"][1:], np.take(errors, curve.iteration[1:] - 1), atol=0)
    assert not expected and all(0 < row["error"] <= 1e-9 for row in results.records)
    header = "problem instance order formulation method iteration projections starts q1 median q3"
    assert list(curves.columns) == header.split() == list(results.convergence[0])
    assert [row["projections_per_iteration"] for row in results.methods] == [2] * 6
    for file in ("table1.md", "table1.tex", "convergence.svg", "report.html"):
        assert "1e-9" in Path("out", file).read_text()
    assert "tolerance 10$^{-9}$" in Path("out/methods.tex").read_text()


def test_a_row_replays_from_the_code_that_the_caller_names(run):
    results = run("drawn", "dr,rrr-0.5")
    for row in results.records:
        with pytest.raises(m.BadInput, match="plugin="):
            results.search(row)
        search = results.search(row, plugin="own.py")
        assert (search.advance(10**6), search.iterations) == ("solved", row["iterations"])
        assert search.error == row["error"] and 0 < np.linalg.norm(search.shadow) < 1e-7
    assert len(search.trace) == search.iterations
    Path("own.py").write_text(PLUGIN.replace("2 * least", "3 * least"))
    with pytest.warns(UserWarning, match="has changed"):
        results.search(row, plugin="own.py")


def test_a_row_of_functions_replays_with_its_own_random_numbers():
    def guess(sets, start):
        while True:
            yield sets[-1](9 * np.random.random(start.shape))

    keywords = {"formulations": "integer", "problems": "semi-magic", "starts": 1}
    results = m.experiment(3, "out", methods=[guess], **keywords)
    search = results.search(results.records[0], plugin=guess)
    while search.advance(100) == "running":
        np.random.random()
    assert search.iterations == results.records[0]["iterations"] > 100
    assert np.array_equal(search.square, results.records[0]["square"])


def test_every_method_meets_the_same_random_problems_which_count_as_instances(run):
    results = run("drawn", "reduced,rrr,alternating", starts=12)
    counts = pd.DataFrame(results.records).pivot(columns="method", index="start").iterations
    assert counts.reduced.equals(counts.rrr) and counts.reduced.nunique() > 6
    for row in results.methods:
        assert (row["instances"], row["iterations_interval"]) == (12, "student")
        mean = np.exp(np.log(counts[row["method"]]).mean())
        assert row["iterations_per_solution"] == pytest.approx(mean, rel=1e-5)
    assert [pair["cost_verdict"] for pair in results.pairs] == ["costs more"] * 2
    other = run("drawn", "reduced", "other", starts=12, seed=1)
    assert [row["iterations"] for row in other.records] != list(counts.reduced)


def test_drawing_and_the_error_are_not_charged():
    def burn(seconds):
        end = time.process_time() + seconds
        while time.process_time() < end:
            pass

    @m.problem("costly", random=True)
    def costly(order, rng):
        burn(0.2)

        def error(x):
            burn(0.02)
            return abs(x[0])

        return m.Problem([lambda x: x / 2], shape=1, tolerance=1e-3, error=error)

    row = m.experiment(1, "out", problems=[costly], methods="alternating", starts=1).records[0]
    assert row["status"] == "solved" and row["iterations"] > 4 and row["seconds"] < 0.02


def test_errors_survive_resuming_shards_and_pools(run, command):
    methods = "alternating,rrr"
    problem = "drawn[least=0.1]"
    whole = run(problem, methods, "whole", starts=4)
    run(problem, methods, "paused", starts=4, budget=0)
    paused = run(problem, methods, "paused", starts=4, max_iterations=50)
    assert len(list(Path("paused/checkpoints").iterdir())) == 4
    assert all(re.fullmatch(r"[\w.-]+", file.name) for file in Path("paused/checkpoints").iterdir())
    assert max(row["iteration"] for row in paused.convergence) == 50
    run(problem, methods, "paused", starts=4)
    for shard in "12":
        run(problem, methods, shard, starts=4, shard=f"{shard}/2")
    assert command("report", "1", "2", "--out", "merged").returncode == 0
    assert command("report", "2", "whole", "--pool", "--out", "pooled").returncode == 0
    for folder in ("paused", "merged", "pooled"):
        assert m.load(folder).convergence == whole.convergence
        assert not list(Path(folder).glob("*edited*"))
    assert Path("whole/errors.csv").stat().st_size < 8 * 1000

    shutil.copy("whole/records.csv", "bare.csv")
    assert outcomes(m.load("bare.csv")) == outcomes(whole) and not m.load("bare.csv").convergence
    errors = Path("whole/errors.csv")
    errors.write_text(errors.read_text()[:-9])
    assert "cut off" in command("report", "whole").stderr
    errors.write_text(errors.read_text() + "x\n")
    assert "errors.csv, line 9 is damaged" in command("report", "whole").stderr


def test_a_start_at_rest_is_not_trapped_and_errors_of_0_and_infinity_are_drawn():
    def point(order):
        return m.Problem([np.zeros_like], shape=order, tolerance=1e-300)

    def rest(sets, x):
        sets[0](x)
        while True:
            yield x

    def diverge(sets, x):
        while True:
            yield x
            x = sets[0](x) + 1e10 * x

    methods = ["alternating", diverge, rest]
    results = m.experiment(
        2, "out", problems=[point], methods=methods, starts=2, max_iterations=3e4
    )
    statuses = [row["status"] for row in results.records]
    assert statuses[::2] == ["solved", "failed", "iteration-limit"]
    assert results.records[0]["error"] == 0 and Path("out/panels/convergence-1.png").exists()


def test_names_with_parameters_are_one_cell_and_stay_whole(run, command):
    first = run("lines[angle=1]", "rrr[swap=true,step=1.0,label=Big_one]")
    again = run(
        "lines[ angle = 1e0 ]", ["RRR[label=Big_one,step=1,swap=True]", "rrr[step=[1,1.5]]"]
    )
    name = "rrr[label=Big_one,step=1,swap=true]"
    assert [row["method"] for row in again.records] == [name, "rrr[step=1]", "rrr[step=1.5]"]
    assert (
        again.records[0] == first.records[0] and len({r["start_seed"] for r in again.records}) == 1
    )
    assert list(pd.read_csv("out/records.csv").method)[0] == name
    assert not list(Path("out").glob("*edited*"))
    for label in re.findall(r"\\label{(.*)}", Path("out/table1.tex").read_text()):
        assert re.fullmatch(r"[\w:.-]+", label)

    Path("a.toml").write_text('problems = "lines[angle=1]"\nmethods = ["rrr[step=[1,1.5]]"]')
    line = [
        "--config",
        "a.toml",
        "--plugin",
        "own.py",
        "--orders",
        2,
        "--starts",
        2,
        "--out",
        "out",
    ]
    script = command("submit", "--shards", 2, "--dry-run", *line).stdout
    assert "--methods 'rrr[step=1],rrr[step=1.5]'" in script
    finishing = command(*line, "--budget", 0).stderr.strip().splitlines()[-1]
    for part in finishing.split(" && "):
        assert command(*shlex.split(part)[1:]).returncode == 0
    assert [row["status"] for row in m.load("out").records] == ["solved"] * 5


@pytest.mark.parametrize(
    ("problems", "methods", "cause"),
    [
        ("lines", "rrr[stepp=1]", "no parameter stepp; its parameters are step, swap, label"),
        ("drawn[rng=1]", "dr", "no parameter rng; its parameters are least"),
        ("lines", "rrr-0.5[step=1]", "already gives step"),
        ("lines", "relaxed[L=1]", "takes no brackets"),
        ("queens[n=1]", "dr", "takes no parameters"),
        ("lines", f"rrr[step={list(range(40))},label={list(range(40))}]", "limit of 1000"),
    ],
)
def test_wrong_parameters_are_refused_before_any_work(run, problems, methods, cause):
    with pytest.raises(m.BadInput, match=cause):
        run(problems, methods)
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({}, "has neither"),
        ({"verify": all, "tolerance": 1}, "has both"),
        ({"verify": all, "error": sum}, "goes with `tolerance`"),
        ({"tolerance": 1, "dtype": int}, "float or complex"),
        *[({"tolerance": bad}, "positive number") for bad in (0, -1, np.nan, np.inf, "1", True)],
    ],
)
def test_a_malformed_problem_is_refused(keywords, cause):
    with pytest.raises(m.BadInput, match=cause):
        m.Problem([abs], shape=1, **keywords)


@pytest.mark.parametrize("error", [-1.0, np.nan, None])
def test_an_error_that_is_negative_or_not_a_number_is_refused(error):
    def odd(order):
        return m.Problem([abs], shape=1, tolerance=1, error=lambda x: error)

    with pytest.raises(m.BadInput, match=f"`error` returned {error}"):
        m.experiment(1, "out", problems=[odd], starts=1)


@pytest.mark.parametrize(
    ("example", "method"), [("subspaces", "circumcentred"), ("phase_retrieval", "raar[beta=0.9]")]
)
def test_the_examples_run_as_they_say(command, example, method):
    file = shutil.copy(EXAMPLES / f"{example}.py", ".")
    line = re.search(r"magic-dr (.*)\\\n(.*)", Path(file).read_text())
    ran = command(*shlex.split(line[1] + line[2]), "--starts", 6, "--out", "out")
    assert ran.returncode == 0, ran.stderr
    results = m.load("out")
    solved = [r for r in results.records if r["method"] == method and r["status"] == "solved"]
    search = results.search(solved[4], plugin=file)
    assert search.advance(10**6) == "solved" and search.error == solved[4]["error"]
    assert np.iscomplexobj(search.shadow) == (example == "phase_retrieval")
    manifest = json.loads(Path("out/manifest.json").read_text())
    assert "not_replayable" not in manifest["settings"]["plugins"]
    assert "<svg" in Path("out/convergence.svg").read_text()
