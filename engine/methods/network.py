"""Step responses of up to four loops, whose controllers act on the error, with exact dead times."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.loop.discretise import damped_steps, state_space
from engine.methods.kernels.network import (
    AREA,
    FULL,
    GAUSS,
    SETTLED,
    TRAVEL,
    NetworkMatrices,
    run_network,
)
from engine.model import Floats, Process, Shape

Element = Process | Shape
"""One entry of the transfer matrix. A `Shape` stands for a process with a gain of 1."""

TOLERANCE = 1e-4
"""How far a signal may stray from a line over a cell, as a share of its peak."""

_ROUGH = 1e-2
_ROWS = (4096, 65536, 500_000)
_LEVELS_BELOW, _LEVELS_ABOVE = 14, 16
_SHORTEST_DELAY = 1e-9
"""A delay under this share of the longest time is simulated, but not resolved."""


class LinearController(NamedTuple):
    """A controller in state space: x' = A x + B e and u = C x + D e, where e is the error."""

    A: Floats
    B: Floats
    C: Floats
    D: float


def pi_controller(Kp: float, Ti: float) -> LinearController:
    """Return the controller Kp (1 + 1/(Ti s))."""
    return LinearController(np.zeros((1, 1)), np.array([1 / Ti]), np.array([Kp]), Kp)


@dataclass(frozen=True, eq=False)
class NetworkResponse:
    """A response from time 0, just after the steps. The times are unevenly spaced, closely enough
    for straight lines between them, and run on far beyond the visible response."""

    time: Floats
    y: Floats
    """The measurements, a row for each loop."""
    u: Floats
    """The controllers' outputs, without the loads."""
    IAE: Floats
    """The IAE of each loop; inf if the run did not settle."""
    TV: Floats
    """The total variation of each u, with its jump at time 0; inf if the run did not settle."""
    settled: bool
    """False if the loops diverge, keep an offset or ring for too long. It is no stability test."""


class Network:
    """Loops in which `controllers[j]` drives column j of `G` from the error of row j.

    None in `G` is an absent element.

    >>> from engine import Plant
    >>> loop = Network([[Plant(K=1, T=1, L=1)]], [pi_controller(0.847, 1.32)])
    >>> loop.run(loads=[1]).IAE.round(3)
    array([1.573])
    """

    def __init__(
        self, G: Sequence[Sequence[Element | None]], controllers: Sequence[LinearController]
    ) -> None:
        self.size = len(controllers)
        if len(G) != self.size or any(len(row) != self.size for row in G):
            raise ValueError("G must be square, with a row for each controller.")
        self._blocks = _prepare(G, controllers)

    def run(
        self,
        setpoints: Sequence[float] | Floats | None = None,
        loads: Sequence[float] | Floats | None = None,
        *,
        tolerance: float = TOLERANCE,
    ) -> NetworkResponse:
        """Step the setpoints, and the loads at the plant's inputs, by these sizes at time 0."""
        N = self.size
        r, d = (np.zeros(N) if v is None else np.array(v, float) for v in (setpoints, loads))
        if r.shape != (N,) or d.shape != (N,):
            raise ValueError("There must be one step for each loop.")
        figures = np.zeros((4, N))
        for allowed in (_ROUGH, tolerance):
            sizes = figures.copy()
            for rows in _ROWS:
                trace = np.empty((rows, 1 + 2 * N + 2 * len(self._blocks.delays)))
                count, outcome = run_network(self._blocks, r, d, allowed, sizes, figures, trace)
                if outcome != FULL:
                    break
            if outcome != SETTLED:
                figures[[AREA, TRAVEL]] = np.inf
                break
        signals = trace[:count, : 1 + 2 * N].T.copy()
        time, y, u = signals[0], signals[1 : 1 + N], signals[1 + N :]
        return NetworkResponse(time, y, u, figures[AREA], figures[TRAVEL], outcome == SETTLED)


def _prepare(
    G: Sequence[Sequence[Element | None]], controllers: Sequence[LinearController]
) -> NetworkMatrices:
    N = len(controllers)
    elements = [(i, j, g) for i, row in enumerate(G) for j, g in enumerate(row) if g is not None]
    shapes = [g if isinstance(g, Shape) else g.factors() for _, _, g in elements]
    longest = max(shape.span for shape in shapes)
    times = [abs(time) for shape in shapes for time in (*shape.lags, *shape.leads)]
    times += [max(shape.delay, _SHORTEST_DELAY * longest) for shape in shapes if shape.delay]
    times += [1 / rate for c in controllers if (rate := abs(c.A.diagonal()).max(initial=0))]
    finest = math.floor(math.log2(min(times))) - _LEVELS_BELOW
    levels = finest, math.ceil(math.log2(longest)) + _LEVELS_ABOVE
    widths = np.exp2(np.arange(*levels, dtype=np.float64))

    matrices = [_controller_steps(controller, widths) for controller in controllers]
    loop = np.tile(np.eye(2 * N), (len(widths), 1, 1))
    for i, j, g in elements:
        own, seen = _element_steps(g, levels)
        matrices.append(own)
        loop[:, 2 * i : 2 * i + 2, 2 * j : 2 * j + 2] += seen @ matrices[j][:, -2:, -2:]
    orders = np.array([matrix.shape[-1] - 2 for matrix in matrices], np.int64)
    steps = np.zeros((len(matrices), len(widths), orders.max() + 2, orders.max() + 2))
    for block, matrix in zip(steps, matrices, strict=True):
        block[:, : matrix.shape[1], : matrix.shape[2]] = matrix
    return NetworkMatrices(
        steps=steps,
        orders=orders,
        rows=np.array([i for i, _, _ in elements], np.int64),
        columns=np.array([j for _, j, _ in elements], np.int64),
        delays=np.array([shape.delay for shape in shapes], float),
        feedthrough=np.array([controller.D for controller in controllers], float),
        closures=np.asarray(np.linalg.inv(loop), float),
        widths=widths,
        earliest=4.0 * N * longest,
    )


def _controller_steps(controller: LinearController, widths: Floats) -> Floats:
    steps = damped_steps(controller.A, controller.B, controller.C, widths)[:, :-1]
    steps[:, -2:, -2:] += controller.D * np.eye(2)
    return steps


@functools.lru_cache(maxsize=64)
def _element_steps(element: Element, levels: tuple[int, int]) -> tuple[Floats, Floats]:
    """Return an element's step matrices, and what its input adds to y within the same cell."""
    widths = np.exp2(np.arange(*levels, dtype=np.float64))
    if isinstance(element, Shape):
        shape, gain, delay = element, 1.0, element.delay / widths
    else:
        shape, gain, delay = element.shape, element.gain_scale, element.L / widths
        widths = widths / element.time_scale
    A, B, C = state_space(shape)
    steps = damped_steps(A, B, gain * C, widths)[:, :-1]
    # The kernel's curve from 0, shifted by the delay and projected on the cell.
    late = np.minimum(delay, 1)[:, None]
    sides, weights = np.transpose(GAUSS)
    x = late + (1 - late) * sides
    own = x - 2 * late
    bend = (1.5 * own**2 - 0.5 + 1.5 * own - 2.5 * own**3) / 2
    curve = np.stack([1 - bend, own + bend], axis=-1)
    projection = np.stack([np.ones_like(x), 3 * x], axis=1) * weights * (1 - late)[:, None] / 2
    return steps, projection @ curve @ steps[:, -2:, -2:]
