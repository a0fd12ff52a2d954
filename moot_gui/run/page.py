"""The run's switches, as its page of the inputs holds them. No Qt."""

from engine.processes.catalogue import EXAMPLES, ExampleProcess
from engine.workflow.form import RUN_PAGE, LoopForm

YES = "yes"
SHOWN, NO_ANTI_WINDUP, ON_MODEL = "shown", "no_anti_windup", "on_model"
PROCESS = "process"


def is_set(inputs: LoopForm, switch: str) -> bool:
    return inputs.page(RUN_PAGE).get(switch) == YES


def process_of(inputs: LoopForm) -> ExampleProcess | None:
    """Return the example process whose step test gave the last model, if one did."""
    return EXAMPLES.get(inputs.page(RUN_PAGE).get(PROCESS, ""))


def process_in_use(inputs: LoopForm) -> ExampleProcess | None:
    return None if is_set(inputs, ON_MODEL) else process_of(inputs)
