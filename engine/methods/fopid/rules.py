"""The eight Nash rules of Sánchez, Padula, Visioli and Vilanova. No numba is imported."""

from dataclasses import dataclass

import numpy as np

from engine.methods.fopid.controller import Fopid
from engine.methods.rule_tables import rule_table
from engine.model import MS_MIN, InputError, Plant, Process, not_negative, parse_number, within

RANGE = "range"
MS_RANGE = (1.4, 2.0)
RULE_MS_LEVELS = (1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.0)
RATIOS = (0.1, 4.0)
MS_LIMITS = (MS_MIN, 3.0)
"""The range of the limits on Ms that the optimisation takes."""
OPTIMISE_INSTEAD = "Optimise for the plant itself instead, with $optimize."
"""The remedy of each error that refuses a rule."""

RuleMs = float | None
"""A limit on Ms, or None to let the method choose within `MS_RANGE`."""

_ROUNDING = 1e-9


@dataclass(frozen=True)
class RuleTuning:
    fopid: Fopid
    model: Plant
    """The first-order plant that the rule was given."""
    expected: dict[str, float]
    """Jsp and Jld on that plant, by the authors' straight lines through their results."""


def parse_level(text: str) -> RuleMs:
    """Read a typed limit on Ms. The word "range" gives None."""
    if text.strip().lower() == RANGE:
        return None
    try:
        return parse_number(text, "Ms")
    except InputError as error:
        raise InputError("Ms", f'{error.message.rstrip(".")}. It may also be "{RANGE}".') from None


def check_request(plant: Process, ms: RuleMs, *, optimize: bool, scan: float) -> None:
    """Refuse, before anything is compiled or simulated, what the method has no answer for."""
    if plant.factors().integrating:
        fact = "This method is for plants that settle. Use the main tuner for an integrating one."
        raise InputError("integrating", fact)
    seen = plant.scanned(not_negative(scan, "scan"))
    if not optimize:
        rule(seen, ms)
    elif ms is not None:
        within(ms, "Ms", *MS_LIMITS)


def rule(plant: Process, ms: RuleMs) -> RuleTuning:
    """Apply the rule to a plant that settles. It raises `InputError` outside the rule's range.

    >>> round(rule(Plant(K=1, T=1, L=0.67), 2).fopid.Kp, 3)
    1.672
    """
    if ms is not None and ms not in RULE_MS_LEVELS:
        fact = f"The rules are for Ms {', '.join(map(str, RULE_MS_LEVELS))} or {RANGE}; got {ms:g}."
        raise InputError("Ms", fact, OPTIMISE_INSTEAD)
    model = first_order(plant)
    K, T, r = model.K, model.T, model.L / model.T
    table = rule_table("fopid")["rules"][RANGE if ms is None else f"{ms:.1f}"]
    k0, k1, k2, k3 = table["kp"]
    Ti, Td, mu, Jsp, Jld = (
        float(np.polyval(table[name], r)) for name in ("ti", "td", "mu", "iae_setpoint", "iae_load")
    )
    fopid = Fopid(k0 * r**k1 + k2 * r**k3, Ti, Td, mu).scaled(K, T)
    return RuleTuning(fopid, model, {"Jsp": Jsp * T, "Jld": Jld * T * abs(K)})


def first_order(plant: Process) -> Plant:
    """Return the plant's first-order reduction, or refuse it if the rules do not hold for it."""
    reduced = plant.factors().half_rule(1)
    T = reduced.lags[0].real
    if not RATIOS[0] - _ROUNDING <= reduced.delay / T <= RATIOS[1] + _ROUNDING:
        own = "" if reduced == plant.factors() else " in the plant's first-order reduction"
        raise InputError(
            "L",
            f"The rules hold for L/T from {RATIOS[0]:g} to {RATIOS[1]:g}; it is "
            f"{reduced.delay / T:.6g}{own}.",
            OPTIMISE_INSTEAD,
        )
    return Plant(plant.gain, T, L=reduced.delay)
