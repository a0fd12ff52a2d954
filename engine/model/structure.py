"""The controller form and the parameter ranges within which a tuning is optimised."""

import math
from dataclasses import dataclass, replace

from engine.model.pid import ALPHA

Three = tuple[float, float, float]


@dataclass(frozen=True)
class ControllerStructure:
    """A PID's form, derivative filter and ranges. The default is the free standard PID."""

    series: bool = False
    alpha: float = ALPHA
    filter_time: float = 0.0
    """The fixed part of the derivative filter's time constant, which is added to alpha Td."""
    weights: tuple[float, float] = (0.0, 1.0)
    """The range of beta."""
    lowest: Three = (0.0, 0.0, 0.0)
    """Bounds on the size of Kp, and on Ti and Td. The times are the form's own."""
    highest: Three = (math.inf, math.inf, math.inf)
    filter_known: bool = True
    """False where `alpha` is a guess, so that the tuning must not lean on the filter."""

    def capped(self, max_kp: float | None) -> "ControllerStructure":
        """Return the structure with the size of Kp bounded by `max_kp` too, if that is given."""
        return replace(self, highest=(min(self.highest[0], max_kp or math.inf), *self.highest[1:]))

    def scaled(self, gain: float, time: float) -> "ControllerStructure":
        """Return the structure for a plant that is normalised by this gain and this time."""

        def bounds(Kp: float, Ti: float, Td: float) -> Three:
            return Kp * abs(gain), Ti / time, Td / time

        lowest, highest = bounds(*self.lowest), bounds(*self.highest)
        return replace(self, filter_time=self.filter_time / time, lowest=lowest, highest=highest)


FREE = ControllerStructure()
