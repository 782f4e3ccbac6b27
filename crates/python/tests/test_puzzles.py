import copy
import pickle
from fractions import Fraction

import magic_dr as m
import numpy as np
import pandas as pd
import pytest

LO_SHU = [[4, 9, 2], [3, 5, 7], [8, 1, 6]]
SUDOKU = "1200001020000301"


@pytest.mark.parametrize(
    ("order", "keywords", "words"),
    [
        (7, {"seed": 3}, "--seed 3"),
        (70, {"count": 2}, "--count 2"),
        (4, {"values": range(-5, 11), "method": "dr"}, "--values -5..10 --method dr"),
        (5, {"kind": ["pandiagonal", "associative"]}, "--kind pandiagonal,associative"),
        (4, {"sum": 100}, "--sum 100"),
        (3, {"all": True}, "--all"),
    ],
)
def test_solve_gives_the_command_lines_answer(command, order, keywords, words):
    square = m.solve(order, **keywords)
    assert square.dtype == np.int64 and square.shape[-2:] == (order, order)
    assert square.ravel().tolist() == list(
        map(int, command("solve", order, *words.split()).stdout.split())
    )


def test_a_grid_may_have_many_forms(tmp_path):
    zeros = [[4, 0, 0], [0, 0, 7], [0, 0, 0]]
    array = np.array(zeros)
    (tmp_path / "p.csv").write_text("4,,\n,,7\n,,\n")
    forms = [
        zeros,
        array,
        array.ravel(),
        np.where(array, array, np.nan),
        np.ma.masked_equal(array, 0),
        np.asfortranarray(array, np.uint8),
        [[value or None for value in row] for row in zeros],
        np.matrix(zeros),
        np.ma.masked_array(np.where(array, array, 5), array == 0),
        list(np.ma.masked_array(np.where(array, array, 5.5), array == 0)),
        [[str(value or "?") for value in row] for row in zeros],
        pd.DataFrame(zeros, dtype="Int64").replace(0, pd.NA),
        str(zeros),
        tmp_path / "p.csv",
    ]
    for grid in forms:
        assert m.complete(grid).tolist() == LO_SHU
        assert m.count(grid) == 1


def test_an_array_has_no_labels():
    counting = [[0, 1, 2, 3], [1, 4, 9, 2], [2, 3, 5, 7], [3, 8, 1, 6]]
    assert not m.verify(counting)
    with pytest.warns(UserWarning, match="labels"):
        assert m.verify(",0,1,2\n0,4,9,2\n1,3,5,7\n2,8,1,6")


def test_fractions_are_exact():
    square = m.complete(
        [[1, None, 3], [None, Fraction(5, 2), None], [None, 1.5, None]], values="any"
    )
    assert square.unique and square[0, 1] == Fraction(7, 2)
    assert m.verify(square, values="any").sum == Fraction(15, 2)


def test_verify_lists_flaws_and_kinds():
    right, wrong = m.verify(LO_SHU), m.verify([[5, 7, 3], [1, 6, 8], [9, 2, 4]])
    assert right and right.sum == 15 and "associative" in right.kinds and right.flaws == []
    assert not wrong and wrong.flaws == ["the anti-diagonal sums to 18, not 15"]
    assert m.verify(m.solve(3, values=range(-4, 5)), sum=0)


def test_the_three_exceptions_have_the_command_lines_messages(command):
    with pytest.raises(m.Impossible) as impossible:
        m.solve(2)
    assert str(impossible.value) == command("solve", 2).stderr.strip()
    with pytest.raises(m.BadInput) as bad:
        m.solve(4, method="nonsense")
    assert str(bad.value) in command("solve", 4, "--method", "nonsense").stderr
    with pytest.raises(m.NotFound, match="does not prove"):
        m.solve(16, formulation="binary", time_limit=0.05)
    with pytest.raises(m.NotFound, match="only 8") as short:
        m.solve(3, count=9)
    assert len(short.value.partial) == 8
    with pytest.raises(m.NotFound, match="at least"):
        m.count(6, time_limit=0.05)


@pytest.mark.parametrize(
    "grid",
    [
        [],
        [[]],
        7,
        None,
        [[1, 2], [3]],
        [[1, "2 3"], [4, 5]],
        np.ones((2, 3)),
        [LO_SHU, LO_SHU],
        [[0.5]],
        {"a": 1},
        [[np.inf]],
    ],
)
def test_a_malformed_grid_is_bad_input(grid):
    for function in (m.complete, m.verify, m.sudoku):
        with pytest.raises(m.BadInput):
            function(grid)


@pytest.mark.parametrize("order", [-1, 0, 2.5, "--help", 10**30, None])
def test_a_malformed_order_is_bad_input(order):
    for function in (m.solve, m.Search):
        with pytest.raises(m.BadInput):
            function(order)


def test_count():
    assert [m.count(4, up_to_symmetry=True), m.count(np.int64(3)), m.count(2)] == [880, 8, 0]


def test_sudoku(command):
    expected = command("sudoku", "-", text=SUDOKU).stdout.strip()
    array = np.array(list(map(int, SUDOKU))).reshape(4, 4)
    for grid in (SUDOKU, array, array.tolist()):
        assert "".join(map(str, m.sudoku(grid).ravel())) == expected
    assert m.sudoku([SUDOKU] * 2).shape == m.sudoku(np.stack([array] * 2)).shape == (2, 4, 4)
    with pytest.raises(m.Impossible):
        m.sudoku("11" + "." * 14)


def test_a_square_is_a_table_in_a_notebook_and_otherwise_an_array():
    square = m.solve(4)
    assert square._repr_html_().count("<td") == 16 and square.method == "damped"
    assert type(square.sum()) is np.int64 and type(square + 1) is np.ndarray


@pytest.mark.parametrize("line", ["solve(16, formulation='binary')", "count(6)"])
def test_ctrl_c(interrupt, line):
    interrupt(line)


def test_a_matrix_is_verified():
    assert m.verify(np.matrix(LO_SHU)) and not m.verify(np.matrix(LO_SHU) + 1)


def test_numpy_values_are_keywords():
    assert m.solve(np.int8(3), all=np.False_, seed=np.uint64(2**63)).shape == (3, 3)
    assert m.solve(3, all=np.True_, up_to_symmetry=np.array(True)).shape == (1, 3, 3)
    assert m.solve(3, values=np.arange(2, 20, 2), sum=np.float32(30))[1, 1] == 10


@pytest.mark.parametrize("protocol", range(2, pickle.HIGHEST_PROTOCOL + 1))
def test_a_copy_of_a_square_keeps_its_attributes(protocol):
    square = m.complete([[7, None, 15], [None] * 3, [None, 9.5, None]], values="any")
    pickled = pickle.loads(pickle.dumps(square, protocol))
    for one in (pickled, copy.copy(square), copy.deepcopy(square)):
        assert (one.method, one.unique, one.remark) == ("free", True, square.remark)
        assert one.tolist() == square.tolist()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: m.complete([[40, 0, 0], [0] * 3, [0] * 3]), '`values="any"` allows'),
        (lambda: m.verify([[0.5]]), 'row 1, column 1: 0.5 is not a whole number .*`values="any"`'),
        (lambda: m.solve(3, all=True, values="any"), "^all=True needs fixed values"),
        (lambda: m.solve(3, time_limit=-1), "^time_limit: a time cannot be negative"),
        (lambda: m.solve(3, sum=16, values="1..9"), "^Impossible: sum asks"),
        (lambda: m.solve(3, kind="--all"), '^kind: unknown kind "--all"'),
        (lambda: m.verify([[None]]), "`complete` fills"),
        (lambda: m.sudoku(np.eye(4) * 5), "puzzle 1, row 1, column 1"),
    ],
)
def test_a_message_names_keywords(call, message):
    with pytest.raises((m.BadInput, m.Impossible), match=message):
        call()
