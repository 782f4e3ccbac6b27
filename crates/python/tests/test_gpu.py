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
@pytest.mark.parametrize(
    ("built", "folder", "version"),
    [("libnvrtc.so.12", "cuda_nvrtc", "12.0"), ("13/libnvrtc.so.13", "cu13", "13.0")],
)
def test_nvrtc_from_pip_comes_before_a_toolkit(tmp_path, built, folder, version):
    driver = tmp_path / "driver"
    subprocess.run([BUILD, driver], check=True)
    package = tmp_path / "site/nvidia" / folder / "lib"
    package.mkdir(parents=True)
    (driver / built).rename(package / Path(built).name)
    next(driver.rglob("libnvrtc.so.*")).rename(driver / "libnvrtc.so")
    code = f"import magic_dr; magic_dr.experiment(out='gpu', gpu=True, **{SETTINGS})"
    variables = {"LD_LIBRARY_PATH": str(driver), "PYTHONPATH": str(tmp_path / "site")}
    variables["STAND_IN_DRIVER"] = "13"
    subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | variables, check=True
    )

    assert f'"nvrtc": "{version}"' in (tmp_path / "gpu/manifest.json").read_text()
    on_card = m.load(tmp_path / "gpu").records
    on_cpu = m.experiment(out=tmp_path / "cpu", **SETTINGS).records
    assert [row["device"] for row in on_card] == ["cpu"] * 5 + ["gpu"] * 5
    assert [row["iterations"] for row in on_card] == [row["iterations"] for row in on_cpu]
