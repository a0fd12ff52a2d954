"""Level diagrams (Blasco and others, 2008): each objective against one norm of them all."""

import numpy as np

from engine.model.arrays import Floats

NORMS = {"1": 1.0, "2": 2.0, "infinity": np.inf}


def norm_levels(degradation: Floats, norm: str) -> Floats:
    """Return the norm of each row of degradations, which is its height in a level diagram.

    >>> norm_levels(np.array([[0.3, 0.4], [1, 0]]), "2").tolist()
    [0.5, 1.0]
    """
    return np.asarray(np.linalg.norm(degradation, NORMS[norm], axis=-1))
