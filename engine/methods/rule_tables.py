"""The rules whose coefficients are tables: uSORT2, and the Pareto rules of Rojas, Arrieta and
Vilanova. Each gives K Kp, Ti/T, Td/T and beta, for r = L/T."""

import functools
import json
from typing import Any

import numpy as np

from resources import read_text

Settings = tuple[float, float, float, float]


@functools.cache
def rule_table(name: str) -> Any:
    return json.loads(read_text(f"rules/{name}.json"))


def usort2(controller: str, ms: float, r: float, a: float) -> Settings:
    """Return uSORT2's settings for Ms 1.4, 1.6, 1.8 or 2 and r from 0.1 to 2, interpolating a."""
    tables, level = rule_table("usort2"), f"{ms:.1f}"
    own = tables[controller]

    def at_a(coefficients: list[list[float]]) -> float:
        offset, factor, power = np.array(coefficients)
        return float(np.interp(a, tables["a"], offset + factor * r**power))

    offset, factor, power = own["beta"][level]
    Td = at_a(own["td"]) if controller == "pid" else 0.0
    return at_a(own["kp"][level]), at_a(own["ti"]), Td, offset + factor * r**power


def pareto_pi(ms: float, r: float, x: float) -> Settings:
    """Return the Pareto PI for Ms 1.6, 1.8 or 2 and r from 0.1 to 2; x is Jdi's degradation.

    The plant is first order. A straight line joins the formulas for short and long delays.
    """
    tables, level = rule_table("pareto")["pi"], f"{ms:.1f}"
    gains = [
        a1 * x + a2 * x**2 + (b0 + b1 * x) * r ** (c0 + c1 * x**2)
        for a1, a2, b0, b1, c0, c1 in tables["kp"][level]
    ]
    times = [
        d0 + d1 * x + d2 * x**2 + (e0 + e1 * x) * r ** (f0 + f2 * x**2)
        for d0, d1, d2, e0, e1, f0, f2 in tables["ti"][level]
    ]
    return float(np.interp(r, [0.5, 0.6], gains)), float(np.interp(r, [0.4, 0.5], times)), 0.0, 1.0


def pareto_pid(a: float, r: float, d: float, g: float) -> Settings:
    """Return the Pareto PID for Ms 2 and r from 1 to 2; d and g degrade Jdi and Jdo."""
    tables = rule_table("pareto")["pid"]
    of_limits, of_plant = np.array([1, g, d, g * g, g * d, d * d]), [1, a, r, a * a, a * r, r * r]
    Kp, Ti, Td, beta = (
        float(of_limits[: len(tables[name])] @ tables[name] @ of_plant)
        for name in ("kp", "ti", "td", "beta")
    )
    return Kp, Ti, Td, min(beta, 1.0)
