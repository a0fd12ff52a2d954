"""Putting a fitted model in the inputs, with what belongs to an example process."""

from dataclasses import replace
from typing import TYPE_CHECKING

from engine.processes.catalogue import EXAMPLES, ExampleProcess
from engine.workflow.fitted import FittedModel, example_fit
from engine.workflow.form import RUN_PAGE, LoopForm, apply_model
from moot_gui.run.page import ON_MODEL, PROCESS, SHOWN, YES, process_of

if TYPE_CHECKING:
    from engine.identify.result import Identification

_TIMED = ("scan", "rate_limit")


def with_fit(inputs: LoopForm, found: "Identification", process: str) -> LoopForm:
    """Take the model of a trend, which is a test of the example `process` unless that is blank.

    What belongs to an example process comes and goes with it, and stays for another fit to it.
    """
    example, page = EXAMPLES.get(process), inputs.page(RUN_PAGE)
    fitted = apply_model(inputs, example_fit(found) if example else FittedModel.of(found))
    if example != process_of(inputs):
        fitted, page = _for_process(fitted, example), {}
    elif example:
        fitted = replace(fitted, noise=inputs.noise)
    if fitted.time_unit != inputs.time_unit:
        page = page | dict.fromkeys(_TIMED, "")
    return fitted.with_page(
        RUN_PAGE, page | ({SHOWN: YES, ON_MODEL: ""} if example else {}) | {PROCESS: process}
    )


def _for_process(inputs: LoopForm, example: ExampleProcess | None) -> LoopForm:
    inputs = replace(inputs, scan="", max_kp="", pv_span="", out_span="", current={}, pinned=None)
    if example is None:
        return inputs
    scan, max_kp = (f"{value:g}" if value else "" for value in (example.scan, example.max_kp))
    return replace(inputs, controller=example.controller, scan=scan, max_kp=max_kp)
