"""Finding what a user names: a column, a tag or a sheet."""

import unicodedata
from collections.abc import Mapping

from engine.model.errors import InputError
from engine.model.wording import listed, quoted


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
