"""From a batch's row to its loop, with the batch's own options for the blank cells."""

from dataclasses import replace
from typing import Any

from engine.blocks.library import find_block
from engine.model.errors import InputError
from engine.model.notes import info
from engine.model.numbers import finite, parse_number
from engine.model.request import CONTROLLERS, PICKS, check_ms, choice
from engine.workflow.batch.columns import SYNONYMS
from engine.workflow.batch.rows import BatchRow
from engine.workflow.batch.values import NUMBERS, TIMES, in_one_unit, is_yes
from engine.workflow.loop import Loop, check_time_unit
from engine.workflow.options import Options, state_loop

_LIMITS = ("jdi", "jdo", "jr")
_DISPLACED = {
    **dict.fromkeys(("num", "den"), ("K", "T", "a", "integrating")),
    **dict.fromkeys(("K", "T"), ("num", "den")),
    **dict.fromkeys(_LIMITS, ("pick",)),
    "pick": _LIMITS,
    "integrating": ("a",),
}
"""The defaults that a filled cell sets aside, since they cannot go with it."""


class Defaults:
    """The batch's options. Any that is bad whatever the row is refused at once."""

    def __init__(self, options: Options) -> None:
        given = {key: value for key, value in options.items() if value is not None}
        if unknown := given.keys() - (SYNONYMS.keys() - {"tag"}):
            raise InputError(min(unknown), f"A batch has no option {min(unknown)!r}.")
        self._unit = check_time_unit(given.pop("time_unit"), "") if "time_unit" in given else ""
        self._numbers = {
            key: (
                (parse_number if isinstance(x, str) else finite)(x, key),
                self._unit * (key in TIMES),
            )
            for key, x in given.items()
            if key in NUMBERS
        }
        self._words = {key: value for key, value in given.items() if key not in NUMBERS}
        if "ms" in given:
            check_ms(self._numbers["ms"][0])
        for key, allowed in (("pick", PICKS), ("controller", CONTROLLERS)):
            choice(given.get(key, allowed[0]), key, allowed)
        if isinstance(given.get("block"), str):
            find_block(given["block"])

    def loop(self, row: BatchRow) -> Loop:
        """Return the row's loop, or raise the `InputError` that the same options would."""
        if row.fault:
            raise row.fault
        words: dict[str, Any] = dict(row.words)
        if "integrating" in words:
            words["integrating"] = is_yes(words["integrating"], "integrating")
        filled = [*row.numbers, *(key for key, value in words.items() if value)]
        aside = {other for key in filled for other in _DISPLACED.get(key, ())}
        words = {k: v for k, v in self._words.items() if k not in aside} | words
        usual = {k: v for k, v in self._numbers.items() if k not in aside}
        numbers, unit = in_one_unit(
            usual | dict(row.numbers),
            words.get("time_unit", ""),
            self._unit,
            rate=words.get("integrating", False),
        )
        options = words | {key: repr(value) for key, value in numbers.items()}
        notes = [*row.notes]
        if "block" not in options and [n for n in ("pv_span", "out_span") if options.pop(n, None)]:
            notes.append(info("span-unused", "With no block, the spans are not used.", "block"))
        loop = state_loop(options | {"time_unit": unit or None, "tag": row.tag})[1]
        return replace(loop, notes=(*notes, *loop.notes)) if notes else loop
