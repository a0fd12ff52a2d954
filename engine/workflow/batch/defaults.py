"""From a batch's row to its loop, with the batch's own options for the blank cells."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from engine.blocks.block import SECONDS
from engine.blocks.library import find_block
from engine.model.errors import InputError
from engine.model.notes import info
from engine.model.numbers import finite, parse_number
from engine.model.request import CONTROLLERS, PICKS, check_ms, choice
from engine.model.wording import quoted
from engine.workflow.batch.columns import MEASURED, NUMBERS, SYNONYMS, TIMES, plain, time_unit
from engine.workflow.batch.rows import BatchRow
from engine.workflow.loop import Loop, check_time_unit
from engine.workflow.options import Options, state_loop

_YES = ("yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "verdadero")
_NO = ("no", "n", "false", "0", "nein", "falsch", "non", "faux", "falso")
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
        self._numbers: dict[str, tuple[float, str]] = {}
        for key in (key for key in given if key in NUMBERS):
            read = parse_number if isinstance(given[key], str) else finite
            self._numbers[key] = read(given[key], key), self._unit if key in TIMES else ""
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
            words["integrating"] = _is_yes(words["integrating"], "integrating")
        filled = [*row.numbers, *(key for key, value in words.items() if value)]
        aside = {other for key in filled for other in _DISPLACED.get(key, ())}
        words = {k: v for k, v in self._words.items() if k not in aside} | words
        usual = {k: v for k, v in self._numbers.items() if k not in aside}
        stated, rate = words.get("time_unit", ""), words.get("integrating", False)
        numbers, unit = _in_one_unit(usual | dict(row.numbers), stated, self._unit, rate=rate)
        options = words | {key: repr(value) for key, value in numbers.items()}
        notes = [*row.notes]
        if "block" not in options and [n for n in ("pv_span", "out_span") if options.pop(n, None)]:
            notes.append(info("span-unused", "With no block, the spans are not used.", "block"))
        loop = state_loop(options | {"time_unit": unit or None, "tag": row.tag})[1]
        return replace(loop, notes=(*notes, *loop.notes)) if notes else loop


def _is_yes(text: str, field: str) -> bool:
    if text.casefold() not in (*_YES, *_NO):
        raise InputError(field, f"{field} must be yes or no; got {quoted(text)}.")
    return text.casefold() in _YES


def _in_one_unit(
    numbers: Mapping[str, tuple[float, str]], stated: str, usual: str, *, rate: bool = False
) -> tuple[dict[str, float], str]:
    """Return the numbers with their times in the plant's unit, and that unit, which may be blank.

    It is the one `stated` in the row, or else that of T, or else the `usual` one. `rate` says
    that K is for each unit of time.

    >>> _in_one_unit({"T": (10, "min"), "L": (30, "sec")}, "", "")
    ({'T': 10, 'L': 0.5}, 'min')
    """
    units = {key: _checked(key, unit) for key, (_, unit) in numbers.items() if unit}
    if not rate:  # a time in the unit of K is then that of a flow
        units.pop("K", None)
    if stated and not time_unit(stated):
        raise InputError("time_unit", f"time_unit must be s, min or h; got {quoted(stated)}.")
    base = time_unit(stated) or units.get("T") or usual
    if not base and "T" not in numbers:
        base = units.get("L", "")
    if base == "ms":
        raise InputError("T", "The plant's times are in ms: give T in s, min or h.")
    values = {key: value for key, (value, _) in numbers.items()}
    for key, unit in units.items():
        if not unit or unit == base:
            continue
        if not base:
            raise InputError(key, f"{key} is in {unit}, but the plant's time unit is not given.")
        if key in ("K", "T"):
            raise InputError(key, f"{key} is given in {unit}, but the time unit is {base}.")
        values[key] *= SECONDS[unit] / SECONDS[base]
    return values, base


def _checked(key: str, unit: str) -> str:
    """Return the unit of time in a value's unit, or blank if it has none."""
    if key in TIMES and (found := time_unit(unit)):
        return found
    if key == "K":
        return time_unit(re.split(r"/|\bper ", unit)[-1]) or ""
    if key not in MEASURED and ("%" in unit or (key in TIMES and plain(unit))):
        raise InputError(key, f"{key} cannot be in {quoted(unit)}.")
    return ""
