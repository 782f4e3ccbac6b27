"""With side=10 the default start lies in both sets. With side=0.1 it does not."""

import magic_dr
import numpy as np


@magic_dr.problem("roomy", random=True)
def roomy(order, rng, side=10.0):
    cap = order * side * rng.uniform(0.5, 0.6)
    sets = [lambda x: np.clip(x, 0, side), lambda x: x - max(0, x.sum() - cap) / order]
    return magic_dr.Problem(sets, shape=order, tolerance=1e-8)
