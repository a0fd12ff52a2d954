"""The PID controller in the standard form."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.model.arrays import Complexes, Floats
from engine.model.errors import InputError
from engine.model.numbers import LARGEST, SMALLEST, nonzero, not_negative, positive, within
from engine.model.python_control import control_transfer

ALPHA = 0.1
"""The derivative filter's time constant as a share of Td, in every optimised tuning."""

EQUATION = "u = Kp [(beta r - y) + (r - y)/(Ti s) - Td s/(alpha Td s + 1) y]"


class Gains(NamedTuple):
    """The parallel gains of any form: u = kr r + ki/s (r - y) - (kp + kd s/(tf s + 1)) y."""

    kp: float
    ki: float
    kd: float
    tf: float
    kr: float

    def frequency_response(self, w: Floats) -> Complexes:
        """Return the response of the feedback path at s = jw."""
        s = 1j * w
        return np.asarray(self.kp + self.ki / s + self.kd * s / (self.tf * s + 1))


@dataclass(frozen=True)
class Pid:
    """A standard-form PID with a setpoint weight and a filtered derivative on the measurement.

    u = Kp [(beta r - y) + (r - y)/(Ti s) - Td s/(alpha Td s + 1) y]

    Parameters
    ----------
    Kp : float
        The gain, with the sign of the plant's.
    Ti, Td : float
        The integral and derivative times, in the plant's unit. Td = 0 is a PI.
    beta, alpha : float
        The setpoint weight, and the derivative filter's time constant as a share of Td.

    Examples
    --------
    >>> Pid(Kp=2, Ti=10)
    Pid(Kp=2.0, Ti=10.0, Td=0.0, beta=1.0, alpha=0.1)
    """

    Kp: float
    Ti: float
    Td: float = 0.0
    beta: float = 1.0
    alpha: float = ALPHA

    def __post_init__(self) -> None:
        object.__setattr__(self, "Kp", nonzero(self.Kp, "Kp"))
        object.__setattr__(self, "Ti", positive(self.Ti, "Ti"))
        object.__setattr__(self, "Td", not_negative(self.Td, "Td"))
        object.__setattr__(self, "beta", not_negative(self.beta, "beta"))
        object.__setattr__(self, "alpha", within(self.alpha, "alpha", 1e-6, 1e6))

    def standard(self) -> "Pid":
        """Return the same controller in the standard form."""
        return self

    def gains(self) -> Gains:
        Kp = self.Kp
        return Gains(Kp, Kp / self.Ti, Kp * self.Td, self.alpha * self.Td, Kp * self.beta)

    def to_dict(self) -> dict[str, float]:
        return asdict(self)

    def to_control(self, *, setpoint: bool = False) -> Any:
        """Return the controller as a `control.TransferFunction`.

        The law is u = Cr r - Cy y. This is the feedback path Cy, or with `setpoint` the path Cr.
        It raises `ImportError` if python-control is not installed.
        """
        kp, ki, kd, tf, kr = self.gains()
        if setpoint:
            return control_transfer([kr, ki], [1, 0])
        return control_transfer([kp * tf + kd, kp + ki * tf, ki], [tf, 1, 0])


def check_pid(pid: object) -> Pid:
    """Return `pid`, or refuse it if it is not a `Pid`."""
    if not isinstance(pid, Pid):
        raise InputError("pid", f"pid must be a Pid; got {pid!r}.")
    return pid


def check_rows(pids: ArrayLike) -> Floats:
    """Return `pids` as rows (Kp, Ti, Td, beta), or refuse the first bad one. Kp may be zero."""
    try:
        rows = np.asarray(pids, dtype=float)
    except (TypeError, ValueError):
        rows = np.zeros((1, 1))
    if rows.shape in ((0,), (4,)):
        rows = rows.reshape(-1, 4)
    if rows.ndim != 2 or rows.shape[1] != 4:
        raise InputError("pids", "pids must be rows of four numbers: Kp, Ti, Td, beta.")
    lowest = np.array([-LARGEST, SMALLEST, 0, 0])
    good = (rows >= lowest) & (rows <= LARGEST)
    if not good.all():
        index = int(np.argmin(good.all(axis=1)))
        Kp, *others = rows[index].tolist()
        try:
            Pid(Kp or 1, *others)
        except InputError as error:
            raise error.about(f"pids[{index}]") from None
    return rows


def action_text(pid: Pid) -> str:
    """Return the direction of action in physical words, since vendors disagree on "direct"."""
    return f"The output must {'fall' if pid.Kp > 0 else 'rise'} when the measurement rises."
