"""From a row's cells to the values of the command's options, as they would be typed."""

import re
from collections.abc import Mapping

from engine.blocks.block import SECONDS
from engine.model.errors import InputError
from engine.model.numbers import parse_number
from engine.model.wording import quoted
from engine.reading.tables.cells import numeral
from engine.workflow.batch.columns import plain

TIMES = ("T", "L", "scan")
_MEASURED = ("K", "pv_span", "out_span", "max_kp", "noise")
"""The values that are in the loop's own units, whatever those are called."""

NUMBERS = (*TIMES, *_MEASURED, "a", "ms", "jdi", "jdo", "jr", "weight")
_TIME_WORDS = {
    "ms": "ms|msecs?|milliseconds?",
    "s": "s|secs?|seconds?",
    "min": "mins?|minutes?",
    "h": "h|hrs?|hours?",
}
_YES = ("yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "verdadero")
_NO = ("no", "n", "false", "0", "nein", "falsch", "non", "faux", "falso")


def time_unit(text: str) -> str | None:
    """Return the unit of time that a word names, if it does."""
    return next((u for u, words in _TIME_WORDS.items() if re.fullmatch(words, plain(text))), None)


def is_yes(text: str, field: str) -> bool:
    if text.casefold() not in (*_YES, *_NO):
        raise InputError(field, f"{field} must be yes or no; got {quoted(text)}.")
    return text.casefold() in _YES


def read_number(cell: str, key: str, decimal: str | None, sure: bool) -> tuple[float, str]:
    """Read a cell's number and the unit after it. If `sure`, the other mark parts thousands."""
    number = numeral(cell)
    if number is None:
        return parse_number(cell, key), ""
    if not number.unclear_mark or number.unclear_mark == decimal:
        return number.value, number.unit
    if sure:
        return round(number.value * 1000), number.unit
    raise InputError(
        key,
        f"{key} = {quoted(cell)} could be {number.value:g} or {number.value * 1000:g}.",
        "Give the decimal mark with $decimal.",
    )


def in_one_unit(
    numbers: Mapping[str, tuple[float, str]], stated: str, usual: str, *, rate: bool = False
) -> tuple[dict[str, float], str]:
    """Return the numbers with their times in the plant's unit, and that unit, which may be blank.

    It is the one `stated` in the row, or else that of T, or else the `usual` one. `rate` says
    that K is for each unit of time.

    >>> in_one_unit({"T": (10, "min"), "L": (30, "sec")}, "", "")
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
    if key not in _MEASURED and ("%" in unit or (key in TIMES and plain(unit))):
        raise InputError(key, f"{key} cannot be in {quoted(unit)}.")
    return ""
