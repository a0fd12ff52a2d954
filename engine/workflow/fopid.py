"""The fractional PID for a loop."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.loop.frequency import ms_on
from engine.methods.fopid.results import FopidDesign
from engine.methods.fopid.rules import RANGE, check_request
from engine.model import Process, Progress, finite, gravest_first, not_used, silent, whole_number
from engine.workflow.cross_check import model_notes, unused_notes
from engine.workflow.loop import Loop, PlantOrFit, as_loop

_LAST_SEED = 10**9


@dataclass(frozen=True, eq=False)
class TunedFopid(FopidDesign):
    """A fractional PID beside an ordinary one.

    Attributes
    ----------
    loop : Loop
    answer
        Its `fopid` has Kp, Ti, Td and mu, and its `figures` the IAEs, the travel and Ms.
    controller
        The whole controller as a gain, zeros and poles.
    notes : tuple of Note
    """

    loop: Loop


def tune_fopid(
    loop: Loop | PlantOrFit,
    ms: float | str | None = None,
    *,
    optimize: bool = False,
    seed: int | None = None,
    near: Sequence[float] = (),
    progress: Progress = silent,
) -> TunedFopid:
    """Tune a PID whose derivative has a fractional order, by a published rule or by optimisation.

    Parameters
    ----------
    loop : Loop, or a plant as `Loop` takes it
    ms : float or "range", optional
        In place of the loop's. The rules have 1.4 to 2 in tenths; optimisation takes 1.1 to 3.
    optimize : bool
        Find the plant's own front, and take its Nash pick.
    seed : int, optional
        For the optimisation's random numbers.
    near : sequence of float
        Take the point of the front that is nearest to these degradations instead.
    progress : callable
        Is given the share done, and may raise to cancel.

    Returns
    -------
    TunedFopid

    Raises
    ------
    InputError
        For an integrating plant, or a plant or an Ms outside the rules' range.

    Examples
    --------
    >>> from engine import Plant
    >>> round(tune_fopid(Plant(K=1, T=1, L=2.5), 1.4).answer.fopid.mu, 3)
    0.995
    """
    loop = as_loop(loop)
    plant, scan = loop.request.plant, loop.request.scan
    level = None if ms == RANGE else loop.request.ms if ms is None else finite(ms, "Ms")
    start = whole_number(seed or 0, "seed", 0, _LAST_SEED)
    check_request(plant, level, optimize=optimize, scan=scan)

    from engine.methods.fopid.design import design

    found = design(
        plant, level, optimize=optimize, scan=scan, seed=start, near=near, progress=progress
    )

    def peak_on(other: Process) -> float | None:
        peak = ms_on(other, found.controller.at)
        return peak if math.isfinite(peak) else None

    notes = [*model_notes(loop, peak_on, found.controller_ms), *found.notes]
    notes += unused_notes(loop, {"ms"})
    if not optimize and (seed is not None or len(near)):
        notes.append(not_used("near" if seed is None else "seed", "A rule involves no search."))
    return TunedFopid(**vars(replace(found, notes=gravest_first(notes))), loop=loop)
