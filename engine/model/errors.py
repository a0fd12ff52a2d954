"""The errors that a user can cause. Each carries one plain message."""

from collections.abc import Mapping
from types import UnionType

from engine.model.notes import Terms, argument, worded


class InputError(ValueError):
    """Bad input.

    Attributes
    ----------
    field : str
        The value at fault, such as "K", "Ms" or "Jdi".
    message : str
        The whole text: the `fact`, and any `remedy` in the terms of the Python API.
    fact, remedy : str
        As in a `Note`.
    """

    def __init__(self, field: str, message: str, remedy: str = "") -> None:
        self.field, self.fact, self.remedy = field, message, remedy
        self.message = self.worded(argument)
        super().__init__(field, self.message)

    def __str__(self) -> str:
        return self.message

    def worded(self, terms: Terms) -> str:
        """Return the message in a front end's terms."""
        return worded(self.fact, self.remedy, terms)

    def about(self, subject: str) -> "InputError":
        """Return the error with its subject, such as "Loop 2", before it."""
        return InputError(self.field, f"{subject}: {self.fact}", self.remedy)


class Infeasible(Exception):
    """Limits that no tuning meets.

    Attributes
    ----------
    relax : dict
        The limits to raise. `limits | error.relax` are the nearest that a tuning meets.
    """

    def __init__(self, relax: Mapping[str, float]) -> None:
        super().__init__(relax)
        self.relax = dict(relax)

    def __str__(self) -> str:
        changes = " and ".join(f"{name} to {limit:g}" for name, limit in self.relax.items())
        return f"No tuning meets these limits together. Relax {changes}."


def expect(value: object, kind: type | UnionType, field: str, words: str) -> None:
    """Refuse an argument that is not of the `kind` that `words` describe."""
    if not isinstance(value, kind):
        raise InputError(field, f"{field} must be {words}; got {value!r:.80}.")
