"""The process model: two lags and a delay, or an integrator with a lag and a delay."""

from dataclasses import dataclass, replace
from typing import Any

from engine.model.errors import InputError
from engine.model.notes import warning
from engine.model.numbers import nonzero, not_negative, positive
from engine.model.process import Process
from engine.model.shape import Shape


@dataclass(frozen=True, repr=False)
class Plant(Process):
    """The process K e^(-Ls) / ((Ts + 1)(aTs + 1)), with times in any one unit.

    Parameters
    ----------
    K : float
        The gain, of either sign.
    T, a, L : float
        The longer lag, the ratio of the shorter to it, and the dead time. An `a` above 1 names
        the lags the other way round, so they are swapped.
    integrating : bool
        Make it K e^(-Ls) / (s (Ts + 1)): K is a rate, T may be 0, and there is no `a`.

    Raises
    ------
    InputError
        For a value out of range, or L over 100 T.

    Examples
    --------
    >>> Plant(K=2, T=5, a=4, L=1)
    Plant(K=2.0, T=20.0, a=0.25, L=1.0)
    """

    K: float
    T: float
    a: float = 0.0
    L: float = 0.0
    integrating: bool = False

    def __post_init__(self) -> None:
        if self.integrating not in (True, False):
            raise InputError("integrating", "integrating must be True or False.")
        K, T = nonzero(self.K, "K"), (not_negative if self.integrating else positive)(self.T, "T")
        a, L = not_negative(self.a, "a"), not_negative(self.L, "L")
        if self.integrating and a:
            raise InputError("a", "a must be 0 for an integrating plant, which has one lag.")
        if self.integrating and not (T or L):
            raise InputError("L", "L or T must be above zero: a pure integrator has no best gain.")
        if a > 1:
            T, a = positive(a * T, "T"), 1 / a
            fact = f"a is above 1, so the two lags were swapped: T = {T:g}, a = {a:g}."
            self._note(warning("lags-swapped", fact, "a"))
        vars(self).update(K=K, T=T, a=a, L=L, integrating=bool(self.integrating))
        self._check_delay()

    def __repr__(self) -> str:
        return f"Plant({', '.join(f'{name}={value}' for name, value in self.to_dict().items())})"

    @property
    def gain(self) -> float:
        return self.K

    def factors(self) -> Shape:
        lags = [lag for lag in (self.T, self.a * self.T) if lag]
        return Shape(tuple(complex(lag) for lag in lags), (), self.integrating, self.L)

    def varied(self, gain: float, lags: float, L: float) -> "Plant":
        return replace(self, K=self.K * gain, T=self.T * lags, L=L)

    def formula(self) -> str:
        """Return the transfer function as one line of text.

        >>> Plant(K=0.6, T=10, a=0.2, L=5).formula()
        '0.6 e^(-5 s) / ((10 s + 1)(2 s + 1))'
        """
        factors = ["s "] * self.integrating
        factors += [f"({lag.real:g} s + 1)" for lag in self.factors().lags]
        below = "".join(factors).strip()
        return f"{self.K:g}{self._delay_text()} / {f'({below})' if len(factors) > 1 else below}"

    def to_dict(self) -> dict[str, Any]:
        if self.integrating:
            return {"K": self.K, "T": self.T, "L": self.L, "integrating": True}
        return {"K": self.K, "T": self.T, "a": self.a, "L": self.L}
