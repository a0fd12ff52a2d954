"""The readings of one tag."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.model.arrays import Floats, Ints
from engine.reading.tables import Column, Numbers
from engine.reading.times.clock import Clock


@dataclass(frozen=True, eq=False)
class Signal:
    """A tag's readings, which are the `rows` of `column` that are filled and its own.

    `flagged` marks the bad ones among those rows. `clock` is the tag's own time column, if each
    has one. `apart` says that its rows form a block, so that time starts again with it.
    """

    name: str
    number: int
    column: Column
    numbers: Numbers
    rows: Ints
    flagged: NDArray[np.bool_]
    clock: Clock | None = None
    apart: bool = False

    @property
    def values(self) -> Floats:
        """A value for each of `rows`, NaN where it is flagged or no number."""
        return np.where(self.flagged, np.nan, self.numbers.values[self.rows])
