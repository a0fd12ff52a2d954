"""`moot multiloop`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from engine.cli.groups import grouped
from engine.cli.options import (
    AsJson,
    BlockOptions,
    Scan,
    Text,
    number_option,
    numbers,
    output_option,
    text_option,
)
from engine.cli.outputs import ReportOptions
from engine.cli.terminal import flag, prepare_kernels, progress_bar, refuse, show
from engine.methods.multiloop.limits import EVALUATIONS, MultiloopLimits
from engine.methods.multiloop.results import NoTuning
from engine.model import InputError, parse_numbers, write_whole
from engine.reports.multiloop.tables import multiloop_front_csv
from engine.workflow.multiloop import MULTILOOP_PICKS, tune_multiloop

_USUAL = MultiloopLimits()


@grouped(dcs=BlockOptions, report=ReportOptions)
def run(
    file: Annotated[Path, typer.Argument(metavar="FILE.json", help="The transfer matrix.")],
    *,
    pick: Annotated[
        Text, text_option("|".join(MULTILOOP_PICKS), "The least norm, usually 2; or BLT.")
    ] = None,
    point: Annotated[Text, number_option("Take this row of the front instead, from 1.")] = None,
    min_ms: Annotated[str, number_option("The least Ms of a loop.")] = f"{_USUAL.min_Ms:g}",
    ms: Annotated[str, number_option("The most Ms of a loop.")] = f"{_USUAL.Ms:g}",
    mp: Annotated[str, number_option("The most Mp of a loop.")] = f"{_USUAL.Mp:g}",
    lcm: Annotated[Text, number_option("The most Lcm in dB; usually 2N.")] = None,
    scan: Scan = None,
    seed: Annotated[str, number_option("The same seed gives the same front.")] = "0",
    evaluations: Annotated[str, number_option("How many tunings to try.")] = str(EVALUATIONS),
    output: Annotated[Path | None, output_option("FILE.csv", "Save the front.")] = None,
    dcs: BlockOptions,
    report: ReportOptions,
    as_json: AsJson = False,
) -> None:
    """Find a PI for each of two to four loops that disturb each other.

    The file is {"G": [[{"K": 12.8, "T": 16.7, "L": 1}, ...], ...]}, with a row for each
    measurement and a column for each output. A span takes a number for each loop: "150 40".
    """
    report.check([file, dcs.block], output)
    limits = MultiloopLimits(**numbers(min_Ms=min_ms, Ms=ms, Mp=mp, Lcm=lcm))
    given = numbers(point=point, scan=scan, seed=seed, evaluations=evaluations, weight=dcs.weight)
    given |= {name: _spans(getattr(dcs, name), name) for name in ("pv_span", "out_span")}
    given |= {"pick": pick, "block": dcs.block, "time_unit": dcs.time_unit}
    prepare_kernels()
    try:
        with progress_bar("Searching") as bar:
            tuned = tune_multiloop(
                file, limits, **given, progress=bar if sys.stderr.isatty() else float
            )
    except NoTuning as error:
        refuse(error, as_json, blt=error.blt.to_dict(limits))
    if output:
        write_whole(output, multiloop_front_csv(tuned.design))
    show(tuned.to_dict(flag), report.compose(tuned), as_json)


def _spans(text: Text, name: str) -> list[float]:
    spans = [] if text is None else parse_numbers(text, name)
    if text and len(spans) == 1 and "," in text:  # "150,40" may have been meant as two
        fact = f"{name} needs numbers apart by spaces, or one for all with no comma in it"
        raise InputError(name, f"{fact}; got {text!r}.")
    return spans
