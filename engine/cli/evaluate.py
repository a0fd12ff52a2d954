"""`moot evaluate`."""

from dataclasses import dataclass
from typing import Annotated

from engine.cli import options
from engine.cli.groups import grouped
from engine.cli.options import number, number_option
from engine.cli.plant import PlantOptions
from engine.cli.terminal import prepare_kernels
from engine.export.json import json_text
from engine.model.pid import ALPHA, Pid
from engine.reports.text import evaluation_text


@dataclass(frozen=True)
class PidOptions:
    kp: Annotated[str | None, number_option("--kp", help="The gain, with the sign of K.")] = None
    ti: Annotated[str | None, number_option("--ti", help="The integral time.")] = None
    td: Annotated[str, number_option("--td", help="The derivative time.")] = "0"
    beta: Annotated[str, number_option("--beta", help="The setpoint weight.")] = "1"
    alpha: Annotated[str, number_option("--alpha", help="The filter time over Td.")] = str(ALPHA)

    def pid(self) -> Pid:
        return Pid(
            number(self.kp, "Kp", "--kp"),
            number(self.ti, "Ti", "--ti"),
            number(self.td, "Td", "--td"),
            number(self.beta, "beta", "--beta"),
            number(self.alpha, "alpha", "--alpha"),
        )


@grouped(given=PlantOptions, tuning=PidOptions)
def run(
    given: PlantOptions,
    tuning: PidOptions,
    scan: options.Scan = "0",
    as_json: options.AsJson = False,
) -> None:
    """Judge a standard-form tuning: stability, IAEs, Ms and margins."""
    plant, pid = given.process(), tuning.pid()
    prepare_kernels()
    from engine.loop.evaluate import evaluate

    result = evaluate(plant, pid, scan=number(scan, "scan", ""))
    print(json_text(result.to_dict()) if as_json else evaluation_text(result, ""), end="")
