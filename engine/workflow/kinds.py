"""The kinds of plant, and the text that their fields hold."""

from collections.abc import Iterable

from engine.model.plant import Plant
from engine.model.process import Process

KIND_FIELDS = {
    "lags": ("K", "T", "a", "L"),
    "integrating": ("K", "T", "L"),
    "transfer": ("num", "den", "L"),
}
PLANT_FIELDS = ("K", "T", "a", "num", "den", "L")


def kind_of(plant: Process) -> str:
    if not isinstance(plant, Plant):
        return "transfer"
    return "integrating" if plant.integrating else "lags"


def polynomial_texts(plant: Process) -> dict[str, str]:
    """What to type for `plant` as a transfer function."""
    num, den = plant.factors().polynomials()
    return {"num": _listed(plant.gain * num), "den": _listed(den)}


def _listed(numbers: Iterable[float]) -> str:
    return " ".join(f"{number:g}" for number in numbers)
