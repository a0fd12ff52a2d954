"""The optimal tuning for a block as it is, rounded and judged again."""

import contextlib
from dataclasses import replace

import numpy as np

from engine.blocks.rounding import neighbours
from engine.blocks.sheet import Sheet, block_notes, rows_of
from engine.blocks.target import Target
from engine.loop.costs import costs_of_gains
from engine.loop.dynamics import gains_for
from engine.model.errors import Infeasible, InputError
from engine.model.forms import IdealPid, SeriesPid
from engine.model.notes import gravest_first, warning
from engine.model.pid import Pid
from engine.model.request import Request
from engine.model.results import Tuning
from engine.model.structure import FREE
from engine.tuning.database import current_database
from engine.tuning.problem import LONGEST_TI
from engine.tuning.solve import optimal_tuning, tuning_for

_REACHES = 12
_DIGIT_PRICE = 1e-4
"""The share of a cost that one more digit to type must save."""

_COARSE = 0.01
"""The share of a cost above which rounding has cost enough to mention."""


def for_block(request: Request, target: Target) -> Request:
    """Return the request restricted to the controllers that the block can be."""
    return replace(request, structure=target.structure(request.scan))


def fill_sheet(request: Request, target: Target) -> Sheet:
    """Find the best tuning that the block can take, and round it for the block's fields."""
    request = for_block(request, target)
    exact = optimal_tuning(request)
    values, own = _rounded(request, target, exact)
    tuning = tuning_for(request, own.standard(), exact.source)
    notes = [*tuning.notes, *(current_database()[1] if request.structure == FREE else ())]
    loss = max(tuning.costs[name] / exact.costs[name] - 1 for name in request.names)
    if loss > _COARSE:
        fact = f"The block's fields are coarse for this loop: rounding adds up to {loss:.1%} IAE."
        notes.append(warning("coarse-fields", fact, "block"))
    notes += (*target.notes(), *block_notes(target.block))
    tuning = replace(tuning, main=exact.main, notes=gravest_first(notes))
    free = exact if request.structure == FREE else _free_optimum(request)
    return Sheet(target, tuning, rows_of(target, values, own), free)


def _free_optimum(request: Request) -> Tuning:
    request = replace(request, structure=FREE)
    try:
        return optimal_tuning(request)
    except Infeasible as error:
        return optimal_tuning(replace(request, limits=request.limits | error.relax))


def _own_form(target: Target, pid: Pid) -> Pid:
    """Return a standard controller of the block's structure, in the block's own form."""
    block = target.block
    if block.form == "ideal":
        ideal = IdealPid.of(pid)
        return ideal if target.fixed_weight is None else replace(ideal, beta=target.fixed_weight)
    if block.form != "series" or not pid.Td:
        return pid
    # The filter's time is the same in every form, and so gives the series Td.
    gains, alpha = pid.gains(), block.alpha or pid.alpha
    Td = gains.tf / alpha
    Ti = pid.Ti - (1 - alpha) * Td
    return SeriesPid(gains.ki * Ti, Ti, Td, gains.kr / (gains.ki * Ti), alpha)


def _rounded(request: Request, target: Target, exact: Tuning) -> tuple[dict[str, float], Pid]:
    """Return the rounded values that hold every limit and add least to any cost in play."""
    plant, own = request.loop_plant, _own_form(target, exact.pid)
    longest = LONGEST_TI * plant.factors().span if plant.shape.integrating else np.inf
    before = np.array([*exact.costs.to_dict().values()])
    columns = [list(exact.costs.to_dict()).index(name) for name in request.names]
    for reach in range(_REACHES):
        options = []
        for values in neighbours(target, own, reach):
            with contextlib.suppress(InputError):
                pid = target.controller(values, plant.gain, request.scan)
                if abs(pid.standard().Kp) <= (request.max_kp or np.inf) and pid.Ti <= max(
                    longest, own.Ti
                ):
                    options.append((values, pid))
        if options:
            costs = costs_of_gains(plant, gains_for(plant, *(pid for _, pid in options)))
            added = np.where(
                costs[:, -1] <= request.ms, (costs / before)[:, columns].max(axis=1), np.inf
            )
            if np.isfinite(added).any():
                digits = [sum(len(repr(v)) for v in values.values()) for values, _ in options]
                return options[int(np.argmin(added + _DIGIT_PRICE * np.array(digits)))]
    raise InputError(
        "block",
        f"No values that the block {target.block.name} can take hold Ms {request.ms:g} on this "
        "plant. Check the time unit and the spans.",
    )
