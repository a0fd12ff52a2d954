"""The run's figures beside those of the linear response."""

from PySide6.QtWidgets import QGridLayout, QWidget

from engine.model.numbers import format_number
from engine.workflow.run import RUN_STEP_WORDS, RunResult
from moot_gui.widgets.labels import LiveText, label

_ROWS = {
    "IAE": ("IAE", "The integral of the absolute error over the run, without the noise."),
    "TV": ("Valve travel", "The sum of all the output's moves over the run."),
    "saturated": ("At a limit", "The share of the time for which a limit held the output back."),
}
_DIGITS = 3


class RunTable(QWidget):
    def __init__(self) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(1)
        grid.setHorizontalSpacing(10)
        tip = "The figures in brackets are those of the linear model, with no limits or noise."
        grid.addWidget(label("Run (linear)", "muted", tip=tip), 0, 0)
        for row, (words, tip) in enumerate(_ROWS.values(), 1):
            grid.addWidget(label(words, "muted", tip=tip), row, 0)
        self.cells: dict[tuple[str, str], LiveText] = {}
        for column, (step, words) in enumerate(RUN_STEP_WORDS.items(), 1):
            grid.addWidget(label(words, "muted"), 0, column)
            grid.setColumnStretch(column, 1)
            for row, (name, (_, tip)) in enumerate(_ROWS.items(), 1):
                self.cells[step, name] = LiveText("0.000 (0.000)", tip)
                grid.addWidget(self.cells[step, name], row, column)

    def show_result(self, result: RunResult | None) -> None:
        for (step, name), cell in self.cells.items():
            if not (trial := result and result.trials.get(step)):
                cell.set("–", tone="faint")
            elif name == "saturated":
                share = 100 * trial.real.saturated
                cell.set("< 0.1 %" if 0 < share < 0.1 else f"{share:.1f} %")
            else:
                real, linear = (
                    format_number(getattr(run, name), _DIGITS) if run else ""
                    for run in (trial.real, trial.linear)
                )
                cell.set(real, linear and f" ({linear})")
