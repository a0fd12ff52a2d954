"""Least squares on a few long columns.

The sums avoid BLAS and LAPACK, whose threads stall such problems on a busy machine.
"""

import math
from collections.abc import Sequence

import numpy as np

from engine.model import Floats

_DEPENDENT = 1e-9


def dot(left: Floats, right: Floats) -> float:
    return float(np.einsum("i,i", left, right))


def norm(values: Floats) -> float:
    return math.sqrt(dot(values, values))


def rms(values: Floats) -> float:
    return norm(values) / math.sqrt(len(values))


def factorise(columns: Sequence[Floats]) -> tuple[list[Floats], Floats]:
    """Return Q and R by modified Gram-Schmidt. A dependent column gets zeros in both."""
    basis: list[Floats] = []
    R = np.zeros((len(columns), len(columns)))
    for j, column in enumerate(columns):
        rest = column.copy()
        for i, unit in enumerate(basis):
            R[i, j] = dot(unit, rest)
            rest -= R[i, j] * unit
        size = norm(rest)
        R[j, j] = size if size > _DEPENDENT * math.hypot(*R[:j, j]) else 0.0
        rest *= 1 / size if R[j, j] else 0.0
        basis.append(rest)
    return basis, R


def regress(values: Floats, columns: Sequence[Floats]) -> tuple[Floats, Floats]:
    """Regress `values` on the columns and a constant. Return their weights and the residual."""
    basis, R = factorise([column - column.mean() for column in columns])
    residual, weights = values - values.mean(), np.zeros(len(columns))
    for i, unit in enumerate(basis):
        weights[i] = dot(unit, residual)
        residual -= weights[i] * unit
    for i in reversed(range(len(columns))):
        known = dot(R[i, i + 1 :], weights[i + 1 :])
        weights[i] = (weights[i] - known) / R[i, i] if R[i, i] else 0.0
    return weights, residual
