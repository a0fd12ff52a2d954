"""The realistic run's page of a loop form: its switches, and the example process that it is for."""

from dataclasses import replace

from engine.identify.result import Identification
from engine.processes.catalogue import EXAMPLES, ExampleProcess
from engine.workflow.fitted import FittedModel, example_fit
from engine.workflow.form import RUN_PAGE, LoopForm, apply_model

YES = "yes"
SHOWN, NO_ANTI_WINDUP, ON_MODEL = "shown", "no_anti_windup", "on_model"
PROCESS = "process"
_TIMED = ("scan", "rate_limit")


def is_set(inputs: LoopForm, switch: str) -> bool:
    return inputs.page(RUN_PAGE).get(switch) == YES


def process_of(inputs: LoopForm) -> ExampleProcess | None:
    """Return the example process whose step test gave the last model, if one did."""
    return EXAMPLES.get(inputs.page(RUN_PAGE).get(PROCESS, ""))


def process_in_use(inputs: LoopForm) -> ExampleProcess | None:
    return None if is_set(inputs, ON_MODEL) else process_of(inputs)


def with_fit(inputs: LoopForm, found: Identification, process: str) -> LoopForm:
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
    switches = {SHOWN: YES, ON_MODEL: ""} if example else {}
    return fitted.with_page(RUN_PAGE, page | switches | {PROCESS: process})


def _for_process(inputs: LoopForm, example: ExampleProcess | None) -> LoopForm:
    inputs = replace(inputs, scan="", max_kp="", pv_span="", out_span="", current={}, pinned=None)
    if example is None:
        return inputs
    scan, max_kp = (f"{value:g}" if value else "" for value in (example.scan, example.max_kp))
    return replace(inputs, controller=example.controller, scan=scan, max_kp=max_kp)
