"""`moot tune`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from engine.cli.groups import grouped
from engine.cli.identify import TrendOptions
from engine.cli.options import (
    AimOptions,
    AsJson,
    BlockOptions,
    PlantOptions,
    Text,
    loop_options,
    numbers,
    switch,
    text_option,
)
from engine.cli.outputs import ReportOptions, check_outputs
from engine.cli.terminal import flag, prepare_kernels, refuse, show
from engine.export.document import Document
from engine.identify.result import Identification
from engine.model import Infeasible, InputError
from engine.reports.listings import fit_sections
from engine.workflow.loop_file import check_replaceable, open_form, save_form
from engine.workflow.options import BLANK, state_loop
from engine.workflow.tune import tune_loop

File = Path | None


@grouped(
    plant=PlantOptions, aim=AimOptions, dcs=BlockOptions, report=ReportOptions, trend=TrendOptions
)
def run(
    *,
    plant: PlantOptions,
    aim: AimOptions,
    dcs: BlockOptions,
    current: Annotated[Text, text_option("FIELDS", 'Today\'s tuning: "GAIN=1.2 RESET=80".')] = None,
    report: ReportOptions,
    loop: Annotated[File, text_option("FILE.moot", "Start from this saved loop.")] = None,
    save: Annotated[File, text_option("FILE.moot", "Save the loop, for the window too.")] = None,
    no_polish: Annotated[bool, switch("--no-polish", "Give the database's blend.")] = False,
    as_json: AsJson = False,
    data: Annotated[File, text_option("FILE", "Fit the plant to this trend first.")] = None,
    trend: TrendOptions,
) -> None:
    """Find the optimal tuning within an Ms limit.

    The cost with the lowest limit is minimised, and the others are capped. Jdo is in play only
    when it is named. With no limit named, the answer is the balanced pick. With --loop, the other
    options override what the file says, and "none" takes a value out.
    The options after --data are those of `moot identify`.
    """
    (replace(report, tag=None) if save else report).check([data, dcs.block], save)
    check_outputs([loop], report.report)
    if save:
        check_replaceable(save)
    if save and no_polish:
        raise InputError("save", "A loop file cannot keep --no-polish: leave out one of them.")
    options = loop_options(plant, aim, dcs, current=_fields(current), tag=report.tag)
    saved = open_form(loop) if loop else BLANK
    found = _identified(data, trend, plant)
    form, stated = state_loop(options, saved, found)
    prepare_kernels()
    try:
        tuned = tune_loop(stated, polish=not no_polish)
    except Infeasible as error:
        refuse(error, as_json)
    if save:
        save_form(save, form)
    fit, document = Document.of(fit_sections(found) if found else {}), report.compose(tuned)
    show(tuned.to_dict(flag), replace(document, sections=fit.sections + document.sections), as_json)


def _fields(text: Text) -> dict[str, float] | Text:
    if text is None or text == "none":
        return text
    pairs = [word.partition("=") for word in text.replace(";", " ").split()]
    if not all(name and equals for name, equals, _ in pairs):
        raise InputError("current", "current must be NAME=NUMBER pairs, apart by spaces.")
    if len(texts := {name: value.rstrip(",") for name, _, value in pairs}) < len(pairs):
        raise InputError("current", "current names a field twice: give each once.")
    return numbers(**texts)


def _identified(data: File, trend: TrendOptions, plant: PlantOptions) -> Identification | None:
    if data is None:
        if stray := [name for name, value in vars(trend).items() if value not in (None, False)]:
            raise InputError("data", f"{flag(stray[0])} needs a trend: give --data.")
        return None
    if plant != PlantOptions():
        raise InputError("data", "--data takes the place of the plant's options: give one of them.")
    return trend.identify(data)
