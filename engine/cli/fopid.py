"""`moot fopid`."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from engine.blocks.target import TIME_UNITS
from engine.cli import options
from engine.cli.groups import grouped
from engine.cli.options import number, number_option
from engine.cli.outputs import check_output
from engine.cli.plant import PlantOptions
from engine.cli.report import ReportOptions
from engine.cli.terminal import prepare_kernels
from engine.export.json import json_text
from engine.model.errors import InputError
from engine.model.files import write_whole
from engine.model.numbers import within
from engine.model.request import MS_DEFAULT, choice
from engine.reports.data import document_text

_MS_HELP = "A rule's Ms, 1.4 to 2 in tenths, or 'range'. With --optimize, any from 1.1 to 3."
_LAST_SEED = 10**9


@grouped(given=PlantOptions, report=ReportOptions)
def run(
    given: PlantOptions,
    *,
    ms: Annotated[str, typer.Option(metavar="NUMBER|range", help=_MS_HELP)] = str(MS_DEFAULT),
    optimize: Annotated[
        bool, typer.Option("--optimize", help="Find the plant's own front, and its Nash pick.")
    ] = False,
    seed: Annotated[
        str, number_option("--seed", help="For the optimisation's random numbers.")
    ] = "0",
    scan: options.Scan = "0",
    time_unit: Annotated[
        str | None, typer.Option(metavar="s|min|h", help="The unit of the plant's times.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE.csv", help="Save the poles and zeros."),
    ] = None,
    front: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Save the front; needs --optimize.")
    ] = None,
    report: ReportOptions,
    as_json: options.AsJson = False,
) -> None:
    """Tune a PID whose derivative has a fractional order, and compare it with an ordinary one."""
    from engine.methods.fopid.rules import check_request, parse_level

    plant, level, every = given.process(), parse_level(ms), number(scan, "scan", "")
    unit = "" if time_unit is None else choice(time_unit, "time_unit", TIME_UNITS)
    chance = within(number(seed, "seed", ""), "seed", 0, _LAST_SEED)
    if chance != round(chance):
        raise InputError("seed", f"seed must be a whole number; got {chance:g}.")
    with _naming_the_flag():
        check_request(plant, level, optimize=optimize, scan=every)
    if front and not optimize:
        raise InputError("front", "--front needs --optimize: a rule gives one tuning.")
    report.check(None)
    paths = [path for path in (output, front, report.report) if path]
    for path in paths:
        check_output(path, None)
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("file", "-o, --front and --report must name different files.")
    prepare_kernels()
    from engine.methods.fopid.design import design
    from engine.reports.fopid import fopid_document, front_csv, roots_csv

    with _naming_the_flag():
        found = design(plant, level, optimize=optimize, scan=every, seed=round(chance))
    document = fopid_document(found, unit, report.tag)
    if output:
        write_whole(output, roots_csv(found, unit))
    if front:
        write_whole(front, front_csv(found))
    report.write(document, "fopid", unit, found.to_dict())
    print(json_text(found.to_dict()) if as_json else document_text(document), end="")


@contextlib.contextmanager
def _naming_the_flag() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.field, error.worded("--{}".format)) from None
