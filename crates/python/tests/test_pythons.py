"""Users' code is known again on another Python, and strange code ends no run."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import magic_dr as m
import pytest
from magic_dr import _modules

pytestmark = pytest.mark.usefixtures("in_scratch")
FIXTURES = Path(__file__).parents[2] / "runner/tests/fixtures"
#: Other Pythons that have this build of the package, separated as in PATH.
OTHERS = [path for path in os.environ.get("OTHER_PYTHONS", "").split(os.pathsep) if path]
SCRIPT = (FIXTURES / "script-69a2292.py.txt").read_text()
SHORT = ["--orders", 3, "--formulations", "integer", "--starts", 1, "--max-iterations", 5]
METHOD = """
@magic_dr.method("mine")
def mine(sets, x):
    while True:
        yield x
"""


def run(script, python=sys.executable):
    Path("script.py").write_text(script)
    return subprocess.run([python, "script.py"], capture_output=True, text=True)


@pytest.mark.parametrize("other", OTHERS)
def test_another_python_goes_on(other):
    for python in (sys.executable, other):
        ran = run(SCRIPT, python)
        assert ran.returncode == 0, ran.stderr


@pytest.mark.parametrize("number", range(11, 21))
def test_every_edit_of_a_named_tuple_enum_dataclass_or_lambda_is_seen(number):
    hashes = "print(magic_dr._functions.hashes(mine))"
    script = SCRIPT[: SCRIPT.index("magic_dr.experiment")] + hashes
    assert script.count(str(number)) == 1
    edited = script.replace(str(number), str(number + 11))
    before, after = (run(text).stdout for text in (script, edited))
    assert "__main__" in before and "__main__" in after and before != after


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="the folder is from Python 3.11")
def test_a_script_of_release_69a2292_goes_on_and_then_suits_any_python():
    shutil.copytree(FIXTURES / "script-69a2292", "out")
    assert "has changed" in run(SCRIPT.replace("18", "29")).stderr
    for python in (sys.executable, *OTHERS):
        ran = run(SCRIPT, python)
        assert ran.returncode == 0, ran.stderr
    assert "accepted_edits" not in Path("out/manifest.json").read_text()


def test_the_dlls_of_windows_are_not_the_users(tmp_path, monkeypatch, command):
    (tmp_path / "DLLs").mkdir()
    (tmp_path / "DLLs/_ctypes.pyd").touch()
    assert _modules.is_the_users(str(tmp_path / "DLLs/_ctypes.pyd"))
    monkeypatch.setattr(sys, "base_exec_prefix", str(tmp_path))
    assert not _modules.is_the_users(str(tmp_path / "DLLs/_ctypes.pyd"))

    Path("own.py").write_text("import magic_dr" + METHOD)
    line = ["--plugin", "own.py", "--methods", "mine", *SHORT, "--out", "out"]
    assert command(*line).returncode == 0
    manifest = json.loads(Path("out/manifest.json").read_text())
    for module, status in [("_ctypes", 0), ("helper", 2)]:
        manifest["settings"]["plugins"]["methods"]["mine"]["code"][module] = "an earlier hash"
        Path("out/manifest.json").write_text(json.dumps(manifest))
        assert command(*line).returncode == status


STRANGE = {
    "old finder": "import sys\nclass Old:\n  def find_module(self, *_): pass\n"
    "sys.meta_path.append(Old())\ntry: import absent\nexcept (ImportError, AttributeError): pass",
    "long sum in a module": "import helper",
    "long sum": "total = " + "+".join(["len('')"] * 1100),
}


@pytest.mark.parametrize("case", STRANGE)
def test_strange_code_in_a_plugin_runs(case, command):
    Path("helper.py").write_text(STRANGE["long sum"])
    Path("own.py").write_text(f"import magic_dr\n{STRANGE[case]}\n{METHOD}")
    ran = command("--plugin", "own.py", "--methods", "mine", *SHORT, "--out", "out")
    assert ran.returncode == 0, ran.stderr


def test_a_lambda_on_the_last_line_of_a_long_string():
    top = 'import magic_dr\n_, step = """a\nb""", lambda x: x\n'
    call = "magic_dr.experiment(3, 'out', methods=mine, starts=1, max_iterations=5)"
    ran = run(top + METHOD.replace("yield x", "yield step(x)") + call)
    assert ran.returncode == 0, ran.stderr
    assert len(m.load("out").records) == 2
