"""A process given as any transfer function with dead time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.model.errors import InputError
from engine.model.numbers import finite, nonzero, not_negative, positive
from engine.model.process import Process
from engine.model.python_control import control_polynomials
from engine.model.shape import Shape

MAX_ORDER = 20
MIN_DAMPING = 0.01
MAX_SPREAD = 1e6
"""The largest ratio of the longest time constant to the shortest."""

MAX_CYCLES = 30
"""The most periods of a resonance that the dead time may last."""

RESONANT = 0.7
"""The damping under which a pair of poles or zeros counts as a resonance."""


@dataclass(frozen=True, init=False)
class TransferFunction(Process):
    """The process num(s)/den(s) e^(-Ls).

    Parameters
    ----------
    num, den : iterable of float
        The coefficients, from the highest power of s down.
    L : float
        The dead time.

    Raises
    ------
    InputError
        Unless it is strictly proper, of order 20 at most, and stable but for one integrator.

    Examples
    --------
    >>> TransferFunction([-1, 1], [1, 3, 3, 1], L=0.5).formula()
    '(-s + 1) e^(-0.5 s) / (s^3 + 3 s^2 + 3 s + 1)'
    """

    num: tuple[float, ...]
    den: tuple[float, ...]
    L: float

    def __init__(self, num: Iterable[float], den: Iterable[float], L: float = 0.0) -> None:
        top, bottom = _coefficients(num, "num"), _coefficients(den, "den")
        while top[-1] == bottom[-1] == 0:
            top, bottom = top[:-1], bottom[:-1]
        if len(top) >= len(bottom):
            fact = "num must be of lower order than den: the plant must be strictly proper."
            raise InputError("num", fact)
        if top[-1] == 0:
            raise InputError("num", "num must not end in 0: the plant would have no steady gain.")
        if bottom[-2:] == (0, 0):
            raise InputError("den", "den has more than one integrator, which is not supported.")
        vars(self).update(num=top, den=bottom, L=not_negative(L, "L"))
        lags = _time_constants(bottom[:-1] if bottom[-1] == 0 else bottom)
        vars(self).update(_lags=lags, _leads=_time_constants(top))
        self._check()

    @classmethod
    def from_control(cls, system: object, L: float = 0.0) -> "TransferFunction":
        """Convert a python-control transfer function or state space, and add the dead time `L`.

        It raises `InputError` unless the system is continuous, with one input and one output.
        """
        return cls(*control_polynomials(system), L)

    @property
    def gain(self) -> float:
        return self.num[-1] / (self.den[-1] or self.den[-2])

    def factors(self) -> Shape:
        return Shape(vars(self)["_lags"], vars(self)["_leads"], self.den[-1] == 0, self.L)

    def varied(self, gain: float, lags: float, L: float) -> "TransferFunction":
        num, den = (
            p * lags ** np.arange(len(p))[::-1] for p in map(np.array, (self.num, self.den))
        )
        return TransferFunction(num * gain * (lags if self.den[-1] == 0 else 1), den, L)

    def formula(self) -> str:
        top, bottom = polynomial_text(self.num), polynomial_text(self.den)
        top, bottom = (f"({text})" if " " in text else text for text in (top, bottom))
        return f"{top}{self._delay_text()} / {bottom}"

    def to_dict(self) -> dict[str, Any]:
        return {"num": list(self.num), "den": list(self.den), "L": self.L}

    def _bounding_delay(self, controller: str) -> float:
        return self.factors().residual_delay(2 if controller == "pid" else 1)

    def _check(self) -> None:
        factors = self.factors()
        if not (factors.lags or self.L):
            raise InputError("L", "L must be above zero: a pure integrator has no best gain.")
        nonzero(self.gain, "The gain of num over den")
        for lag in factors.lags:
            damping = lag.real / abs(lag)
            if damping < -1e-9:
                raise InputError(
                    "den",
                    f"den has a pole at {_root_text(lag)}, so the plant is open-loop unstable. "
                    "Only stable and integrating plants can be tuned.",
                )
            if damping < MIN_DAMPING * (1 - 1e-9):
                raise InputError(
                    "den",
                    f"den has poles at {_root_text(lag)} whose damping is under {MIN_DAMPING:g}: "
                    "the plant is on the edge of being open-loop unstable.",
                )
        sizes = [abs(time) for time in (*factors.lags, *factors.leads)]
        sizes.append(positive(self.time_scale, "The longest lag of den"))
        if max(sizes) > MAX_SPREAD * min(sizes) * (1 + 1e-9):
            raise InputError(
                "den",
                f"The time constants of num and den run from {min(sizes):.3g} to {max(sizes):.3g}, "
                f"more than {MAX_SPREAD:g} times apart. Leave out the shortest.",
            )

        self._check_delay()

    def _check_delay(self, field: str = "L", what: str = "L") -> None:
        super()._check_delay(field, what)
        for lag in self.factors().lags:
            cycles = self.L / abs(lag) / (2 * np.pi)
            if lag.real < RESONANT * abs(lag) and cycles > MAX_CYCLES:
                raise InputError(
                    field,
                    f"{what} must be at most {MAX_CYCLES} periods of any resonance; it is "
                    f"{cycles:.3g} of the one at {_root_text(lag)}. Leave that one out.",
                )


def polynomial_text(coefficients: Sequence[float]) -> str:
    """Write a polynomial in s, from its highest power down."""
    terms = []
    for power, value in zip(range(len(coefficients) - 1, -1, -1), coefficients, strict=True):
        variable = "" if power == 0 else "s" if power == 1 else f"s^{power}"
        size = "" if abs(value) == 1 and variable else f"{abs(value):g}"
        if value:
            terms.append(f"{'-' if value < 0 else '+'} {f'{size} {variable}'.strip()}")
    text = " ".join(terms)
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def _coefficients(values: Iterable[float], field: str) -> tuple[float, ...]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(field, f"{field} must be a list of numbers; got {values!r}.")
    numbers: list[float] = []
    for value in values:
        if (number := finite(value, field)) or numbers:
            numbers.append(number)
        if len(numbers) > MAX_ORDER + 1:
            raise InputError(field, f"{field} must be of order {MAX_ORDER} at most.")
    if not numbers:
        raise InputError(field, f"{field} must have a coefficient that is not zero.")
    if not all(1e-150 < abs(number) < 1e150 for number in numbers if number):
        raise InputError(field, f"{field} has a coefficient beyond 1e-150 to 1e150 in size.")
    return tuple(numbers)


def _time_constants(coefficients: tuple[float, ...]) -> tuple[complex, ...]:
    """Return the T of each factor (T s + 1), the longest first."""
    times = -np.roots(coefficients[::-1]).astype(complex)
    times = np.where(abs(times.imag) < 1e-7 * abs(times), times.real, times)  # a double root
    ordered = sorted(map(complex, times), key=lambda time: (-abs(time), time.real, -time.imag))
    return tuple(time or 1e-300 for time in ordered)


def _root_text(time: complex) -> str:
    root = -1 / time
    real = round(root.real / abs(root), 9) * abs(root) + 0.0
    return f"{real:.4g}" + (f" ± {abs(root.imag):.4g}j" if root.imag else "")
