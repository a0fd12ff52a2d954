"""Closing the loop around a process: choosing the time step, running it, and judging it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.loop.curves import total_variation
from engine.model.arrays import Complexes, Floats, Ints
from engine.model.errors import InputError
from engine.model.notes import Note, gravest_first, info, warning
from engine.model.numbers import positive
from engine.model.pid import Gains, Pid, check_pid
from engine.processes.conditions import ClosedLoopRun, Conditions
from engine.processes.kernels.loop import SampledPid, Wiring, step_through

_SEED = 1
_BUCKETS = 500
_LAST_PART, _SETTLED = 0.1, 0.05
_ROUNDING = 1e-9
"""An error under this share of the resting measurement is not worth a note."""
MOST_STEPS = 4_000_000
NOISE_DRAWS = 1000
"""The number of values that the noise takes in a run with no scan time."""

_FEWEST_STEPS, _CHEAP_STEPS = 4000, 50_000
_RADIANS_PER_STEP = ((1.0, 0.02), (0.3, 0.2))
"""Pairs of a loop gain and how far the fastest wave with that gain may turn in a step."""
_FINEST_OF_DELAY, _FINEST_OF_SCAN = 1 / 400, 1 / 8
_WAVES = np.geomspace(1, 10 * MOST_STEPS, 160)


class TimeGrid(NamedTuple):
    h: float
    steps: int
    """The number of steps of length `h` that reach the end; the last may overshoot it."""
    steps_per_scan: int
    steps_per_noise: int


def _loop_step(
    response: Callable[[Floats], Complexes], delay: float, gains: Gains, duration: float
) -> float:
    """Return the longest step that follows the closed loop, given the process's `response`."""
    w = _WAVES / duration
    with np.errstate(all="ignore"):
        size = abs(response(w) * gains.frequency_response(w))
    h = min(turn / w[size >= gain].max(initial=w[0]) for gain, turn in _RADIANS_PER_STEP)
    h = min(h, max(h / 4, duration / _CHEAP_STEPS))  # finer where cheap, for the output's corners
    # A loop that is much faster than its dead time is unstable, and swings at the delay's pace.
    return max(float(h), _FINEST_OF_DELAY * delay)


def _time_grid(duration: float, scan: float, for_process: float, for_loop: float) -> TimeGrid:
    """Choose steps that fit the scan, and are no longer than the process and the loop allow."""
    h = min(duration / _FEWEST_STEPS, for_process, max(for_loop, _FINEST_OF_SCAN * scan))
    _check_length(duration, h, "duration", "Shorten it, or check the tuning and the time unit.")
    if not scan:
        steps_per_noise = math.ceil(duration / h / NOISE_DRAWS - 1e-9)
        steps = steps_per_noise * NOISE_DRAWS
        return TimeGrid(duration / steps, steps, 1, steps_per_noise)
    scan = min(scan, 2 * duration)  # any longer one is also the only scan
    steps_per_scan = math.ceil(scan / h)
    h = scan / steps_per_scan
    _check_length(duration, h, "scan", "Shorten it, or use a longer scan; 0 is continuous control.")
    return TimeGrid(h, math.ceil(duration / h - 1e-9), steps_per_scan, steps_per_scan)


def _check_length(duration: float, h: float, field: str, remedy: str) -> None:
    if duration > MOST_STEPS * h:
        fact = f"A duration of {duration:g} needs more than {MOST_STEPS:,} steps of {h:.3g}."
        raise InputError(field, fact, remedy)


@dataclass(frozen=True, eq=False)
class SimulatedProcess:
    """A linear or nonlinear process at rest, as the time-stepping loop takes it."""

    kind: int
    state: Floats
    response: Callable[[Floats], Complexes]
    """The frequency response, which only sets the time step."""
    longest_step: float
    matrix: Callable[[float], Floats] = lambda h: np.zeros((0, 0))
    """A linear plant's step matrix, for a step of this length."""
    delay: float = 0.0
    load: float = 0.0
    """A nonlinear process's own load, from time 0 on."""


def close_loop(
    process: SimulatedProcess, pid: Pid, conditions: Conditions, duration: float, rest: float
) -> ClosedLoopRun:
    """Run `pid` on `process`, whose measurement rests at `rest`."""
    pid, duration = check_pid(pid), positive(duration, "duration")
    for_loop = _loop_step(process.response, process.delay, pid.gains(), duration)
    grid = _time_grid(duration, conditions.scan, process.longest_step, for_loop)
    noise = np.zeros(grid.steps // grid.steps_per_noise + 1)
    if conditions.noise:
        noise = np.random.default_rng(_SEED).normal(0, conditions.noise, len(noise))
    y, u, limited = simulate(process, _sampled_pid(pid, conditions, grid), conditions, grid, noise)

    last = duration / grid.h - (grid.steps - 1)  # the share of the last step that is in the run
    y[-1] = y[-2] + last * (y[-1] - y[-2])
    if conditions.scan:
        u[-1] = u[-2]  # a scan at the very end acts after the run
    error = abs(conditions.setpoint_step - y)
    area = error[:-1].sum() - (error[0] + error[-2]) / 2 + last * (error[-2] + error[-1]) / 2
    saturated = limited / grid.steps
    if conditions.noise:
        y += np.repeat(noise, min(grid.steps_per_noise, len(y)))[: len(y)]
    kept = _points_to_draw(grid, y, u)
    time = np.append(0.0, kept * grid.h)
    time[-1] = duration
    output = conditions.output_start + np.append(0.0, u[kept])
    notes = _run_notes(conditions, grid, error - _ROUNDING * abs(rest), u, saturated)
    return ClosedLoopRun(
        time=time,
        setpoint=rest + np.append(0.0, np.full(len(kept), conditions.setpoint_step)),
        measurement=rest + np.append(0.0, y[kept]),
        output=output.clip(conditions.output_low, conditions.output_high),
        IAE=float(area * grid.h),
        TV=total_variation(u),
        saturated=saturated,
        notes=gravest_first(notes),
    )


def simulate(
    process: SimulatedProcess,
    law: SampledPid,
    conditions: Conditions,
    grid: TimeGrid,
    noise: Floats,
) -> tuple[Floats, Floats, int]:
    """Return the measurement and the output at each step, and the steps spent at a limit."""
    # Holding a continuous controller's output for a step would delay it by half of one.
    late = min(process.delay / grid.h, grid.steps + 1) - (0.0 if conditions.scan else 0.5)
    whole = max(math.floor(late), 0)
    wiring = Wiring(
        kind=process.kind,
        h=grid.h,
        whole_delay=whole,
        part_delay=late - whole,
        first_share=1.0 if conditions.scan else 0.5,
        push=conditions.load_step,
        output_start=conditions.output_start,
        load=process.load,
    )
    work = np.tile(process.state, (4, 1))
    y, u = np.empty((2, grid.steps + 1))
    matrix = process.matrix(grid.h)
    return y, u, step_through(law, wiring, matrix, work, noise, grid.steps_per_noise, y, u)


def _sampled_pid(pid: Pid, conditions: Conditions, grid: TimeGrid) -> SampledPid:
    kp, ki, kd, tf, kr = pid.gains()
    scan = grid.h * grid.steps_per_scan
    # A scanned derivative is a backward difference, as in a control system. A continuous one is
    # exact for a measurement that is straight over each step.
    filtered = scan / (tf + scan) if conditions.scan or not tf else -math.expm1(-scan / tf)
    return SampledPid(
        kick=kr * conditions.setpoint_step,
        kp=kp,
        integral=ki * scan / 2,
        derivative=kd * filtered / scan,
        decay=1 - filtered,
        tracking=-math.expm1(-scan / pid.Ti) if conditions.anti_windup else 0.0,
        low=conditions.output_low - conditions.output_start,
        high=conditions.output_high - conditions.output_start,
        most_change=(conditions.rate_limit or math.inf) * (conditions.scan or scan),
        setpoint=conditions.setpoint_step,
        steps_per_scan=grid.steps_per_scan,
    )


def _points_to_draw(grid: TimeGrid, *curves: Floats) -> Ints:
    """Choose the points to keep: the ends, and each curve's extremes in each short stretch."""
    count = len(curves[0])
    width = math.ceil(count / _BUCKETS)
    starts = np.arange(0, count - width + 1, width)
    whole = len(starts) * width
    kept = [starts, starts + width - 1, np.array([count - 1])]
    for curve in curves:
        rows, tail = curve[:whole].reshape(-1, width), curve[whole - 1 :]
        kept += [starts + rows.argmin(axis=1), starts + rows.argmax(axis=1)]
        kept.append(whole - 1 + np.array([tail.argmin(), tail.argmax()]))
    chosen = np.zeros(count, dtype=bool)
    chosen[np.concatenate(kept)] = True
    scan = grid.steps_per_scan
    if scan > 1 and count <= 2 * _BUCKETS * scan:  # few enough scans to draw each as a stair
        chosen[::scan] = chosen[scan - 1 :: scan] = True
    return np.flatnonzero(chosen)


def _run_notes(
    conditions: Conditions, grid: TimeGrid, error: Floats, u: Floats, saturated: float
) -> Iterator[Note]:
    end = slice(-math.ceil(_LAST_PART * len(u)), None)
    stepped = abs(conditions.setpoint_step) or max(float(error.max()), 0.0)
    if error[end].max() > _SETTLED * stepped + 3 * conditions.noise:
        stuck = [
            limit
            for limit in (conditions.output_low, conditions.output_high)
            if (u[end] == limit - conditions.output_start).all()
        ]
        if stuck:
            fact = (
                f"The output ends at its limit of {stuck[0]:g}, with the measurement away from the "
                "setpoint. The step may be too large, or Kp may have the wrong sign."
            )
            yield warning("ends-at-limit", fact)
        else:
            fact = (
                "The loop has not settled by the end of the run, so a longer run has a larger "
                "IAE. If it swings without dying down, it is unstable."
            )
            yield warning("run-not-settled", fact, "duration")
    if saturated:
        share = f"{100 * saturated:.3g} %" if saturated >= 0.001 else "under 0.1 %"
        yield info("output-limited", f"A limit held the output back for {share} of the time.")
    if conditions.noise and not conditions.scan:
        every = grid.h * grid.steps_per_noise
        fact = f"With no scan time, the noise takes a new value every {every:.3g}."
        remedy = "The output's travel depends on that, so set $scan to the real scan time."
        yield warning("noise-without-scan", fact, "scan", remedy)
