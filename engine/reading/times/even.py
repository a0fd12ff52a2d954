"""Times for rows that are a given sample time apart."""

import numpy as np

from engine.model.arrays import Ints
from engine.model.notes import (
    info,
)
from engine.reading.times.clock import Clock
from engine.reading.times.jumps import runs_backwards

_SCALES = {"ms": (1e-3, "s"), "days": (86400.0, "s")}


def even_clock(places: Ints, step: float, replaced: Clock | None, unit: str | None) -> Clock:
    """Rows `step` apart. The clock that is `replaced` still tells which end is the newest."""
    apart = f"{step:g} {unit}" if unit else f"{step:g}"
    note = info("rows-evenly-spaced", f"The rows were taken as {apart} apart.", "sample_time")
    scale, unit = _SCALES.get(unit or "", (1.0, unit or ""))
    times = places.astype(np.float64) * (step * scale)
    if replaced and runs_backwards(replaced.times[np.isfinite(replaced.times)], replaced.period):
        times = times[-1] - times
    return Clock((), times, unit, notes=(note,))
