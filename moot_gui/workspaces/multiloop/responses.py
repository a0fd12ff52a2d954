"""Every loop's response to one step in the setpoints."""

from PySide6.QtWidgets import QStackedWidget, QWidget

from engine import TunedMultiloop
from engine.methods.multiloop import SIZES, SetpointStep
from engine.model import format_number
from moot_gui import theme
from moot_gui.plots.chart import pen
from moot_gui.plots.step_figure import SIGNALS, StepFigure
from moot_gui.widgets.buttons import ButtonRow
from moot_gui.widgets.labels import LiveText
from moot_gui.widgets.layouts import column, row

ALL = -1


class LoopsFigure(StepFigure):
    def __init__(self, count: int) -> None:
        self.steps: dict[str, SetpointStep] = {}
        super().__init__({str(loop): f"Loop {loop + 1}" for loop in range(count)})

    def show_steps(self, steps: dict[str, SetpointStep], time_unit: str) -> None:
        """Draw the "chosen" response, and that of "BLT" if there is one."""
        self.set_time_unit(time_unit or "the matrix's unit")
        self._time_unit = time_unit
        if steps == self.steps:
            return
        self.steps, self.span = steps, float(steps["chosen"].time[-1])
        for loop, name in enumerate(self._steps):
            traces = {key: (each.time, each.y[loop], each.u[loop]) for key, each in steps.items()}
            self._draw_step(name, traces, steps["chosen"].setpoint_line(loop))
        self._set_pens()

    def _read(self, step: str, time: float, values: dict[str, str]) -> str:
        lead = f"Loop {int(step) + 1} at {format_number(time)} {self._time_unit}".rstrip()
        aside = f"   (BLT  {values['BLT']})" if "BLT" in values else ""
        return f"{lead}:   {values['chosen']}{aside}"

    def _set_pens(self) -> None:
        colours = theme.colours()
        setpoint, blt = pen(colours.muted, 1, dashed=True), pen(colours.text, 1, opacity=0.8)
        chosen = {signal: pen(getattr(colours, signal), 2) for signal in SIGNALS}
        grey = {"BLT": pen(colours.grid, 1), "chosen": pen(colours.faint, 1)}
        for (_, signal), chart in self.charts.items():
            live = {"setpoint": setpoint, "BLT": blt, "chosen": chosen[signal]}
            chart.set_pens(grey if self.outdated else live)
        entries = {"Setpoint (SP)": (setpoint,), "Chosen tuning": tuple(chosen.values())}
        self.legend.set_entries(entries | ({"BLT": (blt,)} if "BLT" in self.steps else {}))


class ResponsesTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        steps = [(n, f"SP {n + 1}", f"A step of 1 in setpoint {n + 1}.") for n in range(max(SIZES))]
        every = ALL, "All", "A step of 1 in every setpoint at once."
        self.choice = ButtonRow([*steps, every], self._choose)
        self.readout, self._stack = LiveText("", right=True), QStackedWidget()
        self._figures: dict[int, LoopsFigure] = {}
        self.figure: LoopsFigure
        self._step = 0
        self._shown: tuple[TunedMultiloop | None, bool] = None, False
        top = row(self.choice, (self.readout, 1))
        column(top, (self._stack, 1), on=self, margins=(4, 2, 4, 0))

    def show_result(self, record: TunedMultiloop | None, current: bool) -> None:
        self._shown = record, current
        count = len(record.loops.Kp) if record else SIZES[0]
        if count not in self._figures:
            figure = self._figures[count] = LoopsFigure(count)
            figure.cursor_moved.connect(lambda: self.readout.set(self.figure.readout()))
            self._stack.addWidget(figure)
        self.figure = self._figures[count]
        self._stack.setCurrentWidget(self.figure)
        self._step = self._step if self._step < count else 0
        self.choice.select(self._step)
        for loop in range(max(SIZES)):
            self.choice.buttons[loop].setVisible(loop < count)
        self.figure.set_outdated(not current)
        if record:
            both = {"chosen": record.steps, "BLT": record.blt_steps}
            steps = {name: each[self._step] for name, each in both.items() if each}
            self.figure.show_steps(steps, record.time_unit)
        self.readout.set(self.figure.readout())

    def _choose(self, step: int) -> None:
        self._step = step
        self.show_result(*self._shown)
