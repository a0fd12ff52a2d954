"""Whether each output controls the right measurement: Bristol's relative gain array and
Niederlinski's index."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from engine.methods.multiloop.matrix import Matrix, entry_name
from engine.model import Floats, InputError, Note, danger, warning

_SINGULAR = 1e4
"""The relative gain from which an error of 0.01 % in one gain makes the matrix singular."""
_LARGE, _SMALL, _ZERO = 10.0, 0.5, 1e-9

Order = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Pairing:
    rga: Floats
    niederlinski: float | None
    """Niederlinski's index, or None if a loop's own gain is zero."""
    better: Order | None
    """The output for each measurement, where another pairing is advised."""
    fault: str
    """Why the pairing cannot be tuned, or blank."""
    notes: tuple[Note, ...]


def pairing_of(matrix: Matrix) -> Pairing:
    """Judge the diagonal pairing. A singular matrix has none, and is refused.

    >>> from engine.methods.multiloop.reading import wood_berry
    >>> pairing_of(wood_berry()).rga.round(2).tolist()
    [[2.01, -1.01], [-1.01, 2.01]]
    """
    gains, loops = matrix.gains, tuple(range(len(matrix)))
    # The determinant's terms keep their ratios whatever the units of the rows and columns.
    terms = {
        order: _sign(order) * math.prod(gains[loops, order].tolist())
        for order in itertools.permutations(loops)
    }
    determinant = math.fsum(terms.values())
    shares = np.zeros_like(gains)
    for order, term in terms.items():
        shares[loops, order] += term
    if abs(determinant) * _SINGULAR <= max(map(abs, terms.values())):
        raise InputError("G", _singular(gains, exactly=not determinant))
    rga = shares / determinant + 0.0

    def distance(order: Order) -> float:
        return float(abs(rga - np.eye(len(loops))[list(order)]).sum())

    stable = [order for order, term in terms.items() if term / determinant > 0]
    sound = [order for order in stable if (rga[loops, order] > _ZERO).all()]
    best = min(sound or stable, key=distance)
    index = determinant / terms[loops] if terms[loops] else None
    flaw, own = _flaw(matrix, rga, index), rga.diagonal()
    if loops not in (sound or stable):
        return Pairing(
            rga, index, best, f"The loops are wrongly paired: {flaw} {_pairing_remedy(best)}", ()
        )
    notes = []
    if flaw:
        fact = f"No pairing has all its relative gains above zero. Here {flaw}"
        notes.append(danger("negative-relative-gain", fact, "G"))
    poor = (own.min() < _SMALL or own.max() > _LARGE) and distance(best) < distance(loops) - _ZERO
    if poor:
        fact = "Another pairing has relative gains nearer to 1."
        notes.append(warning("better-pairing", fact, "G", _pairing_remedy(best)))
    if own.max() > _LARGE:
        fact = (
            f"Loop {own.argmax() + 1} has a relative gain of {own.max():.3g}: the loops fight each "
            f"other, and an error of {100 / own.max():.2g} % in one gain can make them unstable."
        )
        notes.append(warning("large-relative-gain", fact, "G"))
    return Pairing(rga, index, best if poor else None, "", tuple(notes))


def check_pairing(matrix: Matrix) -> Pairing:
    """Return the diagonal pairing, or refuse a matrix that is singular or wrongly paired."""
    pairing = pairing_of(matrix)
    if pairing.fault:
        raise InputError("G", pairing.fault)
    return pairing


def _sign(order: Order) -> int:
    return -1 if sum(a > b for a, b in itertools.combinations(order, 2)) % 2 else 1


def _singular(gains: Floats, exactly: bool) -> str:
    for row in range(len(gains)):
        if not gains[row].any():
            return f"G is singular: no output moves measurement {row + 1}, whose row is all zero."
        if not gains[:, row].any():
            return f"G is singular: output {row + 1} moves nothing, as its column is all zero."
    return (
        f"G is singular{'' if exactly else ', or within 0.01 % of it'}: its gains K do not let the "
        "outputs set the measurements independently, whatever the pairing. Check the gains, or "
        "control one measurement fewer."
    )


def _flaw(matrix: Matrix, rga: Floats, index: float | None) -> str:
    if index is None:
        loop = int(np.argmin(abs(matrix.gains.diagonal())))
        name = entry_name(loop, loop)
        return f"{name} is zero, so output {loop + 1} does not move measurement {loop + 1}."
    loop = int(rga.diagonal().argmin())
    gain = f"the relative gain of loop {loop + 1} is {round(rga[loop, loop], 9) + 0.0:.3g}"
    if index < 0:
        return (
            f"the Niederlinski index is {index:.3g} and {gain}. With an index below zero, PI "
            "loops that are stable alone are unstable together."
        )
    if rga[loop, loop] <= _ZERO:
        return f"{gain}, so the others can go unstable when it is in manual or at a limit."
    return ""


def _pairing_remedy(order: Order) -> str:
    pairs = [f"measurement {i + 1} with output {j + 1}" for i, j in enumerate(order)]
    columns = ", ".join(str(j + 1) for j in order)
    return f"Pair {', '.join(pairs[:-1])} and {pairs[-1]}: put the columns in the order {columns}."
