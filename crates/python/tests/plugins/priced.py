"""In iteration k, `growing` calls a set k times, and `flat` calls it once."""

import magic_dr
import numpy as np

ONE, ZERO = np.ones(2), np.zeros(2)


@magic_dr.problem("toy")
def toy(order):
    return magic_dr.Problem([lambda x: x], shape=2, tolerance=1e-8, error=lambda x: abs(x[0]))


@magic_dr.method("growing")
def growing(
    sets, x
):  # half of the starts are solved at iteration 4, after 1+2+3+4 = 10 calls; the rest never
    k = 0
    while True:
        yield ZERO if x[0] < 0.5 and k == 4 else ONE
        k += 1
        for _ in range(k):
            sets[0](x)


@magic_dr.method("flat")
def flat(sets, x):  # always solved after 100 calls
    for _ in range(100):
        yield ONE
        sets[0](x)
    yield ZERO
