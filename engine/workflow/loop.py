"""A loop as the user states it."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace

from engine.blocks.block import Block
from engine.blocks.current import CurrentSettings
from engine.blocks.library import find_block
from engine.blocks.target import TIME_UNITS, Target
from engine.identify.result import Identification
from engine.model.errors import InputError, expect
from engine.model.noise import Noise
from engine.model.notes import Note
from engine.model.numbers import not_negative
from engine.model.process import PlantLike
from engine.model.request import MS_DEFAULT, Request, choice
from engine.workflow.fitted import FittedModel

PlantOrFit = PlantLike | Identification | FittedModel
BLOCK_NUMBERS = ("pv_span", "out_span", "weight")


@dataclass(frozen=True)
class Loop:
    """Everything that a tuning depends on. It checks itself when it is made.

    Parameters
    ----------
    plant : Plant, TransferFunction, Identification or control.TransferFunction
        An `Identification` brings its noise, its unit of time, its notes and its rival models.
    ms : float
        The limit on the peak sensitivity, from 1.1 to 10.
    limits : mapping, optional
        By cost, a degradation from 0 (its best) to 1 (no cap). Jdi and Jr are always in play, and
        Jdo if it is named. The cost with the lowest limit is minimised and the others are capped.
    controller : {"pid", "pi"}
    pick : {"balanced", "nash"}, optional
        A rule that chooses the trade-off. With no limits it is "balanced".
    scan : float
        The controller's scan time. Half of it counts as dead time.
    max_kp : float, optional
        A cap on the size of Kp.
    noise : Noise or float, optional
        The measurement's noise, under which the answer is judged. A number is its standard
        deviation, and needs a scan time or a trend.
    time_unit : {"s", "min", "h"}, optional
        The unit of the plant's times. A block whose fields have units needs it.
    block : str or Block, optional
        A name from `list_blocks`, or the path of a custom block's JSON file.
    pv_span, out_span : float, optional
        The ranges behind a gain in %/%. Without them, K is taken as %/%.
    weight : float, optional
        A setpoint weight that the block is to keep to.
    current : mapping, optional
        The tuning in service, by the block's field names; with no block, by Kp, Ti and Td.
    current_weight : float, optional
        Its setpoint weight, where no field gives that and it is not `weight`.
    tag, remarks : str
        The loop's name and the user's own words, for reports and loop files.

    Raises
    ------
    InputError
        For a value that is bad, or that would have no effect.
    """

    plant: PlantOrFit
    ms: float = MS_DEFAULT
    limits: Mapping[str, float] | None = None
    controller: str = "pid"
    _: KW_ONLY
    pick: str | None = None
    scan: float = 0.0
    max_kp: float | None = None
    noise: Noise | float | None = None
    time_unit: str | None = None
    block: str | Block | None = None
    pv_span: float | None = None
    out_span: float | None = None
    weight: float | None = None
    current: Mapping[str, float] | None = None
    current_weight: float | None = None
    tag: str = ""
    remarks: str = ""
    notes: tuple[Note, ...] = ()
    """The notes from reading the loop's text, which its result repeats."""

    # What the engine makes of the above.
    fit: FittedModel | None = field(init=False, repr=False, compare=False)
    unit: str = field(init=False, repr=False, compare=False)
    """The unit of time, as stated or from the trend; blank if it is not known."""
    request: Request = field(init=False, repr=False, compare=False)
    target: Target | None = field(init=False, repr=False, compare=False)
    in_service: CurrentSettings | None = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        expect(self.tag, str, "tag", "text")
        expect(self.remarks, str, "remarks", "text")
        expect(self.notes, tuple, "notes", "a tuple of Note; your own words go in remarks")
        for name in ("limits", "current"):
            expect(mapping := getattr(self, name), Mapping | None, name, "a mapping of numbers")
            vars(self)[name] = None if mapping is None else dict(mapping)
        given = FittedModel.of(self.plant) if isinstance(self.plant, Identification) else self.plant
        fit, plant = (given, given.plant) if isinstance(given, FittedModel) else (None, given)
        vars(self).update(fit=fit, unit=self._unit(fit))
        request = Request(
            plant, self.ms, self.limits, self.controller, self.pick,
            scan=self.scan, max_kp=self.max_kp, noise=self._noise(),
        )  # fmt: skip
        target = target_for(self.block, self.unit, self.pv_span, self.out_span, self.weight)
        vars(self).update(request=request, target=target)
        vars(self).update(in_service=self._in_service())

    def _unit(self, fit: FittedModel | None) -> str:
        """Return the unit of time. A saved loop may contradict its trend, and is warned for it."""
        of_trend = fit.trend.time_unit if fit and fit.trend else ""
        binding = of_trend if isinstance(self.plant, Identification) else ""
        return check_time_unit(self.time_unit, binding) if self.time_unit else of_trend

    def _noise(self) -> Noise | None:
        measured = self.fit.noise if self.fit else None
        if self.noise is None or isinstance(self.noise, Noise):
            return self.noise or measured
        size = not_negative(self.noise, "noise")
        if measured:
            return replace(measured, size=size)
        if scan := not_negative(self.scan, "scan"):
            return Noise(size, scan)
        if not size:
            return None
        fact = "Noise needs a scan time, which sets how much of it the derivative passes."
        raise InputError("noise", fact, "Set $scan.")

    def _in_service(self) -> CurrentSettings | None:
        if self.current is None:
            if self.current_weight is not None:
                raise InputError("current", "", "$current_weight needs $current.")
            return None
        target = self.target or Target(find_block("standard"), self.unit or None)
        if self.current_weight is not None:
            target = replace(target, weight=self.current_weight)
        return CurrentSettings.of(target, self.current, self.request)


def as_loop(loop: Loop | PlantOrFit) -> Loop:
    """Return a loop as it is, and a plant as a loop with nothing else stated."""
    return loop if isinstance(loop, Loop) else Loop(loop)


def target_for(block: str | Block | None, unit: str, *numbers: float | None) -> Target | None:
    """Return the block with its `BLOCK_NUMBERS`, which are refused if there is no block."""
    if block is not None:
        found = block if isinstance(block, Block) else find_block(str(block))
        return Target(found, unit or None, *numbers)
    for name, number in zip(BLOCK_NUMBERS, numbers, strict=True):
        if number is not None:
            raise needs_block(name)
    return None


def check_time_unit(stated: object, own: str, source: str = "trend") -> str:
    """Return the stated unit of time, unless the trend or the file has another of its own."""
    unit = choice(stated, "time_unit", TIME_UNITS)
    if own and unit != own:
        fact = f"time_unit is {unit}, but the {source}'s times are read in {own}."
        raise InputError("time_unit", fact)
    return unit


def needs_block(name: str) -> InputError:
    """Return the refusal of a value that has no meaning without a block."""
    return InputError("block", "", f"${name} needs a $block.")
