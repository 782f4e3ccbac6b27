"""The nearest correlation matrix, from a fixed start."""

import magic_dr
import numpy as np


def semidefinite(x):
    values, vectors = np.linalg.eigh((x + x.T) / 2)
    return vectors * np.maximum(values, 0) @ vectors.T


def unit_diagonal(x):
    return x + np.diag(1 - np.diag(x))


@magic_dr.problem("nearest")
def nearest(order):
    given = np.random.default_rng(0).uniform(-1, 1, (order, order))
    given = unit_diagonal((given + given.T) / 2)
    return magic_dr.Problem(
        [semidefinite, unit_diagonal], shape=given.shape, start=lambda rng: given, tolerance=1e-8
    )


@magic_dr.method("dykstra", label="Dykstra")
def dykstra(sets, x):
    corrections = [0] * len(sets)
    while True:
        yield x
        for k, project in enumerate(sets):
            corrected = x + corrections[k]
            x = project(corrected)
            corrections[k] = corrected - x
