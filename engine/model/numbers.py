"""Reading, checking and writing numbers."""

import math
import re
from decimal import Decimal
from numbers import Real

from engine.model.errors import InputError
from engine.model.notes import Note, warning

PARAMETER_DIGITS = 5
"""Significant digits of a controller setting, wherever one is shown or copied."""

SMALLEST, LARGEST = 1e-30, 1e30
"""The range of a gain or a time, so that products of several stay inside floating point."""

_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_LONGEST_TEXT = 100


def parse_number(text: str, field: str) -> float:
    """Read a typed number. A comma is a decimal mark, never a thousands separator.

    >>> parse_number("-0,6", "K")
    -0.6
    """
    cleaned = text.strip().replace("−", "-")
    if not cleaned:
        raise InputError(field, f"{field} is empty: enter a number.")
    if len(cleaned) > _LONGEST_TEXT or not _NUMBER.fullmatch(cleaned):
        shown = cleaned if len(cleaned) <= 20 else cleaned[:20] + "..."
        raise InputError(field, f"{field} must be a number, such as 2.5 or 2,5; got {shown!r}.")
    return finite(float(cleaned.replace(",", ".")), field)


def comma_note(text: str, field: str) -> Note | None:
    """Say how a number was read if its comma could have been meant to separate thousands.

    >>> comma_note("1,200", "T")
    'T = 1,200 was read as 1.2: a comma is a decimal mark.'
    """
    if not _MAYBE_THOUSANDS.fullmatch(text.strip()):
        return None
    fact = f"{field} = {text.strip()} was read as {parse_number(text, field):g}"
    return warning("decimal-comma", f"{fact}: a comma is a decimal mark.", field)


def finite(value: object, field: str) -> float:
    """Return `value` as a float, or refuse it if it is not a finite real number."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(field, f"{field} must be a number; got {value!r}.")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise InputError(field, f"{field} must be a finite number; got {number}.")
    return number + 0.0  # turns -0.0 into 0.0


def within(value: object, field: str, low: float, high: float) -> float:
    """Return `value` as a float, or refuse it if it is outside `low` to `high`."""
    number = finite(value, field)
    if not low <= number <= high:
        raise InputError(field, f"{field} must be from {low:g} to {high:g}; got {number:.12g}.")
    return number


def nonzero(value: object, field: str) -> float:
    """Return a gain of either sign as a float, or refuse it if it is zero or extreme."""
    number = finite(value, field)
    if number == 0:
        raise InputError(field, f"{field} must not be zero.")
    if not SMALLEST <= abs(number) <= LARGEST:
        fact = f"{field} must be from {SMALLEST:g} to {LARGEST:g} in size; got {number:g}."
        raise InputError(field, fact)
    return number


def positive(value: object, field: str) -> float:
    """Return a time as a float, or refuse it unless it is above zero."""
    number = finite(value, field)
    if number <= 0:
        raise InputError(field, f"{field} must be above zero; got {number:g}.")
    return within(number, field, SMALLEST, LARGEST)


def not_negative(value: object, field: str) -> float:
    """Return a time or a ratio as a float, or refuse it if it is below zero."""
    number = finite(value, field)
    if number < 0:
        raise InputError(field, f"{field} must not be negative; got {number:g}.")
    return within(number, field, 0, LARGEST)


def format_number(value: float, digits: int = 4) -> str:
    """Write `value` to `digits` significant digits, with an exponent only where it is extreme.

    >>> format_number(13.18349), format_number(123456.7), format_number(2.0)
    ('13.18', '123500', '2.000')
    """
    if value == 0 or not math.isfinite(value):
        return f"{value + 0.0:g}"
    scientific = f"{value:.{digits - 1}e}"
    return f"{Decimal(scientific):f}" if 1e-5 <= abs(value) < 1e8 else scientific


def parse_numbers(text: str, field: str) -> list[float]:
    """Read a typed list: numbers apart by spaces, semicolons, or commas with a space after.

    >>> parse_numbers("[1, 0,5; -2]", "den")
    [1.0, 0.5, -2.0]
    """
    words = re.split(r"[,;]?\s+|;", text.strip().strip("[]()").strip())
    if len(words) == 1 and words[0].count(",") > 1:
        fact = f"{field} needs spaces between its numbers: a comma is a decimal mark."
        raise InputError(field, fact)
    return [parse_number(word, field) for word in words]


def whole_number(value: object, field: str, low: int, high: int) -> int:
    number = within(value, field, low, high)
    if not number.is_integer():
        raise InputError(field, f"{field} must be a whole number; got {number:g}.")
    return int(number)
