"""What a loop keeps of the trend that its plant was fitted to."""

from dataclasses import dataclass, field, replace

from engine.identify.result import Identification
from engine.model import InputError, Noise, Note, Plant, Process, info
from engine.workflow.kept_trend import KeptTrend


@dataclass(frozen=True)
class FittedModel:
    """A trend's chosen model, with its rivals, its noise and its notes."""

    plant: Plant
    model: str
    """The kind of model, such as "first-order"."""
    fit_percent: float
    notes: tuple[Note, ...] = ()
    """The notes from reading and fitting."""
    alternatives: tuple[Process, ...] = ()
    """The other models that fit about as well."""
    noise: Noise | None = None
    trend: KeptTrend | None = None
    identification: Identification | None = field(default=None, compare=False, repr=False)
    """The whole fit, which a loop file does not keep."""

    @classmethod
    def of(cls, found: Identification) -> "FittedModel":
        noise, fit = Noise(found.noise, found.sample_time, found.move), float(found.fit_percent)
        trend = KeptTrend.of(found)
        return cls(
            found.plant, found.model, fit, found.notes, found.alternatives, noise, trend, found
        )

    @property
    def typed_plant(self) -> Plant:
        """The plant as the fields show it: to four digits, unless that would cross a bound."""
        K, T, a, L = (float(f"{getattr(self.plant, name):.4g}") for name in "KTaL")
        try:
            return Plant(K, T, a, L, self.plant.integrating)
        except InputError:
            return self.plant

    @property
    def typed_noise(self) -> float | None:
        """The size of the noise as its field shows it."""
        return float(f"{self.noise.size:.3g}") if self.noise else None

    @property
    def source_note(self) -> Note:
        source = f"the {self.model} model of a trend, with a fit of {self.fit_percent:.1f} %"
        return info("fitted-model", f"The plant is {source}.", "plant")


def example_fit(found: Identification) -> FittedModel:
    """Return the model of an example process's step test, which has no noise to allow for."""
    if not found.time_unit:
        fact = "This process's time has no unit: the one shown stands for its residence time."
        found = replace(found, time_unit="s", remarks=(*found.remarks, info("no-time-unit", fact)))
    return replace(FittedModel.of(found), noise=None)
