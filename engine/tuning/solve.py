"""From a request to a tuning."""

import functools
from dataclasses import replace

import numpy as np

from engine.loop.evaluate import evaluate
from engine.model import Floats, Infeasible, Note, Pid, Request, Tuning, gravest_first
from engine.tuning import polish as solver
from engine.tuning.anchors import Anchors, anchors_for
from engine.tuning.database import current_database
from engine.tuning.goals import caps_of
from engine.tuning.interpolate import blend
from engine.tuning.notes import tuning_notes
from pareto_db.store import Database

_BACK_OFF = 0.998 ** np.arange(0, 1200) ** 1.15
"""Factors on the gain of a blend, tried in turn until Ms holds."""


def optimal_tuning(request: Request, *, polish: bool = True) -> Tuning:
    """Return the optimal tuning for a request, or raise `Infeasible` if none meets its limits."""
    anchors = anchors_for(request)
    database, notes = current_database() if request.controller == "pid" else (None, ())
    start_for = functools.partial(_start, database, anchors)
    start = start_for(request)
    point = solver.polish(anchors, request, start)
    if point is None:
        raise Infeasible(solver.nearest_limits(anchors, request, start_for))
    polished = polish or start is None
    if not polished and start is not None:
        point = start

    pid = anchors.problem.pid(point, request.loop_plant)
    if polished and (plain := solver.without_derivative(anchors, request, point)) is not None:
        pid = replace(anchors.problem, controller="pi").pid(plain, request.loop_plant)
    source = "optimized" if start is None else "database"
    return tuning_for(request, pid, source, polished, notes)


def tuning_for(
    request: Request, pid: Pid, source: str, polished: bool = True, notes: tuple[Note, ...] = ()
) -> Tuning:
    """Evaluate `pid` as the answer to `request`, whose Ms limit it must hold."""
    plant, anchors = request.loop_plant, anchors_for(request)
    evaluation = evaluate(request.tuned_plant, pid, scan=request.scan, noise=request.noise)
    costs = evaluation.costs
    if costs is None or costs.Ms > request.ms * (1 + 1e-8):
        raise RuntimeError(f"The solver's tuning fails its own check: {evaluation}")
    ranges = anchors.ranges(request.names)
    normalised = np.array([*costs.to_dict().values()]) / plant.cost_units
    degradation = _by_name(request, np.maximum(ranges.degradation(normalised).round(9), 0))
    units = plant.cost_units[ranges.columns]
    tuning = Tuning(
        request=request,
        evaluation=evaluation,
        costs=costs,
        best=_by_name(request, ranges.scale.best * units),
        worst=_by_name(request, ranges.scale.worst * units),
        degradation=degradation,
        main=min(degradation, key=degradation.__getitem__) if request.pick else request.main,
        source=source,
        polished=polished,
        notes=(*evaluation.notes, *notes),
    )
    return replace(tuning, notes=gravest_first([*tuning.notes, *tuning_notes(tuning)]))


def lowest_degradations(request: Request) -> dict[str, float]:
    """Return for each traded cost the lowest degradation that the other limits allow."""
    anchors = anchors_for(request)
    caps = {name: tuple(caps_of(request.binding, name).items()) for name in request.names}
    return {n: solver.lowest_reachable(anchors, request.names, n, caps[n]) for n in caps}


def _by_name(request: Request, values: Floats) -> dict[str, float]:
    return dict(zip(request.names, values.tolist(), strict=True))


def _start(database: Database | None, anchors: Anchors, request: Request) -> Floats | None:
    """Return the database's blend as a point, with its gain lowered until Ms holds."""
    row = blend(database, request, anchors.ranges(request.names)) if database else None
    if row is None:
        return None
    problem = anchors.problem
    for factors in _BACK_OFF.reshape(-1, 8):
        rows = np.column_stack([factors * row[0], np.tile(row[1:], (len(factors), 1))])
        points = problem.points(rows, ms_cut=problem.ms)
        if len(held := points[problem.within_limit(points)]):
            return np.asarray(held[0])
    return None
