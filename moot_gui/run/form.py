"""The conditions of the run."""

from PySide6.QtWidgets import QWidget

from engine.workflow import (
    NO_ANTI_WINDUP,
    ON_MODEL,
    RUN_PAGE,
    YES,
    is_set,
    process_in_use,
    process_of,
)
from moot_gui.run.task import FIELD_TIPS, RunTask
from moot_gui.session import Session
from moot_gui.terms import CAPTIONS
from moot_gui.widgets import layouts
from moot_gui.widgets.buttons import check_box
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import label


class RunForm(QWidget):
    """The run's fields. A blank one shows, faintly, the value that is used."""

    def __init__(self, session: Session, run: RunTask) -> None:
        super().__init__()
        self._session, self._run = session, run
        tip = "Run the tuning on the nonlinear process, not on its model."
        self.on_process = check_box("", tip, self._choose_process)
        tip = "Stop the integral from growing while the output is limited."
        self.anti_windup = check_box("Anti-windup", tip, self._choose_anti_windup)

        grid = layouts.grid(self, down=2)
        grid.setColumnStretch(1, 1)
        grid.addWidget(self.on_process, 0, 0, 1, 3)
        self.fields = {name: NumberField(CAPTIONS[name], tip) for name, tip in FIELD_TIPS.items()}
        self._units = {name: label(tone="muted") for name in FIELD_TIPS}
        for row, (name, field) in enumerate(self.fields.items(), 1):
            session.bind(field, name, RUN_PAGE)
            caption = label(CAPTIONS[name], tip=FIELD_TIPS[name])
            layouts.add_row(grid, row, caption, field, self._units[name])
        grid.addWidget(self.anti_windup, len(self.fields) + 1, 1, 1, 2)

    def refresh(self) -> None:
        inputs = self._session.state.inputs
        page, offered, process = inputs.page(RUN_PAGE), process_of(inputs), process_in_use(inputs)
        self.on_process.setVisible(offered is not None)
        self.on_process.setText(f"Run on: {offered.title}" if offered else "")
        self.on_process.setChecked(process is not None)
        self.anti_windup.setChecked(not is_set(inputs, NO_ANTI_WINDUP))
        self.fields["output_start"].setEnabled(process is None)

        pv, out = (process.pv.unit, process.output.unit) if process else ("PV", "OUT")
        units = {
            "setpoint_step": pv,
            "load_step": process.load.unit if process else out,
            "rate_limit": f"{out}/{inputs.time_unit}",
            "scan": inputs.time_unit,
            "noise": f"{pv} rms".strip(),
        }
        errors = self._run.errors
        for name, field in self.fields.items():
            usual = self._run.reading.usual.get(name)
            field.show_state(page.get(name, "") if field.isEnabled() else "", errors.get(name, ""))
            field.setPlaceholderText("none" if usual is None else f"{usual:g}")
            self._units[name].setText(units.get(name, out))

    def _choose_anti_windup(self, on: bool) -> None:
        self._session.edit_page(RUN_PAGE, **{NO_ANTI_WINDUP: "" if on else YES})

    def _choose_process(self, on: bool) -> None:
        """Run on the process or on its model. A typed load is dropped, as its unit changes."""
        self._session.edit_page(RUN_PAGE, **{ON_MODEL: "" if on else YES}, load_step="")
