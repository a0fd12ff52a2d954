"""The responses to a step in each setpoint, and in all together."""

from collections.abc import Sequence

import numpy as np

from engine.loop.curves import step_figures
from engine.methods.multiloop.matrix import Matrix
from engine.methods.multiloop.results import LoopFigures, MultiloopTuning, SetpointStep
from engine.methods.network import Network, pi_controller
from engine.model import Floats, Progress, silent


def steps_of(
    matrix: Matrix,
    loops: MultiloopTuning,
    weights: Sequence[float] = (),
    progress: Progress = silent,
) -> tuple[SetpointStep, ...]:
    """Return N + 1 responses, or none if the loops are unstable. `weights` are the betas."""
    if not loops.stable:
        return ()
    network = Network(matrix.G, list(map(pi_controller, loops.Kp, loops.Ti)))
    count = len(matrix)
    steps: list[SetpointStep] = []
    for setpoints in np.vstack([np.eye(count), np.ones(count)]):
        progress(len(steps) / (count + 1))
        # A weight under 1 takes a step off the output, as a load at the plant's input would.
        kick = np.array(loops.Kp) * setpoints
        loads = (np.array(weights or 1.0) - 1) * kick
        run = network.run(setpoints, loads)
        travel = run.TV - abs(kick) + abs(kick + loads)
        rows = zip(run.y, setpoints.tolist(), run.IAE.tolist(), travel.tolist(), strict=True)
        figures = tuple(_figures(run.time, *row) for row in rows) if run.settled else None
        u = run.u + loads[:, None]
        steps.append(SetpointStep(tuple(setpoints.tolist()), run.time, run.y, u, figures))
    return tuple(steps)


def _figures(time: Floats, y: Floats, setpoint: float, IAE: float, TV: float) -> LoopFigures:
    if not y.any():
        return LoopFigures(IAE, TV, None, 0.0, None, 0.0)
    step = step_figures(time, setpoint - y, np.zeros(1), load=not setpoint)
    if not setpoint:
        return LoopFigures(IAE, TV, None, step.settling_time, None, step.peak_error)
    rise = _first_time_at(time, y, 0.9) - _first_time_at(time, y, 0.1)
    return LoopFigures(IAE, TV, rise, step.settling_time, step.overshoot, None)


def _first_time_at(time: Floats, y: Floats, level: float) -> float:
    after = int(np.argmax(y >= level))
    return float(np.interp(level, y[after - 1 : after + 1], time[after - 1 : after + 1]))
