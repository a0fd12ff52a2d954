"""The nonlinear example processes: a step test and a closed-loop run."""

import functools
import math
from dataclasses import replace

import numpy as np

from engine.model import Complexes, Floats, InputError, Pid, nonzero, within
from engine.processes.catalogue import ExampleProcess, Quantity
from engine.processes.closed_loop import SimulatedProcess, TimeGrid, close_loop, simulate
from engine.processes.conditions import ClosedLoopRun, Conditions
from engine.processes.kernels.equations import rates
from engine.processes.kernels.loop import SampledPid

_AT_REST = 0.5
"""The wait before the step, as a share of the time after it."""
_NUDGE, _ROUNDING = 1e-6, 1e-12


def step_test(example: ExampleProcess, size: float | None = None) -> Floats:
    """Return rows (time, output, measurement): a spell at rest, then the output moves by `size`."""
    size = example.bump_size if size is None else nonzero(size, "size")
    _check_step(example.output, size, "size")
    interval = example.sample_time
    per_row = math.ceil(interval / example.longest_step)
    steps = per_row * round(example.bump_duration / interval)
    grid = TimeGrid(interval / per_row, steps, per_row, steps + 1)
    manual = example.conditions(0, size, interval)
    y = simulate(_simulated(example), SampledPid(), manual, grid, np.zeros(1))[0]
    waiting = round(_AT_REST * example.bump_duration / interval)
    y = np.append(np.zeros(waiting), y[::per_row])
    rows = np.arange(len(y), dtype=float)
    output = example.output.rest + size * (rows >= waiting)
    return np.column_stack([rows * interval, output, example.pv.rest + y])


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
