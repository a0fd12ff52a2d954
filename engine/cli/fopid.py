"""`moot fopid`."""

from pathlib import Path
from typing import Annotated

from engine.cli.groups import grouped
from engine.cli.options import (
    AsJson,
    PlantOptions,
    Scan,
    Text,
    TimeUnit,
    number_option,
    numbers,
    output_option,
    stated_loop,
    switch,
    text_option,
)
from engine.cli.outputs import ReportOptions
from engine.cli.terminal import flag, prepare_kernels, show
from engine.methods.fopid.rules import RANGE, parse_level
from engine.model import MS_DEFAULT, InputError, write_whole
from engine.reports.fopid import fopid_front_csv, roots_csv
from engine.workflow.fopid import tune_fopid

_MS_HELP = "A rule's Ms, 1.4 to 2 in tenths, or 'range'. With --optimize, any from 1.1 to 3."


@grouped(plant=PlantOptions, report=ReportOptions)
def run(
    plant: PlantOptions,
    *,
    ms: Annotated[str, text_option("NUMBER|range", _MS_HELP)] = str(MS_DEFAULT),
    optimize: Annotated[bool, switch("--optimize", "Find the plant's own front.")] = False,
    seed: Annotated[Text, number_option("For the optimisation's random numbers.")] = None,
    scan: Scan = None,
    time_unit: TimeUnit = None,
    output: Annotated[Path | None, output_option("FILE.csv", "Save the poles and zeros.")] = None,
    front: Annotated[Path | None, text_option("FILE.csv", "Save the optimised front.")] = None,
    report: ReportOptions,
    as_json: AsJson = False,
) -> None:
    """Tune a PID whose derivative has a fractional order, and compare it with an ordinary one."""
    loop, level = stated_loop(plant, scan=scan, time_unit=time_unit), parse_level(ms)
    if front and not optimize:
        raise InputError("front", "--front needs --optimize: a rule gives one tuning.")
    report.check([], output, front)
    prepare_kernels()
    tuned = tune_fopid(
        loop, RANGE if level is None else level, optimize=optimize, **numbers(seed=seed)
    )
    if output:
        write_whole(output, roots_csv(tuned, loop.unit))
    if front:
        write_whole(front, fopid_front_csv(tuned))
    show(tuned.to_dict(flag), report.compose(tuned), as_json)
