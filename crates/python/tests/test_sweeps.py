"""What a paper takes from a sweep: its tables, figures and rates."""

import csv
import math
from pathlib import Path
from xml.etree import ElementTree

import magic_dr as m
import pytest

ANGLE = Path(__file__).parent / "plugins/angle.py"
PLANES = """
import magic_dr, numpy as np

@magic_dr.problem("planes", random=True{problem})
def planes(order, rng, tol=1e-8):
    bases = [np.linalg.qr(rng.normal(size=(order, 2)))[0] for _ in range(2)]
    sets = [lambda x, q=q: q @ (q.T @ x) for q in bases]
    return magic_dr.Problem(sets, shape=order, tolerance=tol)

@magic_dr.problem("apart")
def apart(order):
    sets = [lambda x: np.minimum(x, 0), lambda x: np.maximum(x, 2)]
    return magic_dr.Problem(sets, shape=1, tolerance=1e-8)

@magic_dr.method("mine"{method})
def mine(sets, x, a=0, b=0):
    while True:
        yield x
        for project in sets:
            x = project(x)
"""


def planes(folder, problem="", method=""):
    (folder / "planes.py").write_text(PLANES.format(problem=problem, method=method))
    return folder / "planes.py"


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def texts(svg):
    return " ".join(" ".join(ElementTree.parse(svg).getroot().itertext()).split())


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    out = tmp_path_factory.mktemp("angle")
    methods = "alternating,aamr[beta=[0.95,0.9,0.5]]"
    problems = "angle[theta=[0.8,0.2,0.4]]"
    settings = {"problems": problems, "methods": methods, "starts": 8, "max_iterations": 400}
    return out, m.experiment(20, out, plugin=ANGLE, **settings)


def test_a_sweep_has_a_panel_for_each_parameter_and_the_costs_of_the_table(swept):
    out, results = swept
    points = rows(out / "sweeps.csv")
    assert list(points[0])[:8] == "panel parameter value curve cost low high exact".split()
    assert {point["parameter"] for point in points} == {"theta", "beta"}
    curve = [point for point in points if point["curve"] == "alternating"]
    assert [point["value"] for point in curve] == ["0.2", "0.4", "0.8"]
    assert [point["exact"] for point in curve] == ["false", "true", "true"]
    costs = {row["theta"]: row for row in results.methods if row["method"] == "alternating"}
    assert float(curve[1]["cost"]) == costs[0.4]["projections_median"]
    assert "theta" in texts(out / "sweeps.svg")


def test_the_late_rate_of_alternating_projections_is_the_squared_cosine(swept):
    summary = {(row["problem"], row["method"]): row for row in rows(swept[0] / "summary.csv")}
    row = summary["angle[theta=0.4]", "alternating"]
    assert float(row["late_rate"]) == pytest.approx(math.cos(0.4) ** 2, abs=1e-3)


def test_the_table_of_iterations_is_that_of_the_solved_starts(swept):
    out, results = swept
    mine = [row for row in results.records if (row["theta"], row["beta"]) == (0.8, 0.5)]
    counts = [row["iterations"] for row in mine]
    lines = (out / "iterations.md").read_text().splitlines()
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]
    assert ["theta", "Method", "beta", "Solved"] in [row[:4] for row in rows]
    solved, mean, least, _, greatest = next(
        row[3:] for row in rows if row[:3] == ["0.8", "aamr", "0.5"]
    )
    assert (solved, int(least), int(greatest)) == ("8 of 8", min(counts), max(counts))
    assert float(mean) == pytest.approx(sum(counts) / 8, abs=0.06)


def test_values_are_sorted_as_numbers_and_select_a_part(swept, command, tmp_path):
    out, results = swept
    assert [row["beta"] for row in results.methods[:4]] == [None, 0.5, 0.9, 0.95]
    for name, thetas in [("angle", 3), ("angle[theta=0.4]", 1)]:
        part = tmp_path / str(thetas)
        assert command("report", out, "--problems", name, "--out", part).returncode == 0
        assert len({row["problem"] for row in rows(part / "records.csv")}) == thetas


def test_figures_that_would_be_empty_are_removed_and_other_files_stay(swept, command):
    out = swept[0]
    for name in ("figure11.svg", "figure12.svg", "panels/figure11-1.tex", "panels/mine.tex"):
        (out / name).write_text("old")
    assert command("report", out).returncode == 0
    assert not [*out.glob("figure1*"), *out.glob("panels/figure1*")]
    assert (out / "panels/mine.tex").exists() and (out / "comparison.csv").exists()


@pytest.mark.parametrize("same", [False, True])
def test_same_draws_gives_every_value_the_same_problems(tmp_path, command, same):
    plugin = planes(tmp_path, problem=', same_draws=["tol"]' if same else "")
    words = ["--problems", "planes[tol=[1e-3,1e-9]]", "--orders", 6, "--starts", 3]
    run = command("--plugin", plugin, *words, "--out", tmp_path / "out")
    seeds = {row["start_seed"] for row in rows(tmp_path / "out/records.csv")}
    assert len(seeds) == (3 if same else 6)
    assert run.stderr.count("draws other problems") == (0 if same else 1)


def test_a_label_stays_text_and_is_no_edit(tmp_path):
    settings = {"problems": "planes", "methods": "dr,mine", "starts": 6}
    out = tmp_path / "out"
    m.experiment(6, out, plugin=planes(tmp_path, method=', label="First"'), **settings)
    results = m.experiment(6, out, plugin=planes(tmp_path, method=', label="<A&b_c>"'), **settings)
    assert {row["method"] for row in results.records} == {"dr", "mine"}
    assert "<A&b_c>" in texts(out / "convergence.svg")
    assert "&lt;A&amp;b_c&gt;" in (out / "report.html").read_text()
    for name in ("methods.tex", "iterations.tex", "panels/convergence-1.tex"):
        latex = (out / name).read_text()
        assert r"A\&b" in latex and "First" not in latex


def test_a_large_sweep_gives_figures_of_an_ordinary_size(tmp_path):
    methods = f"mine[a={list(range(8))},b={list(range(8))}]"
    m.experiment(6, tmp_path, plugin=planes(tmp_path), problems="planes", methods=methods, starts=1)
    assert "--methods" in texts(tmp_path / "convergence.svg")
    for figure in tmp_path.glob("*.svg"):
        assert float(ElementTree.parse(figure).getroot().get("height")) < 5000


def test_an_error_that_has_stopped_falling_is_named_before_more_work_is_offered(tmp_path, command):
    words = ["--problems", "apart", "--orders", 1, "--methods", "alternating", "--starts", 1]
    run = command("--plugin", planes(tmp_path), *words, "--budget", "0.5s", "--out", tmp_path / "o")
    said = " ".join(run.stderr.split())
    assert "stopped falling at 2 " in said and "The sets may not meet" in said


LABELLED = """
import magic_dr

@magic_dr.method("mine", label="{}")
def mine(sets, x, step=1.0):
    while True:
        yield x
        x = x + step * (sets[0](x) - x)
"""


@pytest.mark.parametrize(
    ("label", "methods", "shown"),
    [
        ("dr", "dr,mine", ["dr", "mine"]),
        ("relaxed-0.5", "relaxed-0.5,mine", ["relaxed-0.5", "mine"]),
        ("Mine", "mine-0.5,mine[step=0.5]", ["mine[step=0.5]", "mine-0.5"]),
        ("dr", "cyclic,mine", ["cyclic", "dr"]),
    ],
)
def test_no_two_methods_have_one_name(command, tmp_path, label, methods, shown):
    (tmp_path / "own.py").write_text(LABELLED.format(label))
    words = ["--orders", 3, "--formulations", "integer", "--starts", 2, "--max-iterations", 5]
    ran = command("--plugin", tmp_path / "own.py", "--methods", methods, "--out", tmp_path, *words)
    assert [line.split()[0] for line in ran.stdout.splitlines() if "/2 " in line] == shown
    assert ("are the same method" in ran.stderr) == (label == "Mine")
