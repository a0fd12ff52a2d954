"""The controller's settings and the simulator's figures, with other tunings' beside them."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from engine.model.costs import COST_WORDS
from engine.model.numbers import PARAMETER_DIGITS, format_number
from engine.model.pid import Pid
from engine.model.results import Evaluation
from moot_gui.widgets.labels import LiveText, label

NOTHING = "–"


class FigureCell(NamedTuple):
    caption: str
    unit: str
    """With {} for the time unit."""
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
_JITTER = FigureCell(
    "Output noise",
    " rms",
    "The standard deviation of the output under the measurement's noise.",
    _brief,
)
_STEPS = {
    "iae": FigureCell("IAE", "", "The integral of |error|: measurement units times time."),
    "peak_error": FigureCell("Peak error", "", "The largest error.", _brief),
    "overshoot": FigureCell("Overshoot", " %", "The swing back, as a share of the peak.", _TENTHS),
    "settling_time": FigureCell("Settling time", " {}", "To within 2 % of the peak error.", _brief),
    "total_variation": FigureCell("Valve travel", "", "The output's total variation.", _brief),
}


def _values(evaluation: Evaluation | None) -> dict[str, float | None]:
    """Every figure by the key of its cell. None is a margin without limit."""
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
    """`sheet` can take the place of the standard form's settings."""

    def __init__(self, sheet: QWidget) -> None:
        super().__init__()
        self._sheet, self._standard = sheet, QWidget()
        self.settings = {
            n: LiveText("000.00 min", f.tip, scale=1.75, bold=True) for n, f in SETTINGS.items()
        }
        self.pinned = {n: LiveText("", "The pinned tuning's setting.") for n in SETTINGS}
        self.cells: dict[str, LiveText] = {}
        self._below: dict[str, LiveText] = {}
        """Under a margin, for the pinned figure when the current one has the room beside it."""
        self._figures: dict[str, FigureCell] = {}
        self._jitter_caption = _caption(_JITTER.caption, _JITTER.tip)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 2, 0, 4)
        row.setSpacing(12)
        row.addLayout(self._lay_out_settings(), 8)
        rule = QFrame()
        rule.setObjectName("rule")
        rule.setFixedWidth(1)
        row.addWidget(rule)
        row.addLayout(self._lay_out_steps(), 7)

    def show_sheet(self, shown: bool) -> None:
        self._standard.setVisible(not shown)
        self._sheet.setVisible(shown)

    def show_tuning(
        self,
        pid: Pid | None,
        evaluation: Evaluation | None,
        pinned_pid: Pid | None,
        pinned: Evaluation | None,
        current: Evaluation | None,
        time_unit: str,
        tone: str,
    ) -> None:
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

    def _cell(self, key: str, figure: FigureCell, cell: LiveText) -> LiveText:
        self.cells[key], self._figures[key] = cell, figure
        return cell

    def _lay_out_settings(self) -> QVBoxLayout:
        grid = _grid()
        grid.setContentsMargins(0, 0, 0, 0)
        self._standard.setLayout(grid)
        for column, (name, figure) in enumerate(SETTINGS.items()):
            grid.addWidget(_caption(figure.caption, figure.tip), 0, column)
            grid.addWidget(self.settings[name], 1, column)
            grid.addWidget(self.pinned[name], 2, column)
            grid.setColumnStretch(column, 1)
        stack = QVBoxLayout()
        stack.setSpacing(0)
        stack.addWidget(self._standard)
        stack.addWidget(self._sheet)
        stack.addStretch()
        stack.addLayout(self._lay_out_robustness())
        return stack

    def _lay_out_robustness(self) -> QGridLayout:
        """In columns of its own, so that the noise's figure takes no room from the settings."""
        grid = _grid()
        for column, (name, figure) in enumerate(_ROBUSTNESS.items()):
            grid.addWidget(_caption(figure.caption, figure.tip), 0, column)
            cell = LiveText("00.0 min", figure.tip, scale=1.15)
            grid.addWidget(self._cell(name, figure, cell), 1, column)
            grid.setColumnStretch(column, 1)
        grid.addWidget(self._jitter_caption, 0, len(_ROBUSTNESS))
        cell = LiveText("0.00 rms  (0.00)", _JITTER.tip, scale=1.15)
        grid.addWidget(self._cell("jitter", _JITTER, cell), 1, len(_ROBUSTNESS))
        for column, name in enumerate((*_ROBUSTNESS, "jitter")):
            self._below[name] = LiveText("", "The pinned tuning's figure.")
            grid.addWidget(self._below[name], 2, column)
        return grid

    def _lay_out_steps(self) -> QGridLayout:
        grid = _grid()
        grid.setVerticalSpacing(1)
        for row, figure in enumerate(_STEPS.values(), 1):
            grid.addWidget(label(figure.caption, "muted", tip=figure.tip), row, 0)
        for column, (cost, words) in enumerate(COST_WORDS.items(), 1):
            short = words.replace("disturbance", "dist.")
            grid.addWidget(_caption(short, f"After a step of 1: {words.lower()}."), 0, column)
            grid.setColumnStretch(column, 1)
            for row, (name, figure) in enumerate(_STEPS.items(), 1):
                cell = LiveText("00.0 min  (00.0)", figure.tip)
                grid.addWidget(self._cell(f"{cost}.{name}", figure, cell), row, column)
        return grid


def _caption(text: str, tip: str) -> LiveText:
    caption = LiveText(text + " ", tip)
    caption.set(text, tone="muted")
    return caption


def _grid() -> QGridLayout:
    grid = QGridLayout()
    grid.setHorizontalSpacing(12)
    grid.setVerticalSpacing(0)
    return grid
