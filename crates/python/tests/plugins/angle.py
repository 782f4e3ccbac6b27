"""Two subspaces with a given Friedrichs angle (Aragon Artacho and Campoy 2019, optimal rates)."""

import magic_dr
import numpy as np


@magic_dr.problem("angle", random=True)
def angle(order, rng, theta=0.1):
    Q = np.linalg.qr(rng.normal(size=(order, order)))[0]
    k = 5
    th = np.concatenate([[theta], rng.uniform(theta, np.pi / 2, k - 1)])
    W = Q[:, :3]
    U = np.hstack([W, Q[:, 3 : 3 + k]])
    V = np.hstack([W, Q[:, 3 : 3 + k] * np.cos(th) + Q[:, 3 + k : 3 + 2 * k] * np.sin(th)])
    x0 = rng.normal(size=order)
    x0 *= 10 / np.linalg.norm(x0)
    sol = W @ (W.T @ x0)
    return magic_dr.Problem(
        [lambda x: U @ (U.T @ x), lambda x: V @ (V.T @ x)],
        shape=order,
        start=lambda g: x0,
        tolerance=1e-8,
        error=lambda x: np.linalg.norm(x - sol),
    )


@magic_dr.method("aamr")
def aamr(sets, q, beta=0.7, alpha=0.9):
    A, B = sets
    x = np.zeros_like(q)
    while True:
        a = A(x + q)
        yield a
        y = 2 * beta * (a - q) - x
        x = (1 - alpha) * x + alpha * (2 * beta * (B(y + q) - q) - y)
