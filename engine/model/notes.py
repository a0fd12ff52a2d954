"""Notes: what the user should know about a result, in a form that code can sort and word.

A note states a fact and may add a remedy. The remedy names inputs as `$field`, and each front end
puts its own term there: a flag, a control, a column or an argument. Users' text, such as a
column's name, goes only in the fact, which is never rewritten.
"""

from collections.abc import Callable, Iterable
from string import Template
from typing import Any, Literal, Self, get_args

Level = Literal["danger", "warning", "info"]
NOTE_LEVELS: tuple[Level, ...] = get_args(Level)
"""The gravest first. Danger means that the tuning may be unstable or of the wrong sign."""

Terms = Callable[[str], str]
"""Gives a front end's name for a field."""


def argument(field: str) -> str:
    """Name a field as the Python API does."""
    return f"`{field}`"


def worded(fact: str, remedy: str, terms: Terms) -> str:
    """Return the fact followed by the remedy, with its fields named by `terms`."""
    if not remedy:
        return fact
    template = Template(remedy)
    names = {field: terms(field) for field in template.get_identifiers()}
    return f"{fact} {template.safe_substitute(names)}".lstrip()


class Note(str):
    """A remark or a warning. It is also a string: its text in the terms of the Python API.

    Attributes
    ----------
    code : str
        The kind of note. Codes stay the same between releases; texts may not.
    level : {"danger", "warning", "info"}
    fact, remedy : str
        The two parts of the text. The remedy may be blank.
    field : str
        The input that the note concerns, or blank.

    Examples
    --------
    >>> note = Note("encoding-guessed", "info", "Read as cp1252.", remedy="Check $encoding.")
    >>> note, note.worded(lambda field: f"--{field}")
    ('Read as cp1252. Check `encoding`.', 'Read as cp1252. Check --encoding.')
    """

    code: str
    level: Level
    fact: str
    field: str
    remedy: str

    def __new__(cls, code: str, level: Level, fact: str, field: str = "", remedy: str = "") -> Self:
        note = super().__new__(cls, worded(fact, remedy, argument))
        vars(note).update(code=code, level=level, fact=fact, field=field, remedy=remedy)
        return note

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Note cannot be changed.")

    def __reduce__(self) -> tuple[Any, ...]:
        return Note, (self.code, self.level, self.fact, self.field, self.remedy)

    def worded(self, terms: Terms) -> str:
        """Return the text in a front end's terms."""
        return worded(self.fact, self.remedy, terms)

    def labelled(self, terms: Terms) -> str:
        """Return the worded text, led by "Danger" or "Warning" where the note is one."""
        return f"{self.level.capitalize()}: " * (self.level != "info") + self.worded(terms)

    def about(self, subject: str) -> "Note":
        """Return the note with its subject, such as "Loop 2", before it."""
        return Note(self.code, self.level, f"{subject}: {self.fact}", self.field, self.remedy)


def info(code: str, fact: str, field: str = "", remedy: str = "") -> Note:
    """Make a note on what was done or assumed."""
    return Note(code, "info", fact, field, remedy)


def warning(code: str, fact: str, field: str = "", remedy: str = "") -> Note:
    """Make a note on something to check before the result is used."""
    return Note(code, "warning", fact, field, remedy)


def danger(code: str, fact: str, field: str = "", remedy: str = "") -> Note:
    """Make a note that the tuning may be unstable, or of the wrong sign, on the real process."""
    return Note(code, "danger", fact, field, remedy)


def not_used(field: str, why: str) -> Note:
    """Make the warning that an option was given and had no effect."""
    return warning("option-not-used", why, field, f"So ${field} was not used.")


def gravest_first(notes: Iterable[Note]) -> tuple[Note, ...]:
    """Drop repeats and sort by level. Notes of one level keep their order."""
    return tuple(sorted(dict.fromkeys(notes), key=lambda note: NOTE_LEVELS.index(note.level)))


def notes_dict(notes: Iterable[Note], terms: Terms = argument) -> dict[str, list[Any]]:
    """Return the keys `notes` and `messages` of a JSON answer."""
    messages = [
        {"code": n.code, "level": n.level, "text": n.worded(terms), "field": n.field or None}
        for n in gravest_first(notes)
    ]
    return {"notes": [message["text"] for message in messages], "messages": messages}
