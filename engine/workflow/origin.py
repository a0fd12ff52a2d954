"""What is kept of the trend that a plant was fitted to."""

from dataclasses import dataclass

from engine.model.noise import Noise
from engine.model.plant import Plant
from engine.model.process import Process


@dataclass(frozen=True)
class Origin:
    """An accepted model. It speaks for the plant only while the fields hold `plant`."""

    plant: Plant
    """As rounded for the fields."""
    model: str
    """Its kind, in words."""
    fit_percent: float
    warnings: tuple[str, ...]
    remarks: tuple[str, ...]
    """What was dropped or assumed in reading and fitting."""
    alternatives: tuple[Process, ...]
    """The other models that fit about as well."""
    noise: Noise | None

    @property
    def account(self) -> tuple[str, ...]:
        """Where the plant came from, then the remarks."""
        source = f"the {self.model} model of a trend, with a fit of {self.fit_percent:.1f} %"
        return (f"The plant is {source}.", *self.remarks)
