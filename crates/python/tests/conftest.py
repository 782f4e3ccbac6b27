import signal
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import pytest


@pytest.fixture
def command():
    """The `magic-dr` that the wheel installs."""

    def run(*words, text=""):
        program = Path(sysconfig.get_path("scripts")) / "magic-dr"
        return subprocess.run(
            [program, *map(str, words)], input=text, capture_output=True, text=True
        )

    return run


@pytest.fixture
def interrupt():
    """Runs a line in a new Python, presses Ctrl-C, and expects KeyboardInterrupt."""

    def run(line):
        code = f"""
import signal
from magic_dr import *
signal.signal(signal.SIGINT, signal.default_int_handler)
print(flush=True)
try: {line}
except KeyboardInterrupt: print("stopped")
"""
        with subprocess.Popen(
            [sys.executable, "-c", code], stdout=subprocess.PIPE, text=True
        ) as child:
            child.stdout.readline()
            time.sleep(1)
            child.send_signal(signal.SIGINT)
            try:
                assert child.communicate(timeout=20)[0] == "stopped\n"
            finally:
                child.kill()

    return run


@pytest.fixture
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
