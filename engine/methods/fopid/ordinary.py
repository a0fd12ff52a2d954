"""The main tuner's PIDs for a normalised plant, as fractional ones with mu = 1.

A PID that acts on the error answers a setpoint step as it does an output disturbance. So the main
tuner's Jdo is Jsp here, its Jdi is Jld, and its filter is the same.
"""

from engine.methods.fopid.controller import Fopid
from engine.model.arrays import Floats
from engine.model.shape import Shape
from engine.tuning.anchors import find_anchors
from engine.tuning.polish import optimum
from engine.tuning.problem import Problem

_COSTS = ("Jdi", "Jdo")


def nash_pid(shape: Shape, ms: float) -> Fopid | None:
    """Return the Nash pick between the two IAEs, or None if no PID holds `ms`."""
    anchors = find_anchors(Problem(shape, ms, "pid"))
    if anchors is None:
        return None
    point = optimum(anchors, anchors.ranges(_COSTS).pick("nash"))
    return _as_fopid(anchors.problem, point)


def best_pids(shape: Shape, ms: float) -> list[Fopid]:
    """Return the best PID for each step, and the local optima that come near them."""
    anchors = find_anchors(Problem(shape, ms, "pid"))
    return [_as_fopid(anchors.problem, point) for point in anchors.optima] if anchors else []


def _as_fopid(problem: Problem, point: Floats) -> Fopid:
    Kp, Ti, Td, _ = problem.pids(point[None])[0].tolist()
    return Fopid(Kp, Ti, max(Td, 1e-9 * Ti), 1.0)
