"""Step 3: a slider for each cost, and the picks."""

from PySide6.QtWidgets import QWidget

from engine.model import COST_WORDS, Tuning, format_number
from moot_gui import theme
from moot_gui.session import Session
from moot_gui.state.job import Answer, Unmet
from moot_gui.widgets.buttons import ButtonRow, check_box
from moot_gui.widgets.card import Card
from moot_gui.widgets.labels import LiveText, label
from moot_gui.widgets.layouts import STRETCH, add, column, row
from moot_gui.widgets.limit_slider import LimitSlider

_SLIDER_TIP = (
    "How much of this response you will give up: 0 is its best, 1 is no limit.\n"
    "The slider furthest left is minimised and the others are limits.\n"
    "The hatched part cannot be met, but 0 asks for as low as the others allow.\n"
    "The pointer shows where the tuning stands."
)
_IAE_TIP = "The integral of |error| after a unit step, and how far it is above the lowest possible."
_PICKS = (
    ("balanced", "&Balanced", "The tuning nearest to being best at everything."),
    ("nash", "&Nash", "The bargain: the largest product of what each response gains on its worst."),
)


class CostRow(QWidget):
    """One cost: its name and limit, its slider, and what the tuning achieves."""

    def __init__(self, session: Session, name: str, title: QWidget) -> None:
        super().__init__()
        self._session, self._name = session, name
        self.slider = LimitSlider()
        self.slider.setAccessibleName(f"{COST_WORDS[name]} limit")
        self.slider.setToolTip(_SLIDER_TIP)
        self.slider.moved.connect(lambda limit: session.set_limits({name: limit}, name))
        self.slider.finished.connect(session.end_gesture)
        self.role = LiveText("minimised, limit 0.000", _SLIDER_TIP, right=True)
        self.result = LiveText("", _IAE_TIP)
        title.setFont(theme.scaled_font(title, 1, bold=True))

        column(row(title, (self.role, 1)), self.slider, self.result, on=self, spacing=0)

    def refresh(self) -> None:
        state, name = self._session.state, self._name
        limit, in_play = state.inputs.sliders[name], name in state.inputs.limits
        reply = state.reply or state.outdated
        tuning = reply.tuning if isinstance(reply, Answer) else None
        reach = reply.reach.get(name, 0.0) if isinstance(reply, Answer | Unmet) else 0.0

        self.slider.setEnabled(in_play)
        self.slider.show_state(limit, reach, tuning.degradation.get(name) if tuning else None)
        if in_play:
            unmet = isinstance(reply, Unmet) and name in reply.relax
            self.role.set(self._role(limit), tone="warning" if unmet else "accent")
        else:
            self.role.set("left free", tone="muted")
        if tuning:
            iae = f"IAE {format_number(tuning.costs[name])}"
            self.result.set(iae, self._excess(tuning), "text" if state.answer else "faint")
        else:
            self.result.set("IAE –", tone="faint")

    def _role(self, limit: float) -> str:
        state = self._session.state
        shown = format_limit(limit)
        if state.inputs.pick:
            return f"picked at {shown}" if state.answer else ""
        if state.reading.job and state.reading.job.loop.request.main == self._name:
            return f"minimised, limit {shown}" if 0 < limit < 1 else "minimised"
        return f"limit {shown}" if limit < 1 else "no limit"

    def _excess(self, tuning: Tuning) -> str:
        if self._name not in tuning.best:
            return ""
        best = tuning.best[self._name]
        percent = 100 * (tuning.costs[self._name] / best - 1)
        if percent < 0.05:
            return "   the best possible"
        return f"   {percent:.1f} % above the best, {format_number(best)}"


def format_limit(limit: float) -> str:
    """Write a slider's position, with a third decimal only if it has one."""
    return f"{limit:.3f}".removesuffix("0")


class PrioritiesPanel(Card):
    def __init__(self, session: Session) -> None:
        super().__init__(3, "Priorities")
        self._session = session
        self.picks = ButtonRow(_PICKS, lambda pick: session.edit(pick=pick))
        self.add_tools("Pick", self.picks)
        self.body.addWidget(label("Drag left what matters most.", "muted", tip=_SLIDER_TIP))

        tip = "Weigh a step added to the measurement too (Jdo)."
        self.use_jdo = check_box("&Output disturbance", tip, lambda on: session.edit(use_jdo=on))
        setpoint = label("&Setpoint", tip="Following a step in the setpoint (Jr).")
        load = label("&Input disturbance", tip="Rejecting a load step at the plant's input (Jdi).")
        titles = {"Jr": setpoint, "Jdi": load, "Jdo": self.use_jdo}
        self.rows = {name: CostRow(session, name, title) for name, title in titles.items()}
        setpoint.setBuddy(self.rows["Jr"].slider)
        load.setBuddy(self.rows["Jdi"].slider)
        for cost in self.rows.values():
            add(self.body, STRETCH, cost)

    def refresh(self) -> None:
        inputs = self._session.state.inputs
        self.picks.select(inputs.pick)
        self.use_jdo.setChecked(inputs.use_jdo)
        for cost in self.rows.values():
            cost.refresh()
