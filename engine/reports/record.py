"""Everything that a report is made from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from engine.blocks.sheet import Sheet
from engine.identify.result import Identification
from engine.model.arrays import Floats
from engine.model.results import Responses, Tuning

if TYPE_CHECKING:
    from engine.blocks.current import CurrentTuning


@dataclass(frozen=True, eq=False)
class ModelFit:
    """How the model was fitted. With the arrays, which share `time`, it is drawn over the data."""

    model: str
    fit_percent: float
    source: str = ""
    """The name of the trend."""
    time: Floats | None = None
    measurement: Floats | None = None
    curve: Floats | None = None
    """The model's measurement."""
    output: Floats | None = None
    """The controller's output."""
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        arrays = (self.time, self.measurement, self.curve, self.output)
        if len({len(array) for array in arrays if array is not None}) > 1:
            raise ValueError("The arrays of a fit must have one length.")

    @classmethod
    def of(cls, found: Identification, source: str = "") -> "ModelFit":
        """The fit of the chosen model."""
        arrays = found.time, found.measurement, found.chosen.curve
        return cls(found.model, found.fit_percent, source, *arrays, notes=found.notes)


@dataclass(frozen=True, eq=False)
class Record:
    """A new tuning, with what it replaces and where its model came from."""

    tuning: Tuning
    time_unit: str
    """Blank if it is not known."""
    curves: Mapping[str, Responses]
    """Under "new", and perhaps "current" and "pinned"."""
    tag: str = ""
    remarks: str = ""
    sheet: Sheet | None = None
    current: "CurrentTuning | None" = None
    fit: ModelFit | None = None

    def __post_init__(self) -> None:
        if self.sheet and self.sheet.tuning.pid != self.tuning.pid:
            raise ValueError("The sheet is for another tuning than the record's.")

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the current tuning, the new one, the block and the fit, each once."""
        notes = [*self.current.warnings] if self.current else []
        notes += self.tuning.notes
        if self.sheet:
            notes += [*self.sheet.tuning.notes, *self.sheet.cautions]
        if self.current:
            own = (note for note in self.current.evaluation.notes if note not in notes)
            notes += [f"Current tuning: {note}" for note in own]
        return tuple(dict.fromkeys([*notes, *(self.fit.notes if self.fit else ())]))
