"""The transfer matrix."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.model import Floats, InputError, Note, Plant, gravest_first

SIZES = (2, 3, 4)
MOST_SPREAD = 1e6
"""The largest ratio of the longest lag to the shortest."""


def entry_name(row: int, column: int) -> str:
    return f"G{row + 1}{column + 1}"


def check_shape(lengths: list[int]) -> None:
    """Refuse a matrix whose rows are of these lengths, unless it is square and in `SIZES`."""
    count = len(lengths)
    if count and set(lengths) != {count}:
        odd = next(row for row, length in enumerate(lengths) if length != count)
        raise InputError(
            "G",
            f"G is not square: it has {count} row{'s' * (count != 1)}, but row {odd + 1} has "
            f"{lengths[odd]} {'entry' if lengths[odd] == 1 else 'entries'}. Each measurement (a "
            "row) needs one output (a column) to control it.",
        )
    if count not in SIZES:
        remedy = "For one loop, use the main tuner." if count == 1 else ""
        raise InputError("G", f"G must be from 2 x 2 to 4 x 4; got {count} x {count}.", remedy)


@dataclass(frozen=True)
class Matrix:
    """G[i][j] is how controller output j moves measurement i, or None if it does not. Loop i
    pairs measurement i with output i. All times are in one unit.

    >>> Matrix(((Plant(2, 5, L=1), None), (Plant(1, 4), Plant(-3, 6, L=2)))).gains.tolist()
    [[2.0, 0.0], [1.0, -3.0]]
    """

    G: tuple[tuple[Plant | None, ...], ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "G", tuple(map(tuple, self.G)))
        check_shape([len(row) for row in self.G])
        for i, j, entry in self.entries():
            if not isinstance(entry, Plant) or entry.integrating:
                name = entry_name(i, j)
                raise InputError(name, f"{name} must be a plant that settles, with K, T and L.")
        lags = {entry_name(i, j): entry.T for i, j, entry in self.entries()}
        if lags and max(lags.values()) > MOST_SPREAD * min(lags.values()):
            slow, fast = max(lags, key=lags.__getitem__), min(lags, key=lags.__getitem__)
            raise InputError(
                "G",
                f"T of {slow} is over a million times that of {fast}. Check that all times are "
                "in the same unit.",
            )

    def __len__(self) -> int:
        return len(self.G)

    def entries(self) -> Iterator[tuple[int, int, Plant]]:
        """Yield the row, the column and the plant of each entry that is not zero."""
        for i, row in enumerate(self.G):
            yield from ((i, j, entry) for j, entry in enumerate(row) if entry is not None)

    @property
    def gains(self) -> Floats:
        return np.array([[entry.K if entry else 0.0 for entry in row] for row in self.G])

    @property
    def diagonal(self) -> tuple[Plant, ...]:
        """Each loop's own plant. `check_pairing` refuses a matrix that lacks one."""
        return tuple(entry for i, j, entry in self.entries() if i == j)

    @property
    def notes(self) -> tuple[Note, ...]:
        return gravest_first(
            n.about(entry_name(i, j)) for i, j, e in self.entries() for n in e.notes
        )

    def for_tuning(self, scan: float = 0.0) -> "Matrix":
        """Return the matrix as controllers with this scan time see it, and with a dead time in each
        loop that has next to none, so that its gain has a bound."""
        rows = [list(row) for row in self.G]
        for i, j, entry in self.entries():
            rows[i][j] = (entry.for_tuning("pi", scan) if i == j else entry).scanned(scan)
        return Matrix(tuple(map(tuple, rows)))

    def paired(self, outputs: tuple[int, ...]) -> "Matrix":
        """Return the matrix with its columns in this order."""
        return Matrix(tuple(tuple(row[j] for j in outputs) for row in self.G))

    def part(self, loops: tuple[int, ...]) -> "Matrix":
        """Return the matrix of these loops alone, as it is with the others in manual."""
        return Matrix(tuple(tuple(self.G[i][j] for j in loops) for i in loops))

    def to_dict(self) -> dict[str, Any]:
        """Return the content of a matrix file."""

        def written(entry: Plant | None) -> dict[str, Any]:
            values = entry.to_dict() if entry else {"K": 0}
            return {name: value for name, value in values.items() if name != "a" or value}

        return {"G": [[written(entry) for entry in row] for row in self.G]}
