"""The loop in frequency, and its Ms when the model is wrong: the data of the robustness plots."""

import math
from dataclasses import dataclass

import numpy as np

from engine.loop.dynamics import dynamics_of, gains_for
from engine.loop.evaluate import evaluate
from engine.loop.kernels.costs import fill_costs
from engine.loop.kernels.frequency import crossovers
from engine.loop.kernels.layout import KD, KI, KP, LEAST_KR, MS
from engine.model.arrays import Complexes, Floats
from engine.model.errors import InputError
from engine.model.pid import Gains, Pid
from engine.model.process import Process
from engine.model.progress import Progress, silent
from engine.model.results import Evaluation

_POINTS = 400
_TURNS, _MOST_TURNS = 4, 40
"""Turns of the delay's spiral to draw. Beyond the first few, it is followed to a peak only."""

_CELLS = 150
"""The rough number of rows, and of columns, in an `ErrorMap`."""


@dataclass(frozen=True, eq=False)
class FrequencyResponse:
    """The open loop Cy P with the exact delay, over frequencies in radians per time unit."""

    frequency: Floats
    real: Floats
    imaginary: Floats
    gain: Floats
    phase: Floats
    """The phase in degrees, unwrapped from the integrators' lag."""
    sensitivity: Floats
    """The size of the sensitivity, |1/(1 + Cy P)|."""


@dataclass(frozen=True, eq=False)
class ErrorMap:
    """Ms over errors in the model; inf where the loop is unstable."""

    gains: Floats
    """Factors on the gain, a column each, evenly spaced in logarithm but for rounding."""
    delays: Floats
    """Times added to the dead time, a row each, evenly spaced."""
    ms: Floats


def frequency_response(plant: Process, pid: Pid) -> FrequencyResponse:
    """Return the open loop's response, stable or not, over the frequencies worth plotting."""
    shape, dynamics = plant.shape, dynamics_of(plant.shape)
    gains = Gains(*gains_for(plant, pid)[0, :LEAST_KR])

    def envelope(w: Floats) -> Complexes:
        return gains.frequency_response(w) * shape.frequency_response(w, delayed=False)

    coarse = np.geomspace(1e-8, 1e6, 141)
    size = abs(envelope(coarse))
    low = coarse[max(int(np.argmax(size < 30)) - 1, 0)]
    high = max(coarse[size > 0.03].max(initial=low) * 1.3, 100 * low)
    if shape.delay:
        high = min(max(high, min(4 / shape.delay, 30 * high)), max(1e3 / shape.delay, 100 * low))
    near = dynamics.resonances[:, :1] + dynamics.resonances[:, 1:] * np.linspace(-5, 5, 41)
    w = np.union1d(np.geomspace(low, high, _POINTS), near)
    turn = 2 * np.pi / max(shape.delay, 1 / high)
    if len(late := w[(w > _TURNS * turn) & (w <= high)]):
        size = abs(envelope(late))
        high = min(high, late[size >= min(size.max(), 1)][-1] + turn)
    w = np.union1d(w, turn * np.arange(0, min(high / turn, _MOST_TURNS), 1 / 48))
    w = w[(w >= low) & (w <= high)]
    rational = envelope(w)
    start = -np.pi / 2 * (1 + shape.integrating) - np.pi * (gains.ki < 0)
    phase = np.unwrap(np.append(start, np.angle(rational)))[1:] - w * shape.delay
    loop = abs(rational) * np.exp(1j * phase)
    return FrequencyResponse(
        frequency=w / plant.time_scale,
        real=loop.real,
        imaginary=loop.imag,
        gain=abs(loop),
        phase=np.degrees(phase),
        sensitivity=1 / abs(1 + loop),
    )


def ms_map(plant: Process, pid: Pid, gains: Floats, delays: Floats) -> Floats:
    """Return Ms with the plant's gain times each of `gains` (columns) and each dead time of
    `delays` (rows); inf where the loop is unstable."""
    dynamics, rows = dynamics_of(plant.shape), np.repeat(gains_for(plant, pid), len(gains), axis=0)
    rows[:, [KP, KI, KD]] *= np.asarray(gains)[:, None]
    costs = np.empty((len(delays), len(gains), 4))
    for delay, row in zip(np.asarray(delays) / plant.time_scale, costs, strict=True):
        slowness = dynamics.slowness - dynamics.delay + delay
        # With no Ms allowed nothing is simulated, so only the frequency analysis sees the delay.
        delayed = dynamics._replace(delay=float(delay), slowness=float(slowness))
        fill_costs(delayed, rows, row, 0.0, False)
    return costs[:, :, MS]


def phase_crossover(plant: Process, pid: Pid) -> float | None:
    """Return the frequency of a stable loop's gain margin, or None if it has none."""
    frequency, real, _ = crossovers(dynamics_of(plant.shape), gains_for(plant, pid))[1].T
    inside = (real < 0) & (real > -1)
    if not inside.any():
        return None
    return float(frequency[inside][real[inside].argmin()] / plant.time_scale)


def what_if(model: Evaluation, gain: float, delay: float, lags: float) -> Evaluation:
    """Evaluate the tuning with the plant's gain and lags times these, and `delay` added to L."""
    if delay < -model.plant.L:
        fact = f"The dead time is {model.plant.L:g}, so it cannot be {-delay:g} shorter."
        raise InputError("delay", fact)
    return evaluate(_varied(model.plant, gain, lags, delay), model.pid, scan=model.scan)


def error_map(model: Evaluation, lags: float = 1.0, progress: Progress = silent) -> ErrorMap:
    """Map a stable loop's Ms to a little beyond its margins, with the lags times `lags`."""
    margins, L = model.margins, model.plant.L
    assert margins is not None
    low = max(min(0.4, 0.7 * (margins.gain_down or 1)), 0.02)
    high = min(max(2.0, 1.3 * (margins.gain or 4)), 30)
    step = math.log(high / low) / _CELLS
    powers = np.arange(round(math.log(low) / step), round(math.log(high) / step) + 1)
    gains = np.array([float(f"{gain:.3g}") for gain in np.exp(step * powers)])

    longest = 1.25 * margins.delay
    shortest = min(L, 2 * longest)
    step = float(f"{(longest + shortest) / _CELLS:.0e}")
    counts = range(-int(shortest / step * (1 - 1e-9)), math.ceil(longest / step) + 1)
    delays = np.array([float(f"{count * step:.4g}") for count in counts])

    plant, rows = _varied(model.plant, 1, lags, 0), []
    for done, part in enumerate(np.array_split(L + model.scan / 2 + delays, 10)):
        progress(done / 10)
        rows.append(ms_map(plant, model.pid, gains, part))
    return ErrorMap(gains, delays, np.concatenate(rows))


def _varied(plant: Process, gain: float, lags: float, delay: float) -> Process:
    try:
        return plant.varied(gain, lags, plant.L + delay)
    except InputError as error:
        raise InputError(error.field, f"These errors go too far. {error.message}") from None
