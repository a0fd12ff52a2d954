"""The front of the input disturbance's IAE against the total variation of the output.

The variation is read from a fine trace, which the jitted solver does not make. So SciPy's SLSQP
solves these few problems, each from the answer to the last.
"""

import functools

import numpy as np

from engine.loop.curves import total_variation
from engine.loop.response import signals_of
from engine.model import FREE, Floats, Front, Pid, Process, Progress, Request, silent
from engine.pareto.dominance import undominated
from engine.pareto.slsqp import slsqp
from engine.tuning.anchors import anchors_for
from engine.tuning.kernels.probe import BETA, COSTS

_CAPS = 1 + np.geomspace(0.005, 15, 26)
"""The caps on Jdi at which the variation is minimised, as multiples of its best."""

_MONOTONE = 1.001
"""An output that never turns back travels 1, and nothing travels less."""


def travel_of(plant: Process, pid: Pid) -> float:
    """Return the total variation of a stable loop's output after a unit input disturbance."""
    return total_variation(signals_of(plant, pid).output["Jdi"])


def travel_front(request: Request, progress: Progress = silent) -> Front:
    """Find the front from Jdi's anchor to where the output hardly turns back."""
    anchors, plant = anchors_for(request), request.loop_plant
    problem, anchor = anchors.problem, anchors.points[0]
    count = 3 if request.controller == "pid" else 2
    seen: dict[bytes, Floats] = {}

    def evaluated(x: Floats) -> Floats:
        """Return the solver's point for these variables, followed by its total variation."""
        if x.tobytes() not in seen:
            point = problem.points(np.exp([[*x, 0.0]])[:, :BETA], ms_cut=3 * request.ms)[0]
            travel = np.inf
            if np.isfinite(point).all():
                travel = travel_of(plant, problem.pid(point, plant))
            seen[x.tobytes()] = np.append(point, travel)
        return seen[x.tobytes()]

    def travel_and_room(limits: Floats, x: Floats) -> Floats:
        """Return the variation, and the room under the limits on Jdi and Ms, in logarithms."""
        logs = np.log(np.minimum(evaluated(x)[[COSTS, -2, -1]], 1e6))
        return np.append(logs[2], limits - logs[:2])

    chosen = [evaluated(anchor[:count])]
    for done, cap in enumerate(_CAPS * anchor[COSTS]):
        progress(done / len(_CAPS))
        limits, start = np.log([cap, request.ms]) - 1e-5, chosen[-1][:count]
        values = functools.partial(travel_and_room, limits)
        slsqp(values, start, start - 1, start + 1, eps=1e-3, ftol=1e-5, maxiter=20)
        met = (row for row in seen.values() if row[COSTS] <= cap and row[-2] <= request.ms)
        chosen.append(min(met, key=lambda row: row[-1], default=chosen[-1]))
        if chosen[-1][-1] < _MONOTONE:
            break

    rows = np.array(chosen)
    rows = rows[undominated(rows[:, [COSTS, -1]])]
    pids = np.array([[*problem.pid(row[:-1], plant).to_dict().values()] for row in rows])
    return Front(
        plant=request.tuned_plant,
        ms=request.ms,
        controller=request.controller,
        names=("Jdi", "TV"),
        method="epsilon-constraint",
        source="optimized",
        pids=pids[:, :COSTS],
        costs=rows[:, COSTS:-1] * plant.cost_units,
        notes=plant.notes,
        extra=({} if request.structure == FREE else {"alpha": pids[:, COSTS]})
        | {"TV": rows[:, -1]},
    )
