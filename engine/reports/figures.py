"""The table of margins and step figures, the current tuning against the new."""

from engine.export.document import Number, Table
from engine.model import COST_WORDS, Evaluation, format_number

Figures = dict[tuple[str, str], str | Number]
"""A tuning's figures, by their name and unit."""


def figure(value: float, digits: int = 4) -> Number:
    return Number(value, format_number(value, digits))


def figure_table(
    new: Evaluation, current: Evaluation | None, time_unit: str, heading: str = "New"
) -> Table:
    columns = [_figures(each, time_unit or "time unit") for each in (current, new) if each]
    names = dict.fromkeys([*columns[-1], *columns[0]])
    if all(not each.margins or each.margins.gain_down is None for each in (current, new) if each):
        names.pop(("Lower gain margin", "factor"), None)
    rows = tuple((key[0], *(each.get(key, "–") for each in columns), key[1]) for key in names)
    head = ("Figure", *(["Current"] if current else []), heading, "Unit")
    return Table(head, rows, (3, *[1.1] * len(columns), 1.6), strong=len(columns))


def _figures(evaluation: Evaluation, time: str) -> Figures:
    costs, margins = evaluation.costs, evaluation.margins
    if costs is None or margins is None:
        return {("Stable on this model", ""): "UNSTABLE"}
    up, down = (
        "no limit" if margin is None else figure(margin)
        for margin in (margins.gain, margins.gain_down)
    )
    found: Figures = {
        ("Stable on this model", ""): "yes",
        ("Peak sensitivity, Ms", ""): figure(costs.Ms),
        ("Gain margin", "factor"): up,
        ("Lower gain margin", "factor"): down,
        ("Phase margin", "degrees"): _tenths(margins.phase),
        ("Delay margin", time): figure(margins.delay),
    }
    if evaluation.jitter:
        found["Output jitter from noise", "standard deviation"] = figure(
            evaluation.jitter.output, 3
        )
    for name, words in COST_WORDS.items():
        found[f"{words}: IAE, {name}", f"PV units × {time}"] = figure(costs[name])
        if evaluation.steps:
            step = evaluation.steps[name]
            if name == "Jdi":
                found[f"{words}: peak error", "PV units"] = figure(step.peak_error)
            share = "% of the peak error" if name == "Jdi" else "%"
            found[f"{words}: overshoot", share] = _tenths(step.overshoot)
            found[f"{words}: settling to 2 %", time] = figure(step.settling_time)
            found[f"{words}: output travel", "output units"] = figure(step.total_variation)
    return found


def _tenths(value: float) -> Number:
    return Number(value, f"{value:.1f}")
