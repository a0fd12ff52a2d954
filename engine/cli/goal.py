"""`moot goal`."""

from typing import Annotated, Any

from engine.cli.groups import grouped
from engine.cli.options import (
    AsJson,
    BlockOptions,
    PlantOptions,
    Scan,
    Text,
    number_option,
    numbers,
    stated_loop,
    text_option,
)
from engine.cli.outputs import ReportOptions
from engine.cli.terminal import flag, prepare_kernels, show
from engine.methods.goal.goals import GAMMA, GOAL_KINDS, GoalLevels, Goals
from engine.model import InputError, parse_numbers
from engine.workflow.goal import tune_goal


def _levels_option(name: str) -> Any:
    words, unit, usual, *_ = GOAL_KINDS[name]
    return text_option("LEVELS", f'{words} ({unit}); usually "{usual.good:g} {usual.bad:g}".')


@grouped(plant=PlantOptions, dcs=BlockOptions, report=ReportOptions)
def run(
    plant: PlantOptions,
    *,
    phase: Annotated[Text, _levels_option("phase")] = None,
    gain: Annotated[Text, _levels_option("gain")] = None,
    crossover: Annotated[Text, _levels_option("crossover")] = None,
    error: Annotated[Text, _levels_option("error")] = None,
    gamma: Annotated[str, number_option("How much more the late error counts.")] = str(GAMMA),
    scan: Scan = None,
    dcs: BlockOptions,
    report: ReportOptions,
    as_json: AsJson = False,
) -> None:
    """Find the PI that best meets goals for its margins, its speed and its error.

    LEVELS is "GOOD BAD" or "GOOD BAD WEIGHT"; a weight of 0 leaves the goal out. A plant with a
    second lag gets a series PID whose Td equals it.
    """
    report.check([dcs.block])
    loop = stated_loop(plant, dcs, scan=scan)
    texts = {"phase": phase, "gain": gain, "crossover": crossover, "error": error}
    levels = {name: _levels(text, name) for name, text in texts.items() if text is not None}
    goals = Goals(levels, **numbers(gamma=gamma))
    prepare_kernels()
    tuned = tune_goal(loop, goals)
    show(tuned.to_dict(flag), report.compose(tuned), as_json)


def _levels(text: str, name: str) -> GoalLevels:
    values = parse_numbers(text, name)
    if len(values) not in (2, 3):
        raise InputError(name, f'--{name} must be "GOOD BAD" or "GOOD BAD WEIGHT"; got {text!r}.')
    return GoalLevels(*values)
