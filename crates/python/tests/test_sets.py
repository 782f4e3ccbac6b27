import pickle

import magic_dr as m
import numpy as np
import pytest

LINE = m.Sums([[0, 1]], 3)


@pytest.mark.parametrize(
    "method", ["dr", "relaxed-0.5", "reduced", "cyclic", "r-sets-3", "alternating"]
)
def test_every_method_meets_convex_sets(method):
    sets = [LINE, lambda x: np.maximum(x, 0), m.Fixed({0: 2})]
    assert m.iterate(sets, [[-5, 9]], method, tolerance=1e-12) == pytest.approx(np.array([[2, 1]]))


def test_a_function_is_as_good_as_a_built_in_set():
    cells, start = np.arange(9).reshape(3, 3), np.random.default_rng(0).random((3, 3))
    sets = [m.Sums(cells, 15), m.Sums(cells.T, 15), m.Permutations([range(9)], range(1, 10))]
    wrapped = [lambda x, one=one: one(x) for one in sets]
    ours, theirs = (m.iterate(these, start, max_iterations=30) for these in (sets, wrapped))
    assert np.array_equal(ours, theirs) and not np.array_equal(ours, start)


def test_the_stop_test():
    shadow, iterations = m.iterate([LINE], [0, 0], stop=lambda x: x.sum() == 3, full_output=True)
    assert (shadow.tolist(), iterations) == ([1.5, 1.5], 1)
    with pytest.raises(m.NotFound, match="7 iterations") as short:
        m.iterate([LINE], [0, 0], stop=lambda x: False, max_iterations=7)
    assert short.value.partial.shape == (2,)


@pytest.mark.parametrize("method", ["dr", "reduced", "cyclic"])
@pytest.mark.parametrize(
    ("project", "error", "message"),
    [
        (lambda x: 1 / 0, ZeroDivisionError, "division"),
        (lambda x: x[:1], m.BadInput, r"sets\[0\] returned has the shape \(1,\)"),
        (lambda x: x * np.nan, m.BadInput, "NaN"),
        (lambda x: None, m.BadInput, "real numbers"),
        (lambda x: x * 1j, m.BadInput, "real numbers"),
        (m.Fixed({2: 0}), m.BadInput, "index 2"),
        ("text", m.BadInput, "neither"),
    ],
)
def test_a_faulty_set_raises(method, project, error, message):
    with pytest.raises(error, match=message):
        m.iterate([project, LINE], [0, 0], method, max_iterations=1)


@pytest.mark.parametrize(
    "make",
    [
        lambda: m.Sums([[0, 1], [1]], 1),
        lambda: m.Sums([[-1]], 1),
        lambda: m.Sums([[0]], np.nan),
        lambda: m.Permutations([[0, 1]], [1]),
        lambda: m.iterate([], [0]),
        lambda: m.iterate([LINE], [0, 0], "damped"),
    ],
)
def test_malformed_arguments(make):
    with pytest.raises(m.BadInput):
        make()


@pytest.mark.parametrize("one", ["Sums([[0]], 1)", "lambda x: x"])
def test_ctrl_c(interrupt, one):
    interrupt(f"iterate([{one}], [0], max_iterations=10**15)")


@pytest.mark.parametrize("one", [LINE, m.Fixed({1: 2}), m.Permutations([[0, 1]], iter([7, 8]))])
def test_a_set_pickles(one):
    copy = pickle.loads(pickle.dumps(one))
    assert type(copy) is type(one) and copy([9, 1]).tolist() == one([9, 1]).tolist() != [9, 1]


def test_a_mask_is_never_dropped():
    masked = np.ma.masked_array([1.0, 2.0], [False, True])
    for call in (
        lambda: m.iterate([LINE], masked),
        lambda: m.iterate([LINE], [masked]),
        lambda: m.iterate([lambda x: masked], [0, 0]),
        lambda: LINE(masked),
    ):
        with pytest.raises(m.BadInput, match="masked"):
            call()
    assert LINE(np.ma.masked_array([1.0, 2.0])).tolist() == [1, 2]


def test_an_array_that_is_not_aligned_is_copied():
    odd = np.frombuffer(bytearray(17), np.float64, offset=1)
    odd[:] = [1, 4]
    assert not odd.flags.aligned and LINE(odd).tolist() == [0, 3]
    assert m.iterate([lambda x: odd], odd, "alternating", max_iterations=1).tolist() == [1, 4]
    with pytest.raises((TypeError, ValueError), match="align"):
        LINE._native.project(odd)
