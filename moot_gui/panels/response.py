"""The Response tab: the closed loop after each of the three steps, or the realistic run."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from engine.workflow import EXAMPLES, RUN_PAGE, SHOWN, YES, is_set
from moot_gui.commands import Commands
from moot_gui.panels.banner import Banner
from moot_gui.plots.response_figure import ResponseFigure
from moot_gui.session import Session
from moot_gui.terms import CAPTIONS
from moot_gui.widgets.buttons import check_box
from moot_gui.widgets.fields import NumberField
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.layouts import STRETCH, column, grid, holder, row

if TYPE_CHECKING:
    from moot_gui.run.view import RunView

_AXIS_TIP = "The end of the time axis. Leave it blank to fit the response."
_RUN_TIP = "Try the tuning with output limits, a scan time and noise, and steps of your own size"
_RUN_KEYS = "Ctrl+L"


class ResponseTab(QWidget):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__()
        self._session = session
        self.figure = ResponseFigure()
        self.figure.cursor_moved.connect(self._refresh_readout)
        self.run_view: RunView | None = None
        """The realistic run's view, which is made when it is first shown."""
        self.banner = Banner(session)
        self._page = grid(self)
        self._page.addWidget(self.figure, 0, 0)
        self._page.addLayout(column(STRETCH, self.banner, STRETCH, margins=(70, 0, 70, 0)), 0, 0)

        self.readout = LiveText("", right=True)
        self.realistic = check_box("Realistic run", f"{_RUN_TIP} ({_RUN_KEYS})", self._choose_run)
        self.realistic.setShortcut(_RUN_KEYS)
        self.duration = NumberField(CAPTIONS["duration"], _AXIS_TIP, "auto")
        self.duration.setFixedWidth(self.fontMetrics().averageCharWidth() * 11)
        session.bind(self.duration, "duration")
        caption = label("Time a&xis", tip=_AXIS_TIP, of=self.duration)
        self._unit = label(tone="muted")
        self._unit.setMinimumWidth(self.fontMetrics().horizontalAdvance("min"))
        tools = (self.readout, 1), 6, self.realistic, 12, caption, self.duration, self._unit
        self.tools = holder(row(*tools, margins=(8, 0, 4, 4)))
        """The tab's own controls, which stand beside the tab bar."""

        commands.examples_menu.addSeparator()
        self.processes = {
            name: commands.add_example(
                f"Bump and tune: {example.title}…",
                f"<p>A nonlinear process. {example.description}</p>",
                partial(commands.trends.open_bump, example),
            )
            for name, example in EXAMPLES.items()
        }

    def refresh(self) -> None:
        state = self._session.state
        error = state.reading.errors.get("duration", "")
        self.duration.show_state(state.inputs.duration, error)
        self._unit.setText(state.inputs.time_unit)
        self.banner.refresh()
        realistic = is_set(state.inputs, SHOWN)
        self.realistic.setChecked(realistic)
        self.figure.setVisible(not realistic)
        if realistic:
            self._show_run()
        else:
            self._show_linear()
        self._refresh_readout()

    def _choose_run(self, on: bool) -> None:
        self._session.edit_page(RUN_PAGE, **{SHOWN: YES if on else ""})

    def _show_linear(self) -> None:
        state = self._session.state
        if self.run_view and not self.run_view.isHidden():
            self.run_view.run.ask(None)
            self.run_view.hide()
        if shown := state.answer or state.outdated:
            self.figure.show_curves(shown.curves, shown.span)
        self.figure.set_time_unit(state.inputs.time_unit)
        self.figure.set_outdated(state.answer is None)

    def _show_run(self) -> None:
        if self.run_view is None:
            from moot_gui.run.view import RunView

            view = self.run_view = RunView(self._session)
            view.figure.cursor_moved.connect(self._refresh_readout)
            view.run.changed.connect(self._refresh_readout)
            self._page.addWidget(view, 0, 0)
            self.banner.raise_()
            view.tab_after(self.figure)
        self.run_view.show()
        self.run_view.refresh()

    def _refresh_readout(self) -> None:
        view = self.run_view if self.realistic.isChecked() else None
        if self.duration.error:
            self.readout.set(self.duration.error, tone="error")
        else:
            self.readout.set((view.figure if view else self.figure).readout())
