"""`moot multiloop`."""

import contextlib
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.blocks.target import Target
from engine.cli import options
from engine.cli.blocks import BlockOptions
from engine.cli.groups import grouped
from engine.cli.options import number, number_option, optional
from engine.cli.outputs import check_output
from engine.cli.report import ReportOptions
from engine.cli.terminal import prepare_kernels, progress_bar
from engine.export.json import json_text
from engine.methods.multiloop.limits import EVALUATIONS, MultiloopLimits, check_budget, whole_number
from engine.methods.multiloop.pairing import check_pairing
from engine.methods.multiloop.reading import read_matrix
from engine.methods.multiloop.results import NoTuning
from engine.model.errors import InputError
from engine.model.files import write_whole
from engine.model.numbers import parse_numbers
from engine.model.request import choice
from engine.reports.data import document_text
from engine.reports.multiloop.record import PICKS, Given, multiloop_record
from engine.reports.multiloop.report import multiloop_document
from engine.reports.multiloop.tables import front_csv

if TYPE_CHECKING:
    from engine.pareto.spmode import Progress

_USUAL = MultiloopLimits()


@dataclass(frozen=True)
class LimitOptions:
    min_ms: Annotated[str, number_option("--min-ms", help="The least Ms of a loop.")] = (
        f"{_USUAL.min_Ms:g}"
    )
    ms: Annotated[str, number_option("--ms", help="The most Ms of a loop.")] = f"{_USUAL.Ms:g}"
    mp: Annotated[str, number_option("--mp", help="The most Mp of a loop.")] = f"{_USUAL.Mp:g}"
    lcm: Annotated[str | None, number_option("--lcm", help="The most Lcm in dB; usually 2N.")] = (
        None
    )

    def limits(self) -> MultiloopLimits:
        texts = {"min_Ms": self.min_ms, "Ms": self.ms, "Mp": self.mp}
        values = {name: number(text, name, "") for name, text in texts.items()}
        return MultiloopLimits(**values, Lcm=optional(self.lcm, "Lcm"))


@grouped(aim=LimitOptions, dcs=BlockOptions, report=ReportOptions)
def run(
    file: Annotated[Path, typer.Argument(metavar="FILE.json", help="The transfer matrix.")],
    *,
    pick: Annotated[
        str | None,
        typer.Option(metavar="|".join(PICKS), help="The least of this norm, usually 2; or BLT."),
    ] = None,
    point: Annotated[
        str | None, number_option("--point", help="Take this row of the front instead, from 1.")
    ] = None,
    aim: LimitOptions,
    scan: options.Scan = "0",
    seed: Annotated[str, number_option("--seed", help="The same seed gives the same front.")] = "0",
    evaluations: Annotated[
        str, number_option("--evaluations", help="How many tunings the search tries.")
    ] = str(EVALUATIONS),
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE.csv", help="Save the front.")
    ] = None,
    dcs: BlockOptions,
    report: ReportOptions,
    as_json: options.AsJson = False,
) -> None:
    """Find a PI for each of two to four loops that disturb each other.

    The file is {"G": [[{"K": 12.8, "T": 16.7, "L": 1}, ...], ...]}, with a row for each
    measurement and a column for each output. A span takes a number for each loop: "150 40".
    """
    report.check(file)
    if output:
        check_output(output, file)
        if report.report and output.resolve() == report.report.resolve():
            raise InputError("file", "-o and --report name the same file.")
    if pick is not None and point is not None:
        raise InputError("point", "--point takes the place of --pick: give one of them.")
    if dcs.current is not None:
        raise InputError("current", "--current is an option of `moot tune` only.")
    chosen: str | Given = choice(pick or "2", "pick", PICKS)
    limits, every, row = aim.limits(), number(scan, "scan", ""), optional(point, "point")
    start, budget = check_budget(number(seed, "seed", ""), number(evaluations, "evaluations", ""))
    given = read_matrix(file)
    check_pairing(given.matrix)
    unit = dcs.unit() or given.time_unit
    if given.time_unit not in ("", unit):
        raise InputError("time_unit", f"time_unit is {unit}, but the file says {given.time_unit}.")
    targets = _targets(dcs, unit, len(given.matrix))
    prepare_kernels()
    from engine.methods.multiloop.search import design

    try:
        with _progress() as progress:
            found = design(
                given.matrix, limits, scan=every, seed=start, evaluations=budget, progress=progress
            )
    except NoTuning as error:
        _refuse(error, limits, as_json)
        raise typer.Exit(3) from None
    if row is not None:
        loops = found.front[whole_number(row, "point", 1, len(found.front)) - 1]
        chosen = loops.Kp, loops.Ti
    record = multiloop_record(found, chosen, unit, targets, given.notes)
    document, content = multiloop_document(record, report.tag), record.to_dict()
    report.write(document, "multiloop", unit, content)
    if output:
        write_whole(output, front_csv(found))
    print(json_text(content) if as_json else document_text(document), end="")


def _targets(dcs: BlockOptions, unit: str, count: int) -> list[Target]:
    def each(text: str | None, name: str) -> list[str | None]:
        if text is None:
            return [None] * count
        spans = parse_numbers(text, name)
        if len(spans) == 1 and "," not in text:  # "150,40" may have been meant as two
            spans *= count
        if len(spans) != count:
            raise InputError(
                name,
                f"{name} needs {count} numbers apart by spaces, or one for all with no comma in "
                f"it; got {text!r}.",
            )
        return [repr(span) for span in spans]

    spans = zip(each(dcs.pv_span, "pv_span"), each(dcs.out_span, "out_span"), strict=True)
    targets = (replace(dcs, pv_span=pv, out_span=out).target(unit) for pv, out in spans)
    return [target for target in targets if target]


@contextlib.contextmanager
def _progress() -> Iterator["Progress | None"]:
    """A bar in percent, on a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    with progress_bar("Searching", 100) as advance:
        shown = 0

        def show(made: int, budget: int) -> None:
            nonlocal shown
            while shown < 100 * made // budget:
                shown += 1
                advance()

        yield show


def _refuse(error: NoTuning, limits: MultiloopLimits, as_json: bool) -> None:
    if as_json:
        content = {"error": str(error), "relax": error.relax, "blt": error.blt.to_dict(limits)}
        print(json_text(content), end="")
    else:
        flags = (f" --{name.lower().replace('_', '-')} {x:g}" for name, x in error.relax.items())
        print(f"moot: {error}{' Use' * bool(error.relax)}{''.join(flags)}", file=sys.stderr)
