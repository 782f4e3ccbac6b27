"""Circulant D-optimal designs: Aragon Artacho, Campoy, Kotsireas, Tam (2018)."""

import magic_dr
import numpy as np

SUMS = {
    3: (1, 3),
    5: (3, 3),
    7: (1, 5),
    9: (3, 5),
    13: (5, 5),
    15: (3, 7),
    19: (5, 7),
    21: (1, 9),
    23: (3, 9),
}


def make(n):
    sums = np.array(SUMS[n], float)[:, None]
    target = np.full(n, 2.0)
    target[0] = 2 * n
    radius = np.sqrt(np.fft.rfft(target).real)

    def p_sum(x):
        return x + (sums - x.sum(1, keepdims=True)) / n

    def p_acf(x):
        f = np.fft.rfft(x)
        r = np.sqrt((f.real**2 + f.imag**2).sum(0))
        return np.fft.irfft(f * radius / np.maximum(r, 1e-300), n)

    def p_pm(x):
        return np.where(x >= 0, 1.0, -1.0)

    def verify(a):
        return bool(
            (np.abs(a) == 1).all()
            and (a.sum(1) == sums[:, 0]).all()
            and np.allclose((np.abs(np.fft.rfft(a)) ** 2).sum(0), radius**2)
        )

    return [p_sum, p_acf, p_pm], verify


@magic_dr.problem("dopt", label="D-optimal design")
def dopt(order):
    sets, verify = make(order)
    return magic_dr.Problem(
        sets, shape=(2, order), verify=verify, start=lambda rng: rng.uniform(-1, 1, (2, order))
    )
