import csv
import errno
from pathlib import Path

import magic_dr as m
import numpy as np
import pandas as pd
import pytest


def test_every_row_replays_and_goes_into_pandas(tmp_path):
    methods = ["dr", "reduced", "exchange", "relaxed-0.5"]
    results = m.experiment(range(3, 5), tmp_path, starts=4, methods=methods, max_iterations=30_000)
    frame = pd.DataFrame(results.records)
    with open(tmp_path / "records.csv") as file:
        assert list(frame.columns) == next(csv.reader(file))
    assert len(frame) == 56 and {"solved", "trapped"} <= set(frame.status)
    for row in frame.itertuples():
        search = m.Search(row.order, row.formulation, row.method, row.start_seed)
        status = search.advance(30_000).replace("running", "iteration-limit")
        assert (status, search.iterations) == (row.status, row.iterations)
        assert np.array_equal(search.square, row.square)
    assert results._repr_html_().count("<table") == len(methods)


def test_it_resumes_what_the_command_began(tmp_path, command):
    printed = command("--orders", 3, "--starts", 3, "--out", tmp_path).stdout
    before = m.load(tmp_path)
    assert str(before) == printed
    after = m.experiment(orders=3, starts=5, out=tmp_path)
    assert {row["seconds"] for row in before.records} < {row["seconds"] for row in after.records}
    with pytest.raises(m.BadInput, match="trap"):
        m.experiment(orders=3, out=tmp_path, trap_detection=False)


def test_a_folder_of_the_first_release_opens():
    folder = Path(__file__).parents[2] / "runner/tests/fixtures/format-1"
    assert len(m.load(folder).records) == len((folder / "records.csv").read_text().splitlines()) - 1
    with pytest.raises(m.BadInput, match="missing"):
        m.load("missing")


def test_ctrl_c_saves_the_results(tmp_path, interrupt):
    interrupt(f"experiment([3, 9], {str(tmp_path)!r}, formulations='binary', starts=2)")
    rows = m.load(tmp_path).records
    assert [row["status"] for row in rows] == ["solved", "solved", "open", "open"]
    assert rows[2]["iterations"] > 0


def test_the_command_has_its_exit_codes(command):
    assert [command("solve", order).returncode for order in (3, 2, 0)] == [0, 1, 2]
    assert m.__version__ in command("--version").stdout


def test_rows_of_every_problem_replay(tmp_path):
    (tmp_path / "s.txt").write_text("1200001020000301\n1000000000000002\n")
    problems, out = ["sudoku", "queens"], tmp_path / "out"
    short = {"methods": ["dr", "tuned"], "starts": 2, "max_iterations": 500}
    results = m.experiment(5, out, problems=problems, instances=[tmp_path / "s.txt"], **short)
    assert {row["problem"] for row in results.records} == set(problems)
    for row in results.records:
        search = results.search(row)
        status = search.advance(500).replace("running", "iteration-limit")
        assert (status, search.iterations) == (row["status"], row["iterations"])
        assert np.array_equal(search.square, row["square"])
    with pytest.raises(m.BadInput):
        m.Search(0, clues=[[1]])


def test_the_comparison_comes_as_the_records_do(tmp_path):
    results = m.experiment(4, tmp_path, methods="dr,reduced", baseline="reduced", starts=30)
    for name in ("methods", "pairs", "curves"):
        ours, written = pd.DataFrame(getattr(results, name)), pd.read_csv(tmp_path / f"{name}.csv")
        assert list(ours.columns) == list(written.columns) and len(ours) == len(written) > 0
    assert {pair["baseline"] for pair in results.pairs} == {"reduced"}


def test_a_folder_with_submitted_shards_opens(tmp_path):
    m.experiment(3, tmp_path, starts=2)
    m.experiment(3, tmp_path / "shards/1-of-2", starts=4, shard="1/2")
    statuses = [row["status"] for row in m.load(tmp_path).records]
    assert (len(statuses), statuses.count("open")) == (8, 2)


def test_an_error_of_the_operating_system_is_an_os_error_too(tmp_path):
    (tmp_path / "file").write_text("")
    with pytest.raises(m.FileError, match="file") as caught:
        m.experiment(3, tmp_path / "file" / "out", starts=1)
    assert isinstance(caught.value, OSError) and isinstance(caught.value, m.BadInput)
    assert caught.value.errno == errno.ENOTDIR
    with pytest.raises(m.BadInput) as caught:
        m.experiment(3, tmp_path / "out", starts=-1)
    assert not isinstance(caught.value, OSError)
