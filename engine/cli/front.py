"""`moot front`."""

from pathlib import Path
from typing import Annotated

from engine.cli.groups import grouped
from engine.cli.options import (
    AsJson,
    MaxKp,
    MsLimit,
    PiOnly,
    PlantOptions,
    Scan,
    Text,
    number_option,
    numbers,
    output_option,
    stated_loop,
    switch,
    text_option,
)
from engine.cli.outputs import check_outputs
from engine.cli.terminal import flag, prepare_kernels, show
from engine.model import COST_NAMES, TWO_COSTS, write_whole
from engine.pareto.subproblems import METHODS
from engine.reports.listings import front_sections
from engine.reports.points import front_csv


@grouped(plant=PlantOptions)
def run(
    plant: PlantOptions,
    ms: MsLimit = None,
    method: Annotated[Text, text_option("|".join(METHODS), "How to spread the points.")] = None,
    optimize: Annotated[bool, switch("--optimize", "Compute it even if one is stored.")] = False,
    pi: PiOnly = None,
    two_costs: Annotated[bool, switch("--two-costs", "Trade Jdi against Jr alone.")] = False,
    travel: Annotated[bool, switch("--travel", "Trade Jdi against the output's travel.")] = False,
    subproblems: Annotated[Text, number_option("Solve at least this many.")] = None,
    output: Annotated[Path | None, output_option("FILE.csv", "Save the points.")] = None,
    scan: Scan = None,
    max_kp: MaxKp = None,
    as_json: AsJson = False,
) -> None:
    """List the tunings of which none beats another in every cost."""
    request = stated_loop(plant, ms=ms, pi=pi, scan=scan, max_kp=max_kp).request
    check_outputs([], output)
    prepare_kernels()
    from engine.tuning.fronts import pareto_front, with_unused

    front = pareto_front(
        request.plant, request.ms, optimize, method=method or "ennc", controller=request.controller,
        objectives=TWO_COSTS if two_costs else COST_NAMES, **numbers(subproblems=subproblems),
        scan=request.scan, max_kp=request.max_kp, travel=travel,
    )  # fmt: skip
    if travel and method:
        front = with_unused(front, ["method"])
    if output:
        write_whole(output, front_csv(front))
    if output and not as_json:
        notes = (note.labelled(flag) for note in front.notes)
        print(f"Saved {len(front.pids)} points to {output}.", *notes, sep="\n")
    else:
        show(front.to_dict(flag), front_sections(front, flag), as_json)
