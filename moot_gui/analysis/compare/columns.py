"""The columns of the table, and a row in words."""

from typing import NamedTuple

from engine.model import COST_WORDS, MS_MAX, TWO_COSTS, format_number
from engine.workflow import CompareRow
from moot_gui.analysis.words import settings_text
from moot_gui.terms import shown


class CompareColumn(NamedTuple):
    heading: str
    """The heading, with {} in place of the time unit."""
    tip: str
    brief: bool = True
    """Whether it is shown beside the front too."""


_KINDS = {name: words.split()[0].lower() for name, words in COST_WORDS.items()}
_SAVING = (
    "The share of this IAE that the best PI or PID, as this is, saves at this tuning's own Ms."
)
COLUMNS = {
    "name": CompareColumn("Tuning", "A rule, or one of your own tunings."),
    "Kp": CompareColumn("Gain\nKp", "In the standard form.", False),
    "Ti": CompareColumn("Ti\n({})", "The integral time, in the standard form.", False),
    "Td": CompareColumn("Td\n({})", "The derivative time, in the standard form.", False),
    "beta": CompareColumn("Weight\nβ", "The setpoint weight, in the standard form.", False),
    "Ms": CompareColumn("Ms", "The peak of the sensitivity. ◆ marks one over your limit."),
}
COLUMNS |= {
    n: CompareColumn(f"IAE\n{_KINDS[n]}", f"{words}: the IAE after a unit step.", n in TWO_COSTS)
    for n, words in COST_WORDS.items()
}
COLUMNS |= {
    f"saving {n}": CompareColumn(f"Excess\n{_KINDS[n]}", f"{words}. {_SAVING}", n in TWO_COSTS)
    for n, words in COST_WORDS.items()
}
COLUMNS["saving both"] = CompareColumn(
    "Excess\nboth",
    "The share of the setpoint's IAE and of the input disturbance's that one tuning saves at once,"
    "\nat this tuning's own Ms. It is 0 for a tuning that is already optimal.",
)


def texts_of(row: CompareRow, ms: float) -> list[str]:
    """Return the row's cells, marking an Ms that is over the limit `ms`."""
    texts = {
        key: _percent(value) if key.startswith("saving") else format_number(value)
        for key, value in row.figures().items()
    }
    if row.costs:
        texts["Ms"] = f"{'◆ ' if row.exceeds(ms) else ''}{row.costs.Ms:.2f}"
    elif not row.error:
        texts["Ms"] = "unstable"
    return [row.name, *(texts.get(key, "–") for key in list(COLUMNS)[1:])]


def sentence(row: CompareRow, unit: str) -> str:
    """Describe a row's settings, and what the best tuning would save."""
    start = f"{row.name}:  {settings_text(row.pid, unit)}."
    if row.costs is None:
        return f"{start}  {shown(row.error) if row.error else 'It is unstable on this plant.'}"
    if "both" not in row.savings:
        return start
    setpoint, load = (f"{_percent(row.savings[name])} ({_KINDS[name]})" for name in ("Jr", "Jdi"))
    kind, ms = "PID" if row.pid.Td else "PI", min(row.costs.Ms, MS_MAX)
    if row.savings["Jr"] < -0.005 and row.pid.beta > 1:
        return f"{start}  It gains on the setpoint by a β over 1, which our tunings never use."
    both = f"{_percent(row.savings['both'])} of both"
    return f"{start}  At Ms {ms:.2f} a {kind} can save {setpoint}, {load} or {both}."


def _percent(share: float) -> str:
    return f"{round(100 * share)} %"
