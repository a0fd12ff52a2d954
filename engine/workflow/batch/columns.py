"""The columns of a sheet of loops, and the names that they go by."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from engine.model.errors import InputError
from engine.model.wording import quoted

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


class Heading(NamedTuple):
    text: str
    key: str = ""
    """One of SYNONYMS, or blank if the column is not understood."""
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
            raise InputError(
                "file",
                f"The columns {quoted(old.text)} and {quoted(new.text)} both give {new.key}. "
                "Rename or remove one.",
            )
        if old and plain(name) == "tag" != plain(old.text):
            found[found.index(old)], old = Heading(old.text), None
        found.append(Heading(name) if old else new)
    return found
