"""The dominance filter."""

import moocore
import numpy as np

from engine.model.arrays import Floats, Ints


def undominated(costs: Floats) -> Ints:
    """Return the rows that no other row equals or beats in every column; of equal rows, one.

    >>> undominated(np.array([[1.0, 3], [2, 2], [2, 3], [1, 3]])).tolist()
    [0, 1]
    """
    return np.flatnonzero(moocore.is_nondominated(costs)) if len(costs) else np.empty(0, np.int64)


def distinct(points: Floats, spacing: float) -> Ints:
    """Return the rows that differ from every earlier kept row by `spacing` in some column."""
    close = np.ones((len(points), len(points)), bool)
    for column in points.T:
        close &= abs(column[:, None] - column) < spacing
    kept = np.ones(len(points), bool)
    for row in np.flatnonzero(close.sum(axis=1) > 1):
        if kept[row]:
            kept[row + 1 :] &= ~close[row, row + 1 :]
    return np.flatnonzero(kept)
