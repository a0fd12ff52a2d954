"""From a plant to a fractional PID, with its rivals and its poles and zeros."""

import contextlib
from collections.abc import Sequence

import numpy as np

from engine.loop.frequency import EDGE, ms_on
from engine.methods.fopid.controller import oustaloup, whole_controller
from engine.methods.fopid.front import find_front
from engine.methods.fopid.notes import design_notes
from engine.methods.fopid.ordinary import nash_pid
from engine.methods.fopid.results import FopidDesign
from engine.methods.fopid.rules import OPTIMISE_INSTEAD, RuleMs, rule
from engine.methods.fopid.simulate import evaluate_fopid
from engine.model.errors import InputError
from engine.model.notes import gravest_first
from engine.model.process import Process
from engine.model.progress import Progress, cached_search, silent
from engine.model.request import MS_DEFAULT, MS_MAX, MS_MIN


def design(
    plant: Process,
    ms: RuleMs = MS_DEFAULT,
    *,
    optimize: bool = False,
    scan: float = 0.0,
    seed: int = 0,
    near: Sequence[float] = (),
    progress: Progress = silent,
) -> FopidDesign:
    """Design a fractional PID: by the rule, or with `optimize` as the Nash pick of a front.

    The request must have passed `check_request`. With a degradation for each cost in `near`, the
    pick is the point of the front that is nearest to them.
    """
    plant = plant.for_tuning("pid", scan) if optimize else plant
    seen, ruling, front, chosen = plant.scanned(scan), None, None, None
    with contextlib.suppress(InputError):  # if the rule is needed, that has been checked
        ruling = rule(seen, ms)
    ruled = evaluate_fopid(seen, ruling.fopid) if ruling else None
    tunings = {"fopid": ruled}
    if optimize:
        front = cached_search((seen, ms, seed), lambda: find_front(seen, ms, ruled, seed, progress))
        chosen = front.nash
        if len(near) == front.degradation.shape[1]:
            chosen = int(np.linalg.norm(front.degradation - near, axis=1).argmin())
        tunings = {"fopid": evaluate_fopid(seen, front.fopid(chosen)), "pid": None, "rule": ruled}
    if (answer := tunings["fopid"]) is None:
        raise InputError(
            "den",
            "The rule's tuning is unstable on this plant, which is too far from first order.",
            OPTIMISE_INSTEAD,
        )
    if pid := nash_pid(seen.shape, min(max(answer.figures["Ms"], MS_MIN), MS_MAX)):
        tunings["pid"] = evaluate_fopid(seen, pid.scaled(seen.gain, seen.time_scale), exact=True)

    controller = whole_controller(answer.fopid, answer.crossover)
    controller_ms = min(ms_on(seen, controller.at), EDGE)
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
