"""The series and ideal forms of a PID controller, and their exact conversions.

All weight the setpoint as gain (beta + 1/(Ti s)) in their own values, and differentiate the
measurement alone. `Pid` is the standard form; each of the others converts to and from it.
The parallel form of any of them is `Pid.gains`.
"""

import math
from dataclasses import dataclass

from engine.model.errors import InputError
from engine.model.gains import parallel_gains
from engine.model.numbers import not_negative
from engine.model.pid import Gains, Pid


@dataclass(frozen=True)
class SeriesPid(Pid):
    """A PID in the series form: Cy = Kp (1 + 1/(Ti s)) (Td s + 1)/(alpha Td s + 1).

    >>> series = SeriesPid.of(Pid(Kp=2, Ti=10, Td=1, beta=0.6))
    >>> round(series.Kp, 6), round(series.standard().Kp, 6)
    (1.771643, 2.0)
    """

    @classmethod
    def of(cls, pid: Pid) -> "SeriesPid":
        """Convert `pid` to this form, or raise `InputError` if its Ti/Td is too low for that."""
        pid = pid.standard()
        alpha, x = pid.alpha, pid.Td / pid.Ti
        least = (1 + math.sqrt(1 + alpha)) ** 2
        if x * least > 1 + 1e-12:
            raise InputError("Td", f"Td is over Ti/{least:.4g}, so there is no series equivalent.")
        F = (1 + alpha * x + math.sqrt(max(1 - (4 + 2 * alpha) * x + (alpha * x) ** 2, 0))) / 2
        Td = (1 + alpha) * pid.Td / F
        return cls(pid.Kp * F, pid.Ti * F, Td, pid.beta / F, alpha * F / (1 + alpha))

    def standard(self) -> Pid:
        if not self.Td:
            return Pid(self.Kp, self.Ti, 0, self.beta)
        F = 1 + (1 - self.alpha) * self.Td / self.Ti
        left = 1 - self.alpha * F
        if left <= 0 or F <= 0:
            fact = "This series tuning is a net lag: it has no standard equivalent."
            raise InputError("Td", fact)
        Td = left * self.Td / F
        return Pid(self.Kp * F, self.Ti * F, Td, self.beta / F, self.alpha * F / left)

    def gains(self) -> Gains:
        Tf = self.alpha * self.Td
        kp = self.Kp * (1 + (self.Td - Tf) / self.Ti)
        _, ki, kd = parallel_gains(True, kp or 1e-300, self.Ti, self.Td, Tf)
        return Gains(kp, ki, kd, Tf, self.Kp * self.beta)


@dataclass(frozen=True)
class IdealPid(Pid):
    """A PID in the ideal form: Cy = Kp (1 + 1/(Ti s) + Td s)/(Tf s + 1). It ignores alpha."""

    Tf: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "Tf", not_negative(self.Tf, "Tf"))
        if self.Td > 1e6 * self.Tf:
            raise InputError("Tf", "Tf must be at least a millionth of Td.")

    @classmethod
    def of(cls, pid: Pid) -> "IdealPid":
        pid = pid.standard()
        Tf = pid.alpha * pid.Td
        F = 1 + Tf / pid.Ti
        return cls(pid.Kp * F, pid.Ti * F, (pid.Td + Tf) / F, pid.beta / F, Tf=Tf)

    def standard(self) -> Pid:
        if not self.Tf:
            return Pid(self.Kp, self.Ti, 0, self.beta)
        F = 1 - self.Tf / self.Ti
        if F <= 0 or self.Td <= F * self.Tf:
            fact = "This filter is a net lag: the tuning has no standard equivalent."
            raise InputError("Tf", fact)
        Td = self.Td / F - self.Tf
        return Pid(self.Kp * F, self.Ti * F, Td, self.beta / F, self.Tf / Td)

    def gains(self) -> Gains:
        kp = self.Kp * (1 - self.Tf / self.Ti)
        kd = self.Kp * self.Td - kp * self.Tf
        return Gains(kp, self.Kp / self.Ti, kd, self.Tf, self.Kp * self.beta)
