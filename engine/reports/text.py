"""A tuning, its figures and its curves as text, for the clipboard, a file or the terminal."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from engine.model.costs import COST_WORDS
from engine.model.numbers import PARAMETER_DIGITS, format_number
from engine.model.pid import EQUATION, Pid, action_text
from engine.model.process import Process
from engine.model.results import Evaluation, Front, Responses, Tuning
from engine.model.version import __version__
from engine.model.wording import table


def clipboard_text(tuning: Tuning, time_unit: str) -> str:
    """The settings, with what is needed to type them in correctly."""
    return "\n".join(controller_lines(tuning.pid, time_unit)) + "\n"


def report_text(
    tuning: Tuning, time_unit: str, first: Mapping[str, list[str]] | None = None
) -> str:
    """The plant, the limits, the tuning and its figures, after any sections that come `first`."""
    request = tuning.request
    aim = f"the {request.pick} pick" if request.pick else f"the lowest {tuning.main}"
    source = "from the database" if tuning.source == "database" else "by optimisation"
    polished = ", polished" if tuning.polished and tuning.source == "database" else ""
    limits = [["Step", "IAE", "Best", "Worst", "Degradation", "Limit"]]
    for name in (name for name in COST_WORDS if name in request.limits):
        figures = (tuning.costs[name], tuning.best[name], tuning.worst[name])
        limit = "" if request.pick else f"{request.limits[name]:g}"
        degradation = f"{tuning.degradation[name]:.3f}"
        limits.append([_step(name), *map(format_number, figures), degradation, limit])
    cap = f" and |Kp| at most {request.max_kp:g}" if request.max_kp else ""
    summary = f"{request.controller.upper()} with Ms at most {request.ms:g}{cap}: {aim}, {source}"
    return _sections(
        {
            f"MOOTuning {__version__}": [],
            **(first or {}),
            "Plant": _plant_lines(tuning.plant, time_unit),
            "The same tuning in the standard form" if first else "Tuning": controller_lines(
                tuning.pid, time_unit
            ),
            "Limits": [f"{summary}{polished}.", *table(limits)],
            **_figure_sections(tuning.evaluation, time_unit),
            "Notes": list(tuning.notes) or ["None."],
        }
    )


def evaluation_text(evaluation: Evaluation, time_unit: str) -> str:
    """The figures of a given tuning."""
    return _sections(
        {
            "Plant": _plant_lines(evaluation.plant, time_unit),
            "Tuning": controller_lines(evaluation.pid, time_unit),
            **_figure_sections(evaluation, time_unit),
            "Notes": list(evaluation.notes) or ["None."],
        }
    )


def front_text(front: Front) -> str:
    """A front as a table, under a line that says where it came from."""
    source = "from the database" if front.source == "database" else "by optimisation"
    title = (
        f"{len(front.pids)} {front.controller.upper()} tunings with Ms at most {front.ms:g}, "
        f"{source} ({front.method.upper()} on {', '.join(front.names)})"
    )
    rows = [[format_number(x, PARAMETER_DIGITS) for x in row] for row in front.rows()]
    return _sections(
        {
            "Plant": _plant_lines(front.plant, ""),
            title: table([front.columns, *rows]),
            "Notes": list(front.notes) or ["None."],
        }
    )


def front_csv(front: Front) -> str:
    return _csv([front.columns, *front.rows()])


def responses_csv(curves: Mapping[str, Responses], time_unit: str) -> str:
    """One row for each point of each step of each labelled tuning."""
    time = f"time [{time_unit}]" if time_unit else "time"
    rows: list[Sequence[object]] = [["tuning", "step", time, "setpoint", "measurement", "output"]]
    for label, found in curves.items():
        for name, words in COST_WORDS.items():
            columns = found.time, found.setpoint[name], found.measurement[name], found.output[name]
            points = np.column_stack(columns).tolist()
            rows += [[label, words.lower(), *(f"{x + 0.0:.8g}" for x in row)] for row in points]
    return _csv(rows)


def _csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _sections(sections: Mapping[str, list[str]]) -> str:
    blocks = ("\n  ".join([title, *lines]) for title, lines in sections.items())
    return "\n\n".join(blocks) + "\n"


def _step(name: str) -> str:
    return f"{COST_WORDS[name]} ({name})"


def _timed(value: float, time_unit: str, digits: int = 4) -> str:
    return f"{format_number(value, digits)} {time_unit}".rstrip()


def _plant_lines(plant: Process, time_unit: str) -> list[str]:
    values = ", ".join(f"{name} = {_value(value)}" for name, value in plant.to_dict().items())
    unit = f"times in {time_unit}" if time_unit else "all times in one unit"
    return [plant.formula(), f"{values}; {unit}"]


def _value(value: float | list[float]) -> str:
    if isinstance(value, bool):
        return "yes"
    return " ".join(f"{x:g}" for x in (value if isinstance(value, list) else [value]))


def controller_lines(pid: Pid, time_unit: str) -> list[str]:
    return [
        f"Kp = {format_number(pid.Kp, PARAMETER_DIGITS)}",
        f"Ti = {_timed(pid.Ti, time_unit, PARAMETER_DIGITS)}",
        f"Td = {_timed(pid.Td, time_unit, PARAMETER_DIGITS)}",
        f"beta = {format_number(pid.beta, PARAMETER_DIGITS)}",
        f"alpha = {pid.alpha:g}",
        f"Standard form: {EQUATION}",
        action_text(pid),
    ]


def _figure_sections(evaluation: Evaluation, time_unit: str) -> dict[str, list[str]]:
    costs, margins, steps = evaluation.costs, evaluation.margins, evaluation.steps
    if costs is None or margins is None:
        return {"Robustness": ["UNSTABLE"]}
    gain = "no limit" if margins.gain is None else format_number(margins.gain)
    if margins.gain_down is not None:
        gain += f"; unstable too under {format_number(margins.gain_down)} times the gain"
    robustness = [
        ["Stable", "yes"],
        ["Ms", format_number(costs.Ms)],
        ["Gain margin", gain],
        ["Phase margin", f"{margins.phase:.1f} degrees"],
        ["Delay margin", _timed(margins.delay, time_unit)],
    ]
    if evaluation.scan:
        scan = f"{_timed(evaluation.scan, time_unit)}; half of it is counted as dead time"
        robustness.append(["Scan time", scan])
    if jitter := evaluation.jitter:
        size, output = format_number(jitter.measurement, 3), format_number(jitter.output, 3)
        robustness.append(["Noise", f"{size} moves the output by {output} (standard deviations)"])
    rows = [["Step", "IAE", "Peak error", "Overshoot", "Settling (2 %)", "Output travel"]]
    for name in COST_WORDS:
        figures = ["-"] * 4
        if steps:
            step = steps[name]
            figures = [
                format_number(step.peak_error),
                f"{step.overshoot:.1f} %",
                _timed(step.settling_time, time_unit),
                format_number(step.total_variation),
            ]
        rows.append([_step(name), format_number(costs[name]), *figures])
    return {"Robustness": table(robustness), "Responses to unit steps": table(rows)}
