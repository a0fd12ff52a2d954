"""A checked request for a tuning."""

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from engine.model.costs import COST_NAMES
from engine.model.errors import InputError
from engine.model.noise import Noise, check_noise
from engine.model.numbers import nonzero, not_negative, within
from engine.model.process import PlantLike, Process, check_plant
from engine.model.structure import FREE, ControllerStructure

MS_MIN, MS_MAX = 1.1, 10.0
MS_DEFAULT = 1.6
FRAGILE_MS = 2.0
MS_LEVELS = (1.4, 1.6, 1.8, 2.0, MS_MAX)
"""The usual limits. The last is the one that the window calls "none"."""

CONTROLLERS = ("pid", "pi")
PICKS = ("balanced", "nash")
TWO_COSTS = ("Jdi", "Jr")
_TIE_ORDER = ("Jr", "Jdi", "Jdo")


def choice(value: object, field: str, allowed: tuple[str, ...]) -> str:
    """Return `value` in lower case, or refuse it if it is not one of `allowed`."""
    if not isinstance(value, str) or value.lower() not in allowed:
        raise InputError(field, f"{field} must be one of {', '.join(allowed)}; got {value!r}.")
    return value.lower()


def check_ms(ms: object) -> float:
    """Return a limit on Ms as a float, or refuse it if it is out of range."""
    return within(ms, "Ms", MS_MIN, MS_MAX)


def costs_in_play(named: Iterable[str]) -> tuple[str, ...]:
    """Return Jdi and Jr, which are always traded, with Jdo if it is named."""
    names = list(named)
    for name in names:
        if name not in COST_NAMES:
            raise InputError("limits", f"The costs are Jdi, Jdo and Jr; got {name!r}.")
    return COST_NAMES if "Jdo" in names else TWO_COSTS


@dataclass(frozen=True, init=False)
class Request:
    """A plant, a robustness limit, and either slider limits or a pick.

    `limits` holds a degradation from 0 to 1 for each cost in play. With no limit named, the
    request is for the balanced pick. With a pick, `limits` only says which costs are in play.

    >>> from engine import Plant
    >>> Request(Plant(1, 1, 0, 1), limits={"Jdi": 0}).limits
    {'Jdi': 0.0, 'Jr': 1.0}
    """

    plant: Process
    ms: float
    limits: dict[str, float]
    controller: str
    pick: str | None
    scan: float
    """The controller's scan time; 0 for a continuous one."""
    max_kp: float | None
    """A cap on the size of Kp."""
    noise: Noise | None
    """The noise under which the answer is judged. It does not change the answer."""
    structure: ControllerStructure

    def __init__(
        self,
        plant: PlantLike,
        ms: float = MS_DEFAULT,
        limits: Mapping[str, float] | None = None,
        controller: str = "pid",
        pick: str | None = None,
        *,
        scan: float = 0.0,
        max_kp: float | None = None,
        noise: Noise | None = None,
        structure: ControllerStructure = FREE,
    ) -> None:
        if not isinstance(limits, Mapping | None):
            raise InputError("limits", f"limits must map cost names to numbers; got {limits!r}.")
        named = limits or {}
        checked = {name: within(named.get(name, 1), name, 0, 1) for name in costs_in_play(named)}
        if pick is not None:
            pick = choice(pick, "pick", PICKS)
            if min(checked.values()) < 1:
                fact = "A pick chooses the trade-off itself: give a pick or limits, not both."
                raise InputError("pick", fact)
        elif not named:
            pick = "balanced"
        vars(self).update(
            plant=check_plant(plant),
            ms=check_ms(ms),
            limits=checked,
            controller=choice(controller, "controller", CONTROLLERS),
            pick=pick,
            scan=not_negative(scan, "scan"),
            max_kp=None if max_kp is None else abs(nonzero(max_kp, "max_kp")),
            noise=check_noise(noise),
            structure=structure,
        )
        self.plant.scanned(self.scan)  # refuses a scan that is too long

    @functools.cached_property
    def tuned_plant(self) -> Process:
        """The plant that the answer is for: the one given, unless its delay is too short."""
        return self.plant.for_tuning(self.controller, self.scan)

    @functools.cached_property
    def loop_plant(self) -> Process:
        """The `tuned_plant` with half the scan time added to its dead time."""
        return self.tuned_plant.scanned(self.scan)

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the costs that are traded against each other."""
        return tuple(self.limits)

    @property
    def main(self) -> str:
        """The cost with the lowest limit, which is the one minimised."""
        return min((n for n in _TIE_ORDER if n in self.limits), key=self.limits.__getitem__)

    @property
    def binding(self) -> dict[str, float]:
        """The limits that must be met: all but those at 1, and the main one at 0."""
        return {n: x for n, x in self.limits.items() if x < 1 and (x > 0 or n != self.main)}
