"""The fractional PID, and the rational controller that stands in for it. No numba is imported."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from engine.model import Complexes, Floats

FOPID_EQUATION = "u = Kp [1 + 1/(Ti s) + Td s^mu/(Td s^mu/10^mu + 1)] (r - y)"
FILTER = 10.0
PAIRS, BAND = 8, 1000.0
"""Oustaloup's approximation has this many poles, from crossover/BAND to crossover x BAND."""


@dataclass(frozen=True)
class Fopid:
    """A fractional PID; see `FOPID_EQUATION`. Ti is a time, and Td a time to the power mu."""

    Kp: float
    Ti: float
    Td: float
    mu: float

    def scaled(self, gain: float, time: float) -> "Fopid":
        """Return the controller for a plant whose gain and times are multiplied by these.

        >>> Fopid(1, 1, 1, 1.5).scaled(-2, 4)
        Fopid(Kp=-0.5, Ti=4, Td=8.0, mu=1.5)
        """
        return Fopid(self.Kp / gain, self.Ti * time, self.Td * time**self.mu, self.mu)

    def at(self, w: Floats, power: "Rational | None" = None) -> Complexes:
        """Return the frequency response, with the exact s^mu unless `power` stands in for it."""
        action = self.Td * (power.at(w) if power else w**self.mu * 1j**self.mu)
        whole = 1 + 1 / (1j * w * self.Ti) + action / (action / FILTER**self.mu + 1)
        return np.asarray(self.Kp * whole)

    def to_dict(self) -> dict[str, float]:
        return asdict(self) | {"lambda": 1.0}


@dataclass(frozen=True, eq=False)
class Rational:
    """A transfer function given by its gain, its zeros and as many poles."""

    zeros: Complexes
    poles: Complexes
    gain: float

    def at(self, w: Floats) -> Complexes:
        s = 1j * w[..., None]
        return np.asarray(self.gain * ((s - self.zeros) / (s - self.poles)).prod(axis=-1))

    def to_dict(self) -> dict[str, Any]:
        """Return the gain and the roots for JSON, each root as [real part, imaginary part]."""
        zeros, poles = (
            [[r.real, r.imag] for r in each.tolist()] for each in (self.zeros, self.poles)
        )
        return {"gain": self.gain, "zeros": zeros, "poles": poles}


def oustaloup(mu: float, crossover: float) -> Rational:
    """Return Oustaloup's approximation of s^mu, whose size is exact at the crossover frequency.

    >>> abs(oustaloup(0.5, 4).at(np.array([4.0]))).round(9)
    array([2.])
    """
    middles = np.arange(PAIRS) + 0.5
    zeros, poles = (
        -crossover * BAND ** (2 * (middles + side * mu / 2) / PAIRS - 1) for side in (-1, 1)
    )
    return Rational(zeros.astype(complex), poles.astype(complex), (crossover * BAND) ** mu)


def whole_controller(fopid: Fopid, crossover: float) -> Rational:
    """Return the transfer function from the error to the output, with `oustaloup` for s^mu."""
    power = oustaloup(fopid.mu, 1.0)
    top, bottom = power.gain * np.poly(power.zeros).real, np.poly(power.poles).real
    own = fopid.scaled(1, crossover)  # the roots then lie around 1
    lag = np.polyadd(own.Td / FILTER**own.mu * top, bottom)
    den = np.polymul([own.Ti, 0], lag)
    num = np.polyadd(np.polymul([own.Ti, 1], lag), np.polymul([own.Ti * own.Td, 0], top))
    zeros, poles = (
        np.array(sorted(crossover * np.roots(each), key=lambda r: (abs(r), -r.imag)), complex)
        for each in (num, den)
    )
    return Rational(zeros, poles, float(own.Kp * num[0] / den[0]))
