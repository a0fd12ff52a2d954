"""`moot tune`."""

import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from engine.cli import options
from engine.cli.blocks import BlockOptions
from engine.cli.groups import grouped
from engine.cli.identify import TrendOptions, identification_text
from engine.cli.options import number, number_option, optional
from engine.cli.plant import PlantOptions
from engine.cli.report import ReportOptions
from engine.cli.terminal import prepare_kernels
from engine.export.json import json_text
from engine.identify.result import Identification
from engine.model.errors import Infeasible, InputError
from engine.model.noise import Noise
from engine.model.process import Process
from engine.model.request import MS_DEFAULT, Request
from engine.reports.record import ModelFit
from engine.reports.sheet import sheet_dict, sheet_report
from engine.reports.text import report_text
from engine.workflow.cross_check import with_doubts

Text = str | None
_LIMIT = "limit, from 0 (its best) to 1 (no cap)."


@dataclass(frozen=True)
class AimOptions:
    ms: options.MsLimit = str(MS_DEFAULT)
    jdi: Annotated[Text, number_option("--jdi", help=f"Input disturbance {_LIMIT}")] = None
    jdo: Annotated[Text, number_option("--jdo", help=f"Output disturbance {_LIMIT}")] = None
    jr: Annotated[Text, number_option("--jr", help=f"Setpoint {_LIMIT}")] = None
    pi: options.PiOnly = False
    pick: Annotated[
        Text, typer.Option(metavar="balanced|nash", help="Let a rule choose the trade-off.")
    ] = None
    scan: options.Scan = "0"
    max_kp: options.MaxKp = None
    noise: Annotated[
        Text, number_option("--noise", help="The standard deviation of the PV's noise.")
    ] = None

    def request(self, plant: Process, found: Identification | None) -> Request:
        named = {"Jdi": self.jdi, "Jdo": self.jdo, "Jr": self.jr}
        scan, size = number(self.scan, "scan", ""), optional(self.noise, "noise")
        noise = Noise(found.noise, found.sample_time, found.move) if found else None
        if size is not None:
            if not (noise or scan > 0):
                raise InputError("scan", "scan is missing: --noise needs the scan time, --scan.")
            noise = replace(noise, size=size) if noise else Noise(size, scan)
        return Request(
            plant,
            number(self.ms, "Ms", "--ms"),
            {name: number(text, name, "") for name, text in named.items() if text is not None},
            "pi" if self.pi else "pid",
            self.pick,
            scan=scan,
            max_kp=optional(self.max_kp, "max_kp"),
            noise=noise,
        )


@grouped(
    given=PlantOptions, aim=AimOptions, dcs=BlockOptions, report=ReportOptions, trend=TrendOptions
)
def run(
    given: PlantOptions,
    aim: AimOptions,
    dcs: BlockOptions,
    report: ReportOptions,
    *,
    no_polish: Annotated[
        bool, typer.Option("--no-polish", help="Give the database's blend, within the Ms limit.")
    ] = False,
    as_json: options.AsJson = False,
    data: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Fit the plant to this trend first.")
    ] = None,
    trend: TrendOptions,
) -> None:
    """Find the optimal tuning within an Ms limit.

    The cost with the lowest limit is minimised, and the others are capped. Jdo is in play only
    when it is named. With no limit named, the answer is the balanced pick. The options after
    --data are those of `moot identify`.
    """
    report.check(data)
    found = _identified(data, trend, given)
    request = aim.request(found.plant if found else given.process(), found)
    unit = dcs.unit(found.time_unit if found else "")
    target, today = dcs.target(unit), dcs.current_values()
    if target and no_polish:
        raise InputError("block", "--no-polish cannot be used with a --block.")
    prepare_kernels()
    from engine.blocks.current import judge_current
    from engine.blocks.optimise import fill_sheet
    from engine.tuning.answer import answer

    try:
        sheet = fill_sheet(request, target) if target else None
        tuning = sheet.tuning if sheet else answer(request, polish=not no_polish)
    except Infeasible as error:
        _refuse(error, as_json)
        raise typer.Exit(3) from None
    if found:
        tuning = with_doubts(tuning, found.alternatives)
    content, text, current = tuning.to_dict(), report_text(tuning, unit), None
    if sheet:
        sheet = replace(sheet, tuning=tuning)
        current = None if today is None else judge_current(request, sheet.target, today)
        content, text = sheet_dict(sheet, current), sheet_report(sheet, current)
    if found:
        content["identification"] = found.to_dict()
        content["notes"] += found.notes
        text = f"{identification_text(found)}\n{text}"
    report.save(
        tuning, unit, sheet, current, ModelFit.of(found, data.name) if found and data else None
    )
    print(json_text(content) if as_json else text, end="")


def _identified(
    data: Path | None, trend: TrendOptions, given: PlantOptions
) -> Identification | None:
    if data is None:
        if stray := [name for name, value in vars(trend).items() if value not in (None, False)]:
            raise InputError("data", f"--{stray[0].replace('_', '-')} needs a trend: give --data.")
        return None
    if given != PlantOptions():
        raise InputError("data", "--data takes the place of the plant's options: give one of them.")
    return trend.identify(data)


def _refuse(error: Infeasible, as_json: bool) -> None:
    if as_json:
        print(json_text({"error": str(error), "relax": error.relax}), end="")
    else:
        flags = " ".join(f"--{name.lower()} {limit:g}" for name, limit in error.relax.items())
        print(f"moot: {error} Use {flags}", file=sys.stderr)
