"""The published tuning rules, a row each. This module does not import numba."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from engine.methods.rule_tables import Settings, pareto_pi, pareto_pid, usort2
from engine.model import Pid, Process, Shape

_LEAST_DAMPING = 0.5
"""Under this a pair of poles is too far from two lags for the half rule."""

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Rule:
    name: str
    model: str
    """The model that it takes: "first" or "second" order, "integrating" or "integrating-lag"."""
    formula: Callable[[float, float], Settings]
    """Gives K Kp, Ti/T, Td/T and beta from r = L/T and a. For an integrator, T is L, and a is its
    lag over L."""
    ratios: tuple[float, float] = (0.0, math.inf)
    """The range of r = L/T in which the rule holds."""


def _series(gain: float, Ti: float, Td: float) -> Settings:
    """Convert a series tuning to the standard form. The rules are stated without a filter."""
    F = 1 + Td / Ti
    return gain * F, Ti * F, Td / F, 1 / F


def _cohen_coon(r: float, _: float) -> Settings:
    return (4 / 3 + r / 4) / r, r * (32 + 6 * r) / (13 + 8 * r), 4 * r / (11 + 2 * r), 1


def _amigo_pi(r: float, _: float) -> Settings:
    Kp = 0.15 + (0.35 - r / (1 + r) ** 2) / r
    return Kp, 0.35 * r + 13 * r / (1 + 12 * r + 7 * r**2), 0, 1


def _amigo_pid(r: float, _: float) -> Settings:
    return 0.2 + 0.45 / r, r * (0.4 * r + 0.8) / (r + 0.1), 0.5 * r / (0.3 * r + 1), 1


def _murrill(r: float, _: float) -> Settings:
    return 1.435 * r**-0.921, r**0.749 / 0.878, 0.482 * r**1.137, 1


def _rovira(r: float, _: float) -> Settings:
    return 1.086 * r**-0.869, 1 / (0.740 - 0.130 * r), 0.348 * r**0.914, 1


RULES = (
    Rule("Ziegler-Nichols PI", "first", lambda r, _: (0.9 / r, 3.33 * r, 0, 1)),
    Rule("Ziegler-Nichols PID", "first", lambda r, _: (1.2 / r, 2 * r, r / 2, 1)),
    Rule("Cohen-Coon PID", "first", _cohen_coon),
    Rule("Lambda PI", "first", lambda r, _: (1 / (max(1, r) + r), 1, 0, 1)),
    Rule("SIMC PI", "first", lambda r, _: (1 / (2 * r), min(1, 8 * r), 0, 1)),
    Rule("SIMC PID", "second", lambda r, a: _series(1 / (2 * r), min(1, 8 * r), a)),
    Rule("SIMC PI", "integrating", lambda *_: (1 / 2, 8, 0, 1)),
    Rule("SIMC PID", "integrating-lag", lambda _, a: _series(1 / 2, 8, a)),
    Rule("AMIGO PI", "first", _amigo_pi),
    Rule("AMIGO PID", "first", _amigo_pid),
    Rule("Murrill IAE PID", "first", _murrill, (0.1, 1)),
    Rule("Rovira IAE PID", "first", _rovira, (0.1, 1)),
    Rule("Pareto PID, Ms 2", "second", lambda r, a: pareto_pid(a, r, 0.5, 0.5), (1, 2)),
)


def rules_for(ms: float) -> tuple[Rule, ...]:
    """Return `RULES`, and the rules with Ms levels at the highest within `ms`, else the lowest."""
    level = max((level for level in (1.6, 1.8, 2.0) if level <= ms), default=1.4)
    pareto = max(level, 1.6)
    shortest = 0.4 if level == 1.4 else 0.1  # below that, uSORT2's PID misses Ms 1.4
    return (
        *RULES,
        Rule(f"Pareto PI, Ms {pareto:g}", "first", lambda r, _: pareto_pi(pareto, r, 0), (0.1, 2)),
        Rule(f"uSORT2 PI, Ms {level:g}", "second", partial(usort2, "pi", level), (0.1, 2)),
        Rule(f"uSORT2 PID, Ms {level:g}", "second", partial(usort2, "pid", level), (shortest, 2)),
    )


def tyreus_luyben(Ku: float, Pu: float) -> dict[str, Pid]:
    """Return Tyreus and Luyben's PI and PID for an ultimate gain and period, by name."""
    return {
        "Tyreus-Luyben PI": Pid(Ku / 3.2, 2.2 * Pu),
        "Tyreus-Luyben PID": Pid(Ku / 2.2, 2.2 * Pu, Pu / 6.3),
    }


def model_based(plant: Process, ms: float) -> Iterator[tuple[str, Pid]]:
    """Yield the tuning of each rule that applies, from the half rule's model of its order."""
    factors = plant.factors()
    if any(lag.real < _LEAST_DAMPING * abs(lag) for lag in factors.lags):
        return
    for rule in rules_for(ms):
        if rule.model.startswith("integrating") != factors.integrating:
            continue
        order = 2 if rule.model in ("second", "integrating-lag") else 1
        T, a, L = _reduced(factors.half_rule(order))
        low, high = rule.ratios
        if L > 0 and low - _ROUNDING <= L / T <= high + _ROUNDING:
            Kp, Ti, Td, beta = rule.formula(L / T, a)
            gain = plant.gain * (T if factors.integrating else 1)
            if Td > 0 or "PID" not in rule.name:  # with no second lag, SIMC's PID is its PI
                yield rule.name, Pid(Kp / gain, Ti * T, Td * T, beta)


def _reduced(shape: Shape) -> tuple[float, float, float]:
    """Return the T, a and L of a reduced model. For an integrator, T is L."""
    lags = [shape.delay] * shape.integrating + [lag.real for lag in shape.lags] + [0.0]
    return lags[0], lags[1] / lags[0] if lags[0] else 0.0, shape.delay
