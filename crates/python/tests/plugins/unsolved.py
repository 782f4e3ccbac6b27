"""A share of these problems has no solution. On the others, `slow` needs twice the work."""

import magic_dr
import numpy as np

ONE, ZERO = np.ones(3), np.zeros(3)


@magic_dr.problem("toy", random=True)
def toy(order, rng, bad=0.3):
    t = 0 if rng.random() < bad else int(rng.integers(20, 60))
    return magic_dr.Problem(
        [lambda x: x],
        shape=3,
        tolerance=1e-8,
        start=lambda r: np.array([1.0, t, 0]),
        error=lambda x: abs(x[0]),
    )


def run(sets, x, t, calls=1, give_up=None):
    k = 0
    while True:
        yield ZERO if t and k >= t else ONE
        if not t and k == give_up:
            return  # notices that there is no solution
        for _ in range(calls):
            sets[0](x)
        k += 1


@magic_dr.method("quick")
def quick(sets, x, calls=1):
    yield from run(sets, x, x[1], calls)


@magic_dr.method("slow")
def slow(sets, x, times=2, give_up=50):
    yield from run(sets, x, times * x[1], 1, give_up)
