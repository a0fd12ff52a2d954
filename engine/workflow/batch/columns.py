"""The columns of a sheet of loops: the names that they go by, and their units."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from engine.model import InputError, quoted

SYNONYMS = {
    "tag": "loop, loop tag, tag name, loop name, name, id, loop id",
    "K": "process gain, plant gain, model gain, gain",
    "T": "tau, τ, time constant, lag, lag time",
    "a": "lag ratio",
    "L": "dead time, delay, time delay, theta, θ",
    "integrating": "integrator",
    "num": "numerator",
    "den": "denominator",
    "ms": "ms limit, max ms, ms max, robustness",
    "jdi": "jdi limit, input disturbance limit",
    "jdo": "jdo limit, output disturbance limit",
    "jr": "jr limit",
    "controller": "controller type",
    "pick": "trade-off",
    "block": "block name, block type, dcs block, dcs",
    "time_unit": "time units, time base",
    "pv_span": "pv range, measurement span",
    "out_span": "output span, op span, co span, out range, output range, op range",
    "scan": "scan time, scan period, cycle time, execution period",
    "max_kp": "kp max, kp limit",
    "weight": "setpoint weight, sp weight",
    "noise": "pv noise, noise sd",
}
"""The other names of each column. Its own name is that of its option."""

_NAME_AND_UNIT = re.compile(r"(.+?) ?(?:[(\[]([^()\[\]]*)[)\]]|(?: in |[ _,/]+)(s|sec|min|h))")
TIMES = ("T", "L", "scan")
MEASURED = ("K", "pv_span", "out_span", "max_kp", "noise")
"""The values that are in the loop's own units, whatever those are called."""

NUMBERS = (*TIMES, *MEASURED, "a", "ms", "jdi", "jdo", "jr", "weight")
_TIME_WORDS = {
    "ms": "ms|msecs?|milliseconds?",
    "s": "s|secs?|seconds?",
    "min": "mins?|minutes?",
    "h": "h|hrs?|hours?",
}


class Heading(NamedTuple):
    text: str
    key: str = ""
    """The option that the column gives, or blank if the column is not understood."""
    unit: str = ""


def plain(text: str) -> str:
    """Strip a name of its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


_KEYS = {plain(name): key for key, names in SYNONYMS.items() for name in (key, *names.split(","))}


def heading(text: str) -> Heading:
    """Return what a column's name stands for.

    >>> heading("Dead-time [min]")[1:], heading("Kp").key
    (('L', 'min'), '')
    """
    if len(text) > 60:
        return Heading(text)
    if key := _KEYS.get(plain(text)):
        return Heading(text, key)
    parts = _NAME_AND_UNIT.fullmatch(text)
    if not parts or plain(parts[1]) not in _KEYS:
        return Heading(text)
    key, unit = _KEYS[plain(parts[1])], (parts[2] or parts[3] or "").strip()
    return Heading(text, key, "" if _KEYS.get(plain(unit)) == key else unit)


def headings(names: Sequence[str]) -> list[Heading]:
    """Read the header. Two columns for one value are refused, but the first tag serves."""
    found: list[Heading] = []
    for number, name in enumerate(names, 1):
        new = heading(name) if name else Heading(f"Column {number}")
        old = next((each for each in found if new.key and each.key == new.key), None)
        if old and new.key != "tag":
            both = f"The columns {quoted(old.text)} and {quoted(new.text)}"
            raise InputError("file", f"{both} both give {new.key}. Rename or remove one.")
        if old and plain(name) == "tag" != plain(old.text):
            found[found.index(old)], old = Heading(old.text), None
        found.append(Heading(name) if old else new)
    return found


def time_unit(text: str) -> str | None:
    """Return the unit of time that a word names, if it does."""
    return next((u for u, words in _TIME_WORDS.items() if re.fullmatch(words, plain(text))), None)
