"""The controller's settings and the simulator's figures, with other tunings' beside them."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from engine.model import COST_WORDS, PARAMETER_DIGITS, Evaluation, format_number
from moot_gui.state.job import Estimate
from moot_gui.state.loop import LoopState
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.layouts import STRETCH, add_column, column, grid, row

NOTHING = "–"


class FigureCell(NamedTuple):
    caption: str
    unit: str
    """The unit, with {} in place of the time unit."""
    tip: str
    write: Callable[[float], str] = format_number


def _setting(value: float) -> str:
    return format_number(value, PARAMETER_DIGITS)


def _brief(value: float) -> str:
    return format_number(value, 3)


_TENTHS, _HUNDREDTHS = "{:.1f}".format, "{:.2f}".format

SETTINGS = {
    "Kp": FigureCell("Gain Kp", "", "Output change for an error of 1. Not a band.", _setting),
    "Ti": FigureCell("Integral time Ti", " {}", "Time per repeat, not repeats per time.", _setting),
    "Td": FigureCell("Derivative time Td", " {}", "Acts on the measurement, filtered.", _setting),
    "beta": FigureCell("Setpoint weight β", "", "The setpoint's share in the P term.", _setting),
}
_ROBUSTNESS = {
    "Ms": FigureCell("Sensitivity Ms", "", "Its peak: the lower, the more robust.", _HUNDREDTHS),
    "gain": FigureCell("Gain margin", " ×", "The factor by which the gain may rise.", _HUNDREDTHS),
    "phase": FigureCell("Phase margin", "°", "The phase lag that may be added.", _TENTHS),
    "delay": FigureCell("Delay margin", " {}", "The dead time that may be added.", _brief),
}
_JITTER_TIP = "The standard deviation of the output under the measurement's noise."
_JITTER = FigureCell("Output noise", " rms", _JITTER_TIP, _brief)
_STEPS = {
    "iae": FigureCell("IAE", "", "The integral of |error|: measurement units times time."),
    "peak_error": FigureCell("Peak error", "", "The largest error.", _brief),
    "overshoot": FigureCell("Overshoot", " %", "The swing back, as a share of the peak.", _TENTHS),
    "settling_time": FigureCell("Settling time", " {}", "To within 2 % of the peak error.", _brief),
    "total_variation": FigureCell("Valve travel", "", "The output's total variation.", _brief),
}


def _values(evaluation: Evaluation | None) -> dict[str, float | None]:
    """Return every figure by the key of its cell. None is a margin without limit."""
    if not (evaluation and evaluation.costs and evaluation.margins):
        return {}
    values = {"Ms": evaluation.costs.Ms, **vars(evaluation.margins)}
    values |= {f"{cost}.iae": evaluation.costs[cost] for cost in COST_WORDS}
    if evaluation.jitter:
        values["jitter"] = evaluation.jitter.output
    for cost, step in (evaluation.steps or {}).items():
        values |= {f"{cost}.{name}": value for name, value in vars(step).items()}
    return values


class FigureGrid(QWidget):
    """The settings, margins and step figures. `sheet` can take the place of the settings."""

    def __init__(self, sheet: QWidget) -> None:
        super().__init__()
        self._sheet, self._standard = sheet, QWidget()
        self.settings = {
            n: LiveText("000.00 min", f.tip, scale=1.75, bold=True) for n, f in SETTINGS.items()
        }
        self.pinned = {n: LiveText("", "The pinned tuning's setting.") for n in SETTINGS}
        self.cells: dict[str, LiveText] = {}
        self._below: dict[str, LiveText] = {}
        """A line under each margin, for the pinned figure when the current one stands beside it."""
        self._figures: dict[str, FigureCell] = {}
        self._jitter_caption = _caption(_JITTER.caption, _JITTER.tip)
        rule = QFrame()
        rule.setObjectName("rule")
        rule.setFixedWidth(1)
        standard = grid(self._standard, across=12, down=0)
        for place, (name, figure) in enumerate(SETTINGS.items()):
            caption = _caption(figure.caption, figure.tip)
            add_column(standard, place, caption, self.settings[name], self.pinned[name], stretch=1)
        left = column(self._standard, sheet, STRETCH, self._lay_out_robustness(), spacing=0)
        row((left, 8), rule, (self._lay_out_steps(), 7), on=self, margins=(0, 2, 0, 4), spacing=12)

    def show_sheet(self, shown: bool) -> None:
        self._standard.setVisible(not shown)
        self._sheet.setVisible(shown)

    def show_tuning(self, state: LoopState) -> None:
        answer, reply = state.answer or state.outdated, state.reply
        pid, pinned_pid = reply.pid if isinstance(reply, Estimate) else None, state.inputs.pinned
        evaluation = pinned = current = None
        if answer:
            pid, evaluation, pinned = answer.tuning.pid, answer.tuning.evaluation, answer.pinned
            current = answer.tuning.current.evaluation if answer.tuning.current else None
        time_unit, tone = state.inputs.time_unit, "text" if state.answer else "faint"
        for name, figure in SETTINGS.items():
            if pid:
                text = figure.write(getattr(pid, name))
                self.settings[name].set(text, figure.unit.format(time_unit), tone)
            else:
                self.settings[name].set(NOTHING, tone="faint")
            held = f"pinned {figure.write(getattr(pinned_pid, name))}" if pinned_pid else ""
            self.pinned[name].set(held, tone="muted")

        values, others = _values(evaluation), {"[{}]": _values(current), "({})": _values(pinned)}
        for widget in (self._jitter_caption, self.cells["jitter"]):
            widget.setVisible("jitter" in values)
        nervous = bool(evaluation and evaluation.jitter and evaluation.jitter.max_kp)
        crowded = bool(current and others["({})"])
        for key, line in self._below.items():
            line.setVisible(crowded and key in values)
        for key, cell in self.cells.items():
            figure = self._figures[key]
            if key not in values:
                cell.set(NOTHING, tone="faint")
                continue
            value = values[key]
            text = "∞" if value is None else figure.write(value) + figure.unit.format(time_unit)
            asides = ["[∞]"] if key == "Ms" and current and not current.stable else []
            for brackets, other in ((b, found[key]) for b, found in others.items() if key in found):
                asides.append(brackets.format("∞" if other is None else figure.write(other)))
            if crowded and key in self._below:
                self._below[key].set("", asides.pop() if key in others["({})"] else "", tone)
            aside = "".join((" " if current else "  ") + each for each in asides)
            warned = key == "jitter" and nervous and tone == "text"
            cell.set(text, aside, "warning" if warned else tone)

    def _cell(self, key: str, figure: FigureCell, sample: str, scale: float = 1) -> LiveText:
        self.cells[key], self._figures[key] = LiveText(sample, figure.tip, scale=scale), figure
        return self.cells[key]

    def _lay_out_robustness(self) -> QGridLayout:
        """Give the margins columns of their own, so that the noise takes no room from settings."""
        layout = grid(across=12, down=0)
        for place, (name, figure) in enumerate((_ROBUSTNESS | {"jitter": _JITTER}).items()):
            margin = name in _ROBUSTNESS
            caption = _caption(figure.caption, figure.tip) if margin else self._jitter_caption
            cell = self._cell(name, figure, "00.0 min" if margin else "0.00 rms  (0.00)", 1.15)
            self._below[name] = LiveText("", "The pinned tuning's figure.")
            add_column(layout, place, caption, cell, self._below[name], stretch=int(margin))
        return layout

    def _lay_out_steps(self) -> QGridLayout:
        layout = grid(across=12, down=1)
        captions = (label(figure.caption, "muted", tip=figure.tip) for figure in _STEPS.values())
        add_column(layout, 0, *captions, start=1)
        for place, (cost, words) in enumerate(COST_WORDS.items(), 1):
            short = words.replace("disturbance", "dist.")
            caption = _caption(short, f"After a step of 1: {words.lower()}.")
            cells = (self._cell(f"{cost}.{n}", f, "00.0 min  (00.0)") for n, f in _STEPS.items())
            add_column(layout, place, caption, *cells, stretch=1)
        return layout


def _caption(text: str, tip: str) -> LiveText:
    caption = LiveText(text + " ", tip)
    caption.set(text, tone="muted")
    return caption
