"""`moot front`."""

from pathlib import Path
from typing import Annotated

import typer

from engine.cli import options
from engine.cli.groups import grouped
from engine.cli.options import number, number_option
from engine.cli.plant import PlantOptions
from engine.cli.terminal import prepare_kernels
from engine.export.json import json_text
from engine.model.costs import COST_NAMES
from engine.model.files import write_whole
from engine.model.request import MS_DEFAULT, TWO_COSTS, Request, choice
from engine.pareto.subproblems import METHODS
from engine.reports.text import front_csv, front_text


@grouped(given=PlantOptions)
def run(
    given: PlantOptions,
    ms: options.MsLimit = str(MS_DEFAULT),
    method: Annotated[
        str, typer.Option(metavar="|".join(METHODS), help="How to spread the points.")
    ] = "ennc",
    optimize: Annotated[
        bool, typer.Option("--optimize", help="Compute the front even where one is stored.")
    ] = False,
    pi: options.PiOnly = False,
    two_costs: Annotated[
        bool, typer.Option("--two-costs", help="Trade Jdi against Jr alone, without Jdo.")
    ] = False,
    travel: Annotated[
        bool, typer.Option("--travel", help="Trade Jdi against the output's total variation.")
    ] = False,
    subproblems: Annotated[
        str | None, number_option("--subproblems", help="Solve at least this many.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE.csv", help="Save the points.")
    ] = None,
    scan: options.Scan = "0",
    max_kp: options.MaxKp = None,
    as_json: options.AsJson = False,
) -> None:
    """List the tunings of which none beats another in every cost."""
    plant = given.process()
    request = Request(
        plant,
        number(ms, "Ms", "--ms"),
        dict.fromkeys(TWO_COSTS if two_costs else COST_NAMES, 1),
        "pi" if pi else "pid",
        scan=number(scan, "scan", ""),
        max_kp=options.optional(max_kp, "max_kp"),
    )
    method = choice(method, "method", METHODS)
    count = None if subproblems is None else round(number(subproblems, "subproblems", ""))
    prepare_kernels()
    from engine.tuning.fronts import front_for
    from engine.tuning.travel import travel_front

    if travel:
        front = travel_front(request)
    else:
        front = front_for(request, method, optimize=optimize, subproblems=count)
    if output:
        write_whole(output, front_csv(front))
    if as_json:
        print(json_text(front.to_dict()), end="")
    elif output:
        print(f"Saved {len(front.pids)} points to {output}.", *front.notes, sep="\n")
    else:
        print(front_text(front), end="")
