"""A row of `moot batch` as the options of `moot tune`, with the command's own for blank cells."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

from engine.blocks.library import find_block
from engine.cli.blocks import BlockOptions
from engine.cli.options import number
from engine.cli.plant import PlantOptions
from engine.cli.tune import AimOptions
from engine.model.request import CONTROLLERS, PICKS, check_ms, choice
from engine.workflow.batch.loops import BatchRow
from engine.workflow.batch.outcome import Job
from engine.workflow.batch.values import NUMBERS, TIMES, in_one_unit, is_yes

Options = TypeVar("Options", PlantOptions, AimOptions, BlockOptions)
_LIMITS = ("jdi", "jdo", "jr")
_DISPLACED = {
    **dict.fromkeys(("num", "den"), ("K", "T", "a", "integrating")),
    **dict.fromkeys(("K", "T"), ("num", "den")),
    **dict.fromkeys(_LIMITS, ("pick",)),
    "pick": _LIMITS,
    "integrating": ("a",),
}
"""The defaults that a filled cell sets aside, since they cannot go with it."""


@dataclass(frozen=True)
class BatchBlockOptions(BlockOptions):
    current: None = field(default=None, init=False)


class Defaults:
    """The command's options. Any that is bad whatever the row is refused at once."""

    def __init__(self, plant: PlantOptions, aim: AimOptions, dcs: BlockOptions) -> None:
        given = {k: v for k, v in (vars(plant) | vars(aim) | vars(dcs)).items() if v}
        self._unit = dcs.unit()
        self._numbers = {
            key: (number(text, key, ""), self._unit if key in TIMES else "")
            for key, text in given.items()
            if key in NUMBERS
        }
        self._words = {k: v for k, v in given.items() if k not in (*NUMBERS, "time_unit")}
        check_ms(number(aim.ms, "Ms", "--ms"))
        if aim.pick:
            choice(aim.pick, "pick", PICKS)
        if dcs.block:
            find_block(dcs.block)

    def job(self, loop: BatchRow) -> Job:
        """Raises `InputError` as `moot tune` would."""
        words: dict[str, Any] = dict(loop.words)
        if "integrating" in words:
            words["integrating"] = is_yes(words["integrating"], "integrating")
        if "controller" in words:
            words["pi"] = choice(words.pop("controller"), "controller", CONTROLLERS) == "pi"
        filled = [*loop.numbers, *(key for key, value in words.items() if value)]
        aside = {other for key in filled for other in _DISPLACED.get(key, ())}
        words = {k: v for k, v in self._words.items() if k not in aside} | words
        usual = {k: v for k, v in self._numbers.items() if k not in aside}
        numbers, unit = in_one_unit(
            usual | dict(loop.numbers),
            words.get("time_unit", ""),
            self._unit,
            rate=words.get("integrating", False),
        )
        values = words | {key: repr(value) for key, value in numbers.items()}
        values["time_unit"] = unit or None
        if "block" not in values:  # only a block's gain depends on the spans
            values |= {"pv_span": None, "out_span": None}
        request = _filled(AimOptions(), values).request(
            _filled(PlantOptions(), values).process(), None
        )
        dcs = _filled(BlockOptions(), values)
        return Job(request, dcs.target(dcs.unit()), unit)


def _filled(options: Options, values: Mapping[str, Any]) -> Options:
    return replace(options, **{f.name: values[f.name] for f in fields(options) if f.name in values})
