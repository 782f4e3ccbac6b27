"""A folder knows a plugin again, by what its code says and by what it does."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import magic_dr as m
import pytest

pytestmark = pytest.mark.usefixtures("in_scratch")
FIXTURES = Path(__file__).parents[2] / "runner/tests/fixtures"
SHORT = ["--orders", 3, "--formulations", "integer", "--max-iterations", 200, "--out", "out"]
METHOD = """
import magic_dr
import numpy as np
{top}

@magic_dr.method("{name}")
def {name}(sets, start):
    {inner}
    copies = np.stack([start] * len(sets))
    for iteration in range(10**9):
        p = copies.mean(axis=0)
        yield p
        copies += ({step}) * (np.stack([P(2 * p - x) for P, x in zip(sets, copies)]) - p)
"""
#: A step that a probe cannot see.
LATE = "1 if iteration < 99 else "


def write(file="own.py", name="own", top="", inner="pass", step="1"):
    Path(file).parent.mkdir(exist_ok=True)
    Path(file).write_text(METHOD.format(name=name, top=top, inner=inner, step=step))
    return ["--plugin", file, "--methods", name, *SHORT]


def plugins_of(folder):
    return json.loads(Path(folder, "manifest.json").read_text())["settings"]["plugins"]


def test_a_data_file_is_seen_even_from_another_order_and_the_edit_can_be_accepted(command):
    Path("step.txt").write_text("1")
    line = write(step="float(open('step.txt').read())")
    assert command(*line, "--starts", 2).returncode == 0
    shutil.copytree("out", "before")
    Path("step.txt").write_text("0.9")
    refused = command(*line, "--starts", 3, "--orders", 4)
    assert refused.returncode == 2 and "magic integer own 3 gives other points" in refused.stderr
    assert len(m.load("out").records) == 2

    assert command(*line, "--starts", 3, "--out", "after").returncode == 0
    assert "from iteration 1 on" in command("report", "before", "after", "--out", "all").stderr
    assert command("report", "before", "after", "--out", "all", "--accept-edits").returncode == 0
    assert command(*line, "--starts", 3, "--accept-edits").returncode == 0
    assert command(*line, "--starts", 4).returncode == 0
    for folder in ("out", "all"):
        assert "other points" in plugins_of(folder)["accepted_edits"][0]
        assert "edits were accepted" in Path(folder, "report.html").read_text()


@pytest.mark.parametrize(
    ("top", "inner", "step"),
    [
        ("", "import deep", "deep.STEP"),
        ("import helper", "pass", "helper.step()"),
        ("", "from package import inside", "inside.STEP"),
    ],
)
def test_a_module_that_is_imported_late_is_seen(command, top, inner, step):
    Path("package").mkdir()
    Path("package/__init__.py").touch()
    Path("package/inside.py").write_text("from . import deep\nSTEP = deep.STEP")
    Path("helper.py").write_text("def step():\n    import deep\n    return deep.STEP")
    line = write(top=top, inner=inner, step=LATE + step)
    for value, status in [(1, 0), (0.5, 2)]:
        for file in ("deep.py", "package/deep.py"):
            Path(file).write_text(f"STEP = {value}")
        ran = command(*line, "--starts", 1)
        assert ran.returncode == status, ran.stderr
    assert "the code of own has changed in the module" in ran.stderr and "deep" in ran.stderr


def test_comments_layout_other_plugins_and_their_order_are_not_seen(command):
    Path("helper.py").write_text("STEP = 1")
    write("a.py", "a", top="import helper", step="helper.STEP")
    write("b.py", "b", top="import helper", step="helper.STEP")
    line = ["--methods", "a,b", *SHORT]
    assert command("--plugin", "a.py", "b.py", *line, "--starts", 1).returncode == 0
    Path("helper.py").write_text("'''A docstring.'''\nSTEP = (\n    1  # a comment\n)")
    another = "\n@magic_dr.method('c')\ndef c(sets, x):\n    yield x\n"
    Path("a.py").write_text("# A comment.\n" + Path("a.py").read_text() + another)
    ran = command("--plugin", "b.py", "a.py", *line, "--starts", 2)
    assert ran.returncode == 0, ran.stderr
    write("b.py", "b", top="import helper", step=LATE + "2")
    assert "code of b has changed in b.py" in command("--plugin", "b.py", "a.py", *line).stderr


def test_two_plugins_with_a_helper_of_one_name_are_refused(command):
    for name in "ab":
        write(f"{name}/{name}.py", name, inner="import helper")
        Path(name, "helper.py").write_text(f"NAME = {name!r}")
    ran = command("--plugin", "a/a.py", "b/b.py", "--methods", "a,b", *SHORT)
    assert ran.returncode == 2 and "only one module named helper" in ran.stderr


#: Each defines `step()`, which depends on VALUE.
SCRIPTS = {
    "base class": "class A:\n  def f(self): return VALUE\nclass B(A): pass\nstep = lambda: B().f()",
    "bound method": "class A:\n  def f(self): return VALUE\nstep = A().f",
    "callable object": "class A:\n  def __call__(self): return VALUE\nstep = A()",
    "property": "class A:\n  @property\n  def f(self): return VALUE\nstep = lambda: A().f",
    "static method": "class A:\n  @staticmethod\n  def f(): return VALUE\nstep = lambda: A.f()",
    "partial": "def f(a): return a * VALUE\nstep = functools.partial(f, 1)",
    "lru_cache": "@functools.lru_cache\ndef step(): return VALUE",
    "own cache": "C = {}\ndef step():\n  C[len(C)] = 1\n  return VALUE",
    "numba": "import numba\n@numba.njit\ndef step(): return VALUE",
    "dataclass": "@dataclasses.dataclass\nclass A:\n  s: set\na = A({'x', 'y', 'z', 'VALUE'})\n"
    "step = lambda: len(a.s) / 4",
}


@pytest.mark.parametrize("case", SCRIPTS)
def test_a_script_is_known_by_all_that_its_function_names(case):
    if case == "numba":
        pytest.importorskip("numba")

    def run(value, before=""):
        top = "import dataclasses, functools\n" + SCRIPTS[case].replace("VALUE", value)
        write("script.py", top=f"{top}\n{before}", step=LATE + "step()")
        with open("script.py", "a") as script:
            script.write("magic_dr.experiment(3, 'out', methods=own, starts=1, max_iterations=9)")
        return subprocess.run([sys.executable, "script.py"], capture_output=True, text=True)

    for ran in [run("1"), run("1", before="# A comment, and a call that fills caches.\nstep()")]:
        assert ran.returncode == 0, ran.stderr
    assert "the code of own has changed" in run("0.5").stderr


def test_a_folder_of_version_2_is_replayed_before_it_is_extended(command):
    shutil.copy(FIXTURES / "format-2-plugin.py.txt", "own.py")
    line = ["--plugin", "own.py", "--methods", "dr,stepped-0.5", *SHORT, "--starts", 4]
    for folder in ("out", "other"):
        shutil.copytree(FIXTURES / "format-2-plugin", folder)
    old = m.load("out")
    assert [row["projections_per_iteration"] for row in old.methods] == [5, 5, 2, 2]

    # These are the rows of a plugin whose data or libraries gave other outcomes.
    records = Path("other/records.csv")
    rows = [row.split(",") for row in records.read_text().splitlines()]
    for row in (row for row in rows if row[:2] == ["integer", "stepped-0.5"]):
        row[6] = str(int(row[6]) + 1)
    records.write_text("".join(",".join(row) + "\n" for row in rows))
    assert "a row ends differently now" in command(*line, "--out", "other").stderr

    assert command(*line).returncode == 0
    assert len(m.load("out").records) == len(old.records) + 2
    assert "magic integer stepped-0.5 3" in plugins_of("out")["probes"]
    assert not list(Path("out").glob("*edited*"))


def test_a_folder_of_version_4_is_extended(command):
    shutil.copytree(FIXTURES / "format-4", "out")
    shutil.copy(FIXTURES / "format-4.py.txt", "own.py")
    old = m.load("out").records
    case = ["--problems", "planes[tol=1e-4]", "--orders", 3, "--methods", "mine[restart=None]"]
    ran = command("--plugin", "own.py", *case, "--starts", 3, "--out", "out")
    assert ran.returncode == 0, ran.stderr
    assert len(m.load("out").records) == len(old) + 1


def test_a_folder_of_version_3_opens_and_is_extended(command):
    shutil.copytree(FIXTURES / "format-3", "out")
    shutil.copy(FIXTURES / "format-3.py.txt", "own.py")
    old = m.load("out").records
    assert {"failed", "solved"} <= {row["status"] for row in old}
    line = ["--plugin", "own.py", "--config", "out/manifest.json", "--out", "out", "--starts", 3]
    ran = command(*line)
    assert ran.returncode == 0, ran.stderr
    assert len(m.load("out").records) == len(old) * 3 // 2


@pytest.mark.parametrize(
    ("top", "inner"),
    [("", "rng = np.random.default_rng()"), ("rng = np.random.default_rng(1)", "pass")],
)
def test_a_generator_that_is_not_seeded_is_named_and_its_journal_stays_readable(
    command, top, inner
):
    line = write(top=top, inner=inner, step="rng.uniform(0.5, 1)")
    ran = command(*line, "--starts", 2)
    assert ran.returncode == 0 and ran.stderr.startswith("The rows of own on magic cannot be")
    assert "default_rng(np.random.randint" in ran.stderr
    assert plugins_of("out")["not_replayable"] == ["own on magic"]
    # A run that was killed may leave an open row that is further than the solved one.
    solved = Path("out/records.csv").read_text().splitlines()[1].split(",")
    with open("out/records.csv", "a") as journal:
        journal.write(",".join([*solved[:5], "open", "199", "0.1", "", *solved[9:]]) + "\n")
    assert command(*line, "--starts", 3).returncode == 0
    assert [row["status"] for row in m.load("out").records] == ["solved"] * 3


def test_the_seeding_that_the_remark_advises_can_be_replayed(command):
    seeded = "rng = np.random.default_rng(np.random.randint(2**31))"
    ran = command(*write(inner=seeded, step="rng.uniform(0.5, 1)"), "--starts", 1)
    assert ran.returncode == 0 and "replayed" not in ran.stderr


def test_chance_that_acts_late_is_noted_when_a_replay_ends_sooner(command):
    Path("late.txt").write_text("0")
    line = write(step="1 if iteration < 17 else float(open('late.txt').read())")
    assert command(*line, "--starts", 9).returncode == 0
    Path("late.txt").write_text("1")
    ran = command(*line, "--starts", 9, "--max-iterations", 300)
    assert ran.returncode == 0 and "cannot be replayed" in ran.stderr
