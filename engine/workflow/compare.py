"""The published rules, and any given tuning, beside a loop's own answer."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from engine.model.errors import expect
from engine.model.notes import Note, Terms, argument, gravest_first, info, notes_dict, warning
from engine.model.pid import Pid
from engine.workflow.loop import Loop, PlantOrFit, as_loop
from engine.workflow.tune import tune_loop

if TYPE_CHECKING:
    from engine.methods.compare import ComparedTuning


@dataclass(frozen=True)
class Comparison:
    """Tunings of one loop, each judged by the simulator.

    Attributes
    ----------
    loop : Loop
    rows : tuple of ComparedTuning
        Each has a `name`, a `pid`, its `costs` (None if it is unstable), and by cost the `saving`
        that the best tuning with the same Ms would bring.
    notes : tuple of Note
    """

    loop: Loop
    rows: tuple["ComparedTuning", ...]
    notes: tuple[Note, ...]

    def to_dict(self, terms: Terms = argument) -> dict[str, Any]:
        """Return the JSON of `moot compare`."""
        request, rows = self.loop.request, [row.to_dict() for row in self.rows]
        asked = {"plant": request.tuned_plant.to_dict(), "ms": request.ms, "scan": request.scan}
        return asked | {"rows": rows} | notes_dict(self.notes, terms)


def compare_rules(loop: Loop | PlantOrFit, pid: Pid | None = None) -> Comparison:
    """Judge the published rules on a loop, beside its optimal tuning.

    Parameters
    ----------
    loop : Loop, or a plant as `Loop` takes it
    pid : Pid, optional
        A further tuning to judge. By default it is the loop's current one, if it has one.

    Returns
    -------
    Comparison

    Raises
    ------
    Infeasible, InputError
        As `tune_loop` does.

    Examples
    --------
    >>> from engine import Plant
    >>> compare_rules(Plant(K=0.6, T=10, L=5)).rows[0].name
    'MOOTuning, balanced'
    """
    from engine.methods.compare import compare_with_best, judge_rules

    expect(pid, Pid | None, "pid", "a Pid")
    tuned = tune_loop(loop := as_loop(loop))
    request, notes = loop.request, [*tuned.notes]
    rows = [compare_with_best(request, f"MOOTuning, {request.pick or 'optimal'}", tuned.pid)]
    if given := pid or (loop.in_service and loop.in_service.pid):
        rows.append(compare_with_best(request, "Given", given, as_given=True))
    if pid and request.plant != request.tuned_plant:
        fact = f"The given tuning is judged with L = {request.plant.L:g}, as given."
        notes.append(warning("current-dead-time-as-given", fact, "L"))
    if request.scan:
        fact = f"Half of the scan time of {request.scan:g} is counted as dead time."
        notes.append(info("scan-as-dead-time", fact, "scan"))
    return Comparison(loop, (*rows, *judge_rules(request)), gravest_first(notes))
