"""Phase retrieval from noisy moduli. The sets do not meet."""

import magic_dr
import numpy as np


@magic_dr.problem("noisy")
def noisy(order, noise=0.05):
    rng = np.random.default_rng(0)
    support = np.zeros((2 * order, 2 * order), bool)
    support[:order, :order] = np.tri(order, dtype=bool)
    moduli = np.abs(np.fft.fft2(support * rng.random(support.shape), norm="ortho"))
    moduli = np.abs(moduli + noise * moduli.std() * rng.normal(size=moduli.shape))

    def onto_support(x):
        return np.maximum(x, 0) * support

    def onto_moduli(x):
        return np.fft.ifft2(moduli * np.exp(1j * np.angle(np.fft.fft2(x))), norm="ortho").real

    def error(x):
        return np.linalg.norm(
            np.abs(np.fft.fft2(onto_support(x), norm="ortho")) - moduli
        ) / np.linalg.norm(moduli)

    return magic_dr.Problem(
        [onto_support, onto_moduli], shape=support.shape, tolerance=1e-6, error=error
    )


@magic_dr.method("raar", label="RAAR")
def raar(sets, x, beta=0.9):
    first, second = sets
    while True:
        shadow = second(x)
        yield shadow
        x = beta * (x + first(2 * shadow - x) - shadow) + (1 - beta) * shadow
