"""Names of columns and sheets: the role that one suggests, and finding one that a user gives."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from engine.model import InputError, listed, quoted

_WORDS = {
    "sp": "sp sv setpoint setpt setp spt sollwert soll consigne consigna ref reference wsp target "
    "referencia",
    "pv": "pv istwert ist measurement measured meas processvalue processvariable regelgrosse "
    "mesure pveu scaledinput",
    "op": "op out co cveu stellwert stellgrosse stellgrad lmn controlleroutput controloutput "
    "controlvariable controlsignal pidoutput manipulated",
    "cv": "cv controlledvariable",
    "mv": "mv",
    "input": "input entrada entree eingang",
    "output": "output salida sortie ausgang saida",
}
_HINTS = {
    "drives": "u valve heater command cmd pwm duty damper ventil valvula vanne q",
    "responds": "y feedback temperature temp level pressure flow temperatur "
    "temperatura nivel niveau",
}
_SETTINGS = "hi lo high low lim limit min max alarm alm mode error err"
_TIME = re.compile(
    r"t|x value|tout|.*\b(?:(?:date)?time(?:stamp|string)?s?|date|stamp|ts|elapsed|epoch|zeit"
    r"|zeitstempel|uhrzeit|datum|tiempo|temps|tempo|tijd|tid|czas|fecha|hora|время|时间|時間)\b.*"
    r"|(?:t )?(?:se[ckg]s?|(?:milli)?seconds?|ms|millis|mins?|minutes?|hours?|hrs?)|t [sh]"
)
_COUNTER = re.compile(
    r"|n|k|i|no|nr|id|idx|index|row|line|unnamed|count(?:er)?"
    r"|(?:sample|record|scan|seq)\w*(?: \w+)?"
)


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """Return the words of a name in lower case, without digits or a unit in brackets.

    >>> words("TIC201.SetPoint [°C]")
    ('tic', 'set', 'point')
    """
    bare = re.sub(r"(?<=\S)\s*[\[(][^\])]*[\])]\s*$", "", name[:200]).replace("ß", "ss")
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", bare))
    return tuple(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", bare).lower()))


def role(name: str) -> str:
    """Return the role that a name suggests, as a key of `_WORDS` or `_HINTS`, or else "".

    >>> role("FIC1/PID1/OUT.CV"), role("FIC1.CV"), role("OP high limit"), role("Heater 1")
    ('op', 'cv', '', 'drives')
    """
    parts = words(re.sub(r"(?i)\bco2", "gas", name))
    if parts in (("r",), ("w",)):
        return "sp"
    if len(parts) == 2 and parts[1] == "out" and parts[0] in ("t", *_HINTS["responds"].split()):
        return "responds"  # at an outlet
    for table in (_WORDS, _HINTS):
        found = [
            (key, index)
            for index, word in enumerate(parts)
            for key, known in table.items()
            if {word, "".join(parts[max(index - 1, 0) : index + 1])} & set(known.split())
        ]
        # Some systems end every tag in CV, for its current value.
        if len(found) > 1 or parts[-2:] == ("f", "cv"):
            found = [each for each in found if each[0] != "cv"]
        if found:
            last = found[-1][1]
            key = next(key for key, index in found if index == last)
            return "" if set(_SETTINGS.split()) & set(parts[last + 1 :]) else key
    return ""


def is_time(name: str) -> bool:
    """Whether this is a name for time. A capital T alone may be a temperature."""
    return bool(_TIME.fullmatch(" ".join(words(name))))


def is_counter(name: str) -> bool:
    """Whether this is a name for the number of a row."""
    return not is_time(name) and bool(_COUNTER.fullmatch(" ".join(words(name))))


def find(wanted: str | int, names: Mapping[int, str], field: str, what: str) -> int:
    """Return the number of the entry with this name or number. Case and spacing may differ.

    >>> find("pv", {1: "OP", 3: "PV"}, "output", "column")
    3
    """
    text = str(wanted)
    if isinstance(wanted, str):
        for form in (str, _plain, _bare):
            found = [number for number, name in names.items() if form(name) == form(text)]
            if len(found) == 1:
                return found[0]
    if text.strip().isdecimal() and len(text) < 10 and int(text) in names:
        return int(text)
    if not names:
        raise InputError(field, f"There is no {what} in this file.", f"Leave out ${field}.")
    fact = f"There is no {what} {quoted(text)}. The file has {listed(names.values())}."
    raise InputError(field, fact, f"Set ${field} to one of them.")


def _plain(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def _bare(name: str) -> str:
    """Return the name without any unit in brackets."""
    return _plain(name).partition("(")[0].partition("[")[0] or name
