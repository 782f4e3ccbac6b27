"""`gpu=True`, against the stand-ins for NVIDIA's libraries."""

import os
import subprocess
import sys
from pathlib import Path

import magic_dr as m
import pytest

BUILD = Path(__file__).parents[2] / "runner/tests/cuda-stand-in/build.sh"
SETTINGS = {"orders": 3, "starts": 5, "max_iterations": 500}


def test_a_plan_with_nothing_for_the_gpu_is_refused_in_pythons_words(tmp_path):
    with pytest.raises(m.BadInput, match="leave out gpu=True"):
        m.experiment(3, tmp_path, formulations="integer", gpu=True)


@pytest.mark.skipif(sys.platform != "linux", reason="the stand-ins need Linux and g++")
def test_nvrtc_is_found_where_pip_puts_it(tmp_path):
    driver = tmp_path / "driver"
    subprocess.run([BUILD, driver], check=True)
    package = tmp_path / "site/nvidia/cuda_nvrtc/lib"
    package.mkdir(parents=True)
    (driver / "libnvrtc.so.12").rename(package / "libnvrtc.so.12")
    code = f"import magic_dr; magic_dr.experiment(out='gpu', gpu=True, **{SETTINGS})"
    variables = {"LD_LIBRARY_PATH": str(driver), "PYTHONPATH": str(tmp_path / "site")}
    subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | variables, check=True
    )

    on_card = m.load(tmp_path / "gpu").records
    on_cpu = m.experiment(out=tmp_path / "cpu", **SETTINGS).records
    assert [row["device"] for row in on_card] == ["cpu"] * 5 + ["gpu"] * 5
    assert [row["iterations"] for row in on_card] == [row["iterations"] for row in on_cpu]
