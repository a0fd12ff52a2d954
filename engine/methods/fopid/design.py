"""From a plant to a fractional PID, with its rivals and its poles and zeros."""

import contextlib
from collections.abc import Sequence

import numpy as np

from engine.methods.fopid.controller import oustaloup, whole_controller
from engine.methods.fopid.frequency import EDGE, peak_sensitivity
from engine.methods.fopid.front import find_front
from engine.methods.fopid.notes import design_notes
from engine.methods.fopid.ordinary import nash_pid
from engine.methods.fopid.results import FopidDesign, FopidEvaluation, FopidFront
from engine.methods.fopid.rules import OPTIMISE_INSTEAD, RuleMs, check_request, rule
from engine.methods.fopid.simulate import evaluate_fopid
from engine.model.errors import InputError
from engine.model.notes import gravest_first
from engine.model.process import PlantLike, Process, check_plant
from engine.model.request import MS_DEFAULT, MS_MAX, MS_MIN
from engine.pareto.spmode import Progress

_FRONTS: dict[tuple[Process, RuleMs, int], FopidFront] = {}
_KEPT_FRONTS = 16


def design(
    plant: PlantLike,
    ms: RuleMs = MS_DEFAULT,
    *,
    optimize: bool = False,
    scan: float = 0.0,
    seed: int = 0,
    near: Sequence[float] = (),
    progress: Progress | None = None,
) -> FopidDesign:
    """Design a fractional PID: by the rule, or with `optimize` as the Nash pick of a front.

    An `ms` of None lets the method choose from 1.4 to 2. With a degradation for each cost in
    `near`, the pick is the point of the front that is nearest to them.

    >>> from engine import Plant
    >>> found = design(Plant(K=1, T=1, L=2.5), 1.4)
    >>> round(found.answer.fopid.mu, 3), round(found.answer.figures["Ms"], 3)
    (0.995, 1.404)
    """
    plant = check_plant(plant)
    check_request(plant, ms, optimize=optimize, scan=scan)
    plant = plant.for_tuning("pid", scan) if optimize else plant
    seen, ruling, front, chosen = plant.scanned(scan), None, None, None
    with contextlib.suppress(InputError):  # if the rule is needed, that has been checked
        ruling = rule(seen, ms)
    tunings = {"fopid": evaluate_fopid(seen, ruling.fopid) if ruling else None}
    if optimize:
        front = _front(seen, ms, tunings["fopid"], seed, progress)
        chosen = front.nash
        if len(near) == front.degradation.shape[1]:
            chosen = int(np.linalg.norm(front.degradation - near, axis=1).argmin())
        tunings = {
            "fopid": evaluate_fopid(seen, front.fopid(chosen)),
            "pid": None,
            "rule": tunings["fopid"],
        }
    if (answer := tunings["fopid"]) is None:
        raise InputError(
            "den",
            "The rule's tuning is unstable on this plant, which is too far from first order.",
            OPTIMISE_INSTEAD,
        )
    K, T = seen.gain, seen.time_scale
    if pid := nash_pid(seen.shape, min(max(answer.figures["Ms"], MS_MIN), MS_MAX)):
        tunings["pid"] = evaluate_fopid(seen, pid.scaled(K, T), exact=True)

    controller = whole_controller(answer.fopid, answer.crossover)
    controller_ms = min(peak_sensitivity(seen.shape, lambda w: K * controller.at(w / T)), EDGE)
    stable = {name: each for name, each in tunings.items() if each}
    notes = design_notes(seen, ms, stable, ruling, controller_ms, optimized=optimize, scan=scan)
    return FopidDesign(
        plant=plant,
        ms=ms,
        scan=scan,
        tunings=stable,
        ruling=ruling,
        front=front,
        chosen=chosen,
        power=oustaloup(answer.fopid.mu, answer.crossover),
        controller=controller,
        controller_ms=controller_ms,
        notes=gravest_first([*plant.notes, *notes]),
    )


def _front(
    plant: Process, ms: RuleMs, ruled: FopidEvaluation | None, seed: int, progress: Progress | None
) -> FopidFront:
    """Find the plant's front and cache it, so that choosing another of its points is quick."""
    key = plant, ms, seed
    if (front := _FRONTS.get(key)) is None:
        front = find_front(plant, ms, ruled, seed=seed, progress=progress)
        if len(_FRONTS) >= _KEPT_FRONTS:
            del _FRONTS[next(iter(_FRONTS))]
        _FRONTS[key] = front
    return front
