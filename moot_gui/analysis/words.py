"""How the tabs name costs, and describe and mark tunings."""

from engine.model import COST_WORDS, MS_MAX, Costs, Front, Pid, format_number
from engine.workflow import CURRENT, NEW, PINNED, standard_form

SHORT_WORDS = {name: words.replace("disturbance", "dist.") for name, words in COST_WORDS.items()}
SYMBOLS = {NEW: ("ring", "output"), PINNED: ("triangle", "output"), CURRENT: ("wedge", "text")}
"""The shape and the tone that mark each of the user's own tunings."""


def cost_title(name: str) -> str:
    return "Valve travel after an input disturbance" if name == "TV" else f"{COST_WORDS[name]} IAE"


def limit_words(ms: float) -> str:
    return "No Ms limit" if ms == MS_MAX else f"Ms ≤ {ms:g}"


def change_text(value: float, base: float) -> str:
    return f"{round(100 * (value / base - 1)):+d} %"


def settings_text(pid: Pid, unit: str) -> str:
    if (own := standard_form(pid)) is None:
        return "No equivalent in the standard form"
    parts = [f"Kp {format_number(own.Kp)}", f"Ti {format_number(own.Ti)} {unit}"]
    parts += [f"Td {format_number(own.Td)} {unit}"] if own.Td else []
    return ",  ".join([*parts, f"β {own.beta:.2f}"])


def tuning_text(pid: Pid, costs: Costs, unit: str, heading: str = "") -> str:
    """Describe a tuning that is pointed at."""
    iaes = (f"{cost_title(name)} {format_number(costs[name])}" for name in COST_WORDS)
    return "\n".join(filter(None, (heading, settings_text(pid, unit), f"Ms {costs.Ms:.2f}", *iaes)))


def point_text(front: Front, index: int, unit: str, heading: str = "") -> str:
    return tuning_text(front.pid(index), Costs(*front.costs[index].tolist()), unit, heading)
