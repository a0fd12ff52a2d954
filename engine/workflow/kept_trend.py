"""The data behind an accepted model, kept so that it can be saved, reported and fitted again."""

from dataclasses import dataclass, field

import numpy as np

from engine.identify.result import Identification
from engine.model import Floats, Note

TREND_ARRAYS = ("time", "out", "pv", "sp")
FIT_ARRAYS = ("fit_time", "fit_pv", "fit_curve")


@dataclass(frozen=True, eq=False)
class KeptTrend:
    """The rows as they were after cleaning, and the fit. No two are equal, so none is compared."""

    name: str
    time_unit: str
    """The unit of the trend's times; blank if it does not say."""
    notes: tuple[Note, ...]
    """What was dropped or assumed in reading."""
    method: str
    start: str
    end: str
    input_before: str
    """This and the range's `start` and `end` are text, and blank if they were not given."""
    time: Floats = field(repr=False)
    out: Floats = field(repr=False)
    pv: Floats = field(repr=False)
    sp: Floats | None = field(repr=False)
    fit_time: Floats = field(repr=False)
    fit_pv: Floats = field(repr=False)
    fit_curve: Floats = field(repr=False)

    @classmethod
    def of(cls, found: Identification) -> "KeptTrend":
        trend = found.trend
        start, end, before = (
            "" if x is None else f"{x:.15g}" for x in (found.start, found.end, found.input_before)
        )
        return cls(
            found.source, found.time_unit, trend.notes, found.method, start, end, before,
            trend.time, trend.input, trend.output, trend.setpoint,
            found.time, found.measurement, found.chosen.curve,
        )  # fmt: skip

    @property
    def fit_out(self) -> Floats:
        """The controller's output in force at each time of the fit."""
        rows = np.searchsorted(self.time, self.fit_time, side="right") - 1
        held: Floats = self.out[rows.clip(0)]
        return held

    def as_text(self) -> str:
        """Return the rows, to the last bit, for the trend reader."""
        time = f"Time [{self.time_unit}]" if self.time_unit else "Time"
        named = {time: self.time, "OUT": self.out, "PV": self.pv, "SP": self.sp}
        columns = {name: array.tolist() for name, array in named.items() if array is not None}
        rows = zip(*(map(repr, column) for column in columns.values()), strict=True)
        return "\n".join(map("\t".join, (tuple(columns), *rows)))
