"""The comparison on plugins whose true costs are known."""

import shutil
from pathlib import Path

import magic_dr as m
import pytest

PLUGINS = Path(__file__).parent / "plugins"
FIXTURES = Path(__file__).parents[2] / "runner/tests/fixtures"


def run(plugin, out, orders=3, **keywords):
    return m.experiment(orders, out, plugin=PLUGINS / f"{plugin}.py", **keywords)


def said(results):
    return " ".join(str(results).split())


def test_giving_up_early_does_not_make_a_slow_method_win(tmp_path):
    results = run("unsolved", tmp_path, problems="toy", methods="quick,slow", max_iterations=1000)
    quick, slow = (row["projections_median"] for row in results.methods)
    assert slow == 2 * quick and results.pairs[0]["cost_verdict"] == "costs more"
    assert "quick needs the fewest projections" in said(results)


def test_a_method_with_an_inner_loop_costs_what_its_starts_counted(tmp_path):
    results = run("priced", tmp_path, problems="toy", methods="flat,growing", max_iterations=200)
    counts = {(row["method"], row["status"], row["projections"]) for row in results.records}
    assert counts == {
        ("flat", "solved", 100),
        ("growing", "solved", 10),
        ("growing", "iteration-limit", 200 * 201 // 2),
    }
    growing = results.methods[1]
    assert growing["projections_low"] < 20 < growing["projections_high"] < 40
    assert growing["projections_cutoff"] == 4 and results.pairs[0]["cost_verdict"] == "costs less"


@pytest.mark.parametrize("limit", [1000, 1800])
def test_a_method_that_wins_every_problem_wins_although_the_limit_cuts_the_other(tmp_path, limit):
    settings = {"problems": "angle[theta=0.1]", "methods": "alternating,aamr[beta=0.9]"}
    results = run("angle", tmp_path, 50, starts=20, max_iterations=limit, **settings)
    assert results.pairs[0]["cost_verdict"] == "costs less"
    assert "restarts" not in said(results)


def test_starts_that_cost_nothing_give_no_winner_and_keep_their_curves(tmp_path):
    methods = ["dr", "cyclic", "alternating", "reduced"]
    results = run("feasible_start", tmp_path, problems="roomy[side=10]", methods=methods, starts=10)
    assert "dr, cyclic and alternating are the cheapest, and cannot be told apart" in said(results)
    in_the_profile = [row for row in results.curves if row["figure"] == "profile"]
    assert {row["curve"] for row in in_the_profile if row["unit"] == "projections"} == set(methods)


def test_the_counts_of_an_older_folder_are_estimated_and_that_is_said_once(tmp_path):
    results = m.load(shutil.copytree(FIXTURES / "plugin-69a2292", tmp_path / "old"))
    assert said(results).count("projections are estimated") == 1
    for row in results.methods:
        per_iteration = row["projections_per_solution"] / row["iterations_per_solution"]
        assert per_iteration == pytest.approx(4 if "count=2" in row["method"] else 2, rel=1e-4)


def test_a_tie_that_rests_on_restarts_says_so_and_ends_without_them(tmp_path):
    methods = "dr,reduced,alternating"
    results = run(
        "designs", tmp_path, 7, problems="dopt", methods=methods, starts=20, max_iterations=1000
    )
    assert "alternating solves fewer starts than dr (1 of 20, against 19 of 20)" in said(results)
    assert "restarts=False" in said(results)
    pairs = m.load(tmp_path, restarts=False, measure="iterations").pairs
    assert [pair["cost_verdict"] for pair in pairs if pair["method"] == "alternating"] == [
        "costs more"
    ]
    assert {pair["work_unit"] for pair in pairs} == {"iterations"}


@pytest.mark.parametrize("restarts", [True, False])
def test_a_fixed_start_is_one_run(tmp_path, restarts):
    methods = "alternating,dykstra"
    results = run(
        "nearest", tmp_path, 20, problems="nearest", methods=methods, starts=3, restarts=restarts
    )
    columns = [
        "projections_per_solution",
        "projections_low",
        "projections_high",
        "iterations_interval",
    ]
    costs = [[row[name] for name in columns] for row in results.methods]
    assert costs == [[48, None, None, "exact"], [54, None, None, "exact"]]
    assert results.pairs[0]["cost_verdict"] == "costs more"
    assert "For this start, alternating needs the fewest projections" in said(results)
    assert "random=True" in said(results) and "More starts" not in said(results)


def test_without_a_solution_the_methods_go_by_their_least_error(tmp_path):
    methods = "dr,reduced,alternating,raar"
    results = run(
        "noisy", tmp_path, 16, problems="noisy", methods=methods, starts=30, max_iterations=500
    )
    rows = sorted(results.methods, key=lambda row: row["least_error"])
    assert [row["method"] for row in rows] == ["raar", "reduced", "dr", "alternating"]
    assert all(
        row["least_error_low"] < row["least_error"] < row["least_error_high"] for row in rows
    )
    verdicts = {pair["method"]: pair["error_verdict"] for pair in results.pairs}
    assert verdicts == {
        "alternating": "gets less close",
        "reduced": "gets closer",
        "raar": "gets closer",
    }
    assert said(results).endswith("RAAR reaches the least error at noisy order 16.")
    assert "Raise" not in said(results)
    for name in ("report.html", "methods.tex"):
        assert f"{rows[0]['least_error']:.3g}" in (tmp_path / name).read_text()


def test_a_sweep_without_a_solution_draws_the_error(tmp_path):
    sweep = "raar[beta=[0.5,0.7,0.9]]"
    run("noisy", tmp_path, 4, problems="noisy", methods=sweep, starts=6, max_iterations=50)
    figure = (tmp_path / "sweeps.svg").read_text()
    assert "The least error against beta" in figure and "The cost against" not in figure


def test_labels_can_be_given_from_python(tmp_path):
    keywords = dict(problems="toy", methods="flat,growing", max_iterations=200, starts=6)
    labels = dict(label={"flat": "Level"}, latex_label={"toy": r"$\Omega$"})
    assert "Level" in said(run("priced", tmp_path, **keywords, **labels))
    assert r"{$\Omega$}" in (tmp_path / "methods.tex").read_text()
    assert "Level" not in said(m.load(tmp_path))
    assert "Even" in said(m.load(tmp_path, label="flat=Even"))
