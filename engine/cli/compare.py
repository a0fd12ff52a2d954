"""`moot compare`."""

from typing import TYPE_CHECKING

from engine.cli import options
from engine.cli.evaluate import PidOptions
from engine.cli.groups import grouped
from engine.cli.options import number
from engine.cli.plant import PlantOptions
from engine.cli.terminal import prepare_kernels
from engine.export.json import json_text
from engine.model.numbers import format_number
from engine.model.request import MS_DEFAULT, Request
from engine.model.results import COST_COLUMNS, PID_COLUMNS
from engine.model.wording import table

if TYPE_CHECKING:
    from engine.methods.compare import ComparedTuning


@grouped(given=PlantOptions, tuning=PidOptions)
def run(
    given: PlantOptions,
    tuning: PidOptions,
    ms: options.MsLimit = str(MS_DEFAULT),
    pi: options.PiOnly = False,
    scan: options.Scan = "0",
    as_json: options.AsJson = False,
) -> None:
    """Judge the published rules on a plant, beside our balanced pick and any tuning given."""
    limit, controller = number(ms, "Ms", "--ms"), "pi" if pi else "pid"
    request = Request(given.process(), limit, None, controller, scan=number(scan, "scan", ""))
    own = None if tuning == PidOptions() else tuning.pid()
    prepare_kernels()
    from engine.methods.compare import entry_for, rule_entries
    from engine.tuning.answer import answer

    entries = [entry_for(request, "MOOTuning, balanced", answer(request).pid)]
    entries += [entry_for(request, "Given", own, as_given=True)] if own else []
    entries += rule_entries(request)
    plant, notes = request.tuned_plant, [*request.tuned_plant.notes]
    if own and plant != request.plant:
        notes.append(f"The given tuning is judged with L = {request.plant.L:g}, as given.")
    if request.scan:
        notes.append(f"Half of the scan time of {request.scan:g} is counted as dead time.")
    if as_json:
        rows = [entry.to_dict() for entry in entries]
        asked = {"plant": plant.to_dict(), "ms": limit, "scan": request.scan}
        print(json_text(asked | {"rows": rows, "notes": notes}), end="")
        return
    header = ["Tuning", *PID_COLUMNS, *COST_COLUMNS, "Jdi saved", "Jr saved"]
    legend = "Saved: by the best tuning of the same kind, PI or PID, at that row's own Ms."
    lines = table([header, *map(_cells, entries)])
    print(plant.formula(), "", *lines, "", legend, *notes, sep="\n")


def _cells(entry: "ComparedTuning") -> list[str]:
    cells = [entry.name, *(format_number(getattr(entry.pid, name)) for name in PID_COLUMNS)]
    if entry.costs is None:
        return [*cells, "unstable", *[""] * 5]
    cells += [format_number(entry.costs[name]) for name in COST_COLUMNS]
    return cells + [f"{entry.saving[n]:.0%}" if entry.saving else "-" for n in ("Jdi", "Jr")]
