"""Step 4: the tuning, its figures and notes, and the ways to take it away."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from engine.model import MS_MAX
from engine.workflow import suggested_caps
from moot_gui.commands import Commands
from moot_gui.panels.block_bar import BlockBar
from moot_gui.panels.figures import FigureGrid
from moot_gui.panels.sheet import SheetView
from moot_gui.session import Session
from moot_gui.state import notes
from moot_gui.state.job import Answer, Estimate, Failure, Unmet
from moot_gui.tasks.simulator import Phase
from moot_gui.terms import CAPTIONS
from moot_gui.widgets.buttons import action_button, button
from moot_gui.widgets.card import TuningCard
from moot_gui.widgets.layouts import STRETCH, add, column, row

_FIRST_START = (
    "The simulator is compiled once, at the first start, usually in under a minute. You can enter "
    "your plant meanwhile; the plots and figures follow."
)
_FAILURES = dict.fromkeys(("Ms", "max_kp"), "the Ms limit cannot be held")
_FAILURES["block"] = "the block cannot take one"
_PREPARING = {
    Phase.LOADING: "Loading the simulator…",
    Phase.COMPILING: "Compiling the simulator…",
    Phase.READY: "Calculating…",
}
_CAP_TIPS = {
    "pi": "Change to a PI, with a cap on the gain that keeps the output calm.",
    "pid": "Keep the PID, with a cap on the gain that keeps the output calm.",
}


class NoiseAdvice(QWidget):
    """A button for each cap that the engine suggests. Hidden while the tuning is calm."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.buttons = {kind: button("", tip) for kind, tip in _CAP_TIPS.items()}
        for kind, choice in self.buttons.items():
            choice.clicked.connect(partial(session.cap_gain, kind))
        column(*self.buttons.values(), STRETCH, on=self, spacing=2)

    def refresh(self) -> None:
        state = self._session.state
        shown = state.answer or state.outdated
        caps = suggested_caps(shown.tuning) if shown else {}
        self.setVisible(bool(caps))
        for controller, choice in self.buttons.items():
            choice.setVisible(controller in caps)
            if controller in caps:
                choice.setText(f"Use a {controller.upper()} with Kp ≤ {caps[controller]:g}")


class TuningPanel(TuningCard):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(4, commands.copy)
        self.export_button.setMenu(exports := QMenu(self.export_button, toolTipsVisible=True))
        exports.addAction(commands.tag)
        exports.addSeparator()
        exports.addActions(list(commands.saves.values()))
        self._session, self._program_note, self._comparing = session, "", False
        self._answer: Answer | None = None
        commands.done.connect(self.show_notice)
        self.progress.setFixedWidth(90)
        self.progress.setToolTip("Getting the simulator ready. You can go on typing.")
        self.pin_button = action_button("Pin", commands.pin)
        self.unpin_button = action_button("Unpin", commands.unpin)
        buttons = self.copy_button, self.export_button, self.pin_button, self.unpin_button
        add(self.header, 8, self.progress, (self.status, 1), *buttons)

        self.bar, self.noise_advice = BlockBar(session), NoiseAdvice(session)
        tip = "Type what the controller holds today, to see it beside the new."
        self.current_button = button("", tip, self._toggle_current, style="fold")
        self.bar.row.addWidget(self.current_button)
        self.sheet = SheetView(session, self.current_button, self.show_notice)
        self.figures = FigureGrid(self.sheet)
        add(self.body, self.bar, self.figures, self.sheet.terms)
        self.body.addLayout(row((self.notes, 1), self.noise_advice))

    def show_notice(self, text: str) -> None:
        """Show a notice, unless the status has to say why there is no tuning."""
        if self._answer:
            super().show_notice(text)

    def set_program_note(self, note: str) -> None:
        """Add a warning that is about the program rather than the loop."""
        self._program_note = note
        self._refresh_notes()

    def refresh(self) -> None:
        state = self._session.state
        if state.answer is not self._answer:
            self._answer = state.answer
            self._notice.stop()
        self._refresh_block()
        self.figures.show_tuning(state)
        self._show_status()
        self.progress.setVisible(self._session.simulator.phase is not Phase.READY)
        self.export_button.setEnabled(state.answer is not None)
        self.noise_advice.refresh()
        self._refresh_notes()

    def _refresh_block(self) -> None:
        inputs = self._session.state.inputs
        self._comparing |= bool(inputs.current_texts)
        words = "Hide current" if self._comparing else "Compare &with current"
        words = "Clear current" if inputs.current_texts else words
        if words != self.current_button.text():
            self.current_button.setText(words)
        self.bar.refresh()
        if in_view := bool(inputs.block or self._comparing):
            self.sheet.refresh(self._comparing)
        self.figures.show_sheet(in_view)
        self.sheet.terms.setVisible(inputs.block is not None)

    def _toggle_current(self) -> None:
        self._comparing = not self._comparing
        if self._comparing:
            self.refresh()
            next(iter(self.sheet.entries.values())).setFocus()
        else:
            self._session.clear_current()

    def _refresh_notes(self) -> None:
        state = self._session.state
        first_start = [_FIRST_START] if self._session.simulator.phase is Phase.COMPILING else []
        self.notes.show_notes(
            [*filter(None, [self._program_note]), *notes.warnings(state)],
            first_start + notes.remarks(state),
            notes.faults(state),
            [*notes.engine_notes(state), *self.bar.faults],
        )

    def _status(self) -> tuple[str, str]:
        state = self._session.state
        reply, waiting = state.reply, _PREPARING[self._session.simulator.phase]
        if state.reading.job is None:
            fields = (CAPTIONS.get(name, name) for name in state.reading.errors)
            return f"No tuning: correct {', '.join(fields)}.", "error"
        if isinstance(reply, Unmet):
            return "No tuning: the limits cannot be met.", "warning"
        if isinstance(reply, Failure):
            reasons = {name: f"correct {caption}" for name, caption in CAPTIONS.items()} | _FAILURES
            return f"No tuning: {reasons.get(reply.field, 'the calculation failed')}.", "error"
        if isinstance(reply, Estimate) and reply.pid:
            return f"An estimate, being checked. {waiting}", "warning"
        if not isinstance(reply, Answer):
            return waiting, "muted"
        request = reply.tuning.request
        limit = "with no real limit on Ms" if request.ms == MS_MAX else f"for Ms ≤ {request.ms:g}"
        source = "from the database" if reply.tuning.source == "database" else "by optimisation"
        source = "rounded for the block" if reply.tuning.sheet else source
        words = f"Optimal {request.controller.upper()} {limit}, {source}, checked by simulation"
        return words, "muted"
