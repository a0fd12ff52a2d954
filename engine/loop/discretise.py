"""A process in state space, and its step matrices for the simulators. No numba is imported.

Over a cell, a signal is its mean plus its slope times a coordinate that runs from -1 to 1. A step
matrix takes (state, input mean, input slope) to (next state, output mean, output slope, output at
the cell's end).
"""

import math

import numpy as np

from engine.model import Floats, Shape


def state_space(shape: Shape) -> tuple[Floats, Floats, Floats]:
    """Return the matrices A, B and C of the process without its delay.

    The lags form a chain, the shortest first, which stays well conditioned at any order. The
    leads are derivatives of the chain's end.
    """
    n = len(shape.lags) + shape.integrating
    # Column 0 is the input and column i + 1 the state i, so a section is fed by the column before.
    flow, i = np.zeros((n, n + 1)), 0
    for lag in reversed(shape.lags):
        rate = 1 / abs(lag)
        if lag.imag == 0:
            flow[i, i : i + 2] = rate, -rate
            i += 1
        elif lag.imag > 0:  # with its conjugate: the scaled velocity, then the position
            flow[i, i : i + 3] = rate, -2 * lag.real * rate**2, -rate
            flow[i + 1, i + 1] = rate
            i += 2
    if shape.integrating:
        flow[i, i] = 1
    A, C = flow[:, 1:], np.zeros(n)
    for coefficient in shape.polynomials()[0]:
        C = C @ A + coefficient * np.eye(n)[-1]
    return A, flow[:, 0], C


def held_step(A: Floats, B: Floats, width: float) -> Floats:
    """Return the matrix that moves (state, input) on by `width` while the input is held."""
    return exponential(np.vstack([np.column_stack([A, B]), np.zeros(len(B) + 1)]) * width)


def exact_steps(A: Floats, B: Floats, C: Floats, widths: Floats) -> Floats:
    """Return step matrices that are exact for an input that is linear over the cell."""
    n = len(B)
    # Time is in cell widths. Beside the state run the input, its slope, and the output's first
    # and second integrals.
    level, slope, once, twice = range(n, n + 4)
    flow = np.zeros((len(widths), n + 4, n + 4))
    flow[:, :n, :n] = widths[:, None, None] * A
    flow[:, :n, level] = widths[:, None] * B
    flow[:, level, slope] = 2
    flow[:, once, :n] = C
    flow[:, twice, once] = 1
    end = exponential(flow)[:, :, : n + 2]
    end[:, :, slope] -= end[:, :, level]  # the input starts at its mean less its slope
    return _stack(end[:, :n], end[:, once], 3 * end[:, once] - 6 * end[:, twice], C)


def damped_steps(A: Floats, B: Floats, C: Floats, widths: Floats) -> Floats:
    """Return step matrices by the discontinuous Galerkin method, Radau IIA of order 3.

    Cells wider than the delay close the loop within a step. There the exact matrices would leave
    the fast modes that have died ringing in the rounding error; these damp them.
    """
    n = len(B)
    hA, hB = widths[:, None, None] * A, widths[:, None] * B
    one = np.broadcast_to(np.eye(n), hA.shape)
    left = np.block([[one - hA, one], [-3 * one, 3 * one - hA]])
    right = np.zeros((len(widths), 2 * n, n + 2))
    right[:, :n, :n], right[:, n:, :n] = one, -3 * one
    right[:, :n, n], right[:, n:, n + 1] = hB, hB
    solved = np.linalg.solve(left, right)
    mean, slope = solved[:, :n], solved[:, n:]
    return _stack(mean + slope, C @ mean, C @ slope, C)


def _stack(state: Floats, mean: Floats, slope: Floats, C: Floats) -> Floats:
    return np.concatenate([state, np.stack([mean, slope, C @ state], axis=1)], axis=1)


def exponential(matrices: Floats) -> Floats:
    """Return the exponential of each matrix, by scaling and squaring.

    It squares exp - 1, which keeps a slow lag exact beside one a million times faster. SciPy's
    `expm` also wakes the BLAS threads, which stalls it for a tenth of a second on a busy machine.
    """
    halvings = max(0, math.ceil(math.log2(8 * abs(matrices).sum(axis=-1).max())))
    small, one = matrices / 2.0**halvings, np.eye(matrices.shape[-1])
    change = np.zeros_like(small)
    for order in range(11, 0, -1):
        change = small @ (one + change) / order
    for _ in range(halvings):
        change = 2 * change + change @ change
    return one + change
