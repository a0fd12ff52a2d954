"""Measurement noise, and what it does to the controller's output."""

from dataclasses import dataclass

from engine.model.errors import InputError
from engine.model.numbers import not_negative, positive

USUAL_MOVE = 10.0
"""The size of a usual test step, for an output in percent."""


@dataclass(frozen=True)
class Noise:
    """White noise on the measurement.

    Parameters
    ----------
    size, sample_time : float
        The standard deviation, and the time between independent samples.
    move : float
        A sizeable move of the controller's output, such as that of the step test. The output's
        jitter is too much above a tenth of it.

    Examples
    --------
    >>> Noise(0.2, sample_time=1)
    Noise(size=0.2, sample_time=1.0, move=10.0)
    """

    size: float
    sample_time: float
    move: float = USUAL_MOVE

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", not_negative(self.size, "noise"))
        object.__setattr__(self, "sample_time", positive(self.sample_time, "sample_time"))
        object.__setattr__(self, "move", positive(self.move, "move"))


@dataclass(frozen=True)
class Jitter:
    """How much measurement noise moves the controller's output."""

    measurement: float
    """The standard deviation of the noise."""
    output: float
    """The standard deviation of the controller's output."""
    per_scan: float
    """The mean size of the output's change from one scan to the next."""
    allowed: float
    """The `output` above which the tuning is too nervous."""
    max_kp: dict[str, float] | None
    """Caps on Kp that calm the output, keyed by "pid" and "pi"; None if it is calm already."""


def check_noise(noise: object) -> Noise | None:
    if not isinstance(noise, Noise | None):
        raise InputError("noise", f"noise must be a Noise; got {noise!r}.")
    return noise
