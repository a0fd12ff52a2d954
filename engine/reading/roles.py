"""Guessing which tags are the controller's output, the measurement and the setpoint."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from engine.reading.dropouts import is_marker, without_spikes
from engine.reading.names import role
from engine.reading.tags import Tag

_MARGIN = 0.2
"""By how much one tag must be more like steps than another, for shape to decide."""


class Roles(NamedTuple):
    """The tag in each role, or None if unclear. `by_shape` says that names did not settle it."""

    input: Tag | None
    output: Tag | None
    setpoint: Tag | None
    by_shape: bool


def guess_roles(tags: Sequence[Tag], input: Tag | None = None, output: Tag | None = None) -> Roles:
    """Guess the roles that are not given: from names that leave no doubt, and then from shape."""
    roles = {tag: role(tag.name) for tag in (*tags, input, output) if tag}
    free = [tag for tag in tags if tag not in (input, output)]

    def named(*wanted: str) -> list[Tag]:
        return [tag for tag in free if roles[tag] in wanted]

    inputs, outputs = (named(*wanted) for wanted in _certain_roles(set(roles.values())))
    for _ in range(2):  # either may tell which loop the other belongs to
        input = input or _pick(inputs, output)
        output = output or _pick(outputs, input)
    others = [s for s in free if roles[s] != "sp" and s not in (*inputs, *outputs)]
    known = (input, output)
    hinted = [tag for tag in others if roles[tag]]
    for pool in (hinted, others):
        if (input or not inputs) and (output or not outputs):
            input, output = _by_shape(pool, input, output, roles)
    setpoints = [tag for tag in named("sp") if tag not in (input, output)]
    setpoint = _nearest(setpoints, output) if output else None
    return Roles(input, output, setpoint, by_shape=known != (input, output))


def _certain_roles(roles: set[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return which of `roles` surely mean the controller's output, and which the measurement."""
    if "pv" in roles:
        return tuple([each for each in ("op", "mv", "cv", "output") if each in roles][:1]), ("pv",)
    if "op" in roles:  # beside it, MV is a measured value and CV a controlled variable
        return ("op",), ("cv", "mv")
    return (("mv",), ("cv",)) if {"mv", "cv"} <= roles else ((), ())


def _pick(candidates: list[Tag], partner: Tag | None) -> Tag | None:
    moving = [tag for tag in candidates if _shape(tag)]
    return _nearest(candidates, partner) or (moving[0] if len(moving) == 1 else None)


def _nearest(candidates: list[Tag], partner: Tag | None) -> Tag | None:
    """Return the only candidate, or the one whose name is most like its partner's."""
    if len(candidates) < 2 or not partner:
        return candidates[0] if len(candidates) == 1 else None
    *names, wanted = (tag.name[:200].upper() for tag in (*candidates, partner))
    shared = [SequenceMatcher(None, name, wanted).find_longest_match().size for name in names]
    best = max(shared)
    return candidates[shared.index(best)] if best > 2 and shared.count(best) == 1 else None


def _by_shape(
    pool: list[Tag], input: Tag | None, output: Tag | None, roles: dict[Tag, str]
) -> tuple[Tag | None, Tag | None]:
    if input and output:
        return input, output
    pool = [tag for tag in pool if tag not in (input, output)]
    missing = (input is None) + (output is None)
    if len(pool) > missing:
        pool = [tag for tag in pool if _shape(tag)]
    if len(pool) != missing:
        return input, output
    first, second = input or pool[0], output or pool[-1]
    lead = _compare_shapes(_shape(first), _shape(second))
    drives = [roles[tag] in ("input", "drives", "mv", "op") for tag in (first, second)]
    responds = [roles[tag] in ("output", "responds", "pv") for tag in (first, second)]
    hint = (drives[0] and responds[1]) - (drives[1] and responds[0])
    # A PID library calls the measurement its input, and logs a setpoint beside it.
    if "sp" in roles.values() and {roles[first], roles[second]} == {"input", "output"}:
        hint = 0
    if lead + hint > 0:
        return first, second
    return (second, first) if lead + hint < 0 and missing == 2 else (input, output)


def _compare_shapes(first: tuple[float, float] | None, second: tuple[float, float] | None) -> int:
    """Return 1 if the first shape is clearly more like a controller's output, -1 if the second."""
    if first is None or second is None:
        return (first is None) - (second is None)
    rests, abrupt = first[0] - second[0], first[1] - second[1]
    # Coarse values rest too, so resting does not outweigh moving smoothly.
    lead = int(np.sign(rests + abrupt))
    unclear = abs(rests + abrupt) < _MARGIN or (abs(rests) < 0.9 and abrupt * lead < -0.1)
    return 0 if unclear else lead


def _shape(tag: Tag) -> tuple[float, float] | None:
    """Return how much a tag rests and how abruptly it moves, each 0 to 1; None if it is flat."""
    values = tag.values
    values = values[np.isfinite(values)]
    if not len(values) or not np.ptp(values):
        return None
    marked = is_marker(values)
    if marked.mean() < 0.25 and np.ptp(values[~marked]):
        values = values[~marked]
    rests = np.mean(np.diff(values) == 0)
    if len(values) > 50:  # look past lone drop-outs
        smooth = without_spikes(values)
        values = smooth if np.ptp(smooth) else values
    return float(rests), float(np.abs(np.diff(values)).max() / np.ptp(values))
