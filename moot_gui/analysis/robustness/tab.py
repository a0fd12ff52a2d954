"""The tuning in frequency, and on a plant that is not its model."""

from PySide6.QtWidgets import QStackedLayout

from engine.workflow import analyse_loops, analyse_what_if, map_errors
from moot_gui.analysis.robustness.frequency_view import FrequencyView
from moot_gui.analysis.robustness.map_view import MapView
from moot_gui.analysis.robustness.step_view import StepView
from moot_gui.analysis.robustness.what_if import PAGE, WhatIfForm
from moot_gui.analysis.tab import AnalysisTab, given_tunings
from moot_gui.session import Session
from moot_gui.tasks.task import fault
from moot_gui.widgets.layouts import row

_VIEWS = (
    ("frequency", "Frequency", "The Nyquist, Bode and sensitivity plots."),
    ("time", "Time", "The responses on the model and on the what-if plant."),
)
_PATIENCE = 0.008


class RobustnessTab(AnalysisTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session, PAGE, _VIEWS)
        self._analyses = self._task(analyse_what_if, rest_ms=0, patience=_PATIENCE)
        self._others = self._task(analyse_loops, rest_ms=0, patience=_PATIENCE)
        self._maps = self._task(map_errors, "Mapping")

        self.what_if = WhatIfForm(session)
        self.frequency, self.steps, self.map = FrequencyView(), StepView(), MapView()
        self.map.picked.connect(self._try_plant)
        self.map.finished.connect(session.end_gesture)
        self._stack = QStackedLayout()
        self.body.addWidget(self.what_if)
        self.body.addLayout(figures := row((self._stack, 2)), 1)
        self._stack.addWidget(self.frequency)
        self._stack.addWidget(self.steps)
        figures.addWidget(self.map, 1)  # last, as it is in the Tab key's order

    def _show(self) -> None:
        state, in_time = self._session.state, self.view == "time"
        answer, unit = state.answer, state.inputs.time_unit
        self.what_if.refresh()
        errors, model = self.what_if.errors, answer.tuning.evaluation if answer else None

        span = answer.span if answer and in_time else None
        analysis = self._analyses.ask((model, errors, span) if model else None)
        given = given_tunings(answer) if answer else {}
        others = self._others.ask((given,) if given and not in_time else None)
        figure = self.steps if in_time else self.frequency
        self._stack.setCurrentWidget(figure)
        if analysis and in_time:
            self.steps.show_loops(analysis, unit)
        elif analysis:
            self.frequency.show_loops(analysis, others or {}, unit)
        figure.set_outdated(analysis is None)
        figure.set_message(self._obstacle(self._analyses))
        self.what_if.show_verdict(analysis)

        found = self._maps.ask((model, errors.lags) if model else None)
        self.map.show_errors(errors)
        if found:
            self.map.show_map(found, unit)
        self.map.set_outdated(found is None)
        self.map.set_message(fault(self._maps))

    def _try_plant(self, gain: float, delay: float) -> None:
        self._session.edit_page(PAGE, "map", gain=f"{gain:g}", delay=f"{delay:g}")
