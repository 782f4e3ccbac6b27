"""The examples of the README, as a reader would type them, but with small limits."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import magic_dr as m

ROOT = Path(__file__).parents[3]
README = (ROOT / "README.md").read_text()
#: CI builds, installs and tests the project by itself.
LEFT_TO_CI = ("cargo test", "cargo install", "pip install")


def commands():
    prose = re.sub("```.*?```", "", README, flags=re.DOTALL).replace("\\\n", "")
    for line in re.findall("^    (.*)", prose, re.MULTILINE):
        line = line.replace("cargo run --release -p runner --", "magic-dr").split(" # ")[0]
        if line.startswith("magic-dr --"):
            yield f"{line} --starts 4 --budget 10s"
        elif not line.startswith(LEFT_TO_CI):
            yield line


def test_every_example_runs_into_a_folder_of_its_own(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    name, code = re.search(r"as `(\w+\.py)`:\n\n```python\n(.*?)```", README, re.DOTALL).groups()
    (tmp_path / name).write_text(code)
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    lines = list(commands())
    assert len(lines) >= 10
    for line in lines:
        shell = ["bash", "-o", "pipefail", "-c", line]
        ran = subprocess.run(
            shell, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True
        )
        assert ran.returncode == 0, (line, ran.stderr)
    folders = list((tmp_path / "results").iterdir())
    assert len(folders) == sum(line.startswith("magic-dr --") for line in lines)
    for folder in folders:
        records = m.load(folder).records
        solved = {row["method"] for row in records if row["status"] == "solved"}
        assert solved == {row["method"] for row in records}, folder
