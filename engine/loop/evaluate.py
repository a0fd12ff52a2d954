"""Every figure of one tuning on one plant."""

import math

import numpy as np

from engine.loop.costs import costs_of
from engine.loop.margins import margins_of
from engine.loop.response import signals_of
from engine.model.costs import COST_WORDS
from engine.model.noise import Jitter, Noise, check_noise
from engine.model.notes import Note, danger, gravest_first, warning
from engine.model.numbers import format_number, not_negative
from engine.model.pid import ALPHA, Pid, check_pid
from engine.model.process import PlantLike, Process, check_plant
from engine.model.results import Evaluation

NERVOUS = 0.1
"""The share of a sizeable move above which the output's standard deviation is too much."""

_SPARE = 0.8
"""A suggested cap leaves room for the loop's own amplification near its crossover."""


def evaluate(
    plant: PlantLike, pid: Pid, *, scan: float = 0.0, noise: Noise | None = None
) -> Evaluation:
    """Evaluate a tuning: its stability, three IAEs, Ms, margins and step figures.

    Parameters
    ----------
    plant : Plant, TransferFunction or control.TransferFunction
        It is taken as it is, even with no dead time.
    pid : Pid
    scan : float
        The controller's scan time, half of which is added to the dead time.
    noise : Noise, optional
        With it, the result also says how much the output will jitter.

    Returns
    -------
    Evaluation
        For an unstable loop, `stable` is False and there are no figures.

    Raises
    ------
    InputError
        For bad input.

    Examples
    --------
    >>> from engine import Plant
    >>> result = evaluate(Plant(K=1, T=1, L=1), Pid(Kp=0.847, Ti=1.32))
    >>> result.stable, round(result.costs.Jdi, 3), round(result.costs.Ms, 3)
    (True, 1.573, 2.037)
    """
    plant, pid = check_plant(plant), check_pid(pid)
    scan, noise = not_negative(scan, "scan"), check_noise(noise)
    seen, notes = plant.scanned(scan), [*plant.notes]
    costs = costs_of(seen, pid)
    if costs is None:
        return Evaluation(plant, pid, False, notes=(_unstable(plant, pid), *notes), scan=scan)
    signals, steps, margins = signals_of(seen, pid), None, margins_of(seen, pid)
    if signals.complete:
        steps = {name: signals.figures(name) for name in COST_WORDS}
    else:
        fact = "The loop rings for too long to measure overshoot, settling time and travel."
        notes.append(warning("long-ringing", fact))
    if pid.Td and scan > 2 * pid.Td:
        fact = (
            "The scan is over twice as long as Td, so a real controller's derivative will not act "
            "as these figures assume."
        )
        notes.append(warning("scan-too-slow", fact, "scan", "Use a PI, or scan faster."))
    jitter = jitter_of(seen, pid, noise, scan) if noise else None
    if jitter and jitter.max_kp:
        notes.append(_too_nervous(pid, jitter, jitter.max_kp))
    return Evaluation(plant, pid, True, costs, margins, steps, gravest_first(notes), scan, jitter)


def _too_nervous(pid: Pid, jitter: Jitter, caps: dict[str, float]) -> Note:
    output, allowed = (format_number(size, 2) for size in (jitter.output, jitter.allowed))
    fact = (
        f"This tuning is too nervous: noise will move the output by {output} (standard "
        f"deviation), where {allowed} is bearable."
    )
    remedy = f"Set $max_kp to {caps['pi']:g}."
    if pid.Td:
        remedy = f"Use a PI with $max_kp at {caps['pi']:g}, or a PID with it at {caps['pid']:g}."
    return warning("too-nervous", fact, "max_kp", remedy)


def _unstable(plant: Process, pid: Pid) -> Note:
    if (plant.gain_scale > 0) != (pid.Kp > 0):
        fact = "The loop is unstable: Kp must have the sign of the plant's gain."
        return danger("wrong-sign", fact, "Kp")
    return danger("unstable", "The loop is unstable, or so near the edge that it never settles.")


def jitter_of(plant: Process, pid: Pid, noise: Noise, scan: float = 0.0) -> Jitter:
    """Return the output's jitter in a stable loop whose `plant` includes the scan's delay.

    The controller runs every `scan`, or else every noise sample, and differences backwards.
    """
    h = scan or noise.sample_time
    angle = np.pi * np.linspace(0, 1, 2001)[1:] ** 4
    w = angle / h
    difference = (1 - np.exp(-1j * angle)) / h
    kp, ki, kd, tf, _ = pid.gains()
    controller = kp + ki / (1j * w) + kd * difference / (tf * difference + 1)
    power = abs(controller / (1 + controller * plant.frequency_response(w))) ** 2
    output, change = (
        noise.size * math.sqrt(np.trapezoid(power * weight, angle) / np.pi)
        for weight in (1, abs(h * difference) ** 2)
    )
    allowed, caps = NERVOUS * noise.move, None
    if output > allowed:
        calm = _SPARE * allowed / noise.size
        gains = {"pid": calm / (1 + (abs(kd / kp) / tf if kd and kp else 1 / ALPHA)), "pi": calm}
        caps = {name: float(f"{gain:.2g}") for name, gain in gains.items()}
    return Jitter(noise.size, output, change * math.sqrt(2 / np.pi), allowed, caps)
