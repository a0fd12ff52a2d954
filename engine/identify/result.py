"""The result of identification: the fitted models, and the one that is chosen."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from engine.model.arrays import Floats
from engine.model.notes import Note, Terms, argument, gravest_first, notes_dict
from engine.model.plant import Plant
from engine.model.process import Process
from engine.model.request import choice
from engine.model.transfer import TransferFunction

if TYPE_CHECKING:
    from engine.reading import Trend

FIRST_ORDER, SECOND_ORDER, INTEGRATING = MODELS = ("first-order", "second-order", "integrating")
DOUBLE_POLE = "double-pole"
METHOD_MODELS = {"fit": MODELS, "123c": (FIRST_ORDER, SECOND_ORDER, DOUBLE_POLE)}
METHODS = tuple(METHOD_MODELS)

HALVED = 0.5
"""A richer model must leave no more than this share of a simpler one's error."""

_NEAR_POINTS = 10.0


@dataclass(frozen=True, eq=False)
class Candidate:
    """One kind of model, fitted to a trend.

    Attributes
    ----------
    model : str
        Its name, such as "first-order".
    plant : Plant
        The plant as fitted. Its dead time may be 0.
    fit_percent : float
        100 (1 - |y - curve| / |y - mean y|), where y is the measurement.
    curve : ndarray
        The simulated measurement, at the identification's times.
    warnings : tuple of Note
        What to know before tuning on this model.
    """

    model: str
    plant: Plant
    fit_percent: float
    curve: Floats = field(repr=False)
    warnings: tuple[Note, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"model": self.model, "plant": self.plant.to_dict(), "fit_percent": self.fit_percent}


@dataclass(frozen=True, eq=False)
class Identification:
    """The models fitted to a trend, one of which is chosen. `plant` is the one to tune on.

    Attributes
    ----------
    model, recommended : str
        The names of the chosen candidate, and of the simplest that is good enough.
    candidates : tuple of Candidate
        Every model that `method` fits.
    time, measurement : ndarray
        The rows that were fitted. Times count from the trend's first row, in `time_unit`.
    noise, sample_time : float
        The standard deviation of the measurement's noise, and the median time between rows.
    move : float
        A sizeable move of the controller's output, against which its jitter is judged: its range
        in the test, up to 30 % of its largest value.
    columns : dict
        The names of the columns used as "time", "input" and "output".
    remarks : tuple of Note
        What was dropped or assumed in reading and fitting.
    trend : Trend
        All the cleaned rows, those outside `start` and `end` included.
    inverse : TransferFunction or None
        A closer model, if the measurement starts the wrong way.
    source : str
        The name of the file, or blank if there is none.
    start, end, input_before : float or None
        The options of those names, as they were given.
    """

    model: str
    recommended: str
    method: str
    candidates: tuple[Candidate, ...]
    time: Floats = field(repr=False)
    measurement: Floats = field(repr=False)
    noise: float
    sample_time: float
    move: float
    time_unit: str
    columns: dict[str, str | None]
    remarks: tuple[Note, ...]
    trend: "Trend" = field(repr=False)
    inverse: TransferFunction | None = None
    source: str = ""
    start: float | None = None
    end: float | None = None
    input_before: float | None = None

    @property
    def chosen(self) -> Candidate:
        """The candidate that `model` names."""
        return next(c for c in self.candidates if c.model == self.model)

    @property
    def plant(self) -> Plant:
        """The plant to tune on: the chosen one, with a dead time of at least one sample."""
        return self._for_tuning(self.chosen)

    @property
    def fit_percent(self) -> float:
        """The chosen candidate's fit, where 100 is perfect."""
        return self.chosen.fit_percent

    @property
    def alternatives(self) -> tuple[Process, ...]:
        """The other plants that fit about as well or better, with L of at least one sample."""
        error = 100 - self.fit_percent
        lowest = self.fit_percent - min(error / HALVED - error, _NEAR_POINTS)
        near = (self._for_tuning(c) for c in self.candidates if c.fit_percent >= lowest)
        others = tuple(dict.fromkeys(plant for plant in near if plant != self.plant))
        return (self.inverse, *others) if self.inverse else others

    @property
    def warnings(self) -> tuple[Note, ...]:
        """What to know before tuning on the chosen model."""
        return self.chosen.warnings

    @property
    def notes(self) -> tuple[Note, ...]:
        """The chosen model's warnings and the remarks, gravest first."""
        return gravest_first((*self.warnings, *self.remarks))

    def residual(self, candidate: Candidate) -> Floats:
        """Return the measurement less a candidate's curve."""
        return self.measurement - candidate.curve

    def choose(self, model: str) -> "Identification":
        """Return the same fits, with the candidate of that name chosen."""
        names = tuple(candidate.model for candidate in self.candidates)
        return replace(self, model=choice(model, "model", names))

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        """Return the result as JSON data, with the inputs in its notes named by `terms`."""
        return {
            "plant": self.plant.to_dict(),
            "model": self.model,
            "fit_percent": self.fit_percent,
            "method": self.method,
            "candidates": [candidate.to_dict() for candidate in self.candidates],
            "alternatives": [plant.to_dict() for plant in self.alternatives],
            "noise": self.noise,
            "sample_time": self.sample_time,
            "time_unit": self.time_unit or None,
            "columns": dict(self.columns),
            "range": {"start": float(self.time[0]), "end": float(self.time[-1])},
            "rows": len(self.time),
            **notes_dict(self.notes, terms),
        }

    def _for_tuning(self, candidate: Candidate) -> Plant:
        return replace(candidate.plant, L=max(candidate.plant.L, self.sample_time))
