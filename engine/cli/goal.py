"""`moot goal`."""

from typing import Annotated, Any

import typer

from engine.cli import options
from engine.cli.blocks import BlockOptions
from engine.cli.groups import grouped
from engine.cli.options import number, number_option
from engine.cli.plant import PlantOptions
from engine.cli.report import ReportOptions
from engine.cli.terminal import prepare_kernels
from engine.export.json import json_text
from engine.methods.goal.goals import GAMMA, KINDS, Goals, Levels
from engine.model.errors import InputError
from engine.model.numbers import parse_numbers
from engine.reports.data import document_text
from engine.reports.goal import goal_record


def _levels_option(name: str) -> Any:
    words, unit, usual, *_ = KINDS[name]
    return typer.Option(
        metavar="LEVELS", help=f'{words} ({unit}); usually "{usual.good:g} {usual.bad:g}".'
    )


@grouped(given=PlantOptions, dcs=BlockOptions, report=ReportOptions)
def run(
    given: PlantOptions,
    *,
    phase: Annotated[str | None, _levels_option("phase")] = None,
    gain: Annotated[str | None, _levels_option("gain")] = None,
    crossover: Annotated[str | None, _levels_option("crossover")] = None,
    error: Annotated[str | None, _levels_option("error")] = None,
    gamma: Annotated[
        str, number_option("--gamma", help="How much more the late error counts.")
    ] = str(GAMMA),
    scan: options.Scan = "0",
    dcs: BlockOptions,
    report: ReportOptions,
    as_json: options.AsJson = False,
) -> None:
    """Find the PI that best meets goals for its margins, its speed and its error.

    LEVELS is "GOOD BAD" or "GOOD BAD WEIGHT"; a weight of 0 leaves the goal out. A plant with a
    second lag gets a series PID whose Td equals it.
    """
    report.check(None)
    plant, unit = given.process(), dcs.unit()
    texts = {"phase": phase, "gain": gain, "crossover": crossover, "error": error}
    levels = {name: _levels(text, name) for name, text in texts.items() if text is not None}
    goals, every = Goals(levels, number(gamma, "gamma", "")), number(scan, "scan", "")
    if dcs.current is not None:
        raise InputError("current", "--current is an option of `moot tune` only.")
    target = dcs.target(unit)
    prepare_kernels()
    from engine.methods.goal.attain import attain

    record = goal_record(attain(plant, goals, scan=every), unit, target)
    document = record.document(report.tag)
    report.write(document, "goal", unit, record.to_dict())
    print(json_text(record.to_dict()) if as_json else document_text(document), end="")


def _levels(text: str, name: str) -> Levels:
    numbers = parse_numbers(text, name)
    if len(numbers) not in (2, 3):
        raise InputError(name, f'--{name} must be "GOOD BAD" or "GOOD BAD WEIGHT"; got {text!r}.')
    return Levels(*numbers)
