"""From a plant to a fractional PID, with its rivals, its poles and zeros, and its notes."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.loop.frequency import EDGE, ms_on
from engine.methods.fopid.controller import FILTER, oustaloup, whole_controller
from engine.methods.fopid.front import find_front, nash_pid
from engine.methods.fopid.results import FopidDesign
from engine.methods.fopid.rules import MS_RANGE, OPTIMISE_INSTEAD, RuleMs, rule
from engine.methods.fopid.simulate import evaluate_fopid
from engine.model.errors import InputError
from engine.model.notes import Note, gravest_first, info, warning
from engine.model.process import Process
from engine.model.progress import Progress, cached_search, silent
from engine.model.request import FRAGILE_MS, MS_DEFAULT, MS_MAX, MS_MIN

_RULE_SLACK = 1.02
"""The rules are fitted curves, which meet their Ms to within this on a first-order plant."""
_APPROXIMATION_SLACK = 1.01
_HIGH_ORDER = 1.3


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
        fact = "The rule's tuning is unstable on this plant, which is too far from first order."
        raise InputError("den", fact, OPTIMISE_INSTEAD)
    if pid := nash_pid(seen.shape, min(max(answer.figures["Ms"], MS_MIN), MS_MAX)):
        tunings["pid"] = evaluate_fopid(seen, pid.scaled(seen.gain, seen.time_scale), exact=True)

    controller = whole_controller(answer.fopid, answer.crossover)
    controller_ms = min(ms_on(seen, controller.at), EDGE)
    found = FopidDesign(
        plant=plant,
        ms=ms,
        scan=scan,
        tunings={name: each for name, each in tunings.items() if each},
        ruling=ruling,
        front=front,
        chosen=chosen,
        power=oustaloup(answer.fopid.mu, answer.crossover),
        controller=controller,
        controller_ms=controller_ms,
        notes=plant.notes,
    )
    return replace(found, notes=gravest_first([*plant.notes, *_notes(found, seen)]))


def _notes(found: FopidDesign, plant: Process) -> Iterator[Note]:
    """Yield what an engineer should know before using the answer. `plant` includes the scan."""
    fopid, figures, tunings = found.answer.fopid, found.answer.figures, found.tunings
    Ms, limit = figures["Ms"], found.ms or MS_RANGE[1]
    if "pid" not in tunings:
        fact = "No ordinary PID could be judged at this Ms, so the index has none to compare with."
        yield info("no-ordinary-pid", fact, "ms")
    if (ruling := found.ruling) and not found.front:
        if len(plant.shape.lags) > 1:
            fact = (
                f"The rule was given the first-order reduction {ruling.model.formula()}. The "
                "figures are for the plant itself, on which optimising may do much better."
            )
            yield info("rule-on-reduction", fact, "optimize")
        if Ms > limit * _RULE_SLACK:
            fact = f"The rule misses its limit on this plant: Ms is {Ms:.2f}, not {limit:g}."
            yield warning("rule-misses-ms", fact, "ms", "Use $optimize to hold the limit.")
    if Ms > FRAGILE_MS * _RULE_SLACK:
        fact = f"With Ms {Ms:.2f} the loop is fragile: a small error in the model can upset it."
        yield warning("fragile", fact, "ms")
    if found.controller_ms > Ms * _APPROXIMATION_SLACK:
        fact = f"Built from its poles and zeros, the controller has Ms {found.controller_ms:.2f}."
        yield warning("approximation-raises-ms", fact)
    ruled = tunings["rule"].figures if "rule" in tunings else figures
    if ruled["Ms"] > Ms and ruled["Jsp"] < figures["Jsp"] and ruled["Jld"] < figures["Jld"]:
        fact = f"The rule has lower IAEs, but it is less robust: its Ms is {ruled['Ms']:.3f}"
        yield info("rule-less-robust", f"{fact}, against {Ms:.3f}.")
    derivative_time = fopid.Td ** (1 / fopid.mu)
    if found.scan > derivative_time / 2:
        fact = (
            f"The scan is long beside the derivative's time, {derivative_time:.3g}, so a real "
            "controller's derivative will not act as these figures assume."
        )
        yield warning("scan-too-slow", fact, "scan", "Scan faster.")
    if derivative_time > 2 * (plant.L + sum(map(abs, plant.factors().lags))):
        fact = (
            "Td is very long and Ti very short: this optimum uses the derivative's filter as a "
            "lag, so it holds only with exactly that filter."
        )
        yield warning("filter-as-lag", fact)
    if fopid.mu > _HIGH_ORDER:
        fact = (
            f"With mu = {fopid.mu:.2f}, noise and setpoint steps reach the output "
            f"{1 + FILTER**fopid.mu:.0f} times as large as through Kp alone, against "
            f"{1 + FILTER:g} for an ordinary PID."
        )
        yield warning("high-derivative-order", fact)
