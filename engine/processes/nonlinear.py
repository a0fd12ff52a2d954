"""The nonlinear example processes: a step test, a closed-loop run, and its linear prediction."""

import functools
import math
from dataclasses import replace

import numpy as np

from engine.model.arrays import Complexes, Floats
from engine.model.errors import InputError
from engine.model.numbers import finite, nonzero, within
from engine.model.pid import Pid
from engine.processes.catalogue import ExampleProcess, Quantity, example_named
from engine.processes.closed_loop import SimulatedProcess, close_loop, simulate
from engine.processes.conditions import ClosedLoopRun, Conditions
from engine.processes.kernels.equations import rates
from engine.processes.kernels.loop import SampledPid
from engine.processes.time_grid import TimeGrid
from engine.reading.trend import ColumnChoice, Trend

_AT_REST = 0.5
"""The wait before the step, as a share of the time after it."""
_NUDGE, _ROUNDING = 1e-6, 1e-12


def bump(name: str, size: float | None = None) -> Trend:
    """Simulate an open-loop step test: a spell at rest, then the output moves by `size`.

    >>> trend = bump("van-de-vusse", 5)
    >>> float(trend.input[0]), float(trend.input[-1]), trend.time_unit
    (60.0, 65.0, 'min')
    """
    example = example_named(name)
    size = example.bump_size if size is None else nonzero(size, "size")
    _check_step(example.output, size, "size")
    interval = example.sample_time
    per_row = math.ceil(interval / example.longest_step)
    steps = per_row * round(example.bump_duration / interval)
    grid = TimeGrid(interval / per_row, steps, per_row, steps + 1)
    manual = _conditions(example, 0, size, interval, 0)
    y = simulate(_simulated(example), SampledPid(), manual, grid, np.zeros(1))[0]
    waiting = round(_AT_REST * example.bump_duration / interval)
    y = np.append(np.zeros(waiting), y[::per_row])
    rows = np.arange(len(y), dtype=float)
    return Trend(
        time=rows * interval,
        input=example.output.rest + size * (rows >= waiting),
        output=example.pv.rest + y,
        setpoint=None,
        time_unit=example.time_unit,
        start="0",
        choice=ColumnChoice("Time", "OP", "PV"),
        notes=(),
    )


def bump_csv(name: str, size: float | None = None) -> str:
    """Return the step test as the text of a trend file."""
    trend = bump(name, size)
    time = f"Time [{trend.time_unit}]" if trend.time_unit else "Time"
    rows = np.column_stack([trend.time, trend.input, trend.output]).tolist()
    return "\n".join([f"{time},OP,PV", *(",".join(f"{x:.10g}" for x in row) for row in rows), ""])


def run_process(
    name: str,
    pid: Pid,
    *,
    setpoint_step: float = 0,
    load_step: float = 0,
    duration: float,
    scan: float = 0,
    noise: float = 0,
) -> ClosedLoopRun:
    """Run `pid` on the process from rest, with steps at time 0. All values are absolute.

    The output is limited to its range, with anti-windup. `load_step` is in the load's own unit.

    >>> pid = Pid(Kp=4.44, Ti=0.86, Td=0.22, beta=0.73)
    >>> round(run_process("van-de-vusse", pid, setpoint_step=1, duration=20).IAE, 2)
    0.83
    """
    example = example_named(name)
    conditions = _conditions(example, setpoint_step, finite(load_step, "load_step"), scan, noise)
    return run_under(example, pid, conditions, duration)


def run_under(
    example: ExampleProcess, pid: Pid, conditions: Conditions, duration: float
) -> ClosedLoopRun:
    """Run `pid` on the process from rest, under any limits within the output's range."""
    output = example.output
    within(conditions.output_low, "output_low", output.low, output.rest)
    within(conditions.output_high, "output_high", output.rest, output.high)
    load = _check_step(example.load, conditions.load_step, "load_step")
    process = replace(_simulated(example), load=load)
    conditions = replace(conditions, load_step=0, output_start=output.rest)
    return close_loop(process, pid, conditions, duration, example.pv.rest)


def _conditions(
    example: ExampleProcess, setpoint_step: float, load_step: float, scan: float, noise: float
) -> Conditions:
    output = example.output
    return Conditions(
        setpoint_step, load_step, output.rest, output.low, output.high, None, True, scan, noise
    )


def _check_step(quantity: Quantity, step: float, field: str) -> float:
    """Return the value after the step, or refuse a step that leaves the range."""
    low, high = quantity.low - quantity.rest, quantity.high - quantity.rest
    if not low - _ROUNDING <= step <= high + _ROUNDING:
        raise InputError(
            field,
            f"{field} must be from {low:g} to {high:g}, to keep the {quantity.name.lower()} "
            f"between {quantity.low:g} and {quantity.high:g}; got {step:g}.",
        )
    return quantity.rest + step


@functools.cache
def _simulated(example: ExampleProcess) -> SimulatedProcess:
    state, n = np.array(example.state), len(example.state)

    def rate_at(nudge: Floats) -> Floats:
        rate = np.empty(n)
        output = example.output.rest + nudge[n]
        rates(example.kind, state + nudge[:n], output, example.load.rest, rate)
        return rate

    slopes = np.array([rate_at(d) - rate_at(-d) for d in _NUDGE * np.eye(n + 1)]).T / (2 * _NUDGE)

    def response(w: Floats) -> Complexes:
        matrices = 1j * w[:, None, None] * np.eye(n) - slopes[:, :n]
        return np.asarray(np.linalg.solve(matrices, slopes[None, :, n:])[:, -1, 0], dtype=complex)

    return SimulatedProcess(
        example.kind, state, response, example.longest_step, load=example.load.rest
    )
