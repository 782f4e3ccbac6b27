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

EXAMPLES = Path(__file__).parents[1] / "examples"
MINE = EXAMPLES / "mine.py"
SHORT = ["--orders", 3, "--formulations", "integer", "--starts", 2, "--max-iterations", 200]
pytestmark = pytest.mark.usefixtures("in_scratch")


def outcomes(folder, method=None):
    rows = [row for row in m.load(folder).records if method in (None, row["method"])]
    return [(row["start_seed"], row["status"], row["iterations"]) for row in rows]


def whole_rows(folder):
    return [row | {"seconds": 0, "square": str(row["square"])} for row in m.load(folder).records]


def plugin(*lines):
    head = "import os, time, magic_dr, numpy as np\n@magic_dr.method('own')\ndef own(sets, x):\n"
    Path("own.py").write_text(head + "".join(f"    {line}\n" for line in lines))
    return ["--plugin", "own.py", "--methods", "dr,own", "--out", "out", *SHORT]


def is_alive(pid):
    try:
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_the_example_ends_like_the_built_in_methods():
    methods, problems = "dr,relaxed-0.5,mine,mine-.50", "magic,latin,queens"
    short = {"starts": 10, "max_iterations": 150}
    results = m.experiment(4, "out", plugin=MINE, problems=problems, methods=methods, **short)
    for ours, theirs in [("dr", "mine"), ("relaxed-0.5", "mine-0.5")]:
        pairs = list(zip(outcomes("out", ours), outcomes("out", theirs), strict=True))
        assert sum(a == b for a, b in pairs) >= 38 and len(pairs) == 40
        assert sum(a[1] == "solved" for a, _ in pairs) > 10
    rows = {(r["problem"], r["formulation"], r["method"]): r for r in results.methods}
    for key, calls in [(("magic", "binary", "mine"), 6), (("latin", "custom", "dr"), 2)]:
        assert (rows[key]["engine"], rows[key]["projections_per_iteration"]) == ("python", calls)
    run = json.loads(Path("out/manifest.json").read_text())["runs"][0]
    assert run["numpy"] == np.__version__ and not list(Path("out").glob("*edited*"))


def test_shards_merge_and_no_code_is_needed_to_read_them(command):
    shutil.copy(MINE, "mine.py")
    line = ["--plugin", "mine.py", "--problems", "latin", "--orders", "4..5", "--starts", 4]
    line += ["--methods", "dr,tuned,cyclic,reduced,damped,mine", "--max-iterations", 300]
    for out, shard in [("whole", "1/1"), ("a", "1/2"), ("b", "2/2")]:
        assert command(*line, "--shard", shard, "--out", out).returncode == 0
    Path("mine.py").write_text(MINE.read_text().replace("2 * p", "p + p"))
    assert command(*line, "--out", "edited").returncode == 0
    for refused in [command(*line, "--out", "whole"), command("report", "a", "edited")]:
        assert refused.returncode == 2 and "another name" in refused.stderr
    Path("mine.py").unlink()
    for ran in [command("report", "a", "b", "--out", "merged"), command("status", "merged")]:
        assert ran.returncode == 0 and "could not be checked again" in ran.stderr
    assert whole_rows("merged") == whole_rows("whole")
    assert "could not be checked again" in str(m.load("merged"))
    assert "no plugin defines" in command("--config", "whole/manifest.json").stderr


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("yield x[0]", "has the shape (3,)"),
        ("sets[0](x[0])", "has the shape (3,)"),
        ("os._exit(3)", "died"),
        ("raise SystemExit(0)", "SystemExit"),
    ],
)
def test_a_fault_ends_the_run_and_leaves_its_start_open(command, line, cause):
    ran = command(*plugin("yield x", line))
    assert ran.returncode == 2 and cause in ran.stderr
    assert "method own, problem magic, integer order 3, start " in ran.stderr
    assert ('own.py", line 5' in ran.stderr) == (line.startswith(("1", "sets", "raise")))
    assert [row["status"] for row in m.load("out").records] == ["solved"] * 2 + ["open"] * 2


def test_a_method_that_hangs_meets_its_time_limit_or_the_budget(command):
    line = plugin("print('noise', flush=True)", "yield x", "time.sleep(600)")
    assert command(*line, "--budget", 0.1).returncode == 0
    assert {status for _, status, _ in outcomes("out", "own")} == {"open"}
    shutil.rmtree("out")
    ran = command(*line, "--time-limit", 0.2)
    assert ran.returncode == 0 and "noise" in ran.stderr and "noise" not in ran.stdout
    assert {status for _, status, _ in outcomes("out", "own")} == {"time-limit"}


@pytest.mark.parametrize("is_killed", [False, True])
def test_no_worker_outlives_the_run(is_killed):
    if os.name == "nt" and not is_killed:
        pytest.skip("Windows cannot send Ctrl-C to one process")
    line = plugin("yield x", "open(f'{os.getpid()}.pid', 'w')", "sum(range(10**15))")
    program = Path(sysconfig.get_path("scripts")) / "magic-dr"
    with subprocess.Popen([program, *map(str, line)]) as child:
        wait_until(lambda: list(Path().glob("*.pid")))
        if is_killed:
            child.kill()
            assert child.wait(20) == (1 if os.name == "nt" else -9)
        else:
            child.send_signal(signal.SIGINT)
            assert child.wait(20) == 130
    wait_until(lambda: not any(is_alive(path.stem) for path in Path().glob("*.pid")))


@pytest.mark.parametrize("name", ["dr", "relaxed", "a b", "own-1"])
def test_a_name_that_clashes_or_is_malformed_is_refused(command, name):
    line = plugin("yield x")
    Path("own.py").write_text(Path("own.py").read_text().replace("'own'", repr(name)))
    ran = command(*line)
    assert ran.returncode == 2 and f'name "{name}"' in ran.stderr and not Path("out").exists()


def test_functions_of_a_script_are_seeded_replayed_and_known_by_their_code():
    def guessing(spread):
        def guess(sets, start):
            while True:
                yield sets[-1](start + spread * np.random.random(start.shape))

        return guess

    short = {"formulations": "integer", "starts": 3, "problems": "semi-magic"}
    m.experiment(3, "a", methods=[guessing(9)], max_iterations=50, **short)
    for out in "ab":
        m.experiment(3, out, methods=[guessing(9)], max_iterations=20_000, **short)
    assert outcomes("a") == outcomes("b") and "solved" in str(outcomes("a"))
    with pytest.raises(m.BadInput, match="not the same"):
        m.experiment(3, "a", methods=[guessing(8)], **short)


def test_a_start_on_an_own_problem_resumes_and_verifies_only_what_has_changed(tmp_path):
    @m.problem("apart")
    def apart(order):
        def verify(numbers):
            with open(tmp_path / "calls", "a") as calls:
                calls.write(".")

        sets = [m.Fixed({0: 1}), m.Fixed({0: 1, 1: 2})]
        return m.Problem(sets, shape=order, verify=verify, start=lambda random: np.ones(order))

    endless = {"problems": "apart", "starts": 1, "trap_detection": False}
    first = m.experiment(2, "out", budget=1.5, **endless).records[0]
    assert first["iterations"] > 1000 and list(Path("out/checkpoints").iterdir())
    calls = len(Path("calls").read_text())
    more = m.experiment(2, "out", max_iterations=first["iterations"] + 10, **endless).records[0]
    assert more["iterations"] == first["iterations"] + 10 and more["seconds"] >= first["seconds"]
    assert calls < 100 and len(Path("calls").read_text()) < calls + 100


@pytest.mark.parametrize(
    ("project", "nearest"),
    [
        (m.OneHot([[0, 1], [2, 3]]), [0, 1, 1, 0]),
        (m.AtMostOne([[0, 1], [2, 3]]), [0, 1, 0, 0]),
        (m.Affine([[1, 1, 0, 0]], [3]), [1.1, 1.9, 0.4, 0.2]),
        (m.Floors(2, [1, 2]), [0, 1, 1, 1]),
        (m.Pillars(2, 2), [1, 1, 1, 0]),
        (m.Pairs([1, 2, 3, 4]), [2, 4, 1, 3]),
    ],
)
def test_the_other_compiled_sets(project, nearest):
    assert np.allclose(project([0.1, 0.9, 0.4, 0.2]), nearest)
    with pytest.raises(m.BadInput):
        project([0.1])


@pytest.mark.skipif("SLURM_CONF" not in os.environ, reason="needs scripts/slurm.sh")
def test_a_campaign_on_the_real_slurm(command):
    line = ["--plugin", os.path.relpath(MINE), "--problems", "magic,latin", "--methods", "dr,mine"]
    sent = command("submit", "--shards", 2, *line, *SHORT, "--out", "sent", "--", "--wait")
    assert sent.returncode == 0, sent.stderr
    assert command(*line, *SHORT, "--out", "here").returncode == 0
    assert outcomes("sent") == outcomes("here")
