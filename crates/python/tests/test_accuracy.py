"""Each compiled set against its definition, on large, tiny and badly scaled input."""

import itertools
from fractions import Fraction

import magic_dr as m
import numpy as np
import pytest

EPSILON = np.finfo(float).eps
SCALES = [1e-300, 1e-20, 1, 1e20, 1e300]
MARGINS = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]]


@pytest.mark.parametrize("scale", SCALES)
def test_a_nearly_dependent_equation_counts(scale):
    matrix = np.array([[1, 1, 0], [1, 1, 1e-7]]) * scale
    for gap, wanted in [(3e-7, 3), (0.003, 30_000)]:
        projected = m.Affine(matrix, np.array([3, 3 + gap]) * scale)([0, 0, 0])
        assert projected == pytest.approx([1.5, 1.5, wanted], rel=1e-7, abs=1e-4)


@pytest.mark.parametrize(
    ("matrix", "totals"),
    [
        (MARGINS, [200_000, 300_000, 250_000, 250_001]),
        (MARGINS, [2 * 10**11, 3 * 10**11, 10**11, 4 * 10**11 + 1]),
        ([[1, 1], [2, 2]], [1e-20, 3e-20]),
        ([[1, 0], [0, 1], [0, 1]], [1e12, 1, 2]),
        ([[1, 1], [0, 0]], [1, 1e-8]),
    ],
)
def test_a_contradiction_is_named(matrix, totals):
    with pytest.raises(m.BadInput, match="contradict each other"):
        m.Affine(matrix, totals)


def test_a_gap_of_single_precision_is_named_with_its_size():
    totals = [np.float32(0.1), np.float32(0.9), 0.1, 0.9]
    with pytest.raises(m.BadInput, match=r"by 1\.1e-8.*single precision"):
        m.Affine(MARGINS, totals)


def test_a_fourier_row_of_rounding_noise_is_left_out_with_a_warning():
    waves = np.exp(-2j * np.pi * np.outer([1, 8], np.arange(16)) / 16)
    matrix = np.vstack([waves.real, waves.imag])
    solution = np.random.default_rng(0).normal(size=16)
    with pytest.warns(UserWarning, match="row 3 as rounding noise.*multiply it"):
        project = m.Affine(matrix, matrix @ solution)
    assert project(solution) == pytest.approx(solution, abs=1e-14)


def test_the_complement_of_a_subspace_and_a_tall_matrix():
    rng = np.random.default_rng(3)
    basis = np.linalg.qr(rng.normal(size=(6, 5)))[0]
    point = rng.normal(size=6)
    projected = m.Affine(np.eye(6) - basis @ basis.T, np.zeros(6))(point)
    assert projected == pytest.approx(basis @ basis.T @ point, abs=1e-13)
    tall = np.polynomial.chebyshev.chebvander(np.linspace(-1, 1, 200), 5)
    assert m.Affine(tall, tall @ point)(np.zeros(6)) == pytest.approx(point, abs=1e-13)


@pytest.mark.parametrize("condition", [1, 1e3, 1e6, 1e9])
def test_affine_is_as_accurate_as_its_condition_allows(condition):
    rng = np.random.default_rng(1)
    for _ in range(100):
        size = rng.integers(3, 40)
        rank = rng.integers(2, size)
        rows = rank + rng.integers(0, 9)
        left = np.linalg.qr(rng.normal(size=(rows, rank)))[0]
        right = np.linalg.qr(rng.normal(size=(size, rank)))[0]
        matrix = left * np.geomspace(1, 1 / condition, rank) @ right.T
        matrix *= 10.0 ** (25 * rng.integers(-4, 4, (rows, 1)))
        solution, point = rng.normal(size=(2, size))
        wanted = point + right @ (right.T @ (solution - point))
        error = np.abs(m.Affine(matrix, matrix @ solution)(point) - wanted).max()
        assert error < 1e5 * condition * EPSILON


def arrays(rows, is_member):
    return [x for x in itertools.product([0, 1], repeat=rows) if is_member(np.array(x))]


VALUES = [-3, -1, 1, 3]
DISCRETE = {
    "OneHot": (m.OneHot([range(4)]), arrays(4, lambda x: x.sum() == 1)),
    "AtMostOne": (m.AtMostOne([range(4)]), arrays(4, lambda x: x.sum() <= 1)),
    "Floors": (m.Floors(3, [2, 1]), arrays(6, lambda x: [x[::2].sum(), x[1::2].sum()] == [2, 1])),
    "Pillars": (m.Pillars(1, 4), arrays(4, lambda x: x[0] and (np.diff(x) <= 0).all())),
    "Permutations": (m.Permutations([range(4)], VALUES), list(itertools.permutations(VALUES))),
    "Pairs": (m.Pairs(VALUES), [x for x in itertools.permutations(VALUES) if x[0] == -x[3]]),
}


@pytest.mark.parametrize("name", DISCRETE)
def test_a_discrete_set_gives_a_nearest_point_up_to_the_rounding_of_the_largest_entry(name):
    project, members = DISCRETE[name]
    rng = np.random.default_rng(2)
    for scale in [*SCALES, None] * 20:
        size = len(members[0])
        point = rng.normal(size=size) * (scale or rng.choice(SCALES, size))

        def distance(member, point=point):
            return sum((Fraction(x) - int(y)) ** 2 for x, y in zip(point, member, strict=True))

        projected = tuple(project(point))
        excess = distance(projected) - min(map(distance, members))
        assert projected in members and excess <= 20 * EPSILON * np.abs(point).max()


@pytest.mark.parametrize("scale", SCALES)
def test_sums_and_fixed_entries_at_every_scale(scale):
    point = np.array([1, 2, 6]) * scale
    assert m.Sums([range(3)], 3 * scale)(point) / scale == pytest.approx([-1, 0, 4], abs=1e-14)
    assert list(m.Fixed({0: 7 * scale})(point)) == [7 * scale, *point[1:]]


def test_numbers_that_would_overflow_are_refused():
    for project in m.Sums([[0, 1]], 0), m.Affine([[1, 1]], [0]), m.Pairs([1, 2]), m.Pillars(1, 2):
        with pytest.raises(m.BadInput, match="too large"):
            project([1.7e308, 1.7e308])
    with pytest.raises(m.BadInput, match="too large"):
        m.Pairs([-1e19, 1e19])
    with pytest.raises(m.BadInput, match="symmetric"):
        m.Pairs([0, 1, 2**60, 2**60])
