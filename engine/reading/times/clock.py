"""The clock: a time for each row of a table."""

from dataclasses import dataclass

from engine.model.arrays import Floats
from engine.model.errors import InputError
from engine.model.notes import Note
from engine.reading.tables import TextColumn

HOUR, DAY = 3600.0, 86400.0


@dataclass(frozen=True, eq=False)
class Clock:
    """The time of each row of a table, in `unit`, or NaN where a row has no readable time.

    `columns` are those it is read from, the last giving its name. `period` is the time after
    which it starts again, or 0. A `local` clock may change for daylight saving, and a `plain`
    one is a column of numbers that might be a signal instead. `ambiguity` is the error to raise
    if the clock is used. `parts` are further columns that it takes in, such as milliseconds.
    """

    columns: tuple[TextColumn, ...]
    times: Floats
    unit: str = "s"
    period: float = 0.0
    local: bool = False
    plain: bool = False
    notes: tuple[Note, ...] = ()
    ambiguity: InputError | None = None
    parts: tuple[TextColumn, ...] = ()

    @property
    def name(self) -> str:
        return self.columns[-1].label if self.columns else "the time"

    @property
    def number(self) -> int:
        return self.columns[-1].number

    def text(self, row: int) -> str:
        """Return the time of a row as the file writes it."""
        if not self.columns:
            return f"{self.times[row]:g}"
        return " ".join(column.cells[row] for column in self.columns).strip()
