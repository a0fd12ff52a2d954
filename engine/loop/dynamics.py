"""Preparing a plant and a controller for the kernels."""

import functools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.loop.discretise import damped_steps, exact_steps, state_space
from engine.loop.kernels.layout import GAINS, KD, KI, KP, KR, LEAST_KR, MOST_KR, TF, Dynamics
from engine.loop.kernels.simulate import COARSEST_BASE, FINEST_BASE
from engine.model.arrays import Floats
from engine.model.gains import parallel_gains
from engine.model.pid import Pid
from engine.model.process import Process
from engine.model.shape import Shape
from engine.model.structure import FREE, ControllerStructure
from engine.model.transfer import RESONANT

_SHORTEST_DELAY = 1e-10
"""The simulator steps by the delay, so it takes a shorter one, or none, as this share of T."""

_NEGLIGIBLE_LAG = 1e-7
"""A lag under this share of both T and L is dropped: it changes no figure."""

_LEVELS_BELOW_DELAY = 18
_LONGEST_CELL = 2.0**36
_FIRST_CELL = 0.125
"""Grading goes on until the first cell of a 16-cell delay is at most this share of T."""


@functools.lru_cache(maxsize=64)
def dynamics_of(shape: Shape) -> Dynamics:
    """Return a normalised process, prepared for the kernels."""
    delay = max(shape.delay, _SHORTEST_DELAY)
    negligible = 0 if shape.leads else _NEGLIGIBLE_LAG * min(delay, 1)
    shape = replace(shape, lags=tuple(lag for lag in shape.lags if abs(lag) > negligible))
    above = math.ceil(math.log2(_LONGEST_CELL / delay))
    widths = delay * 2.0 ** np.arange(-_LEVELS_BELOW_DELAY, above)
    states = state_space(shape)
    narrow, wide = widths[:_LEVELS_BELOW_DELAY], widths[_LEVELS_BELOW_DELAY:]
    steps = np.concatenate([exact_steps(*states, narrow), damped_steps(*states, wide)])

    times = np.array([*shape.lags, *shape.leads], complex)
    roots = 1 / times[(times.imag > 0) & (abs(times.real) < RESONANT * abs(times))]
    resonances = np.column_stack([abs(roots.imag), abs(roots.real) + 1e-4 * abs(roots)])
    holds, base = np.zeros(len(widths)), COARSEST_BASE
    for widest, lasts in _own_transients(shape):
        holds = np.maximum(holds, lasts * (2 * widths > widest))
        base = max(base, min(math.ceil(math.log2(delay / widest)), FINEST_BASE))
    quickest = _quickest_response(shape)
    num, den = shape.polynomials()
    return Dynamics(
        num=num,
        den=den,
        delay=shape.delay,
        slowness=float(abs(times).sum() + shape.delay),
        fastest=float((1 / abs(times)).max(initial=1)),
        falling=_falling(shape, resonances[:, 0]),
        resonances=resonances,
        steps=np.ascontiguousarray(steps),
        widths=widths,
        delay_level=_LEVELS_BELOW_DELAY,
        grading=min(max(0, math.ceil(math.log2(delay / 16 / _FIRST_CELL / quickest))), 10),
        base=base,
        holds=holds,
    )


def _own_transients(shape: Shape) -> Iterator[tuple[float, float]]:
    """Yield the widest cell, and for how long, for each mode that the plant's input hides."""
    if len(shape.lags) > 2:  # a high order starts so smoothly that cells would merge too soon
        spread = math.hypot(*map(abs, shape.lags))
        yield max(0.03 * spread, shape.delay / 64), 5 * shape.span
    for lag in shape.lags:
        damping = lag.real / abs(lag)
        if damping < RESONANT:
            yield 0.2 * damping ** (1 / 3) * abs(lag), 3 * shape.delay + 8 * abs(lag) / damping


def _quickest_response(shape: Shape) -> float:
    """Return the time in which much of the response arrives. A lead lets a shorter lag show."""
    first = len(shape.leads) - shape.integrating
    return abs(shape.lags[first]) if first >= 0 else 1.0


def _falling(shape: Shape, resonances: Floats) -> float:
    """Return a frequency above which the plant's gain only falls."""
    if not (shape.leads or len(resonances)):
        return 0.0
    sizes = np.abs([*shape.lags, *shape.leads])
    w = np.union1d(np.geomspace(0.01 / sizes.max(), 100 / sizes.min(), 1500), resonances)
    gain = abs(shape.frequency_response(w, delayed=False))
    return 1.1 * float(w[1:][np.diff(gain) > 0].max(initial=0))


def gains_of(pids: Floats, structure: ControllerStructure = FREE) -> Floats:
    """Return rows of gains for normalised rows (Kp, Ti, Td, beta); see `parallel_gains`."""
    Kp, Ti, Td, beta = pids.T
    gains = np.empty((len(pids), GAINS))
    gains[:, KP], gains[:, TF] = Kp, structure.alpha * Td + structure.filter_time
    own, gains[:, KI], gains[:, KD] = parallel_gains(structure.series, Kp, Ti, Td, gains[:, TF])
    least, most = structure.weights
    gains[:, KR], gains[:, LEAST_KR], gains[:, MOST_KR] = own * beta, own * least, own * most
    return gains


def gains_for(plant: Process, *pids: Pid) -> Floats:
    """Return a normalised row of gains for each controller, of any form, on `plant`."""
    gains, K, T = np.zeros((len(pids), GAINS)), plant.gain_scale, plant.time_scale
    gains[:, :LEAST_KR] = np.multiply([pid.gains() for pid in pids], [K, K * T, K / T, 1 / T, K])
    return gains
