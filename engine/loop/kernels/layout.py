"""The arrays that the kernels share."""

from typing import NamedTuple

from engine.model.arrays import Floats

# Every controller form reduces to u = kr r + ki/s (r - y) - (kp + kd s/(tf s + 1)) y. A row of
# gains holds these five, and then the range of kr, for when that is to be chosen.
KP, KI, KD, TF, KR, LEAST_KR, MOST_KR = range(7)
GAINS = 7

# A row of costs.
JDI, JDO, JR, MS = range(4)


class Dynamics(NamedTuple):
    """A normalised plant, num(s)/den(s) e^(-delay s), prepared for the kernels."""

    num: Floats
    """The numerator's coefficients, highest power first."""
    den: Floats
    delay: float
    slowness: float
    """The sum of the time constants and the delay."""
    fastest: float
    """The highest corner frequency."""
    falling: float
    """A frequency above which the plant's gain only falls."""
    resonances: Floats
    """Rows (frequency, distance from the axis) of the lightly damped poles and zeros."""
    steps: Floats
    """One matrix for each level of cell size, from `engine.loop.discretise`."""
    widths: Floats
    """The cell size of each level. Each is twice the one before."""
    delay_level: int
    """The level whose cells are one delay wide."""
    grading: int
    """How many times the cells are halved towards the start of each delay."""
    base: int
    """A delay needs at least 2**base cells."""
    holds: Floats
    """For each level, the time before which its cells may not be merged."""
